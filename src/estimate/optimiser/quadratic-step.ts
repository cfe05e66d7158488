// One Newton step under bounds and one linear constraint, by a primal active-set method:
//
//   maximise g′d − d′Bd/2   subject to   lower ≤ x + d ≤ upper,   normal′d ≤ slack.
//
// Only the curvature along the constraints that hold must be positive. Where it is not, B's diagonal is
// raised until it is, and the step says so.
import { dot, factorise, solve, zeros, type Matrix } from "../../numeric/matrix.js";

export interface QuadraticModel {
  x: readonly number[];
  gradient: readonly number[];
  /** B, minus the Hessian. */
  curvature: Matrix;
  lower: readonly number[];
  upper: readonly number[];
  constraint?: { normal: readonly number[]; slack: number };
}

export interface Step {
  /** x + d, exactly on the bounds that it meets. */
  target: number[];
  /** g′d. At an interior point this is Newton's decrement: the squared distance in standard errors. */
  slope: number;
  /** The share by which the diagonal was raised. */
  damping: number;
  /** The constraint's Lagrange multiplier, or 0 when the step ends short of it. */
  multiplier: number;
}

/** A slack this small means that x is on the constraint. */
export const TOUCHING = 1e-11;
/** A coordinate without curvature is damped as if its standard error were 10. */
const LEAST_CURVATURE = 1e-2;

/** The free coordinate through which the constraint is kept, or −1. */
export function choosePivot(free: readonly number[], normal: readonly number[]): number {
  let pivot = -1;
  for (const i of free)
    if (normal[i] !== 0 && (pivot < 0 || Math.abs(normal[i]) > Math.abs(normal[pivot]))) pivot = i;
  return pivot;
}

/** Reused, since allocating them costs as much as solving. */
let [reduced, pull] = [zeros(1), zeros(1)];

/** The Newton move on one face, from the slope there; null if the face is not concave. */
function moveOnFace(
  B: Matrix,
  slope: readonly number[],
  free: readonly number[],
  normal: readonly number[],
  pivot: number,
): number[] | null {
  const n = slope.length;
  const own = pivot < 0 ? free : free.filter((i) => i !== pivot);
  const size = own.length;
  if (reduced.length < size * size) [reduced, pull] = [zeros(size * size), zeros(size)];
  for (let a = 0; a < size; a++) {
    const i = own[a];
    const drag = pivot < 0 ? 0 : -normal[i] / normal[pivot];
    pull[a] = pivot < 0 ? slope[i] : slope[i] + drag * slope[pivot];
    for (let b = 0; b <= a; b++) {
      const j = own[b];
      reduced[a * size + b] = B[i * n + j];
      if (pivot >= 0)
        reduced[a * size + b] +=
          drag * B[pivot * n + j] -
          (normal[j] / normal[pivot]) * (B[pivot * n + i] + drag * B[pivot * n + pivot]);
    }
  }
  if (factorise(reduced, size) === null) return null;
  const solution = solve(reduced, pull, pull, size);
  const move = zeros(n);
  for (let a = 0; a < size; a++) {
    move[own[a]] = solution[a];
    if (pivot >= 0) move[pivot] -= (solution[a] * normal[own[a]]) / normal[pivot];
  }
  return move;
}

function solveConcave(
  { x, gradient, lower, upper, constraint }: QuadraticModel,
  B: Matrix,
  damping: number,
): Step | null {
  const n = x.length;
  const normal = constraint?.normal ?? [];
  const target = x.slice();
  const d = zeros(n);
  const slope = gradient.slice();
  const free: number[] = [];
  for (let i = 0; i < n; i++) if (x[i] > lower[i] && x[i] < upper[i]) free.push(i);
  let isActive = constraint !== undefined && constraint.slack < TOUCHING;
  let multiplier = 0;

  for (let change = 0; change < 10 + 4 * n; change++) {
    const pivot = isActive ? choosePivot(free, normal) : -1;
    const move = moveOnFace(B, slope, free, normal, pivot);
    if (move === null) return null;

    // Go as far as the first constraint in the way: a coordinate, or n for the linear one.
    let length = 1;
    let blocker = -1;
    for (const i of free) {
      const room = ((move[i] < 0 ? lower[i] : upper[i]) - target[i]) / move[i];
      if (move[i] !== 0 && room < length) {
        length = room;
        blocker = i;
      }
    }
    if (constraint && pivot < 0 && dot(normal, move) > 0) {
      const room = Math.max(constraint.slack - dot(normal, d), 0) / dot(normal, move);
      if (room < length) [length, blocker] = [room, n];
    }
    // The usual case: nothing holds, and nothing is in the way.
    if (change === 0 && blocker < 0 && free.length === n && !isActive) {
      for (let i = 0; i < n; i++) target[i] = Math.min(Math.max(x[i] + move[i], lower[i]), upper[i]);
      return { target, slope: dot(gradient, move), damping, multiplier };
    }
    for (let i = 0; i < n; i++) {
      d[i] += length * move[i];
      target[i] = Math.min(Math.max(target[i] + length * move[i], lower[i]), upper[i]);
      let bend = 0;
      for (let j = 0; j < n; j++) bend += B[i * n + j] * move[j];
      slope[i] -= length * bend;
    }
    if (blocker === n) isActive = true;
    else if (blocker >= 0) {
      target[blocker] = move[blocker] < 0 ? lower[blocker] : upper[blocker];
      free.splice(free.indexOf(blocker), 1);
    }
    if (blocker >= 0) continue;

    // This is the face's maximum. Let go of the constraint that holds it back most, if any does.
    multiplier = pivot < 0 ? 0 : slope[pivot] / normal[pivot];
    isActive = multiplier > 0;
    if (multiplier < 0) continue;
    let released = -1;
    let strongest = 1e-9;
    for (let i = 0; i < n && free.length < n; i++) {
      if (free.includes(i) || lower[i] === upper[i]) continue;
      const inward =
        (target[i] === lower[i] ? 1 : -1) * (isActive ? slope[i] - multiplier * normal[i] : slope[i]);
      if (inward > strongest) [strongest, released] = [inward, i];
    }
    if (released < 0) break;
    free.push(released);
  }
  // Each face was concave, but the step as a whole may still bend the wrong way, and then it need not rise.
  const ascent = dot(gradient, d);
  if (dot(slope, d) > 2 * ascent + 1e-14) return null;
  return { target, slope: ascent, damping, multiplier: Math.max(multiplier, 0) };
}

function damped(B: Matrix, n: number, damping: number): Matrix {
  const raised = B.slice();
  for (let i = 0; i < n; i++)
    raised[i * n + i] += damping * Math.max(Math.abs(B[i * n + i]), LEAST_CURVATURE);
  return raised;
}

/** Null only if the model holds values that are not finite. */
export function quadraticStep(model: QuadraticModel): Step | null {
  const n = model.x.length;
  const plain = solveConcave(model, model.curvature, 0);
  if (plain !== null) return plain;
  const tryAt = (damping: number): Step | null =>
    solveConcave(model, damped(model.curvature, n, damping), damping);
  // A first estimate, three factors of 4 at a time, spares most of the tries.
  let least = 1e-7;
  while (least < 1 && tryAt(16 * least) === null) least *= 64;
  for (let damping = least; damping < 1e12; damping *= 4) {
    // Damping that only just suffices would leave a direction without curvature, and an endless step.
    const step = tryAt(damping) && tryAt(2 * damping);
    if (step !== null) return step;
  }
  return null;
}
