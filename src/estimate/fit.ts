import { GarchError } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { layout, output } from "../kernel/model.js";
import { checkIndependence, readRegressors, type Regressors } from "../model/regressors.js";
import { withParams } from "../model/resolve.js";
import { longestLag, specify } from "../model/specification.js";
import { constant } from "../numeric/jet.js";
import { Chart } from "./chart.js";
import { uncertaintyAt } from "./covariance.js";
import { gatherEvidence } from "./evidence.js";
import { collect, runFilter } from "./filter.js";
import { leastSquares } from "./least-squares.js";
import { modifiedLikelihood } from "./modified-likelihood.js";
import { closingNeeds } from "./moment-matrices.js";
import { Objective } from "./objective.js";
import { planFit, type FitOptions, type Plan } from "./options.js";
import { informationCriteria, type Fit } from "./result.js";
import { loadSample } from "./sample.js";
import { maximiseLikelihood, type Estimate } from "./search.js";
import { impossibleStart, plainMean, startAt, USUAL } from "./starts.js";
import type { Trail } from "./trail.js";
import { levelUnit } from "./units.js";
import { boundaryWarnings, dataWarnings, errorWarnings, modelWarnings } from "./warnings.js";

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

function estimate(objective: Objective, gaussian: Params | undefined, trail?: Trail): Estimate {
  const { plan } = objective.chart;
  if (plan.method === "ml") return trail ? trail.maximise(objective) : maximiseLikelihood(objective);
  const start = gaussian && startAt(objective, plainMean(objective), USUAL, { ...plan.start, ...gaussian });
  if (start === null) throw impossibleStart(objective);
  const { point, optimal } = start ? modifiedLikelihood(objective, start) : leastSquares(objective);
  return { point, optimal, evidence: gatherEvidence(objective, point.x) };
}

/** `fit` for options that were checked once already, as in a study or a rolling window. */
export function fitPlan(returns: ArrayLike<number>, plan: Plan, trail?: Trail): Fit {
  checkLength(returns, "returns", FEWEST_OBSERVATIONS);
  const { spec, method, targeting, covariance } = plan;
  const regressors = checkedRegressors(plan, returns.length);
  const gaussian = method === "mml" ? gaussianParams(returns, plan) : undefined;
  const sample = loadSample(spec, returns, regressors, "estimate");
  const chart = new Chart(plan, sample);
  const objective = new Objective(chart);
  objective.closing = closingNeeds(objective);
  const { point, optimal, evidence } = estimate(objective, gaussian, trail);
  const { x } = point;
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
    warnings: modelWarnings(objective, model, evidence, optimal).concat(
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

/**
 * Estimates a GARCH model from at least 30 returns, in any units. The default is GARCH(1,1) with a
 * constant mean, by Gaussian quasi-maximum likelihood with robust standard errors. Bad input throws a
 * GarchError; a doubtful fit does not, so read `status` and `warnings`.
 * @example fit(returns, { mean: { ar: 1 }, variance: "gjr", distribution: "t", targeting: true })
 */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return fitPlan(returns, planFit(options));
}
