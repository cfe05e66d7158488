import { fields, parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { dickeyFullerFit, unitRootVerdicts } from "./dickey-fuller.js";
import { lagsOption, MAX_REGRESSION_LAGS } from "./lags.js";
import { tauPValue } from "./mackinnon.js";
import { testResult, type LaggedTestResult } from "./test-result.js";
import { MINIMUM_LENGTH, trendOption, type Trend } from "./trend.js";

/** The options of `adf`. */
export interface AdfOptions {
  /** Lagged differences in the regression. Default: ⌊(T − 1)^⅓⌋. */
  lags?: number;
  /** Default `"constant"`. */
  trend?: Trend;
}

/**
 * Augmented Dickey–Fuller test. The null is a unit root, so a small p-value means stationary.
 * Throws a GarchError if `x` has fewer than ten values or no random variation.
 * @example adf(returns, { lags: 8, trend: "linear" }).pValue
 */
export function adf(x: ArrayLike<number>, options: AdfOptions = {}): LaggedTestResult {
  checkLength(x, "x", MINIMUM_LENGTH);
  // T − 1 − lags rows must outnumber the lags + 3 coefficients.
  const most = Math.min(MAX_REGRESSION_LAGS, Math.floor((x.length - 5) / 2));
  const schema = fields({ lags: lagsOption(0, most), trend: trendOption });
  const { lags = Math.floor(Math.cbrt(x.length - 1)), trend } = parse(schema, options);
  const { slope, standardError } = dickeyFullerFit(x, lags, trend);
  const tau = slope / standardError;
  return { ...testResult(tau, tauPValue(tau, trend), unitRootVerdicts(trend)), lags };
}
