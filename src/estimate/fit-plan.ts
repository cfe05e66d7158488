import { GarchError } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { checkLength } from "../input/series.js";
import { readColumnsFor } from "../model/measure.js";
import { EQUATIONS, hasRegressors, redundantColumns, refuseRedundancy } from "../model/regressors.js";
import type { Redundancy, Regressors } from "../model/regressors.js";
import { counted, rowsOf, type Rows } from "../model/rows.js";
import { checkCount, loadSample, type Sample } from "../model/sample.js";
import { longestLag, specify, type Specification } from "../model/specification.js";
import type { Fit } from "../result/fit.js";
import { closingNeeds } from "./covariance/moment-matrices.js";
import { describeFit, figuresOf, type Figures } from "./describe-fit.js";
import { leastSquares } from "./least-squares.js";
import { modifiedLikelihood } from "./modified-likelihood.js";
import type { Plan } from "./options.js";
import { Objective } from "./problem/objective.js";
import { paramsAt } from "./problem/params.js";
import { SCORED } from "./robust/influence.js";
import { robustEstimate, type Found } from "./robust/robust.js";
import { lowerOrderStarts } from "./search/lower-orders.js";
import { classify, withEvidence } from "./search/maximum.js";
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
function gaussianPlan(plan: Plan): Plan {
  const spec = specify({ ...plan.spec, distribution: "normal" }, plan.spec.regressors);
  const names = spec.parameters.map(({ name }) => name);
  const fixed = Object.fromEntries(Object.entries(plan.fixed).filter(([name]) => names.includes(name)));
  return { ...plan, spec, fixed, method: "ml", covariance: "none" };
}

/** Runs the plan's estimator, on returns and regressors that have been checked. */
export function find(
  returns: ArrayLike<number>,
  plan: Plan,
  regressors: Regressors,
  warmStart?: WarmStart,
): Found {
  const scored = plan.method === "robust" && plan.covariance !== "none";
  const load = (spec: Specification): Sample =>
    loadSample(spec, returns, regressors, scored ? "estimate and score" : "estimate");
  const paramsOf = ({ objective, estimate }: Found): Params => paramsAt(objective, estimate.point.x);

  /** `starts` are the estimates of lower orders. */
  function search(own: Plan, starts: Params[], warm?: WarmStart): Found {
    const objective = new Objective(own, load(own.spec));
    objective.closing = scored ? SCORED : closingNeeds(own);
    return {
      objective,
      estimate: warm ? warm.maximise(objective, starts) : maximiseLikelihood(objective, starts),
    };
  }
  function maximum(own: Plan, warm?: WarmStart): Found {
    const starts =
      warm?.wantsLowerOrders === false
        ? []
        : lowerOrderStarts(own, (lower, nested) => paramsOf(search(lower, nested)));
    return search(own, starts, warm);
  }

  if (plan.method === "ml") return maximum(plan, warmStart);
  if (plan.method === "robust")
    return robustEstimate(plan, maximum({ ...plan, method: "ml" }, warmStart), load);
  const gaussian = plan.method === "mml" ? paramsOf(maximum(gaussianPlan(plan))) : undefined;
  const objective = new Objective(plan, load(plan.spec));
  const solution = gaussian ? modifiedLikelihood(objective, gaussian) : leastSquares(objective);
  return { objective, estimate: withEvidence(objective, classify(objective, solution)) };
}

/** `fit` for options that were checked once already, as in a study or a rolling window. It gives no intervals. */
export function fitPlan(returns: ArrayLike<number>, plan: Plan, warmStart?: WarmStart): Fit {
  checkLength(returns, "returns", FEWEST_OBSERVATIONS);
  const regressors = checkedRegressors(plan, returns);
  return describeFit(returns, regressors, find(returns, plan, regressors, warmStart));
}

/** The same for a study, which keeps only the figures. */
export function fitFigures(returns: ArrayLike<number>, plan: Plan): Figures {
  const regressors = checkedRegressors(plan, returns);
  return figuresOf(returns, regressors, find(returns, plan, regressors));
}
