import { GarchError } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { readColumnsFor } from "../model/measure.js";
import { EQUATIONS, hasRegressors, redundantColumns, refuseRedundancy } from "../model/regressors.js";
import type { Redundancy, Regressors } from "../model/regressors.js";
import { withParams, type ResolvedModel } from "../model/resolve.js";
import { counted, rowsOf, type Rows } from "../model/rows.js";
import { checkCount, loadSample } from "../model/sample.js";
import { longestLag, specify } from "../model/specification.js";
import { constant } from "../numeric/jet.js";
import { collect, runModel } from "../result/filter.js";
import { informationCriteria, type Fit } from "../result/fit.js";
import { dataWarnings, outlierWarnings } from "../result/warnings/data.js";
import { boundaryWarnings, errorWarnings, failureWarnings, isSpike } from "../result/warnings/estimate.js";
import { errorLawWarnings, meanWarnings, varianceWarnings } from "../result/warnings/model.js";
import { uncertaintyAt } from "./covariance/covariance.js";
import { allowForLeverage } from "./covariance/leverage.js";
import { closingNeeds } from "./covariance/moment-matrices.js";
import { allowForRootBias } from "./covariance/persistent-mean.js";
import { leastSquares } from "./least-squares.js";
import { modifiedLikelihood } from "./modified-likelihood.js";
import { TOUCHING } from "./optimiser/quadratic-step.js";
import { planFit, type FitOptions, type Plan } from "./options.js";
import { Objective } from "./problem/objective.js";
import { levelUnits } from "./problem/units.js";
import { lowerOrderStarts } from "./search/lower-orders.js";
import { classify, withEvidence, type Estimate, type Maximum } from "./search/maximum.js";
import { maximiseLikelihood } from "./search/search.js";
import type { WarmStart } from "./search/warm-start.js";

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
  const regressors = readColumnsFor(spec, plan, returns);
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
function estimate(objective: Objective, starts: Params[], warmStart?: WarmStart): Estimate {
  const { plan } = objective;
  if (plan.method === "ml")
    return warmStart ? warmStart.maximise(objective, starts) : maximiseLikelihood(objective, starts);
  const solution = plan.method === "mml" ? modifiedLikelihood(objective, starts[0]) : leastSquares(objective);
  return withEvidence(objective, classify(objective, solution));
}

/** In words, each constraint that holds at a maximum. */
function activeConstraints(
  objective: Objective,
  { point: { x }, flaw }: Maximum,
  model: ResolvedModel,
): string[] {
  const [{ coordinates, spec }, { params }] = [objective, model];
  const texts: string[] = [];
  coordinates.forEach(({ parameter: { name }, lower, upper, describe }, i) => {
    if (x[i] <= lower || x[i] >= upper)
      texts.push(
        describe?.(params, x[i] <= lower) ?? `${name} is at its bound of ${+params[name].toPrecision(4)}`,
      );
  });
  if (objective.slack(x) < TOUCHING && coordinates.some(({ persistent }) => persistent))
    texts.push(
      spec.family.constraint?.describe?.(model) ??
        "the persistence is at its limit of 1 − 1e-6, so shocks to the variance never die out and the standard errors take that limit as given",
    );
  if (flaw === "invertibility")
    texts.push("the filter is only just invertible, which means that it hardly forgets its start");
  return texts;
}

function fitFrom(
  returns: ArrayLike<number>,
  plan: Plan,
  regressors: Regressors,
  starts: Params[],
  warmStart?: WarmStart,
): Fit {
  const { spec, method, targeting, covariance } = plan;
  const sample = loadSample(spec, returns, regressors, "estimate");
  const objective = new Objective(plan, sample);
  objective.closing = closingNeeds(plan);
  const estimated = estimate(objective, starts, warmStart);
  const { point, optimal, flaw, evidence } = estimated;
  const { x } = point;
  const uncertainty =
    covariance === "none" ? undefined : uncertaintyAt(objective, x, covariance, flaw === "invertibility");

  const { coefficients, pass } = objective.at(x)!;
  const omega = coefficients.terms.omega[0].value * (targeting === true ? pass.meanSize : 1);
  const params: Params = {};
  // Adding 0 turns −0 into 0.
  objective.transform
    .parameters(x.map(constant), constant(omega))
    .forEach(({ value }, i) => (params[spec.parameters[i].name] = value + 0));
  const model = withParams(spec, params);
  // On a cusp, rounding the parameters into the user's units moves the likelihood, so it is taken from them.
  const given =
    optimal && objective.hasCusps(x) ? loadSample(spec, returns, regressors, "filter") : undefined;
  const final = given ? runModel(model, given) : pass;
  const filtered = collect(model, given ?? sample, regressors, final, targeting !== false);
  if (uncertainty && hasRegressors(spec.regressors)) allowForLeverage(uncertainty, plan, filtered);
  if (uncertainty && spec.mean.holdBack) allowForRootBias(uncertainty, plan, model, sample.length);
  // The criteria are those of the returns' likelihood, which the equation of a realized measure is no part of.
  const ofMeasure = spec.family.measurement?.filter((name) => !(name in plan.fixed)).length ?? 0;
  const estimatedParameters = x.length - ofMeasure + Number(targeting === true);
  const { aic, bic } = informationCriteria(filtered.logLikelihood, estimatedParameters, sample.length);
  const boundaries = boundaryWarnings(activeConstraints(objective, estimated, model));
  const { limit, targeting: targeted } = objective.transform;

  filtered.warnings = (optimal ? [] : failureWarnings(flaw)).concat(
    varianceWarnings(model, evidence, limit === Infinity, targeting === true ? targeted : undefined),
    spec.family.warnings?.(model, isSpike(flaw) ? undefined : flaw) ?? [],
    meanWarnings(model, plan.fixed, sample),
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
    target:
      targeting === true
        ? pass.meanSize * levelUnits(spec, sample, coefficients.terms).factor.value
        : targeting || null,
    covariance,
    fixed: Object.keys(plan.fixed),
    passes: objective.passes,
  } satisfies Omit<Fit, keyof typeof filtered>);
}

/** `fit` for options that were checked once already, as in a study or a rolling window. */
export function fitPlan(returns: ArrayLike<number>, plan: Plan, warmStart?: WarmStart): Fit {
  checkLength(returns, "returns", FEWEST_OBSERVATIONS);
  const regressors = checkedRegressors(plan, returns);
  if (plan.method === "mml") return fitFrom(returns, plan, regressors, [gaussianParams(returns, plan)]);
  const nested =
    warmStart?.wantsLowerOrders === false
      ? []
      : lowerOrderStarts(plan, (lower, starts) => fitFrom(returns, lower, regressors, starts).params);
  return fitFrom(returns, plan, regressors, nested, warmStart);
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
