import quickselect from "quickselect";

/** The value of a rank, counted from 0. Those below it are moved in front of it. */
export function orderStatistic(values: Float64Array, rank: number): number {
  quickselect(values as unknown as number[], rank);
  return values[rank];
}
