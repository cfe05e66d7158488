import { mergeWarnings } from "../input/error.js";
import { parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { readColumnsFor } from "../model/measure.js";
import { mapColumns, type ColumnOptions } from "../model/regressors.js";
import { countOf } from "../model/rows.js";
import { loadSample } from "../model/sample.js";
import { boundsAfter, raisedCeiling } from "./bounds.js";
import { columnSchema, fillIdleRows, passWarnings, runModel, seriesOf } from "./filter.js";
import { lastRows, pastOf, resolveResult, type Filtered } from "./filtered.js";
import { informationCriteria, isFit } from "./fit.js";
import { extendedSource } from "./source.js";
import { measureWarnings } from "./warnings/data.js";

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
  options: ColumnOptions = {},
): Result {
  const model = resolveResult(result);
  checkLength(newReturns, "newReturns", 0);
  const columns = readColumnsFor(model.spec, parse(columnSchema, options), newReturns);
  if (newReturns.length === 0) return structuredClone(result);
  const bounds = boundsAfter(model.spec, result);
  const sample = loadSample(model.spec, newReturns, columns, "filter", pastOf(result, model));
  const pass = sample.length > 0 ? runModel(model, sample, bounds) : undefined;
  const logLikelihood = result.logLikelihood + (pass ? pass.value - pass.measurement : 0);
  const warnings = pass ? passWarnings(model, pass, "the new returns") : [];
  const added = seriesOf(model, sample, pass);

  // The long series are joined anew, so only the rest needs a deep copy.
  const { residuals, conditionalVariance, regressors, skipped, lastDeviations, source, ...rest } = result;
  const next = {
    ...structuredClone(rest),
    logLikelihood,
    observations: result.observations + newReturns.length,
    residuals: join(residuals, added.residuals),
    conditionalVariance: join(conditionalVariance, added.conditionalVariance),
    regressors: mapColumns(regressors, join, columns),
    lastDeviations: [...lastDeviations, ...added.lastDeviations].slice(added.lastDeviations.length),
    warnings: mergeWarnings(result.warnings, warnings),
  } as Result;
  if (next.jointLogLikelihood !== undefined) next.jointLogLikelihood += pass?.value ?? 0;
  if (source) next.source = extendedSource(source, newReturns);
  if (skipped) next.skipped = skipped.concat(sample.rows.skipped!.map((t) => t + result.observations));
  if (bounds)
    next.varianceBounds = [
      bounds[0],
      raisedCeiling(bounds[1], lastRows(next, sample.length).scaledResiduals),
    ];
  fillIdleRows(model, next, result.observations);
  next.warnings = mergeWarnings(next.warnings, measureWarnings(model, next, result.observations));
  return isFit(next)
    ? { ...next, ...informationCriteria(logLikelihood, next.estimatedParameters, countOf(next)) }
    : next;
}
