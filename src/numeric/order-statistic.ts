import quickselect from "quickselect";

/** The value of a rank, counted from 0. Those below it are moved in front of it. */
export function orderStatistic(values: Float64Array, rank: number): number {
  quickselect(values as unknown as number[], rank);
  return values[rank];
}

/** The values at the ranks (n + 1)·p of each tail, leaving out NaN. */
export function percentiles(values: ArrayLike<number>, level: number): [number, number] {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  const rank = Math.floor(((sorted.length + 1) * (1 - level)) / 2 + 1e-9);
  return rank < 1 ? [-Infinity, Infinity] : [sorted[rank - 1], sorted[sorted.length - rank]];
}
