// Shittu and Ibi's modified maximum likelihood. The score function ψ = −f′/f is replaced by its tangent
// m + n·z at each expected order statistic, and the residuals' ranks say whose tangent is whose. A step
// regresses the resulting scores on the slopes of the mean and of log h in closed form. Steps repeat from
// a Gaussian start until they stand still, with the shape parameters following their true likelihood.
import { Law } from "../distribution/law.js";
import type { Params } from "../input/parameters.js";
import { layout } from "../kernel/model.js";
import { view } from "../kernel/series.js";
import { valuesOf } from "../model/terms.js";
import { constant } from "../numeric/jet.js";
import { dot } from "../numeric/matrix.js";
import { isShape } from "./problem/coordinates.js";
import { useCriterion } from "./least-squares.js";
import { climb, partWay, stepFrom, type Outcome, type Point } from "./optimiser/newton.js";
import { CURVATURE, type Objective } from "./problem/objective.js";
import { impossibleStart, plainMean, startAt, USUAL } from "./search/starts.js";

/** Ranks change by jumps, so the steps can only settle to within a hundredth of a standard error. */
const TOLERANCE = 1e-4;
const MOST_STEPS = 200;

/** The quantiles at i/(T + 1). Away from the tails, cubic interpolation with slope 1/f saves most of them. */
function orderStatistics(law: Law, length: number): Float64Array {
  const quantiles = new Float64Array(length);
  const exact = (i: number): number => (quantiles[i] = law.quantile((i + 1) / (length + 1)));
  exact(0);
  for (let from = 0; from < length - 1;) {
    const span = Math.max(1, Math.floor(Math.min(from, length - 1 - from, length / 4) / 8));
    const [low, high] = [quantiles[from], exact(from + span)];
    const [leaving, arriving] = [low, high].map((z) => span / (length + 1) / law.pdf(z) - (high - low));
    for (let i = 1; i < span; i++) {
      const u = i / span;
      quantiles[from + i] = low + u * (high - low) + u * (1 - u) * ((1 - u) * leaving - u * arriving);
    }
    from += span;
  }
  return quantiles;
}

interface Tangents {
  intercepts: Float64Array;
  slopes: Float64Array;
}

function tangentsOf(law: Law, length: number): Tangents {
  const points = orderStatistics(law, length);
  const psi = (z: number): number => -law.logSlope(z);
  const slopes = points.map((z) => {
    // A peaked ψ has no tangent at the mode, so within the noise of an order statistic a chord stands in.
    const noise = 1 / Math.sqrt(length);
    const step = psi(z - noise) * psi(z + noise) < 0 ? noise : 1e-5;
    return (psi(z + step) - psi(z - step)) / (2 * step);
  });
  return { intercepts: points.map((z, i) => psi(z) - slopes[i] * z), slopes };
}

function assignTangents(objective: Objective, x: number[], { intercepts, slopes }: Tangents): void {
  const { residuals, conditionalVariance } = objective.seriesAt(x);
  const z = residuals.map((e, t) => e / Math.sqrt(conditionalVariance[t]));
  const byRank = Uint32Array.from(z.keys()).sort((a, b) => z[a] - z[b]);
  const [m, n] = [layout.WEIGHTS_ARRAY, layout.TANGENT_SLOPES_ARRAY].map((array) => view(array, z.length));
  byRank.forEach((t, rank) => ([m[t], n[t]] = [intercepts[rank], slopes[rank]]));
}

/** The modified scores, and the information that they are regressed with. */
function modifiedPoint(objective: Objective, x: number[], tangents: Tangents): Point | null {
  const exact = objective.visit(x, CURVATURE | layout.WITH_EXPECTATION)?.point;
  if (!exact) return null;
  assignTangents(objective, x, tangents);
  useCriterion(objective, layout.TANGENT_LIKELIHOOD);
  const modified = objective.visit(x, layout.WITH_GRADIENT)?.point;
  useCriterion(objective, layout.LIKELIHOOD);
  if (!modified) return null;
  return {
    ...exact,
    gradient: modified.gradient.map((score, i) =>
      isShape(objective.chart.coordinates[i]) ? exact.gradient[i] : score,
    ),
  };
}

/** The Gaussian estimates, or the usual start if the likelihood is not finite there. */
function startFrom(objective: Objective, gaussian: Params): number[] {
  for (const given of [{ ...objective.chart.plan.start, ...gaussian }, undefined]) {
    const x = startAt(objective, plainMean(objective), USUAL, given);
    if (x && objective.evaluate(x, "distant")) return x;
  }
  throw impossibleStart(objective);
}

export function modifiedLikelihood(objective: Objective, gaussian: Params): Outcome {
  const start = startFrom(objective, gaussian);
  const { spec, sample, coordinates } = objective.chart;
  const profiled = objective.holding(
    start,
    (coordinate) => !isShape(coordinate),
    () => climb(objective, start),
  );
  let x = profiled?.point.x ?? start;
  let best = {
    point: { x, value: NaN, gradient: [], curvature: [], borrowed: true } as Point,
    slope: Infinity,
  };
  let tangents: Tangents | undefined;
  let [length, previous] = [1, x];
  for (let count = 0; count < MOST_STEPS && best.slope >= TOLERANCE; count++) {
    if (tangents === undefined || coordinates.some(isShape)) {
      const shapes = valuesOf(spec, objective.chart.place(x.map(constant)), layout.SHAPE);
      tangents = tangentsOf(new Law(spec.errors, shapes), sample.length);
    }
    const point = modifiedPoint(objective, x, tangents);
    const step = point && stepFrom(objective, point, point.curvature);
    if (!point || !step) break;
    if (step.slope < best.slope) best = { point, slope: step.slope };
    // Steps grow while they keep their direction, and shrink when they swing back or make the fit much worse.
    const onward = dot(
      point.gradient,
      x.map((value, i) => value - previous[i]),
    );
    length = onward < 0 ? length / 2 : Math.min(1, 1.5 * length);
    previous = x;
    for (let tries = 0; tries < 30; tries++, length /= 2) {
      const next = objective.restore(partWay(point.x, step.target, length));
      if (!next || !((objective.evaluate(next, "value")?.value ?? NaN) > point.value - 2)) continue;
      x = next;
      break;
    }
  }
  // Where the ranks keep swapping, the scores jump across zero; a tenth of a standard error then counts as a root.
  return { point: best.point, optimal: best.slope < 100 * TOLERANCE };
}
