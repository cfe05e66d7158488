import { GarchError } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { layout, output } from "../kernel/model.js";
import { checkIndependence, readRegressors, type Regressors } from "../model/regressors.js";
import { withParams } from "../model/resolve.js";
import { longestLag, specify } from "../model/specification.js";
import { constant } from "../numeric/jet.js";
import { Chart } from "./problem/chart.js";
import { uncertaintyAt } from "./covariance/covariance.js";
import { gatherEvidence } from "./search/evidence.js";
import { collect, runFilter } from "./filter.js";
import { isInvertible } from "./search/invertibility.js";
import { leastSquares } from "./least-squares.js";
import { lowerOrderStarts } from "./search/lower-orders.js";
import { modifiedLikelihood } from "./modified-likelihood.js";
import { closingNeeds } from "./covariance/moment-matrices.js";
import { Objective } from "./problem/objective.js";
import { planFit, type FitOptions, type Plan } from "./options.js";
import { informationCriteria, type Fit } from "./result.js";
import { loadSample } from "./problem/sample.js";
import { maximiseLikelihood, type Estimate } from "./search/search.js";
import { impossibleStart } from "./search/starts.js";
import type { Trail } from "./search/trail.js";
import { levelUnit } from "./problem/units.js";
import { boundaryWarnings, dataWarnings, errorWarnings, modelWarnings, statusWarnings } from "./warnings.js";

export const FEWEST_OBSERVATIONS = 30;

function checkedRegressors(plan: Plan, length: number): Regressors {
  const { spec } = plan;
  const needed = Math.max(2 * spec.parameters.length, longestLag(spec) + 1);
  if (length < needed)
    throw new GarchError(
      "too-few-observations",
      `returns has ${length} observations, but a model of ${spec.parameters.length} parameters needs at least ${needed}.`,
    );
  const regressors = readRegressors(plan, length);
  if (plan.meanRegressors) checkIndependence(regressors.mean, "meanRegressors", spec.mean.constant);
  if (plan.varianceRegressors) checkIndependence(regressors.variance, "varianceRegressors", true);
  return regressors;
}

/** The same model with normal errors, by quasi-maximum likelihood. */
function gaussianParams(returns: ArrayLike<number>, plan: Plan): Params {
  const spec = specify({ ...plan.spec, distribution: "normal" }, plan.spec.regressors);
  const names = spec.parameters.map(({ name }) => name);
  const fixed = Object.fromEntries(Object.entries(plan.fixed).filter(([name]) => names.includes(name)));
  return fitPlan(returns, { ...plan, spec, fixed, method: "ml", covariance: "none" }).params;
}

/** `starts` are the Gaussian estimates for "mml", and those of lower orders for "ml". */
function estimate(objective: Objective, starts: Params[], trail?: Trail): Estimate {
  const { plan } = objective.chart;
  if (plan.method === "ml")
    return trail ? trail.maximise(objective, starts) : maximiseLikelihood(objective, starts);
  const { point, optimal } =
    plan.method === "mml" ? modifiedLikelihood(objective, starts[0]) : leastSquares(objective);
  return { point, optimal, evidence: gatherEvidence(objective, point.x) };
}

function fitFrom(
  returns: ArrayLike<number>,
  plan: Plan,
  regressors: Regressors,
  starts: Params[],
  trail?: Trail,
): Fit {
  const { spec, method, targeting, covariance } = plan;
  const sample = loadSample(spec, returns, regressors, "estimate");
  const chart = new Chart(plan, sample);
  const objective = new Objective(chart);
  objective.closing = closingNeeds(objective);
  const estimated = estimate(objective, starts, trail);
  const { x } = estimated.point;
  const invertible = isInvertible(objective, x);
  const optimal = estimated.optimal && invertible;
  const uncertainty = covariance === "none" ? undefined : uncertaintyAt(objective, x, covariance);

  const visited = objective.visit(x, 0);
  if (visited === null) throw impossibleStart(objective);
  const terms = visited.terms.map(({ value }) => constant(value));
  const moment = output(layout.MEAN_SIZE);
  const params: Params = {};
  // Adding 0 turns −0 into 0.
  for (const [i, { value }] of chart.parameters(terms, constant(moment)).entries())
    params[spec.parameters[i].name] = value + 0;
  const model = withParams(spec, params);
  // On a cusp, rounding the parameters into the user's units moves the likelihood, so it is taken from them.
  const filtered = objective.hasCusps(x)
    ? runFilter(returns, model, regressors)
    : collect(model, sample, regressors, visited.point.value - sample.length * Math.log(sample.unit));
  const estimatedParameters = x.length + Number(targeting === true);
  const boundaries = boundaryWarnings(objective, x, model);

  return Object.assign(filtered, {
    standardErrors: uncertainty?.standardErrors ?? {},
    covarianceMatrix: uncertainty?.covarianceMatrix ?? {},
    ...informationCriteria(filtered.logLikelihood, estimatedParameters, sample.length),
    estimatedParameters,
    status: !optimal ? "failed" : boundaries.length > 0 ? "boundary" : "converged",
    warnings: statusWarnings(optimal, invertible).concat(
      modelWarnings(objective, model, estimated.evidence),
      boundaries,
      uncertainty ? errorWarnings(uncertainty) : [],
      dataWarnings(sample),
    ),
    method,
    targeting,
    target: targeting === true ? moment * levelUnit(spec, sample, terms).value : targeting || null,
    covariance,
    fixed: Object.keys(plan.fixed),
    passes: objective.passes,
  } satisfies Omit<Fit, keyof typeof filtered>);
}

/** `fit` for options that were checked once already, as in a study or a rolling window. */
export function fitPlan(returns: ArrayLike<number>, plan: Plan, trail?: Trail): Fit {
  checkLength(returns, "returns", FEWEST_OBSERVATIONS);
  const regressors = checkedRegressors(plan, returns.length);
  if (plan.method === "mml") return fitFrom(returns, plan, regressors, [gaussianParams(returns, plan)]);
  const nested =
    trail?.wantsLowerOrders === false
      ? []
      : lowerOrderStarts(plan, (lower, starts) => fitFrom(returns, lower, regressors, starts).params);
  return fitFrom(returns, plan, regressors, nested, trail);
}

/**
 * Estimates a GARCH model from at least 30 returns, in any units. The default is GARCH(1,1) with a
 * constant mean, by Gaussian quasi-maximum likelihood with robust standard errors. Bad input throws a
 * GarchError; a doubtful fit does not, so read `status` and `warnings`.
 * @example fit(returns, { mean: { ar: 1 }, variance: "gjr", distribution: "t", targeting: true })
 */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return fitPlan(returns, planFit(options));
}
