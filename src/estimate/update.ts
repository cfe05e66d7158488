import { parse } from "../input/options.js";
import { checkLength } from "../input/series.js";
import { layout, setHistory, setSetting } from "../kernel/model.js";
import { readRegressors, type RegressorOptions } from "../model/regressors.js";
import { historyOf, resolveResult, type Filtered } from "../model/result.js";
import { collect, regressorSchema, runModel } from "./filter.js";
import { informationCriteria, isFit } from "./result.js";
import { loadSample } from "./problem/sample.js";

function join(first: Float64Array, second: Float64Array): Float64Array {
  const joined = new Float64Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

function joinColumns(
  first: Record<string, Float64Array>,
  second: Record<string, Float64Array>,
): Record<string, Float64Array> {
  return Object.fromEntries(
    Object.entries(first).map(([name, column]) => [name, join(column, second[name])]),
  );
}

/**
 * Carries a result forward over new returns, from its last state and with its parameters unchanged. The
 * series, log-likelihood and information criteria of the new result cover old and new returns together.
 * @example forecast(update(result, [0.4, -1.2]), { horizon: 5 })
 */
export function update<Result extends Filtered>(
  result: Result,
  newReturns: ArrayLike<number>,
  options: RegressorOptions = {},
): Result {
  const model = resolveResult(result);
  checkLength(newReturns, "newReturns", 0);
  const regressors = readRegressors(
    parse(regressorSchema, options),
    newReturns.length,
    model.spec.regressors,
  );
  if (newReturns.length === 0) return structuredClone(result);
  const sample = loadSample(model.spec, newReturns, regressors, "filter", "newReturns");
  setSetting(layout.PRESAMPLE, layout.FROM_HISTORY);
  setHistory(historyOf(result));
  const added = collect(model, sample, regressors, runModel(model));

  const logLikelihood = result.logLikelihood + added.logLikelihood;
  const observations = result.observations + added.observations;
  const criteria = isFit(result)
    ? informationCriteria(logLikelihood, result.estimatedParameters, observations)
    : {};
  // The long series are replaced below, so only the rest needs a deep copy.
  const rest: Result = structuredClone({
    ...result,
    residuals: added.residuals,
    conditionalVariance: added.conditionalVariance,
    regressors,
  });
  return {
    ...rest,
    ...criteria,
    logLikelihood,
    observations,
    residuals: join(result.residuals, added.residuals),
    conditionalVariance: join(result.conditionalVariance, added.conditionalVariance),
    regressors: {
      mean: joinColumns(result.regressors.mean, regressors.mean),
      variance: joinColumns(result.regressors.variance, regressors.variance),
    },
    lastDeviations: [...result.lastDeviations, ...added.lastDeviations].slice(added.lastDeviations.length),
  };
}
