// Sample moments that neither overflow nor depend on the units of the data.

/** A mean square this small, on data of unit size, is rounding error. */
export const ROUNDING_VARIANCE = 1e-24;

/** The mean, taken about the first value so that it is exact for a constant series. */
export function mean(x: Float64Array): number {
  let sum = 0;
  for (let t = 1; t < x.length; t++) sum += x[t] - x[0];
  return x[0] + sum / x.length;
}

export function median(x: Float64Array): number {
  const sorted = x.slice().sort();
  const [low, high] = [sorted[(x.length - 1) >> 1], sorted[x.length >> 1]];
  return low === high ? low : low / 2 + high / 2;
}

/** Σ (a − centreA)(b − centreB) over the length of `a`. */
export function sumOfProducts(a: Float64Array, b: Float64Array, centreA = 0, centreB = 0): number {
  let sum = 0;
  for (let t = 0; t < a.length; t++) sum += (a[t] - centreA) * (b[t] - centreB);
  return sum;
}

/** The variance with divisor T. */
export function variance(x: Float64Array): number {
  const centre = mean(x);
  return sumOfProducts(x, x, centre, centre) / x.length;
}

/** A power of two near the largest magnitude in `x`. Dividing by it is exact. */
export function magnitude(x: Float64Array): number {
  let largest = 0;
  for (let t = 0; t < x.length; t++) largest = Math.max(largest, Math.abs(x[t]));
  return largest === 0 ? 1 : 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
}

/** Divides `x` in place by its {@link magnitude}, so that powers of it are safe to take. */
export function rescale(x: Float64Array): Float64Array {
  const unit = magnitude(x);
  for (let t = 0; t < x.length; t++) x[t] /= unit;
  return x;
}

/** Shifts and scales a varying series, in place, to mean 0 and variance 1. */
export function standardise(x: Float64Array): Float64Array {
  const centre = mean(rescale(x));
  for (let t = 0; t < x.length; t++) x[t] -= centre;
  // Far from zero the first mean is rounded coarsely; the second removes what it left.
  const remainder = mean(x);
  const deviation = Math.sqrt(variance(x));
  for (let t = 0; t < x.length; t++) x[t] = (x[t] - remainder) / deviation;
  return x;
}

/** Squares `x` in place, in units of its largest value. Null if the squares are all the same. */
export function varyingSquares(x: Float64Array): Float64Array | null {
  rescale(x);
  for (let t = 0; t < x.length; t++) x[t] *= x[t];
  return variance(x) > ROUNDING_VARIANCE ? x : null;
}

/** The third and fourth moments of a standardised series. */
export function skewnessAndKurtosis(z: Float64Array): { skewness: number; kurtosis: number } {
  let third = 0;
  let fourth = 0;
  for (let t = 0; t < z.length; t++) {
    const square = z[t] * z[t];
    third += square * z[t];
    fourth += square * square;
  }
  return { skewness: third / z.length, kurtosis: fourth / z.length };
}
