// Everything that is doubtful about a fit, in plain words.
import type { Warning } from "../input/error.js";
import { layout } from "../kernel/model.js";
import { persistence, varianceMoment, varianceShare } from "../model/long-run.js";
import { lawOf, type ResolvedModel } from "../model/resolve.js";
import type { Coordinate } from "./problem/coordinates.js";
import type { Uncertainty } from "./covariance/covariance.js";
import { CLUSTERING_THRESHOLD, type Evidence } from "./search/evidence.js";
import type { Objective } from "./problem/objective.js";
import { TOUCHING } from "./optimiser/quadratic-step.js";
import { hasManyZeros, type Sample } from "./problem/sample.js";

const SHORT = 500;
const NEARLY_CANCELLING = 0.1;
const OUTLIER = 20;

export function dataWarnings(sample: Sample): Warning[] {
  const { length, summary } = sample;
  const warnings: Warning[] = [];
  if (length < SHORT)
    warnings.push({
      code: "short-series",
      message: `There are only ${length} observations. Below ${SHORT}, GARCH estimates are biased and their standard errors unreliable.`,
    });
  if (summary.minimum > 0 && summary.autocorrelation > 0.7)
    warnings.push({
      code: "looks-like-prices",
      message:
        "The series looks like prices: it is always positive and moves slowly. Fit returns, such as 100 × log differences.",
    });
  if (hasManyZeros(sample))
    warnings.push({
      code: "many-zeros",
      message: `${Math.round((100 * summary.zeros) / length)}% of the returns are exactly zero, as with stale prices or filled holidays. They pull the variance and the shape down; consider removing them.`,
    });
  return warnings;
}

function describeBound(
  { parameter: { name, group, index }, form }: Coordinate,
  atLower: boolean,
  { params, spec }: ResolvedModel,
): string {
  if (form === "partial") return `the ${group === layout.AR ? "AR" : "MA"} terms have a unit root`;
  if (group === layout.OMEGA) return "omega is at its lower bound, next to 0";
  if (form === "weight" && spec.family.news)
    return `${group === layout.ALPHA ? "good" : "bad"} news has no weight at lag ${index + 1} (alpha${index + 1} = ${+params[`alpha${index + 1}`].toPrecision(4)}, gamma${index + 1} = ${params[`gamma${index + 1}`]})`;
  if (group === layout.GAMMA && !spec.family.news) return `alpha${index + 1} + ${name} is at its bound of 0`;
  if (name === "q" && !atLower) return "p·q is at its bound of 2.01";
  return `${name} is at its bound of ${+params[name].toPrecision(4)}`;
}

/** One warning for each constraint that holds at x. */
export function boundaryWarnings(
  objective: Objective,
  x: readonly number[],
  model: ResolvedModel,
): Warning[] {
  const { coordinates, spec } = objective.chart;
  const constraints: string[] = [];
  coordinates.forEach((coordinate, i) => {
    if (x[i] <= coordinate.lower || x[i] >= coordinate.upper)
      constraints.push(describeBound(coordinate, x[i] <= coordinate.lower, model));
  });
  if (objective.slack(x) < TOUCHING && coordinates.some(({ persistent }) => persistent))
    constraints.push(
      spec.family.integrated
        ? `beta${spec.variance.garch} is at its bound of 0`
        : "the persistence is at its limit of 1 − 1e-6, so the long-run variance means little and the standard errors take that limit as given",
    );
  return constraints.map((constraint) => ({
    code: "boundary",
    message: `The estimate lies on a constraint: ${constraint}.`,
  }));
}

export function errorWarnings({ onBound, unidentified }: Uncertainty): Warning[] {
  const causes: [string[], string][] = [
    [onBound, "an estimate that a constraint holds in place is not normally distributed"],
    [
      unidentified,
      "the likelihood is flat or not concave in that direction, so the data do not determine it",
    ],
  ];
  return causes
    .filter(([names]) => names.length > 0)
    .map(([names, cause]) => ({
      code: "no-standard-error",
      message: `There is no standard error for ${names.join(", ")}: ${cause}.`,
    }));
}

/** Targeting needs a fourth moment. Normal errors are only a working assumption, so the residuals' kurtosis counts too. */
function targetHasVariance(model: ResolvedModel, { kurtosis }: Evidence): boolean {
  const { family, distribution } = model.spec;
  const fourth = Math.max(kurtosis, 3);
  if (family.power === 2 && distribution === "normal") return varianceShare(model, [fourth, fourth / 2]) < 1;
  return lawOf(model).tailIndex > 4 && varianceMoment(model, 2) < Infinity;
}

export function statusWarnings(optimal: boolean, invertible: boolean): Warning[] {
  const cause = invertible
    ? "The optimality conditions do not hold at the best point found, so do not rely on these estimates. Try a simpler model or other starting values."
    : "The likelihood only rises where the EGARCH filter never forgets its start, so these estimates mean nothing. Try GJR, or a longer series.";
  return optimal ? [] : [{ code: "not-converged", message: cause }];
}

export function modelWarnings(
  { chart: { plan } }: Objective,
  model: ResolvedModel,
  evidence: Evidence,
): Warning[] {
  const warnings: Warning[] = [];
  if (evidence.clustering < CLUSTERING_THRESHOLD && model.spec.variance.arch > 0)
    warnings.push({
      code: "no-clustering",
      message:
        "No clear volatility clustering was found: a constant variance fits about as well, so the variance parameters are poorly determined.",
    });
  const { ar, ma } = model.spec.mean;
  if (ar === 1 && ma === 1 && Math.abs(model.params.ar1 + model.params.ma1) < NEARLY_CANCELLING)
    warnings.push({
      code: "common-root",
      message:
        "ar1 and ma1 nearly cancel, so other pairs fit about as well and their standard errors mislead. Try a mean without one or both.",
    });
  if (evidence.largestSquare > OUTLIER ** 2)
    warnings.push({
      code: "outlier",
      message: `One residual is ${Math.round(Math.sqrt(evidence.largestSquare))} standard deviations from its mean. Check it: a single outlier can decide a fit.`,
    });
  if (!plan.stationary && !model.spec.family.integrated && Math.abs(persistence(model)) >= 1)
    warnings.push({
      code: "not-stationary",
      message:
        "The persistence is 1 or more, so the variance has no long-run level and its forecasts grow without limit.",
    });
  if (plan.targeting === true && !targetHasVariance(model, evidence))
    warnings.push({
      code: "no-fourth-moment",
      message:
        "The fitted model has no finite fourth moment, so the target converges slowly and the standard errors under targeting are not valid. Prefer the unrestricted fit.",
    });
  return warnings;
}
