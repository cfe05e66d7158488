// Standard errors of one fit under further covariance estimators, without estimating it again.
import { uncertaintyAt } from "../estimate/covariance/covariance.js";
import type { Figures } from "../estimate/describe-fit.js";
import { Objective } from "../estimate/problem/objective.js";
import { pointOf } from "../estimate/problem/params.js";
import { loadSample } from "../model/sample.js";
import type { Fit } from "../result/fit.js";
import type { Estimator } from "./cell.js";

/** One set of errors for each of the estimator's covariances. The first is the fit's own. */
export function standardErrorsOf(
  returns: Float64Array,
  { plan, covariances }: Estimator,
  fit: Figures,
): Fit["standardErrors"][] {
  if (covariances.length < 2) return covariances.map(() => fit.standardErrors);
  const sample = loadSample(plan.spec, returns, fit.regressors, "estimate");
  const further = covariances.slice(1).map((covariance) => {
    const objective = new Objective({ ...plan, covariance }, sample);
    const x = pointOf(objective, fit.params);
    return x ? uncertaintyAt(objective, x, covariance).standardErrors : {};
  });
  return [fit.standardErrors, ...further];
}
