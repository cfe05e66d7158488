// What filtering gives, which is also the state that forecasts, simulations and updates start from.
import { GarchError, type Warning } from "../input/error.js";
import { isRecord } from "../input/options.js";
import type { ByParameter } from "../input/parameter-names.js";
import type { Past, VarianceBounds } from "../kernel/index.js";
import { isAtLimit, persistence, varianceMoment } from "../model/long-run.js";
import type { FullModel, Model } from "../model/options.js";
import { effectOf, type Regressors } from "../model/regressors.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { counted, countOf, tradedRows, type Rows } from "../model/rows.js";
import { longestLag } from "../model/specification.js";
import { premiumAt, valuesOf } from "../model/terms.js";
import { meanOf, sumOf } from "../numeric/matrix.js";
import { exp } from "../numeric/special.js";
import type { DataSource } from "./source.js";

/** A series run through a model. Everything is in the units of the returns. */
export interface Filtered extends Rows {
  model: FullModel;
  params: ByParameter;
  /** Of the returns. */
  logLikelihood: number;
  /** In a realized GARCH: that of the returns and the measure together, which `fit` maximises. */
  jointLogLikelihood?: number;
  /** The share of a variance shock that is left after one period. */
  persistence: number;
  /** The long-run variance of the residuals; Infinity if the model has none. */
  unconditionalVariance: number;
  /** h[t], the variance of return t given the returns before it. */
  conditionalVariance: Float64Array;
  /** ε[t], the returns less their conditional mean; 0 where a return does not count. Divide by √h[t] to standardise them. */
  residuals: Float64Array;
  /** Copies of the regressor columns, by equation and name. */
  regressors: Regressors;
  /** The last values of y − mu − x′b, oldest first: one per AR lag. */
  lastDeviations: number[];
  /** The least and the most that the variance may be from here on, once a filter has run under such bounds. */
  varianceBounds?: VarianceBounds;
  /** Present once `withSource` or the command line has tied the result to a file. */
  source?: DataSource;
  warnings: Warning[];
}

export function isResult(value: Model | Filtered): value is Filtered {
  return isRecord(value) && "conditionalVariance" in value;
}

export function resolveResult(result: Filtered): ResolvedModel {
  if (!isResult(result) || !isRecord(result.model) || !isRecord(result.regressors))
    throw new GarchError("invalid-data", "result must come from fit, filter, update or deserialize.");
  return resolveModel(result.model, "result.model");
}

/** exp(c′x), the factor by which the scale regressors multiply the variance of a row. */
export function scaleAt(
  { params, regressors }: Pick<Filtered, "params" | "regressors">,
  row: number,
): number {
  if (!regressors.scale) return 1;
  let effect = 0;
  for (const [name, column] of Object.entries(regressors.scale))
    effect += params[`scale.${name}`] * column[row];
  return exp(effect);
}

/** The last `most` returns that count. */
export function lastRows(result: Filtered, most: number): Past {
  const { lastDeviations, residuals, conditionalVariance } = result;
  const rows = tradedRows(result, Math.min(most, countOf(result)));
  return {
    deviations: lastDeviations,
    residuals: rows.map((t) => residuals[t]),
    scaledResiduals: rows.map((t) => residuals[t] / Math.sqrt(scaleAt(result, t))),
    variances: rows.map((t) => conditionalVariance[t] / scaleAt(result, t)),
  };
}

/** All that the recursions remember at the end of a result. */
export function pastOf(result: Filtered, model: ResolvedModel): Past {
  const { variance, family } = model.spec;
  const past = lastRows(result, longestLag(model.spec));
  if (!family.memory) return past;
  const rows = tradedRows(result, Math.min(family.memory.rows(variance), countOf(result)));
  const { realized, variance: columns } = result.regressors;
  const measures = realized ? rows.map((t) => realized[t] / scaleAt(result, t)) : [];
  const firstEffect = sumOf(
    Object.entries(columns).map(([name, x]) => result.params[`variance.${name}`] * x[rows[0]]),
  );
  return {
    ...past,
    own: family.memory.of(model, { ...lastRows(result, rows.length), measures, firstEffect }),
  };
}

/** The mean effect of the variance regressors on the level, and the mean factor of the scale regressors. */
export interface MeanEffects {
  effect: number;
  scale: number;
}

export function meanEffects(model: ResolvedModel, rows: Rows, regressors: Regressors): MeanEffects {
  const effect = effectOf(regressors.variance, model.terms.varianceRegressor);
  const logScale = effectOf(regressors.scale, model.terms.scaleRegressor);
  return {
    effect: effect === null ? 0 : meanOf(counted(rows, effect)),
    scale: logScale === null ? 1 : meanOf(counted(rows, logScale).map(Math.exp)),
  };
}

/** E[ε²]. At the limit of the persistence there is none, unless targeting has set it. */
export function longRunVariance(
  model: ResolvedModel,
  { effect, scale }: MeanEffects,
  targeted: boolean,
): number {
  return !targeted && isAtLimit(persistence(model)) ? Infinity : scale * varianceMoment(model, 1, effect);
}

/** Of the returns that count. */
export function standardisedResiduals(result: Filtered): Float64Array {
  const { residuals, conditionalVariance } = result;
  const z = residuals.slice();
  for (let t = 0; t < z.length; t++) z[t] /= Math.sqrt(conditionalVariance[t]);
  return counted(result, z);
}

/** The returns behind a result, to rounding: the mean equation run forwards from its residuals. */
export function returnsOf(result: Filtered): Float64Array {
  const model = resolveResult(result);
  const [ar, ma] = [model.terms.ar, model.terms.ma].map(valuesOf);
  const { residuals, heldBack = [] } = result;
  const effect = effectOf(result.regressors.mean, model.terms.meanRegressor);
  const rows = tradedRows(result);
  const returns = new Float64Array(result.observations);
  const deviations = new Float64Array(rows.length);
  rows.forEach((t, k) => {
    const centre =
      (result.params.mu ?? 0) + (effect?.[t] ?? 0) + premiumAt(model, result.conditionalVariance[t]);
    deviations[k] = residuals[t];
    for (let i = 1; i <= Math.min(k, ar.length); i++) deviations[k] += ar[i - 1] * deviations[k - i];
    for (let j = 1; j <= Math.min(k, ma.length); j++) deviations[k] += ma[j - 1] * residuals[rows[k - j]];
    if (k < heldBack.length) deviations[k] = heldBack[k] - centre;
    returns[t] = heldBack[k] ?? centre + deviations[k];
  });
  return returns;
}
