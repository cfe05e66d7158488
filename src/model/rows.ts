// Which returns count. Skipped zeros and held-back returns stay in a result's series, but add nothing to
// its likelihood, and the recursions never see them.
import type { Specification } from "./specification.js";

/** Which of the returns count in the likelihood. */
export interface Rows {
  /** The number of returns, whether they count or not. */
  observations: number;
  /** Under `zeros: "skip"`, the indices of the zeros. */
  skipped?: number[];
  /** Under `holdBack`, the returns that the likelihood is conditioned on. */
  heldBack?: number[];
}

/** A series that continues another has no returns to hold back. */
export function rowsOf({ zeros, mean }: Specification, returns: ArrayLike<number>, continuing = false): Rows {
  const rows: Rows = { observations: returns.length };
  if (zeros === "skip") {
    rows.skipped = [];
    for (let t = 0; t < returns.length; t++) if (returns[t] === 0) rows.skipped.push(t);
  }
  if (mean.holdBack && !continuing)
    rows.heldBack = tradedRows(rows)
      .slice(0, mean.holdBack)
      .map((t) => returns[t]);
  return rows;
}

export function countOf({ observations, skipped, heldBack }: Rows): number {
  return observations - (skipped?.length ?? 0) - (heldBack?.length ?? 0);
}

/** The indices of the last `most` returns that were not skipped, in order. */
export function tradedRows({ observations, skipped = [] }: Rows, most = observations): number[] {
  const rows: number[] = [];
  for (let t = observations - 1, next = skipped.length - 1; t >= 0 && rows.length < most; t--)
    if (t === skipped[next]) next--;
    else rows.push(t);
  return rows.reverse();
}

/** The entries of a series that count, after the last `lags` of those held back. The series itself if all do. */
export function counted(rows: Rows, series: Float64Array, lags = 0): Float64Array {
  const count = countOf(rows) + lags;
  return count === series.length ? series : Float64Array.from(tradedRows(rows, count), (t) => series[t]);
}
