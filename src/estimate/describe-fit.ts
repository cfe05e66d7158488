// From the point that an estimator ended on to a result, in the user's units and with its warnings.
import type { Pass } from "../kernel/index.js";
import { hasRegressors, type Regressors } from "../model/regressors.js";
import { withParams, type ResolvedModel } from "../model/resolve.js";
import { loadSample, type Sample } from "../model/sample.js";
import { collect, runModel, totalsOf } from "../result/filter.js";
import { informationCriteria, significanceOf, type Fit } from "../result/fit.js";
import { dataWarnings, measureWarnings, outlierWarnings } from "../result/warnings/data.js";
import { boundaryWarnings, errorWarnings, failureWarnings, isSpike } from "../result/warnings/estimate.js";
import { FADED_VARIANCE } from "../result/warnings/estimate.js";
import { errorLawWarnings, meanWarnings, varianceWarnings } from "../result/warnings/model.js";
import { uncertaintyAt, type Uncertainty } from "./covariance/covariance.js";
import { allowForLeverage } from "./covariance/leverage.js";
import { allowForRootBias } from "./covariance/persistent-mean.js";
import { TOUCHING } from "./optimiser/quadratic-step.js";
import { Objective } from "./problem/objective.js";
import { paramsAt } from "./problem/params.js";
import { levelUnits } from "./problem/units.js";
import type { Found } from "./robust/robust.js";
import type { Maximum } from "./search/maximum.js";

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

/** What every account of an estimate starts from. */
interface Conclusion extends Pick<Fit, "status" | "estimatedParameters" | "target"> {
  model: ResolvedModel;
  /** The pass at the estimate, and the sample that it ran on. */
  pass: Pass;
  sample: Sample;
  uncertainty: Uncertainty | undefined;
  constraints: string[];
}

function conclude(
  returns: ArrayLike<number>,
  regressors: Regressors,
  { objective, estimate, matrices }: Found,
): Conclusion {
  const { plan, sample } = objective;
  const { spec, targeting, covariance } = plan;
  const { x } = estimate.point;
  // With nothing to estimate, as in EWMA, nothing can fail.
  const optimal = estimate.optimal || x.length === 0;
  const uncertainty =
    covariance === "none"
      ? undefined
      : uncertaintyAt(objective, x, covariance, estimate.flaw === "invertibility", matrices);
  const { coefficients, pass } = objective.at(x)!;
  const model = withParams(spec, paramsAt(objective, x));
  const constraints = activeConstraints(objective, estimate, model);
  // On a cusp, rounding the parameters into the user's units moves the likelihood, so it is taken from them.
  const given =
    optimal && objective.hasCusps(x) ? loadSample(spec, returns, regressors, "filter") : undefined;
  // The criteria are those of the returns' likelihood, which the equation of a realized measure is no part of.
  const ofMeasure = spec.family.measurement?.filter((name) => !(name in plan.fixed)).length ?? 0;
  return {
    model,
    pass: given ? runModel(model, given) : pass,
    sample: given ?? sample,
    uncertainty,
    constraints,
    status: !optimal ? "failed" : constraints.length > 0 ? "boundary" : "converged",
    estimatedParameters: x.length - ofMeasure + Number(targeting === true),
    target:
      targeting === true
        ? pass.meanSize * levelUnits(spec, sample, coefficients.terms).factor.value
        : targeting || null,
  };
}

/** A fit without its series and its warnings, which take a seventh of the time of a simple one. */
export type Figures = Pick<
  Fit,
  | "status"
  | "params"
  | "standardErrors"
  | "logLikelihood"
  | "aic"
  | "bic"
  | "persistence"
  | "unconditionalVariance"
  | "regressors"
>;

/** For a model without regressors, whose standard errors would need the series. */
export function figuresOf(returns: ArrayLike<number>, regressors: Regressors, found: Found): Figures {
  const { plan } = found.objective;
  const { model, pass, sample, uncertainty, status, estimatedParameters } = conclude(
    returns,
    regressors,
    found,
  );
  if (uncertainty && plan.spec.mean.holdBack) allowForRootBias(uncertainty, plan, model, sample.length);
  const totals = totalsOf(model, sample, regressors, pass, plan.targeting !== false);
  const { aic, bic } = informationCriteria(totals.logLikelihood, estimatedParameters, sample.length);
  return Object.assign(totals, {
    status,
    params: model.params,
    standardErrors: uncertainty?.standardErrors ?? {},
    aic,
    bic,
    regressors,
  });
}

export function describeFit(returns: ArrayLike<number>, regressors: Regressors, found: Found): Fit {
  const { objective, estimate: estimated } = found;
  const { plan, sample } = objective;
  const { spec, method, targeting, covariance } = plan;
  const {
    point: { x },
    flaw,
    evidence,
  } = estimated;
  const conclusion = conclude(returns, regressors, found);
  const { model, uncertainty, status, estimatedParameters } = conclusion;
  const optimal = status !== "failed";
  const filtered = collect(model, conclusion.sample, regressors, conclusion.pass, targeting !== false);
  if (uncertainty && hasRegressors(spec.regressors)) allowForLeverage(uncertainty, plan, filtered);
  if (uncertainty && spec.mean.holdBack) allowForRootBias(uncertainty, plan, model, sample.length);
  const { aic, bic } = informationCriteria(filtered.logLikelihood, estimatedParameters, sample.length);
  const { limit, targeting: targeted } = objective.transform;

  filtered.warnings = (estimated.optimal ? [] : optimal ? [FADED_VARIANCE] : failureWarnings(flaw)).concat(
    varianceWarnings(
      model,
      x.length > 0 ? evidence : { ...evidence, clustering: Infinity },
      limit === Infinity,
      targeting === true ? targeted : undefined,
    ),
    spec.family.warnings?.(model, isSpike(flaw) ? undefined : flaw) ?? [],
    meanWarnings(model, plan.fixed, sample),
    optimal && method !== "robust" ? errorLawWarnings(model, filtered, sample, evidence) : [],
    outlierWarnings(evidence.largestSquare),
    measureWarnings(model, filtered),
    boundaryWarnings(conclusion.constraints),
    uncertainty ? errorWarnings(uncertainty) : [],
    dataWarnings(sample, returns, x.length > 0),
  );
  const standardErrors = uncertainty?.standardErrors ?? {};
  const { tValues, pValues } = significanceOf(model.params, standardErrors);
  return Object.assign(filtered, {
    standardErrors,
    tValues,
    pValues,
    covarianceMatrix: uncertainty?.covarianceMatrix ?? {},
    aic,
    bic,
    estimatedParameters,
    status,
    method,
    targeting,
    target: conclusion.target,
    covariance,
    fixed: Object.keys(plan.fixed),
    passes: objective.passes,
  } satisfies Omit<Fit, keyof typeof filtered>);
}
