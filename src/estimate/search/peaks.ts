// The peaks of a profile that is known roughly, on a grid.

/**
 * Whether another maximum than the `known` one may lie at point i. A shoulder counts as a peak: one that falls away
 * from the known maximum, and rises towards it by less than the profile's `error`.
 */
export function isPeak(
  grid: readonly number[],
  heights: readonly number[],
  i: number,
  known: number,
  error: number,
): boolean {
  const away = grid[i] < known ? -1 : 1;
  return (
    Number.isFinite(heights[i]) &&
    !(heights[i + away] > heights[i] || heights[i - away] >= heights[i] + error)
  );
}

/** Whether a value lies between the neighbours of point i. */
export function isBeside(grid: readonly number[], i: number, value: number): boolean {
  return !(value < grid[i - 1] || value > grid[i + 1]);
}
