// What is doubtful about where the search ended, and about the standard errors there.
import type { Warning } from "../../input/error.js";
import { layout } from "../../kernel/model.js";
import type { ResolvedModel } from "../../model/resolve.js";
import type { Uncertainty } from "../../estimate/covariance/covariance.js";
import { TOUCHING } from "../../estimate/optimiser/quadratic-step.js";
import type { Coordinate } from "../../estimate/problem/coordinates.js";
import type { Objective } from "../../estimate/problem/objective.js";
import { isSpike, type Maximum } from "../../estimate/search/maximum.js";
import type { Spike } from "../../estimate/search/spikes.js";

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

/** One warning for each constraint that holds at a maximum. */
export function boundaryWarnings(
  objective: Objective,
  { point: { x }, flaw }: Maximum,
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
        : "the persistence is at its limit of 1 − 1e-6, so shocks to the variance never die out and the standard errors take that limit as given",
    );
  if (flaw === "invertibility")
    constraints.push("the filter is only just invertible, which means that it hardly forgets its start");
  return constraints.map((constraint) => ({
    code: "boundary",
    message: `The estimate lies on a constraint: ${constraint}.`,
  }));
}

export function errorWarnings({ onBound, unidentified, sparse, replaced }: Uncertainty): Warning[] {
  const causes: [string[], string][] = [
    [onBound, "an estimate that a constraint holds in place is not normally distributed"],
    [
      unidentified,
      "the likelihood is flat or not concave in that direction, so the data do not determine it",
    ],
    [sparse, "it rests on too few observations to be normally distributed"],
  ];
  const warnings = causes
    .filter(([names]) => names.length > 0)
    .map(([names, cause]) => ({
      code: "no-standard-error",
      message: `There is no standard error for ${names.join(", ")}: ${cause}.`,
    }));
  if (replaced.length > 0)
    warnings.push({
      code: "high-leverage",
      message: `A few observations decide ${replaced.join(", ")}, and their residuals are too small to measure its error. The standard error comes from their conditional variances instead.`,
    });
  return warnings;
}

const SPIKES: Record<Spike, string> = {
  zeros:
    'narrows onto the returns that are exactly zero. Set zeros to "skip", which treats them as days without a trade',
  variance:
    "drives the variance to zero on a few observations. Pass variance regressors as scaleRegressors instead, and drop a dummy that marks only a few of them",
  peak: "narrows onto single returns. Use t errors, or a longer series",
};

export function statusWarnings({ optimal, flaw }: Maximum): Warning[] {
  if (optimal) return [];
  const failure = (cause: string): Warning => ({ code: "not-converged", message: cause });
  if (flaw === "invertibility")
    return [
      failure(
        "The likelihood only rises where the EGARCH filter never forgets its start, so these estimates mean nothing. Try GJR, or a longer series.",
      ),
    ];
  if (!isSpike(flaw))
    return [
      failure(
        "The optimality conditions do not hold at the best point found, so do not rely on these estimates. Try a simpler model or other starting values.",
      ),
    ];
  return [
    failure("The likelihood has no regular maximum, so these estimates mean nothing."),
    { code: "degenerate", message: `The likelihood grows without bound as the model ${SPIKES[flaw]}.` },
  ];
}
