// One end of a profile interval: the furthest that a function g of the coordinates can go before the highest
// likelihood that it allows has fallen by a given drop.
//
// A maximum of l − w·(g − c)²/2 is the profile's point at whatever g it has, and w·(g − c) is the profile's slope
// there. So any smooth g will do, no value of it need be hit exactly, and Newton's method moves c until the root of
// the fall is right.
import { constant, variables, type Jet } from "../../numeric/jet.js";
import { cholesky, dot, solve } from "../../numeric/matrix.js";
import { maximise, type Need, type Point, type Problem } from "../optimiser/newton.js";
import { Objective } from "../problem/objective.js";

export interface Target {
  objective: Objective;
  top: Point;
  g(x: readonly Jet[]): Jet;
  drop: number;
}

/** The penalty is this many times as curved as the profile is on average. */
const STIFFNESS = 25;
/** The share by which the root of the fall may miss, and so about the share of the interval's width. */
const TOLERANCE = 2e-3;
const MOST_POINTS = 20;
const MOST_STEPS = 30;
/** A first move of g, in its slope times standardised coordinates, where the curvature suggests no shorter one. */
const LONGEST_MOVE = 0.25;

interface Visit {
  point: Point;
  /** How far g was to go and has gone, the root of the share of the drop that this cost, and the fall per unit of g. */
  aim: number;
  distance: number;
  root: number;
  slope: number;
  /** The distance that the penalty's weight was chosen for. */
  scale: number;
}

function visit(
  { objective, top, g, drop }: Target,
  origin: number,
  side: number,
  from: Visit,
  aim: number,
  scale: number,
): Visit | null {
  const expected = (2 * drop) / scale;
  const weight = (STIFFNESS * expected) / scale;
  const centre = origin + side * (aim + expected / weight);
  let last = from.point;
  const seen = new Map<number[], Point>([[last.x, last]]);
  const problem: Problem = Object.assign(Object.create(objective) as Objective, {
    evaluate(x: number[], need: Need): Point | null {
      const plain = seen.get(x) ?? objective.evaluate(x, need === "value" ? need : "near");
      if (!plain) return null;
      const { value, slopes, curves } = g(need === "value" ? x.map(constant) : variables(x));
      const pull = weight * (value - centre);
      const height = plain.value - (pull * pull) / (2 * weight);
      if (need === "value") return { ...plain, value: height };
      seen.set(x, plain);
      // Far from the profile the pull is huge, and its curvature would only mislead.
      const bend = Math.min(Math.max(pull, -2 * expected), 2 * expected);
      const at = (i: number): number => slopes?.[i] ?? 0;
      const curvature = plain.curvature.map(
        (entry, k) =>
          entry + weight * at(Math.floor(k / x.length)) * at(k % x.length) + bend * (curves?.[k] ?? 0),
      );
      return {
        ...plain,
        value: height,
        gradient: plain.gradient.map((slope, i) => slope - pull * at(i)),
        curvature,
      };
    },
  });
  let steps = 0;
  const solution = maximise(problem, last.x, {
    warm: true,
    abandon: (_, step) => (step.slope < 1e-4 * drop && steps > 0) || ++steps > MOST_STEPS,
  });
  last = (solution && seen.get(solution.point.x)) ?? last;
  const value = g(last.x.map(constant)).value;
  if (!solution || !Number.isFinite(value)) return null;
  const root = Math.sqrt(Math.max(top.value - last.value, 0) / drop);
  return {
    point: last,
    aim,
    scale,
    distance: side * (value - origin),
    root,
    slope: side * weight * (centre - value),
  };
}

/** How far g would go if the likelihood were quadratic. */
function firstMove({ top, g, drop }: Target): number {
  const { slopes } = g(variables(top.x));
  if (!slopes) return LONGEST_MOVE;
  const factor = cholesky(top.curvature, top.x.length);
  const quadratic = factor ? Math.sqrt(2 * drop * dot(slopes, solve(factor, slopes))) : Infinity;
  return Math.min(quadratic, LONGEST_MOVE * Math.hypot(...slopes)) || LONGEST_MOVE;
}

/** Against a bound or a steep wall, where only a harder pull tells which. */
function isBlocked({ distance, aim }: Visit): boolean {
  return distance < 0.8 * aim;
}

export function isWithin({ top, drop }: Target, { value }: Point): boolean {
  return top.value - value < drop * (1 + 2 * TOLERANCE);
}

/**
 * The point at that end, or null if the likelihood never falls so far and no bound stops g. The search sets out
 * from the top, or from a `start` within the drop.
 */
export function profileEnd(target: Target, side: 1 | -1, start = target.top): Point | null {
  const [origin, begun] = [target.top, start].map(({ x }) => target.g(x.map(constant)).value);
  const gone = side * (begun - origin);
  let inner: Visit = { point: start, aim: gone, scale: gone, distance: gone, root: 0, slope: 0 };
  let outer: Visit | undefined;
  let aim = gone > 0 ? 1.05 * gone : firstMove(target);
  for (let [count, miss] = [0, Infinity]; count < MOST_POINTS; count++) {
    const from = outer && outer.root - 1 < 1 - inner.root ? outer : inner;
    const reached = visit(target, origin, side, from, aim, isBlocked(inner) ? inner.scale : aim);
    if (!reached) return inner.point;
    if (Math.abs(reached.root - 1) < TOLERANCE) return reached.point;
    const stuck = isBlocked(inner) && reached.distance - inner.distance < 1e-10 * reached.scale;
    if (reached.root < 1 && stuck && !outer) return reached.point;
    if (reached.root > 1) outer = reached;
    else inner = reached;
    if (outer && outer.aim - inner.aim < 1e-4 * outer.aim) break;
    // On a bound the slope is the pull's, and Newton's step is as good as none.
    const closing = Math.abs(reached.root - 1) < miss / 2 && !isBlocked(reached);
    const newton = aim + (2 * target.drop * reached.root * (1 - reached.root)) / reached.slope;
    const limit = outer?.aim ?? (isBlocked(reached) ? 30 : 3) * aim;
    const between = isBlocked(inner) ? Math.sqrt(inner.aim * limit) : (inner.aim + limit) / 2;
    aim = closing && newton > inner.aim && newton < limit ? newton : outer ? between : limit;
    miss = Math.abs(reached.root - 1);
  }
  return outer || isBlocked(inner) ? inner.point : null;
}
