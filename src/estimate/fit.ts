import { GarchError } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { layout, output } from "../kernel/model.js";
import {
  EQUATIONS,
  hasRegressors,
  readRegressors,
  redundantColumns,
  refuseRedundancy,
  type Redundancy,
  type Regressors,
} from "../model/regressors.js";
import { withParams } from "../model/resolve.js";
import { counted, rowsOf, type Rows } from "../model/rows.js";
import { longestLag, specify } from "../model/specification.js";
import { constant } from "../numeric/jet.js";
import { Chart } from "./problem/transform.js";
import { uncertaintyAt } from "./covariance/covariance.js";
import { gatherEvidence } from "./search/evidence.js";
import { allowForLeverage } from "./covariance/leverage.js";
import { allowForRootBias } from "./covariance/persistent-mean.js";
import { collect, runModel } from "../result/filter.js";
import { classify } from "./search/maximum.js";
import { leastSquares } from "./least-squares.js";
import { lowerOrderStarts } from "./search/lower-orders.js";
import { modifiedLikelihood } from "./modified-likelihood.js";
import { closingNeeds } from "./covariance/moment-matrices.js";
import { Objective } from "./problem/objective.js";
import { planFit, type FitOptions, type Plan } from "./options.js";
import { informationCriteria, type Fit } from "../result/fit.js";
import { checkCount, loadSample } from "../model/sample.js";
import { maximiseLikelihood, type Estimate } from "./search/search.js";
import { impossibleStart } from "./search/starts.js";
import type { Trail } from "./search/warm-start.js";
import { levelUnit } from "./problem/units.js";
import { dataWarnings, outlierWarnings } from "../result/warnings/data.js";
import { boundaryWarnings, errorWarnings, statusWarnings } from "../result/warnings/estimate.js";
import { errorLawWarnings, meanWarnings, varianceWarnings } from "../result/warnings/model.js";

export const FEWEST_OBSERVATIONS = 30;

/** The regressors whose coefficients are free, but that the rows which count cannot tell from the others. */
export function redundantRegressors({ spec, fixed }: Plan, rows: Rows, regressors: Regressors): Redundancy[] {
  return EQUATIONS.flatMap((equation) => {
    const free = Object.entries(regressors[equation] ?? {}).filter(
      ([name]) => !(`${equation}.${name}` in fixed),
    );
    const columns = Object.fromEntries(free.map(([name, column]) => [name, counted(rows, column)]));
    return redundantColumns(columns, equation, equation !== "mean" || spec.mean.constant);
  });
}

function checkedRegressors(plan: Plan, returns: ArrayLike<number>): Regressors {
  const { spec } = plan;
  const { length } = returns;
  const needed = Math.max(2 * spec.parameters.length, longestLag(spec) + 1);
  if (length < needed)
    throw new GarchError(
      "too-few-observations",
      `returns has ${length} observations, but a model of ${spec.parameters.length} parameters needs at least ${needed}.`,
    );
  const regressors = readRegressors(plan, length);
  const rows = rowsOf(spec, returns);
  checkCount(rows, Math.max(needed, FEWEST_OBSERVATIONS));
  if (hasRegressors(spec.regressors)) redundantRegressors(plan, rows, regressors).forEach(refuseRedundancy);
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
  const outcome = plan.method === "mml" ? modifiedLikelihood(objective, starts[0]) : leastSquares(objective);
  return { ...classify(objective, outcome), evidence: gatherEvidence(objective, outcome.point.x) };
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
  const {
    point: { x },
    optimal,
    flaw,
    evidence,
  } = estimated;
  const uncertainty =
    covariance === "none" ? undefined : uncertaintyAt(objective, x, covariance, flaw === "invertibility");

  const visited = objective.visit(x, 0);
  if (visited === null) throw impossibleStart(objective);
  const terms = visited.terms.map(({ value }) => constant(value));
  const moment = output(layout.MEAN_SIZE);
  const params: Params = {};
  // Adding 0 turns −0 into 0.
  for (const [i, { value }] of chart.parameters(terms, constant(moment)).entries())
    params[spec.parameters[i].name] = value + 0;
  const model = withParams(spec, params);
  const { value, penalty } = visited.point;
  const about = { targeted: targeting !== false };
  // On a cusp, rounding the parameters into the user's units moves the likelihood, so it is taken from them.
  const filtered =
    optimal && objective.hasCusps(x)
      ? collect(model, loadSample(spec, returns, regressors, "filter"), regressors, runModel(model), about)
      : collect(model, sample, regressors, value + penalty - sample.length * Math.log(sample.unit), about);
  if (uncertainty && hasRegressors(spec.regressors)) allowForLeverage(uncertainty, plan, filtered);
  if (uncertainty && spec.mean.holdBack) allowForRootBias(uncertainty, plan, model, sample.length);
  const estimatedParameters = x.length + Number(targeting === true);
  const { aic, bic } = informationCriteria(filtered.logLikelihood, estimatedParameters, sample.length);
  const boundaries = boundaryWarnings(objective, estimated, model);

  filtered.warnings = statusWarnings(estimated).concat(
    varianceWarnings(plan, model, estimated),
    meanWarnings(plan, model, sample),
    optimal ? errorLawWarnings(model, filtered, sample, evidence) : [],
    outlierWarnings(evidence.largestSquare),
    boundaries,
    uncertainty ? errorWarnings(uncertainty) : [],
    dataWarnings(sample, returns),
  );
  return Object.assign(filtered, {
    standardErrors: uncertainty?.standardErrors ?? {},
    covarianceMatrix: uncertainty?.covarianceMatrix ?? {},
    aic,
    bic,
    estimatedParameters,
    status: !optimal ? "failed" : boundaries.length > 0 ? "boundary" : "converged",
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
  const regressors = checkedRegressors(plan, returns);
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
