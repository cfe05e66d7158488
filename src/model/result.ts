// What filtering gives, which is also the state that forecasts, simulations and updates start from.
import { GarchError } from "../input/error.js";
import { isRecord } from "../input/options.js";
import type { Params } from "../input/parameters.js";
import { layout, type History } from "../kernel/model.js";
import { meanOf } from "../numeric/matrix.js";
import type { FullModel, Model } from "./options.js";
import { effectOf, type Regressors } from "./regressors.js";
import { coefficients, resolveModel, type ResolvedModel } from "./resolve.js";

/** A series run through a model. Everything is in the units of the returns. */
export interface Filtered {
  model: FullModel;
  params: Params;
  logLikelihood: number;
  observations: number;
  /** The share of a variance shock that is left after one period. */
  persistence: number;
  /** The long-run variance of the residuals; Infinity if the model has none. */
  unconditionalVariance: number;
  /** h[t], the variance of return t given the returns before it. */
  conditionalVariance: Float64Array;
  /** ε[t], the returns less their conditional mean. Divide by √h[t] to standardise them. */
  residuals: Float64Array;
  /** Copies of the regressor columns, by equation and name. */
  regressors: Regressors;
  /** The last values of y − mu − x′b, oldest first: one per AR lag. */
  lastDeviations: number[];
}

export function isResult(value: Model | Filtered): value is Filtered {
  return isRecord(value) && "conditionalVariance" in value;
}

export function resolveResult(result: Filtered): ResolvedModel {
  if (!isResult(result) || !isRecord(result.model) || !isRecord(result.regressors))
    throw new GarchError("invalid-data", "result must come from fit, filter, update or deserialize.");
  return resolveModel(result.model, "result.model");
}

export function historyOf({ lastDeviations, residuals, conditionalVariance }: Filtered): History {
  return { deviations: lastDeviations, residuals, variances: conditionalVariance };
}

/** The mean effect of the variance regressors on the level. */
export function meanVarianceEffect(model: ResolvedModel, regressors: Regressors): number {
  const effect = effectOf(regressors.variance, coefficients(model, layout.VARIANCE_REGRESSOR));
  return effect === null ? 0 : meanOf(effect);
}

export function standardisedResiduals({ residuals, conditionalVariance }: Filtered): Float64Array {
  return residuals.map((residual, t) => residual / Math.sqrt(conditionalVariance[t]));
}

/** The returns behind a result, to rounding: the mean equation run forwards from its residuals. */
export function returnsOf(result: Filtered): Float64Array {
  const model = resolveResult(result);
  const [ar, ma] = [layout.AR, layout.MA].map((group) => coefficients(model, group));
  const { residuals } = result;
  const deviations = residuals.slice();
  for (let t = 0; t < residuals.length; t++) {
    for (let i = 1; i <= Math.min(t, ar.length); i++) deviations[t] += ar[i - 1] * deviations[t - i];
    for (let j = 1; j <= Math.min(t, ma.length); j++) deviations[t] += ma[j - 1] * residuals[t - j];
  }
  const effect = effectOf(result.regressors.mean, coefficients(model, layout.MEAN_REGRESSOR));
  const mu = result.params.mu ?? 0;
  return deviations.map((deviation, t) => mu + deviation + (effect?.[t] ?? 0));
}
