// The post-fit tests, applied to a result.
import { scoresOf } from "../estimate/scores.js";
import { isFit } from "../estimate/result.js";
import { checkLength } from "../input/series.js";
import { lawOf } from "../model/resolve.js";
import { resolveResult, standardisedResiduals, type Filtered } from "../model/result.js";
import { archLM } from "./arch-lm.js";
import { goodnessOfFit } from "./goodness-of-fit.js";
import { ljungBox, ljungBoxOfSquares } from "./ljung-box.js";
import { nyblomTest, type Nyblom } from "./nyblom.js";
import { signBiasTests, type SignBias } from "./sign-bias.js";
import { untestable, type TestResult } from "./test-result.js";

/** Tests of what a model leaves in its standardised residuals. */
export interface Diagnostics {
  /** Autocorrelation that the mean equation missed. */
  ljungBox: TestResult;
  /** Volatility clustering that the variance equation missed; so is `archLM`. */
  ljungBoxSquares: TestResult;
  archLM: TestResult;
  signBias: SignBias;
  /** Whether the parameters stay the same through the sample. */
  nyblom: Nyblom;
  /** Whether the errors follow the model's distribution. */
  goodnessOfFit: TestResult;
}

/**
 * Engle and Ng's tests for an effect of a shock's sign or size that the model misses, from one regression
 * of z² on all three terms. `joint` is the Wald test.
 * @example signBias(result).joint.pValue
 */
export function signBias(result: Filtered): SignBias {
  resolveResult(result);
  return signBiasTests(result.residuals, result.conditionalVariance);
}

/**
 * Runs every post-fit test on a result of 30 or more observations. Each has a verdict in plain words.
 * @example diagnose(result).archLM.verdict
 */
export function diagnose(result: Filtered): Diagnostics {
  const model = resolveResult(result);
  checkLength(result.residuals, "result", 30);
  const z = standardisedResiduals(result);
  const law = lawOf(model);
  const estimated = (pattern: RegExp): number =>
    isFit(result)
      ? Object.keys(result.params).filter((name) => pattern.test(name) && !result.fixed.includes(name)).length
      : 0;
  const varies = z.some((value) => value !== z[0]);
  const flat = untestable("the residuals do not vary.");
  return {
    ljungBox: varies ? ljungBox(z, { fitted: estimated(/^(ar|ma)\d+$/) }) : flat,
    ljungBoxSquares: ljungBoxOfSquares(z, { fitted: estimated(/^(alpha|beta)\d+$/) }),
    archLM: varies ? archLM(z) : flat,
    signBias: signBias(result),
    nyblom: nyblomTest(scoresOf(result)),
    goodnessOfFit: goodnessOfFit(
      z.map((value) => Math.min(law.cdf(value), 1)),
      { fitted: estimated(/^(shape|skew|p|q)$/) },
    ),
  };
}
