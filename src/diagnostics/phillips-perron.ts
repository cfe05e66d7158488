import * as v from "valibot";
import { choice, fields, parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { longRunVariance } from "./autocorrelation.js";
import { dickeyFullerFit, unitRootVerdicts } from "./dickey-fuller.js";
import { lagsOption, schwertLags } from "./lags.js";
import { alphaPValue, tauPValue } from "./mackinnon.js";
import { testResult, type LaggedTestResult } from "./test-result.js";
import { MINIMUM_LENGTH, trendOption, type Trend } from "./trend.js";

/** The options of `phillipsPerron`. */
export interface PhillipsPerronOptions {
  /** Lags in the Newey–West variance. Default: ⌊4 (T/100)^¼⌋. */
  lags?: number;
  /** Default `"constant"`. */
  trend?: Trend;
  /** `"tau"` (the default) corrects the t statistic, and `"alpha"` corrects T·(ρ − 1). */
  statistic?: "tau" | "alpha";
}

/**
 * Phillips–Perron test. The null is a unit root, so a small p-value means stationary.
 * Throws a GarchError if `x` has fewer than ten values or no random variation.
 * @example phillipsPerron(returns, { statistic: "alpha" }).pValue
 */
export function phillipsPerron(x: ArrayLike<number>, options: PhillipsPerronOptions = {}): LaggedTestResult {
  checkLength(x, "x", MINIMUM_LENGTH);
  const rows = x.length - 1;
  const schema = fields({
    lags: lagsOption(0, rows - 1),
    trend: trendOption,
    statistic: v.optional(choice(["tau", "alpha"]), "tau"),
  });
  const { lags = schwertLags(x.length), trend, statistic } = parse(schema, options);
  const fit = dickeyFullerFit(x, 0, trend);
  const residuals = fit.residuals();
  const shortRun = longRunVariance(residuals, 0);
  const longRun = longRunVariance(residuals, lags);

  // With c = T·se/s, short-run variance γ and long-run variance λ²:
  // Z(alpha) = T(ρ − 1) − ½c²(λ² − γ) and Z(tau) = (√γ·t − ½c(λ² − γ))/λ.
  const c = (rows * fit.standardError) / Math.sqrt(fit.residualVariance);
  const correction = 0.5 * c * (longRun - shortRun);
  const alpha = rows * fit.slope - c * correction;
  const tau = ((Math.sqrt(shortRun) * fit.slope) / fit.standardError - correction) / Math.sqrt(longRun);
  const [value, pValue] = statistic === "tau" ? [tau, tauPValue] : [alpha, alphaPValue];
  return { ...testResult(value, pValue(value, trend), unitRootVerdicts(trend)), lags };
}
