// What is doubtful about the model that was fitted: its mean, its variance and its errors.
import type { Warning } from "../../input/error.js";
import { layout } from "../../kernel/model.js";
import { persistence, varianceShare } from "../../model/long-run.js";
import { coefficients, lawOf, type ResolvedModel } from "../../model/resolve.js";
import { standardisedResiduals, type Filtered } from "../filtered.js";
import { countOf } from "../../model/rows.js";
import { isExponential } from "../../model/specification.js";
import { powerOf } from "../../model/terms.js";
import { impulseResponse } from "../../numeric/autoregression.js";
import { dot, sumOf } from "../../numeric/matrix.js";
import { orderStatistic } from "../../numeric/order-statistic.js";
import { percent, significant } from "../../display/numbers.js";
import type { Plan } from "../../estimate/options.js";
import { hasManyZeros, type Sample } from "../../model/sample.js";
import { CLUSTERING_THRESHOLD, type Evidence } from "../../estimate/search/evidence.js";
import type { Estimate } from "../../estimate/search/search.js";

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
  const [ar, ma] = [layout.AR, layout.MA].map((group) => coefficients(model, group));
  const responses = impulseResponse([1, ...ma], ar, Math.min(length, 200));
  const rest = length * ((1 - sumOf(ar)) / (1 + sumOf(ma))) ** 2;
  return (dot(responses, responses) + rest) / (1 + rest);
}

export function meanWarnings({ fixed }: Plan, model: ResolvedModel, { length }: Sample): Warning[] {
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

/**
 * The target mean(|ε|^δ) has a variance only if E|ε|^(2δ) is finite. Normal errors are only a working assumption,
 * so for δ = 2 the residuals' kurtosis counts too.
 */
function targetHasVariance(model: ResolvedModel, delta: number, { kurtosis }: Evidence): boolean {
  const fourth = Math.max(kurtosis, 3);
  const gaussian = delta === 2 && model.spec.distribution === "normal";
  const moments: [number, number] = gaussian ? [fourth, fourth / 2] : lawOf(model).absoluteMoments(2 * delta);
  return moments[0] < Infinity && varianceShare(model, moments) < 1;
}

export function varianceWarnings(plan: Plan, model: ResolvedModel, { evidence, flaw }: Estimate): Warning[] {
  const { spec } = model;
  const warnings: Warning[] = [];
  if (evidence.clustering < CLUSTERING_THRESHOLD && spec.variance.arch > 0)
    warnings.push({
      code: "no-clustering",
      message:
        "No clear volatility clustering was found: a constant variance fits about as well, so the variance parameters are poorly determined.",
    });
  if (!plan.stationary && !spec.family.integrated && Math.abs(persistence(model)) >= 1)
    warnings.push({
      code: "not-stationary",
      message:
        "The persistence is 1 or more, so the variance has no long-run level and its forecasts grow without limit.",
    });
  if (isExponential(spec)) {
    const perverse =
      sumOf(coefficients(model, layout.ALPHA)) < 0 && sumOf(coefficients(model, layout.BETA)) > 0;
    if (perverse || flaw === "invertibility")
      warnings.push({
        code: "unstable-filter",
        message: `${perverse ? "alpha is negative, so a large return lowers the variance, which makes the next one look larger still" : "The filter hardly forgets an error"}. On new returns the variance can collapse or explode. Prefer GJR, or a longer series.`,
      });
  }
  if (flaw === "alternation")
    warnings.push({
      code: "alternating-variance",
      message:
        "The persistence is negative, so the variance is high and low by turns. That usually fits noise: prefer GARCH, or a constant variance.",
    });
  const delta = powerOf(spec, model.terms).value;
  if (plan.targeting === true && !targetHasVariance(model, delta, evidence))
    warnings.push({
      code: "no-fourth-moment",
      message: `The fitted model has no finite ${delta === 2 ? "fourth moment" : `moment of order ${+(2 * delta).toFixed(2)}`}, so the target converges slowly and the standard errors under targeting are not valid. Prefer the unrestricted fit.`,
    });
  return warnings;
}

/** Where the fitted errors' 1% or 99% point is far from the residuals' own. */
function tailWarnings(model: ResolvedModel, result: Filtered): Warning[] {
  const [law, z] = [lawOf(model), standardisedResiduals(result)];
  const rank = Math.floor(TAIL * z.length);
  const worst = [
    { level: TAIL, seen: orderStatistic(z, rank) },
    { level: 1 - TAIL, seen: orderStatistic(z, z.length - 1 - rank) },
  ].find(({ level, seen }) => !((law.cdf(seen / FAR_OFF) - level) * (law.cdf(seen * FAR_OFF) - level) < 0));
  if (!worst) return [];
  return [
    {
      code: "poor-tail",
      message: `The fitted errors' ${percent(worst.level)} point is ${significant(law.quantile(worst.level), 3)}, but the residuals' is ${significant(worst.seen, 3)}, so the model's value at risk is far off. Use the method "historical", or another distribution.`,
    },
  ];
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
      message: `The fitted volatility is ${significant(1 / Math.sqrt(meanSquare), 2)} times the size of the residuals, as happens when the errors' tails are so heavy that their variance barely exists. Take volatility from a fit with normal errors.`,
    });
  return warnings;
}
