/** The lower median, so that it is one of the values; NaN if there are none. */
export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;
}
