import { fields, parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { longRunVariance } from "./autocorrelation.js";
import { squaredBridgeTail } from "./brownian-bridge.js";
import { lagsOption, schwertLags } from "./lags.js";
import { testResult, type LaggedTestResult } from "./test-result.js";
import { MINIMUM_LENGTH, readDetrended, stationaryAround, trendOption, type Trend } from "./trend.js";

/** The options of `kpss`. */
export interface KpssOptions {
  /** Lags in the Newey–West variance. Default: ⌊4 (T/100)^¼⌋. */
  lags?: number;
  /** Default `"constant"`. */
  trend?: Trend;
}

/**
 * Kwiatkowski–Phillips–Schmidt–Shin test. The null is stationarity, so a small p-value means the series
 * wanders. The p-value comes from the limiting distribution, not from a table.
 * Throws a GarchError if `x` has fewer than ten values or does not vary around its trend.
 * @example kpss(returns).pValue // large for returns, near 0 for prices
 */
export function kpss(x: ArrayLike<number>, options: KpssOptions = {}): LaggedTestResult {
  checkLength(x, "x", MINIMUM_LENGTH);
  const schema = fields({ lags: lagsOption(0, x.length - 1), trend: trendOption });
  const { lags = schwertLags(x.length), trend } = parse(schema, options);
  const residuals = readDetrended(x, trend);
  let partialSum = 0;
  let squares = 0;
  for (let t = 0; t < residuals.length; t++) {
    partialSum += residuals[t];
    squares += partialSum * partialSum;
  }
  const statistic = squares / (x.length ** 2 * longRunVariance(residuals, lags));
  const result = testResult(statistic, squaredBridgeTail(statistic, 1, trend), {
    rejected: `The series is not ${stationaryAround(trend)}: its level wanders.`,
    retained: `No evidence against the series being ${stationaryAround(trend)}.`,
  });
  return { ...result, lags };
}
