// Shittu and Ibi's modified maximum likelihood. The score function ψ = −f′/f is replaced by its tangent
// m + n·z at each expected order statistic, and the residuals' ranks say whose tangent is whose. A step
// regresses the resulting scores on the slopes of the mean and of log h in closed form. Steps repeat from
// a Gaussian start until they stand still, with the shape parameters following their true likelihood.
import type { Params } from "../input/parameters.js";
import type { Criterion } from "../kernel/index.js";
import { valuesOf } from "../model/terms.js";
import { USUAL } from "../model/variance/family.js";
import { dot } from "../numeric/matrix.js";
import { partWay, stepFrom, type Point, type Solution } from "./optimiser/newton.js";
import type { Step } from "./optimiser/quadratic-step.js";
import { isShape } from "./problem/coordinates.js";
import type { Objective } from "./problem/objective.js";
import { impossibleStart, plainMean, startAt } from "./search/starts.js";
import { tangentsOf, type Tangents } from "./tangents.js";

/** Ranks change by jumps, so the steps can only settle to within a hundredth of a standard error. */
const TOLERANCE = 1e-4;
const MOST_STEPS = 200;

/** What a residual beyond the outermost order statistics gets: the last tangent, or its true score. */
type Outliers = "tangent" | "exact";

function assignTangents(
  objective: Objective,
  x: number[],
  tangents: Tangents,
  outliers: Outliers,
): Criterion {
  const { residuals, conditionalVariance } = objective.seriesAt(x);
  const z = residuals.map((e, t) => e / Math.sqrt(conditionalVariance[t]));
  const byRank = Uint32Array.from(z.keys()).sort((a, b) => z[a] - z[b]);
  const [m, n] = [z.slice(), z.slice()];
  byRank.forEach((t, rank) => {
    const exact = outliers === "exact" ? tangents.beyond(z[t]) : undefined;
    [m[t], n[t]] = exact === undefined ? [tangents.intercepts[rank], tangents.slopes[rank]] : [exact, 0];
  });
  return { of: "tangents", weights: m, slopes: n };
}

/** The modified scores, and the information that they are regressed with. */
function modifiedPoint(
  objective: Objective,
  x: number[],
  tangents: Tangents,
  outliers: Outliers,
): Point | null {
  const exact = objective.evaluate(x, "distant");
  if (!exact) return null;
  const criterion = assignTangents(objective, x, tangents, outliers);
  const modified = objective.under({ criterion }, () => objective.evaluate(x, "slope"));
  if (!modified) return null;
  const gradient = objective.coordinates.map((own, i) => (isShape(own) ? exact : modified).gradient[i]);
  return { ...exact, gradient };
}

/** The Gaussian estimates, or the usual start if the likelihood is not finite there. */
function startFrom(objective: Objective, gaussian: Params): number[] {
  for (const given of [{ ...objective.plan.start, ...gaussian }, undefined]) {
    const x = startAt(objective, plainMean(objective), USUAL, given);
    if (x && objective.evaluate(x, "distant")) return x;
  }
  throw impossibleStart(objective);
}

interface Visit {
  point: Point;
  step: Step;
}

const moveOf = ({ point, step }: Visit): number[] => step.target.map((value, i) => value - point.x[i]);

/**
 * Where two ranks swap, or a residual crosses the peak of the density, the scores jump, and may jump over zero.
 * This gives the slope left in the smallest blend of the scores on the two sides, which is 0 at such a root.
 */
function slopeAcross(objective: Objective, here: Visit, there: Visit): number {
  const jump = here.point.gradient.map((score, i) => score - there.point.gradient[i]);
  const [out, back] = [here, there].map((visit) => dot(jump, moveOf(visit)));
  const share = Math.min(1, Math.max(0, out / (out - back) || 0));
  const gradient = here.point.gradient.map((score, i) => score - share * jump[i]);
  return stepFrom(objective, { ...here.point, gradient }, here.point.curvature)?.slope ?? Infinity;
}

function findRoot(objective: Objective, start: number[], outliers: Outliers): Solution {
  const { spec, sample, coordinates } = objective;
  let best = {
    point: { x: start, value: NaN, penalty: 0, gradient: [], curvature: [], borrowed: true } as Point,
    slope: Infinity,
  };
  let tangents: Tangents | undefined;
  let previous: Visit | undefined;
  let [x, length] = [start, 1];
  for (let count = 0; count < MOST_STEPS && best.slope >= TOLERANCE; count++) {
    if (tangents === undefined || coordinates.some(isShape))
      tangents = tangentsOf(spec.errors.law(valuesOf(objective.termsAt(x).shape)), sample.length);
    const point = modifiedPoint(objective, x, tangents, outliers);
    const step = point && stepFrom(objective, point, point.curvature);
    if (!point || !step) break;
    const swungBack = previous && dot(point.gradient, moveOf(previous)) < 0 ? previous : undefined;
    // length²·slope is the squared distance of the last move, in standard errors.
    const straddles = swungBack && length ** 2 * swungBack.step.slope < TOLERANCE;
    const slope = straddles ? slopeAcross(objective, { point, step }, swungBack) : step.slope;
    if (slope < best.slope) best = { point, slope };
    // Steps grow while they keep their direction, and shrink when they swing back or make the fit much worse.
    length = swungBack ? length / 2 : Math.min(1, 1.5 * length);
    previous = { point, step };
    for (let tries = 0; tries < 30; tries++, length /= 2) {
      const next = objective.makeFeasible(partWay(point.x, step.target, length));
      if (!next || !((objective.evaluate(next, "value")?.value ?? NaN) > point.value - 2)) continue;
      x = next;
      break;
    }
  }
  // Among many small jumps the steps cannot settle, so a tenth of a standard error counts as a root.
  return { point: best.point, optimal: best.slope < 100 * TOLERANCE };
}

export function modifiedLikelihood(objective: Objective, gaussian: Params): Solution {
  const given = startFrom(objective, gaussian);
  const profiled = objective.maximiseHolding(given, (coordinate) => !isShape(coordinate));
  const start = profiled?.point.x ?? given;
  const root = findRoot(objective, start, "tangent");
  // In a heavy tail ψ falls, so its tangent gives a far outlier a score of the wrong sign, which can leave
  // the equations without a root. Its true score restores one.
  return root.optimal ? root : findRoot(objective, start, "exact");
}
