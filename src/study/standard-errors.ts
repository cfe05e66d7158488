// Standard errors of one fit under further covariance estimators, without estimating it again.
import { uncertaintyAt } from "../estimate/covariance/covariance.js";
import { Objective } from "../estimate/problem/objective.js";
import { plainMean, startAt } from "../estimate/search/starts.js";
import { loadSample } from "../model/sample.js";
import { USUAL } from "../model/variance/family.js";
import type { Fit } from "../result/fit.js";
import type { Estimator } from "./cell.js";

/** The way to the user's units and back may leave a coordinate this far off the bound that it was on. */
const ROUNDING = 1e-13;

function onBounds({ lower, upper }: Objective, x: number[]): number[] {
  return x.map((value, i) => {
    const isAt = (bound: number): boolean => Math.abs(value - bound) <= ROUNDING * (1 + Math.abs(value));
    return isAt(lower[i]) ? lower[i] : isAt(upper[i]) ? upper[i] : value;
  });
}

/** One set of errors for each of the estimator's covariances. The first is the fit's own. */
export function standardErrorsOf(
  returns: Float64Array,
  { plan, covariances }: Estimator,
  fit: Fit,
): Fit["standardErrors"][] {
  if (covariances.length < 2) return covariances.map(() => fit.standardErrors);
  const sample = loadSample(plan.spec, returns, fit.regressors, "estimate");
  const further = covariances.slice(1).map((covariance) => {
    const objective = new Objective({ ...plan, covariance }, sample);
    const x = startAt(objective, plainMean(objective), USUAL, fit.params);
    return x ? uncertaintyAt(objective, onBounds(objective, x), covariance).standardErrors : {};
  });
  return [fit.standardErrors, ...further];
}
