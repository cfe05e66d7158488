import { GarchError, refuseCombination } from "../input/error.js";
import { fields, isRecord, parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { layout } from "../kernel/model.js";
import { pass, takeSeries, view } from "../kernel/series.js";
import { persistence, varianceMoment } from "../model/long-run.js";
import type { Model } from "../model/options.js";
import {
  readRegressors,
  regressorFields,
  type RegressorOptions,
  type Regressors,
} from "../model/regressors.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { meanVarianceEffect, type Filtered } from "../model/result.js";
import { longestLag, toModel } from "../model/specification.js";
import { uploadTerms } from "../model/terms.js";
import { loadSample, type Sample } from "./problem/sample.js";

export const regressorSchema = fields(regressorFields);

/** Runs the loaded sample through a model and returns the log-likelihood. */
export function runModel({ spec, terms }: ResolvedModel, wanted = 0): number {
  if (spec.errors.form === "mixture")
    refuseCombination('"ged-mixture" is for simulation only. Use "ged" or "skew-ged".');
  uploadTerms(spec, terms, wanted !== 0);
  const logLikelihood = pass(wanted);
  if (Number.isFinite(logLikelihood)) return logLikelihood;
  throw new GarchError(
    "invalid-parameter",
    "These parameters drive the variance of this series to zero, below it or to infinity.",
  );
}

/** The result of the kernel's last pass, which ran `model` on `sample`. */
export function collect(
  model: ResolvedModel,
  { length, unit }: Sample,
  regressors: Regressors,
  logLikelihood: number,
): Filtered {
  const { ar } = model.spec.mean;
  const lastDeviations =
    ar === 0 ? [] : Array.from(view(layout.DEVIATIONS_ARRAY, length).subarray(-ar), (u) => u * unit);
  const { residuals, conditionalVariance } = takeSeries(length, unit);
  return {
    model: toModel(model.spec, model.params),
    params: model.params,
    logLikelihood,
    observations: length,
    persistence: persistence(model),
    unconditionalVariance: varianceMoment(model, 1, meanVarianceEffect(model, regressors)),
    conditionalVariance,
    residuals,
    regressors,
    lastDeviations,
  };
}

export function runFilter(
  returns: ArrayLike<number>,
  model: ResolvedModel,
  regressors: Regressors,
): Filtered {
  const sample = loadSample(model.spec, returns, regressors, "filter");
  return collect(model, sample, regressors, runModel(model));
}

/**
 * Runs returns through a model whose parameters are given; nothing is estimated. Regressor columns go
 * beside the model's fields or in the third argument. Throws a GarchError for bad data or parameters.
 * @example filter(otherReturns, result.model).conditionalVariance
 */
export function filter(
  returns: ArrayLike<number>,
  model: Model & RegressorOptions,
  options: RegressorOptions = {},
): Filtered {
  const { meanRegressors, varianceRegressors, ...bare } = model ?? {};
  const resolved = resolveModel(isRecord(model) ? bare : model);
  checkLength(returns, "returns", Math.max(1, longestLag(resolved.spec)));
  const columns = {
    ...parse(regressorSchema, { meanRegressors, varianceRegressors }, "model"),
    ...parse(regressorSchema, options),
  };
  const regressors = readRegressors(columns, returns.length, resolved.spec.regressors);
  return runFilter(returns, resolved, regressors);
}
