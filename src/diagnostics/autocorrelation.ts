import { readVaryingSeries } from "../input/series.js";
import { standardise, sumOfProducts } from "../numeric/sample-moments.js";

/** Σ u[t]·u[t − lag] / T for a series with mean zero. */
function autocovariance(u: Float64Array, lag: number): number {
  return sumOfProducts(u.subarray(lag), u) / u.length;
}

/**
 * Sample autocorrelations at lags 1 to `lags`, about the mean of the whole series and with divisor T.
 * @example autocorrelations([1, 2, 3, 4], 2) // 0.25, −0.3
 */
export function autocorrelations(x: ArrayLike<number>, lags: number): Float64Array {
  const z = standardise(readVaryingSeries(x, "x", 2));
  return Float64Array.from({ length: lags }, (_, index) => autocovariance(z, index + 1));
}

/** Newey–West variance of a series with mean zero. Bartlett's weights keep it positive. */
export function longRunVariance(u: Float64Array, lags: number): number {
  let sum = autocovariance(u, 0);
  for (let lag = 1; lag <= lags; lag++) sum += 2 * (1 - lag / (lags + 1)) * autocovariance(u, lag);
  return sum;
}
