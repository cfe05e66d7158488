// What a model implies, as users ask for it.
import * as v from "valibot";
import { refuseCombination } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import { readSeries } from "../input/series.js";
import { isAtLimit, longRunLevel, nextVariance, persistence, varianceMoment } from "../model/long-run.js";
import type { Model } from "../model/options.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { lawOf } from "../model/terms.js";
import { meanOf } from "../numeric/matrix.js";
import { isResult, longRunVariance, meanEffects, resolveResult } from "./filtered.js";
import type { Filtered, MeanEffects } from "./filtered.js";

/** The long-run behaviour of the residuals ε that a model implies. */
export interface Moments {
  persistence: number;
  /** Periods until a variance shock has decayed by half; Infinity if it never does. */
  halfLife: number;
  /** E[ε²]; Infinity if it does not exist. */
  unconditionalVariance: number;
  hasFourthMoment: boolean;
  /** E[ε⁴]/E[ε²]², which is 3 for a normal series; Infinity without a fourth moment. */
  kurtosis: number;
}

export function halfLife(decay: number): number {
  return isAtLimit(decay) ? Infinity : Math.log(0.5) / Math.log(Math.abs(decay));
}

function resolveSource(source: Model | Filtered): { model: ResolvedModel } & MeanEffects {
  if (!isResult(source)) return { model: resolveModel(source), effect: 0, scale: 1 };
  const model = resolveResult(source);
  return { model, ...meanEffects(model, source, source.regressors) };
}

/**
 * The moments that a model or a result implies.
 * Regressors count at their mean effect in a result, and at zero in a bare model.
 * @example moments({ mean: "zero", params: { omega: 0.2, alpha1: 0.35, beta1: 0.45 } }).kurtosis // about 9.4
 */
export function moments(source: Model | Filtered): Moments {
  const { model, effect, scale } = resolveSource(source);
  const decay = persistence(model);
  const variance = longRunVariance(model, { effect, scale }, "target" in source && source.target !== null);
  const meanSquare =
    model.spec.family.allowsMoments?.(model) === false ? Infinity : varianceMoment(model, 2, effect);
  const ratio = (lawOf(model).moment(4) * meanSquare) / (variance / scale) ** 2;
  const hasFourthMoment = variance < Infinity && Number.isFinite(ratio);
  return {
    persistence: decay,
    halfLife: halfLife(decay),
    unconditionalVariance: variance,
    hasFourthMoment,
    kurtosis: hasFourthMoment ? ratio : Infinity,
  };
}

/** The next variance after each shock. */
export interface NewsImpact {
  shocks: Float64Array;
  variance: Float64Array;
}

const impactSchema = fields({ shocks: v.optional(v.custom<ArrayLike<number>>(() => true)) });

/** The options of `newsImpact`. */
export type NewsImpactOptions = {
  /** Residuals, in the units of the returns. The default is 101 within five standard deviations. */
  shocks?: ArrayLike<number>;
};

/**
 * Engle and Ng's news impact curve: the next variance after a residual of each size, with the variance at
 * its resting level and older news at its expectation. The default is 101 shocks within five standard
 * deviations. A result without a resting level uses its mean variance; a bare model without one throws.
 * @example newsImpact(result, { shocks: [-2, 0, 2] }).variance
 */
export function newsImpact(source: Model | Filtered, options: NewsImpactOptions = {}): NewsImpact {
  const given = parse(impactSchema, options).shocks;
  const { model, effect, scale } = resolveSource(source);
  const resting = model.spec.family.varianceAt(model.spec, model.terms, longRunLevel(model, effect));
  const nearlyIntegrated = Math.abs(persistence(model)) > 0.9999;
  const h = isResult(source) && nearlyIntegrated ? meanOf(source.conditionalVariance) / scale : resting;
  if (!(h > 0 && h < Infinity))
    refuseCombination("This model has no resting variance. Pass a result of fit or filter instead.");
  const shocks = given
    ? readSeries(given, "options.shocks", 1)
    : Float64Array.from({ length: 101 }, (_, i) => ((i - 50) / 10) * Math.sqrt(scale * h));
  const impact = (shock: number): number =>
    scale * nextVariance(model, h, effect, shock / Math.sqrt(scale * h));
  return { shocks, variance: shocks.map(impact) };
}
