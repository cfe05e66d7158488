// A bounded Newton method with a line search. It stops when the optimality conditions hold: the best step
// that the constraints allow promises no gain. A step becoming small proves nothing and is not a test.
import type { Jet } from "../../numeric/jet.js";
import { dot, multiply, zeros, type Matrix } from "../../numeric/matrix.js";
import { quadraticStep, TOUCHING, type Step } from "./quadratic-step.js";

export interface Point {
  x: number[];
  value: number;
  /** What the value was lowered by, for lying beyond a soft limit. */
  penalty: number;
  gradient: number[];
  /** Minus the Hessian; empty if it was not computed. */
  curvature: Matrix;
  /** The curvature is the expected one, or a neighbour's. */
  borrowed: boolean;
  /** It was evaluated in single precision. */
  approximate?: boolean;
}

/**
 * What is needed at a point. Far from the maximum the expected curvature gives surer steps than the observed
 * one. Very near it the last curvature will do, and a closing point should be the maximum itself.
 */
export type Need = "value" | "distant" | "near" | "slope" | "closing";

export interface Problem {
  lower: readonly number[];
  upper: readonly number[];
  /** The rounding error of a value. */
  noise: number;
  /** A step that promises more than this leads to a point that is still distant. */
  reach: number;
  /** Null where the function is not defined. With `approximate`, the point may be so. */
  evaluate(x: number[], need: Need, approximate?: boolean): Point | null;
  /** How far x is inside the one general constraint; negative outside it. */
  slack(x: readonly number[]): number;
  /** That constraint's function, which grows outwards. */
  constraint(x: readonly number[]): Jet;
  /** A point near x that keeps to the constraint, if there is one. */
  makeFeasible(x: number[]): number[] | null;
  /** Whether the function has kinks near x, even if only in coordinates that are held still. */
  isRough(x: readonly number[]): boolean;
  /** The coordinates in which the function has kinks near x. */
  kinked(x: readonly number[]): readonly number[];
}

export interface Solution {
  point: Point;
  optimal: boolean;
}

/** Within 1e-5 standard errors of the maximum. */
const TOLERANCE = 1e-10;
const TOLERANCE_AT_KINKS = 1e-7;
/** From here one more step should meet the tolerance. */
const CLOSING = 3e-5;
const VERY_NEAR = 1e-3;
const MOST_STEPS = 150;
const LEAST_GAIN = 1e-4;
/** The usual error of an approximate value, as a multiple of the noise of an exact one. It is no bound. */
const APPROXIMATE_NOISE = 2e4;
/** A run that takes more steps than this, or more tries in one of them, goes on exactly. */
const [APPROXIMATE_STEPS, APPROXIMATE_TRIES] = [10, 3];

/** The Newton step at a point, minding the constraint only if the step would otherwise cross it. */
export function stepFrom(
  problem: Problem,
  { x, gradient }: Point,
  curvature: Matrix,
  multiplier = 0,
): Step | null {
  const { lower, upper } = problem;
  if (multiplier === 0) {
    const step = quadraticStep({ x, gradient, curvature, lower, upper, constraint: undefined });
    if (step === null || problem.slack(step.target) >= 0) return step;
  }
  const { slopes, curves } = problem.constraint(x);
  const lagrangian =
    curves === null ? curvature : curvature.map((entry, i) => entry + multiplier * curves[i]);
  const constraint = { normal: slopes ?? zeros(x.length), slack: Math.max(problem.slack(x), 0) };
  return quadraticStep({ x, gradient, curvature: lagrangian, lower, upper, constraint });
}

export function partWay(from: readonly number[], to: number[], length: number): number[] {
  return length === 1 ? to : from.map((value, i) => value + length * (to[i] - value));
}

function needAfter(problem: Problem, from: Point, { slope, damping }: Step, length: number): Need {
  if (slope > problem.reach) return "distant";
  if (damping > 0 || length < 1) return "near";
  if (slope < CLOSING && !from.approximate) return "closing";
  return slope < VERY_NEAR && !from.borrowed ? "slope" : "near";
}

function isInterior({ lower, upper }: Problem, x: readonly number[]): boolean {
  return x.every((value, i) => value > lower[i] && value < upper[i]);
}

/** Whether an approximation can serve after this step. On a bound or a saddle the likelihood may be too flat for one. */
function isEarly(problem: Problem, { target, slope, damping }: Step): boolean {
  return (
    slope > VERY_NEAR + APPROXIMATE_NOISE * problem.noise && damping === 0 && isInterior(problem, target)
  );
}

/**
 * Backs off from the full step, to the peak of a parabola, until the value rises enough. A step that runs into a
 * penalty is always shortened, without using up a try.
 */
function searchLine(
  problem: Problem,
  from: Point,
  step: Step,
  tries: number,
  length: number,
  approximate: boolean,
): Point | null {
  const noise = from.approximate ? APPROXIMATE_NOISE * problem.noise : problem.noise;
  for (; tries > 0; tries--) {
    const x = problem.makeFeasible(partWay(from.x, step.target, length));
    const trial = x && problem.evaluate(x, needAfter(problem, from, step, length), approximate);
    const promised = length * step.slope;
    const gain = trial ? trial.value - from.value : -Infinity;
    if (gain >= 1e-4 * promised - noise) return trial;
    length *= Math.max(0.2, promised / (2 * (promised - gain)));
    if (trial && trial.penalty - from.penalty > -gain / 2 && length > 1e-4) tries++;
  }
  return null;
}

/** A step may use up so much of the room left by the constraint, under the observed and the expected curvature. */
const ROOM_USED = { observed: 0.6, expected: 0.8 };
/** With less room or promise than these, a step is left whole. */
const [LITTLE_ROOM, LITTLE_GAIN] = [2e-3, 0.05];

/**
 * A likelihood falls much faster towards a persistence of 1 than its curvature says, so a step that way tends to
 * overshoot. Only every other step is cut, so that a maximum on the constraint is still reached.
 */
function cautiousLength(problem: Problem, from: Point, { target, slope }: Step): number {
  const room = slope > LITTLE_GAIN ? problem.slack(from.x) : 0;
  if (!(room > LITTLE_ROOM)) return 1;
  const [allowed, used] = [
    room * ROOM_USED[from.borrowed ? "expected" : "observed"],
    room - problem.slack(target),
  ];
  return used > allowed ? allowed / used : 1;
}

/** Where the function is not concave a damped step is timid, so it is stretched while that pays. */
function stretch(problem: Problem, from: Point, reached: Point): Point {
  let best = reached;
  for (let length = 3; length < 1e4; length *= 3) {
    const far = partWay(from.x, reached.x, length);
    const inside =
      far.every((value, i) => value >= problem.lower[i] && value <= problem.upper[i]) &&
      problem.slack(far) >= 0;
    const trial = inside ? problem.evaluate(far, "value") : null;
    if (trial === null || trial.value <= best.value) break;
    best = trial;
  }
  return (best !== reached && problem.evaluate(best.x, "near")) || reached;
}

function stiffen(curvature: Matrix, n: number, kinked: readonly number[], stiffness: number): Matrix {
  if (kinked.length === 0 || stiffness === 1) return curvature;
  const stiff = curvature.slice();
  for (const i of kinked) for (const j of kinked) stiff[i * n + j] *= stiffness;
  return stiff;
}

/**
 * At kinks the kernel gives the expected curvature. The secant of the last step shows by what factor the
 * real one differs; on a kink itself that factor keeps growing, and the search closes in on the kink.
 */
function secantFactor(from: Point, to: Point, curvature: Matrix, kinked: readonly number[]): number {
  const move = to.x.map((value, i) => value - from.x[i]);
  const own = move.map((value, i) => (kinked.includes(i) ? value : 0));
  const predicted = multiply(curvature, move);
  const surprise = dot(
    own,
    predicted.map((value, i) => from.gradient[i] - to.gradient[i] - value),
  );
  const factor = 1 + surprise / dot(own, multiply(curvature, own));
  return Number.isFinite(factor) ? Math.min(Math.max(factor, 0.3), 10) : 1;
}

/** Damping shortens a step, so under it the gradient must also vanish coordinate by coordinate. */
function isStationary(step: Step, tolerance: number): boolean {
  return step.slope * Math.max(1, step.damping) < tolerance;
}

export interface RunOptions {
  /** The start is thought to be close to the maximum. */
  warm?: boolean;
  /** The first points may be approximate. After an exact one, all are exact. */
  approximate?: boolean;
  /** On kinks, a gain in five steps below which the run has stalled. */
  leastGain?: number;
  /** Ends a run that is not worth finishing. */
  abandon?(point: Point, step: Step): boolean;
}

/** Maximises from `start` to a local maximum; null if the function is not defined there. */
export function maximise(
  problem: Problem,
  start: number[],
  { warm, approximate, abandon, leastGain = LEAST_GAIN }: RunOptions = {},
): Solution | null {
  const first = problem.evaluate(start, warm ? "near" : "distant", approximate && isInterior(problem, start));
  if (first === null) return null;
  let point = first;
  let multiplier = 0;
  let stiffness = 1;
  let wasCut = false;
  let wasApproximate = false;
  const heights: number[] = [];
  for (let count = 0; count < MOST_STEPS; count++) {
    const kinked = problem.kinked(point.x);
    const model = stiffen(point.curvature, start.length, kinked, stiffness);
    const step = stepFrom(problem, point, model, multiplier);
    if (step === null || abandon?.(point, step)) break;
    const settled = step.multiplier === 0 || problem.slack(point.x) < TOUCHING;
    // A step from an approximate point tends to end only just within the tolerance, so another must follow it.
    const isApproximate = point.approximate === true;
    const isPrecise = !isApproximate && !wasApproximate;
    wasApproximate = isApproximate;
    if (settled && isPrecise && isStationary(step, kinked.length > 0 ? TOLERANCE_AT_KINKS : TOLERANCE))
      return { point, optimal: true };
    multiplier = step.multiplier;
    if (point.value - heights[count - 5] < leastGain && problem.isRough(point.x)) break;
    heights.push(point.value);

    const nearKinks = kinked.length > 0 && step.slope < 0.3;
    const length: number = wasCut ? 1 : cautiousLength(problem, point, step);
    wasCut = length < 1;
    const tries = isApproximate ? APPROXIMATE_TRIES : nearKinks && stiffness < 1e6 ? 1 : 14;
    const staysApproximate = isApproximate && count < APPROXIMATE_STEPS && isEarly(problem, step);
    let next = searchLine(problem, point, step, tries, length, staysApproximate);
    if (next === null && isApproximate) next = problem.evaluate(point.x, "near");
    if (next === null && nearKinks && stiffness < 1e6) {
      stiffness *= 5;
      continue;
    }
    if (next === null) break;
    if (step.damping > 0 && next.value - point.value > 0.7 * step.slope) next = stretch(problem, point, next);
    stiffness = nearKinks ? Math.max(0.3, stiffness * secantFactor(point, next, model, kinked)) : 1;
    const { x, value, penalty, gradient, curvature } = next;
    point =
      curvature.length > 0
        ? next
        : { x, value, penalty, gradient, curvature: point.curvature, borrowed: true };
  }
  return { point, optimal: false };
}
