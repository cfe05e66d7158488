// The post-fit tests, applied to a result.
import { checkLength } from "../input/series.js";
import { counted } from "../model/rows.js";
import { lawOf } from "../model/terms.js";
import { resolveResult, returnsOf, type Filtered } from "../result/filtered.js";
import { isFit } from "../result/fit.js";
import { scoresOf } from "../result/scores.js";
import { goodnessOfFit, goodnessOfFitWithoutZeros } from "./goodness-of-fit.js";
import { ljungBox } from "./ljung-box.js";
import { nyblomTest, type Nyblom } from "./nyblom.js";
import { remainingClustering } from "./remaining-clustering.js";
import { signBiasTests, type SignBias } from "./sign-bias.js";
import { startUpLength } from "./start-up.js";
import { untestable, type TestResult } from "./test-result.js";
import type { Observations } from "./zero-returns.js";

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
  return signBiasTests(counted(result, result.residuals), counted(result, result.conditionalVariance));
}

/** Every series that the tests take from a result, one row per observation that counts. */
function observationsOf(result: Filtered): Observations & { scores: Record<string, Float64Array> } {
  const [returns, residuals, variances] = [
    returnsOf(result),
    result.residuals,
    result.conditionalVariance,
  ].map((series) => counted(result, series));
  return { returns, residuals, variances, scores: scoresOf(result) };
}

/**
 * Runs every post-fit test on a result of 30 or more observations. Each has a verdict in plain words.
 * @example diagnose(result).archLM.verdict
 */
export function diagnose(result: Filtered): Diagnostics {
  const model = resolveResult(result);
  checkLength(counted(result, result.residuals), "result", 30);
  const { scores, ...observations } = observationsOf(result);
  const { residuals, variances } = observations;
  const z = residuals.map((residual, t) => residual / Math.sqrt(variances[t]));

  const names = Object.keys(model.params);
  const free = isFit(result) ? names.filter((name) => !result.fixed.includes(name)) : [];
  const estimated = (pattern: RegExp): number => free.filter((name) => pattern.test(name)).length;
  const held = Object.fromEntries(Object.entries(model.params).filter(([name]) => !free.includes(name)));
  const betas = names.filter((name) => /^beta\d+$/.test(name)).map((name) => model.params[name]);
  const law = lawOf(model);
  return {
    ljungBox: z.some((value) => value !== z[0])
      ? ljungBox(z, { fitted: estimated(/^(ar|ma)\d+$/) })
      : untestable("the residuals do not vary."),
    ...remainingClustering(z, estimated(/^(alpha|beta)\d+$/)),
    signBias: signBiasTests(residuals, variances),
    nyblom: nyblomTest(scores, startUpLength(variances, betas)),
    goodnessOfFit:
      goodnessOfFitWithoutZeros(observations, { errors: model.spec.errors, held }) ??
      goodnessOfFit(
        z.map((value) => Math.min(law.cdf(value), 1)),
        { fitted: estimated(/^(shape|skew|p|q)$/) },
      ),
  };
}
