// What is doubtful about the model that was fitted: its mean, its variance and its errors.
import { percent, significant } from "../../display/numbers.js";
import type { Warning } from "../../input/error.js";
import type { Params } from "../../input/parameters.js";
import type { ResidualSummary } from "../../kernel/index.js";
import { persistence } from "../../model/long-run.js";
import type { ResolvedModel } from "../../model/resolve.js";
import { countOf } from "../../model/rows.js";
import { hasManyZeros, type Sample } from "../../model/sample.js";
import { lawOf, powerOf, valuesOf } from "../../model/terms.js";
import type { Targeting } from "../../model/variance/family.js";
import { impulseResponse } from "../../numeric/autoregression.js";
import { dot, sumOf } from "../../numeric/matrix.js";
import { orderStatistic } from "../../numeric/order-statistic.js";
import { normalTail } from "../../numeric/tail-probability.js";
import { standardisedResiduals, type Filtered } from "../filtered.js";

/** What the residuals at a maximum say. */
export interface Evidence extends Omit<ResidualSummary, "smallestVariance"> {
  /** Twice the log-likelihood's gain over a constant variance, allowing for the residuals' kurtosis. */
  clustering: number;
}

/** Without clustering, about 95 in 100 fits gain less than this. */
export const CLUSTERING = 6.5;
const NEARLY_CANCELLING = 0.1;
/** A variance this many times the reported one brings a 95% interval's coverage below 93%. */
const UNDERSTATED = 1.2;
/** A figure that is this many times too large or too small is of no use. */
const FAR_OFF = 2;
const TAIL = 0.01;

/**
 * With zero pre-sample values, the first residual is all of u, whose variance is V times that of ε. It weighs 1 in
 * the estimate of mu, against T·g² for the others, where g = (1 − Σar)/(1 + Σma). This is the true variance of
 * that estimate over the reported one.
 */
function meanVarianceRatio(model: ResolvedModel, length: number): number {
  const [ar, ma] = [model.terms.ar, model.terms.ma].map(valuesOf);
  const responses = impulseResponse([1, ...ma], ar, Math.min(length, 200));
  const rest = length * ((1 - sumOf(ar)) / (1 + sumOf(ma))) ** 2;
  return (dot(responses, responses) + rest) / (1 + rest);
}

export function meanWarnings(model: ResolvedModel, fixed: Params, { length }: Sample): Warning[] {
  const { ar, ma, constant, holdBack } = model.spec.mean;
  const warnings: Warning[] = [];
  if (ar === 1 && ma === 1 && Math.abs(model.params.ar1 + model.params.ma1) < NEARLY_CANCELLING)
    warnings.push({
      code: "common-root",
      message:
        "ar1 and ma1 nearly cancel, so other pairs fit about as well and their standard errors mislead. Try a mean without one or both.",
    });
  if (ar > 0 && constant && !("mu" in fixed) && !holdBack && meanVarianceRatio(model, length) > UNDERSTATED)
    warnings.push({
      code: "persistent-mean",
      message:
        "The mean is so persistent that the first return acts as a large shock: it pins mu, whose standard error is too small. Set mean.holdBack to true, which conditions on the first returns.",
    });
  return warnings;
}

/** `unlimited` says that the persistence was free, and `targeting` is given if the target was estimated. */
export function varianceWarnings(
  model: ResolvedModel,
  evidence: Evidence,
  unlimited: boolean,
  targeting: Targeting | undefined,
): Warning[] {
  const { spec } = model;
  const warnings: Warning[] = [];
  if (evidence.clustering < CLUSTERING && spec.variance.arch > 0)
    warnings.push({
      code: "no-clustering",
      message:
        "No clear volatility clustering was found: a constant variance fits about as well, so the variance parameters are poorly determined.",
    });
  if (unlimited && Math.abs(persistence(model)) >= 1)
    warnings.push({
      code: "not-stationary",
      message:
        "The persistence is 1 or more, so the variance has no long-run level and its forecasts grow without limit.",
    });
  const delta = powerOf(spec, model.terms).value;
  if (targeting && !targeting.hasVariance(model, evidence.kurtosis))
    warnings.push({
      code: "no-fourth-moment",
      message: `The fitted model has no finite ${delta === 2 ? "fourth moment" : `moment of order ${+(2 * delta).toFixed(2)}`}, so the target converges slowly and the standard errors under targeting are not valid. Prefer ${spec.family.scalable ? 'method "robust"' : "the unrestricted fit"}, with profile intervals.`,
    });
  return warnings;
}

/** Where the fitted errors' 1% or 99% point is far from the residuals' own. */
function tailWarnings(model: ResolvedModel, result: Filtered): Warning[] {
  const [law, z] = [lawOf(model), standardisedResiduals(result)];
  // The normal's own function spares a first fit the loading of the incomplete gamma function.
  const cdf = (x: number): number => (model.spec.errors.gaussian ? normalTail(-x) : law.cdf(x));
  const rank = Math.floor(TAIL * z.length);
  const worst = [
    { level: TAIL, seen: orderStatistic(z, rank) },
    { level: 1 - TAIL, seen: orderStatistic(z, z.length - 1 - rank) },
  ].find(({ level, seen }) => !((cdf(seen / FAR_OFF) - level) * (cdf(seen * FAR_OFF) - level) < 0));
  if (!worst) return [];
  const message = `The fitted errors' ${percent(worst.level)} point is ${significant(law.quantile(worst.level), 3)}, but the residuals' is ${significant(worst.seen, 3)}, so value at risk is far off unless it is by the method "historical". Or try another distribution.`;
  return [{ code: "poor-tail", message }];
}

export function errorLawWarnings(
  model: ResolvedModel,
  result: Filtered,
  sample: Sample,
  evidence: Evidence,
): Warning[] {
  const { meanSquare, kurtosis } = evidence;
  // Residuals of about unit size and moderate kurtosis are not far off in their tails, and are spared the check.
  const ordinary = Math.abs(Math.log(meanSquare)) < 0.3 && kurtosis < 40 && !hasManyZeros(sample);
  if (ordinary || countOf(result) * TAIL < 1) return [];
  const warnings = tailWarnings(model, result);
  if (meanSquare < 1 / FAR_OFF ** 2)
    warnings.push({
      code: "inflated-volatility",
      message: `The fitted volatility is ${significant(1 / Math.sqrt(meanSquare), 2)} times the size of the residuals, as happens when the errors' tails are so heavy that their variance barely exists. Take volatility from a fit with normal errors${model.spec.family.scalable ? ' or by method "robust"' : ""}.`,
    });
  return warnings;
}
