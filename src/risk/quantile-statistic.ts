// The dynamic quantile statistic from the times of the breaches alone. Its cost grows with their number and
// not with the number of forecasts, so that it can be simulated thousands of times.
import { zeros, type Matrix } from "../numeric/matrix.js";
import { mean, sumOfProducts } from "../numeric/sample-moments.js";

/** A regressor with less than this share of its sum of squares left by the earlier ones adds nothing. */
const COLLINEAR = 1e-10;

/**
 * The sum of squares of the last column that the others explain, by Gaussian elimination in place on the
 * lower triangle of their cross-products.
 */
function explainedSquares(products: Matrix, size: number): number {
  const last = size - 1;
  const totals = products.filter((_, index) => index % (size + 1) === 0);
  let explained = 0;
  for (let k = 0; k < last; k++) {
    const pivot = products[k * size + k];
    if (!(pivot > COLLINEAR * totals[k])) continue;
    explained += products[last * size + k] ** 2 / pivot;
    for (let i = k + 1; i < size; i++)
      for (let j = k + 1; j <= i; j++)
        products[i * size + j] -= (products[i * size + k] * products[j * size + k]) / pivot;
  }
  return explained;
}

/** The statistic for these forecasts, as a function of the ascending times of the breaches. */
export function quantileStatistic(
  forecasts: Float64Array,
  lags: number,
  level: number,
): (times: readonly number[]) => number {
  const { length } = forecasts;
  const rows = length - lags;
  const centre = mean(forecasts.subarray(lags));
  const centred = forecasts.map((value) => value - centre);
  const spread = sumOfProducts(centred.subarray(lags), centred.subarray(lags));
  // The columns are the constant, the forecast, and the breaches from the longest lag down to lag 0.
  const size = lags + 3;
  const last = size - 1;
  return (times) => {
    const products = zeros(size * size);
    products[0] = rows;
    products[size + 1] = spread;
    for (let i = 0; i < times.length; i++)
      for (let lag = Math.max(0, lags - times[i]); lag <= lags && times[i] + lag < length; lag++) {
        const t = times[i] + lag;
        const row = (last - lag) * size;
        products[row]++;
        products[row + 1] += centred[t];
        for (let j = i; j >= 0 && t - times[j] <= lags; j--) products[row + last - (t - times[j])]++;
      }
    // The response is the breach less the level.
    for (let column = 1; column < last; column++)
      products[last * size + column] -= level * products[column * size];
    products[last * size] -= level * rows;
    return explainedSquares(products, size) / (level * (1 - level));
  };
}
