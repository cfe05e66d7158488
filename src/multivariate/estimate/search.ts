// Newton's method from the best of a few starts. If the correlations hardly move, the likelihood is flat and may
// have several maxima, so then every start is tried.
import { maximise, type Need, type Point, type Problem } from "../../estimate/optimiser/newton.js";
import { crossProducts } from "../../kernel/multivariate/index.js";
import { cholesky, dot, multiply, type Matrix } from "../../numeric/matrix.js";
import { MOST_SHARE } from "./coordinates.js";
import { curvatureOf, type Criterion, type Measured } from "./criterion.js";

export interface Maximum {
  x: number[];
  value: number;
  optimal: boolean;
  /** Over a = g = 0, on the scale of one likelihood. */
  gain: number;
}

/** b and a/(1 − b): usual in daily data for many series and for few, then a longer memory and two shorter. */
const STARTS = [
  [0.98, 0.12],
  [0.97, 0.4],
  [0.993, 0.5],
  [0.85, 0.1],
  [0.3, 0.03],
];
/** The first search starts from the best of so many. */
const USUAL_STARTS = 3;
/** Above this gain the likelihood has shown only one maximum. */
const CLEAR_GAIN = 25;
/** Within a few thousandths of a standard error of the maximum. */
const TOLERANCE = 1e-5;
/** A curvature is made anew after a step that promised more than this, or after so many updates. */
const [REACH, MOST_UPDATES] = [30, 4];

/** The BFGS update; null where the step shows no curvature. */
function updated(from: Point, to: Measured): Matrix | null {
  const n = to.x.length;
  const move = to.x.map((value, i) => value - from.x[i]);
  const change = to.gradient.map((value, i) => from.gradient[i] - value);
  const predicted = multiply(from.curvature, move);
  if (!(dot(move, change) > 0) || !cholesky(from.curvature, n)) return null;
  return from.curvature.map((entry, at) => {
    const [i, j] = [Math.floor(at / n), at % n];
    return (
      entry +
      (change[i] * change[j]) / dot(move, change) -
      (predicted[i] * predicted[j]) / dot(move, predicted)
    );
  });
}

/** Far from the maximum, the scores' outer product gives surer steps than the Hessian, for a third of the work. */
function outerProduct(criterion: Criterion, { x, byDate }: Measured): Matrix {
  const scores = x.map((_, i) => {
    const moved = criterion.nudged(x, i, "value");
    return byDate.map((value, t) => (moved.byDate[t] - value) / moved.step);
  });
  return [...crossProducts(scores)];
}

function problemOf(criterion: Criterion): Problem {
  const { lower, upper, shares } = criterion.coordinates;
  const { length, blockSize } = criterion.likelihood;
  const slack = (x: readonly number[]): number => (dot(shares, shares) > 1 ? MOST_SHARE - dot(shares, x) : 1);
  let [best, updates]: [Point | undefined, number] = [undefined, 0];
  function evaluate(x: number[], need: Need): Point | null {
    const own = criterion.at(x, need === "value" ? "value" : "gradient");
    if (!Number.isFinite(own.value)) return null;
    const point = { x, value: own.value, gradient: own.gradient, penalty: 0, curvature: [], borrowed: false };
    // A lower point will be turned down, and needs no curvature.
    if (need === "value" || (best && own.value < best.value)) return point;
    const guess = best && need !== "distant" && updates < MOST_UPDATES ? updated(best, own) : null;
    updates = guess ? updates + 1 : 0;
    const isDistant = need === "distant" && criterion.likelihood.blocks === 1;
    const curvature = isDistant
      ? outerProduct(criterion, own)
      : (guess ??
        curvatureOf(
          own,
          x.map((_, i) => criterion.nudged(x, i, "gradient")),
          [...x.keys()],
        ));
    return (best = { ...point, curvature });
  }
  return {
    ...{ lower, upper, slack, evaluate, noise: 1e-13 * length * blockSize, reach: REACH },
    constraint: (x) => ({ value: dot(shares, x), slopes: shares, curves: null }),
    makeFeasible: (x) =>
      slack(x) >= 0 ? x : x.map((own, i) => (shares[i] ? (own * MOST_SHARE) / dot(shares, x) : own)),
    isRough: () => false,
    kinked: () => [],
  };
}

function climb(criterion: Criterion, x: number[]): Omit<Maximum, "gain"> {
  let isNear = false;
  const found = maximise(problemOf(criterion), x, {
    abandon: (_, { slope, damping }) => (isNear = slope * Math.max(1, damping) < TOLERANCE),
  });
  return found
    ? { x: found.point.x, value: found.point.value, optimal: isNear || found.optimal }
    : { x, value: -Infinity, optimal: false };
}

export function search(criterion: Criterion): Maximum {
  const { coordinates, likelihood } = criterion;
  const { free, shares } = coordinates;
  if (free.length === 0) return { x: [], value: NaN, optimal: true, gain: Infinity };
  const starts = STARTS.slice(0, free.includes("b") ? undefined : 1)
    .map(([memory, share]) => coordinates.startAt(memory, share))
    .map((x, i) => ({ x, value: i < USUAL_STARTS ? criterion.at(x, "value").value : -Infinity }))
    .sort((p, q) => Number(q.value > p.value) - Number(q.value < p.value));
  let best = climb(criterion, starts[0].x);
  if (!shares.includes(1)) return { ...best, gain: Infinity };
  const still = criterion.at(
    best.x.map((own, i) => (shares[i] ? 0 : own)),
    "value",
  ).value;
  // The mean over pairs is surer than one pair's likelihood, though by less than their count, since they are correlated.
  const gainOf = ({ value }: Pick<Maximum, "value">): number =>
    (value - still) * Math.sqrt(likelihood.blocks);
  if (!best.optimal || gainOf(best) < CLEAR_GAIN)
    for (const start of starts.slice(1)) {
      const other = climb(criterion, start.x);
      if (other.value > best.value + (other.optimal && !best.optimal ? -1e-4 : 1e-7)) best = other;
    }
  // Without news, b has no meaning.
  const { a = 0, g = 0 } = coordinates.paramsAt(best.x);
  const x = a + g > 0 ? best.x : best.x.map((own, i) => (free[i] === "b" ? 0 : own));
  return { ...best, x, gain: gainOf(best) };
}
