import { fields, parse } from "../input/options.js";
import { readVaryingSeries } from "../input/series.js";
import { lagsOption, MAX_REGRESSION_LAGS, portmanteauLags } from "./lags.js";
import { standardise, varyingSquares } from "../numeric/sample-moments.js";
import { lagCrossProducts, regress } from "./regression.js";
import { chiSquaredResult, untestable, type LaggedTestResult, type Verdicts } from "./test-result.js";

/** The options of `archLM`. */
export interface ArchLMOptions {
  /** Lagged squares in the regression. Default: min(10, T/5). */
  lags?: number;
}

export const ARCH_VERDICTS: Verdicts = {
  rejected: "There are ARCH effects: past squares predict the next one.",
  retained: "No evidence of ARCH effects.",
};

/**
 * Engle's Lagrange multiplier test of no ARCH effects: (T − lags)·R² from regressing the squared
 * deviations from the mean on their own lags, against chi-squared.
 * Throws a GarchError unless `x` has at least five finite values that vary.
 * @example archLM(returns, { lags: 5 }).pValue // near 0 when a GARCH model is called for
 */
export function archLM(x: ArrayLike<number>, options: ArchLMOptions = {}): LaggedTestResult {
  const squares = varyingSquares(standardise(readVaryingSeries(x, "x", 5)));
  const most = Math.min(MAX_REGRESSION_LAGS, Math.floor(x.length / 2) - 1);
  const { lags = portmanteauLags(x.length) } = parse(fields({ lags: lagsOption(1, most) }), options);
  const rows = x.length - lags;
  const fit = squares && regress(lagCrossProducts(squares, lags), rows);
  if (!fit || fit.total <= 0 || fit.rank === 0) return { ...untestable("the squares do not vary."), lags };
  return { ...chiSquaredResult((rows * fit.explained) / fit.total, fit.rank, ARCH_VERDICTS), lags };
}
