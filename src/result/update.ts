import { mergeWarnings } from "../input/error.js";
import { parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { raisedCeiling } from "./bounds.js";
import { mapColumns, readRegressors, type RegressorOptions } from "../model/regressors.js";
import { historyOf, resolveResult, type Filtered } from "./filtered.js";
import { countOf } from "../model/rows.js";
import {
  collectSeries,
  fillIdleRows,
  loadSequel,
  passWarnings,
  regressorSchema,
  runModel,
} from "./filter.js";
import { informationCriteria, isFit } from "./fit.js";

function join(first: Float64Array, second: Float64Array): Float64Array {
  const joined = new Float64Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/**
 * Carries a result forward over new returns, from its last state and with its parameters unchanged. The
 * series, log-likelihood and information criteria of the new result cover old and new returns together.
 * Its warnings are the old ones, and any about the new returns.
 * @example forecast(update(result, [0.4, -1.2]), { horizon: 5 })
 */
export function update<Result extends Filtered>(
  result: Result,
  newReturns: ArrayLike<number>,
  options: RegressorOptions = {},
): Result {
  const model = resolveResult(result);
  checkLength(newReturns, "newReturns", 0);
  const columns = readRegressors(parse(regressorSchema, options), newReturns.length, model.spec.regressors);
  if (newReturns.length === 0) return structuredClone(result);
  const { sample, bounds } = loadSequel(model, result, newReturns, columns);
  const traded = sample.length > 0;
  const logLikelihood = result.logLikelihood + (traded ? runModel(model) : 0);
  const warnings = traded ? passWarnings(model, "the new returns") : [];
  const added = collectSeries(model, sample);

  // The long series are joined anew, so only the rest needs a deep copy.
  const { residuals, conditionalVariance, regressors, skipped, lastDeviations, ...rest } = result;
  const next = {
    ...structuredClone(rest),
    logLikelihood,
    observations: result.observations + newReturns.length,
    residuals: join(residuals, added.residuals),
    conditionalVariance: join(conditionalVariance, added.conditionalVariance),
    regressors: mapColumns(regressors, (column, name, equation) => join(column, columns[equation]![name])),
    lastDeviations: [...lastDeviations, ...added.lastDeviations].slice(added.lastDeviations.length),
    warnings: mergeWarnings(result.warnings, warnings),
  } as Result;
  if (skipped) next.skipped = skipped.concat(sample.rows.skipped!.map((t) => t + result.observations));
  if (bounds)
    next.varianceBounds = [
      bounds[0],
      raisedCeiling(bounds[1], historyOf(next, sample.length).scaledResiduals),
    ];
  fillIdleRows(model, next, result.observations);
  return isFit(next)
    ? { ...next, ...informationCriteria(logLikelihood, next.estimatedParameters, countOf(next)) }
    : next;
}
