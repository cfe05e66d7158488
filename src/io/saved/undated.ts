// Which of a file's rows a fit has seen already, where only their values can tell.
import { changeBetween } from "../../result/source.js";
import { counted } from "../wording.js";
import type { Findings, Rows } from "./checks.js";
import type { History, Overlap } from "./overlap.js";

/** Only a match to rounding error is evidence. */
const EXACT = 1e-8;
/** So many matching returns in a row are no coincidence. */
const TELLING = 5;

export function overlapByValues(
  { returns, volatility, source }: History,
  rows: Rows,
  findings: Findings,
): Overlap {
  const { kind, values } = rows;
  const lost = Number(kind !== "returns");
  const changes = lost ? values.slice(1).map((price, i) => changeBetween(kind, values[i], price)) : values;
  const agrees = (a: number, b: number): boolean => Math.abs(a - b) <= EXACT * volatility;
  /** Whether `count` of each are the same, up to these ends. Zeros alone prove nothing. */
  const match = (end: number, savedEnd: number, count: number): boolean => {
    for (let k = 1; k <= count; k++) if (!agrees(changes[end - k], returns[savedEnd - k])) return false;
    return changes.subarray(end - count, end).some(Boolean);
  };
  let seen = changes.length;
  while (seen > 0 && !match(seen, returns.length, Math.min(seen, returns.length))) seen--;
  if (seen === 0 && changes.length >= TELLING) {
    const at = returns.findIndex(
      (_, t) => match(TELLING, t + TELLING, TELLING) && changes.subarray(0, TELLING).every(Boolean),
    );
    if (at >= 0)
      findings.fault(
        "revised-data",
        `${rows.placeOf(lost)} repeats the fit's return ${at + 1}, but the rows do not go on as the fit's do up to its end.`,
        "Fit again on the corrected file, or give only the new rows.",
      );
  }

  const lastPrice = source?.lastPrice ?? null;
  const startsAnew =
    lost && seen === 0 && lastPrice !== null && !agrees(changeBetween(kind, lastPrice, values[0]), 0);
  const first = startsAnew ? 0 : seen + lost;
  const lacking = !source
    ? "The saved fit holds no dates or prices"
    : rows.labels
      ? "The saved fit has no dates"
      : "The rows have no dates";
  const taken =
    seen > 0
      ? `The fit ends with the first ${counted(seen, "return")} already.`
      : first > 0
        ? "The first price was taken as the last one that the fit saw."
        : "All were taken as new.";
  findings.note("unchecked-update", `${lacking}, so the new rows cannot be checked for gaps. ${taken}`);
  const pairs = Array.from({ length: Math.min(first, returns.length) }, (_, k): [number, number] => [
    first - 1 - k,
    returns.length - 1 - k,
  ]);
  return { first, pairs: pairs.reverse(), priceBefore: lost && first > 0 ? values[first - 1] : lastPrice };
}
