// Standard errors. They are computed along the constraints that hold at the estimate, and carried to the
// user's parameters by the delta method.
//
// Under targeting the first step's error η = mean(influence)/target moves the estimate too:
//   θ̂ − θ = A⁻¹·(Σ score − A_η·η),   and the target errs by target·η + its slopes·(θ̂ − θ).
import { derivedName } from "../../model/specification.js";
import { affine, ONE, times } from "../../numeric/jet.js";
import { cholesky, combine, congruence, dot, multiply } from "../../numeric/matrix.js";
import { project, solve, submatrix, unitVector } from "../../numeric/matrix.js";
import type { Matrix } from "../../numeric/matrix.js";
import type { CovarianceName, Fit } from "../../result/fit.js";
import type { ErrorNotes } from "../../result/warnings/estimate.js";
import type { Point } from "../optimiser/newton.js";
import { choosePivot, TOUCHING } from "../optimiser/quadratic-step.js";
import type { Objective } from "../problem/objective.js";
import { levelUnits } from "../problem/units.js";
import { extend, momentMatrices, type MomentMatrices } from "./moment-matrices.js";

export type Uncertainty = Pick<Fit, "standardErrors" | "covarianceMatrix"> & ErrorNotes;

/** A coordinate that others explain to all but this share has no curvature of its own. */
const SINGULAR = 1e-10;
/** Standardised coordinates are of order 1, so less information than this is none. */
const LEAST_INFORMATION = 1e-7;

/** The directions in which the estimate is free to move, as vectors of `size`. */
function freeDirections(objective: Objective, x: readonly number[], size: number): number[][] {
  const free = [...x.keys()].filter((i) => x[i] > objective.lower[i] && x[i] < objective.upper[i]);
  const normal = objective.slack(x) < TOUCHING ? objective.constraint(x).slopes : null;
  const pivot = normal ? choosePivot(free, normal) : -1;
  const others = free.filter((i) => i !== pivot);
  if (!normal || pivot < 0) return others.map((i) => unitVector(size, i));
  return others.map((i) => unitVector(size, i).with(pivot, -normal[i] / normal[pivot]));
}

/** Splits directions into those along which the bread is positive definite, and the flat ones. */
function splitFlat(
  bread: Matrix,
  directions: number[][],
): { curved: number[][]; flat: number[][]; factor: Matrix } {
  const reduced = congruence(bread, directions);
  const [count, size] = [directions.length, Math.sqrt(bread.length)];
  const factorOf = (indices: number[]): Matrix | null => {
    const factor = cholesky(submatrix(reduced, count, indices), indices.length, SINGULAR);
    return factor && indices.every((_, i) => factor[i * indices.length + i] ** 2 > LEAST_INFORMATION)
      ? factor
      : null;
  };
  const whole = factorOf([...directions.keys()]);
  if (whole) return { curved: directions, flat: [], factor: whole };
  const kept: number[] = [];
  for (const i of directions.keys()) if (factorOf([...kept, i])) kept.push(i);
  const factor = factorOf(kept) ?? [];
  const curved = kept.map((i) => directions[i]);
  // Along a flat direction, the curved coordinates follow the one that was left out.
  const flat = directions
    .filter((direction) => !curved.includes(direction))
    .map((direction) => {
      const followers = combine(curved, solve(factor, project(curved, multiply(bread, direction))), size);
      return direction.map((value, at) => value - followers[at]);
    });
  return { curved, flat, factor };
}

/**
 * How far each wanted coordinate moves per unit of the summed scores, with the `held` ones standing still: its row
 * of the inverse curvature, along the constraints that hold.
 */
export function responsesAt(
  objective: Objective,
  { x, curvature }: Point,
  wanted: readonly number[],
  held: readonly number[] = [],
): number[][] {
  const directions = freeDirections(objective, x, x.length).filter((direction) =>
    held.every((i) => direction[i] === 0),
  );
  const { curved, factor } = splitFlat(curvature, directions);
  return wanted.map((i) =>
    combine(
      curved,
      solve(
        factor,
        curved.map((direction) => direction[i]),
      ),
      x.length,
    ),
  );
}

/**
 * The joint variance of the reduced scores and, last, the summed influence. The influence is split into
 * its regression on the scores and a remainder, so that any estimate of the scores' variance can be used.
 */
function stackInfluence({ meat, outer }: MomentMatrices, curved: number[][], size: number): Matrix {
  const count = curved.length;
  const observed = congruence(outer, [...curved, unitVector(size, size - 1)]);
  const factor = meat === outer ? null : cholesky(congruence(outer, curved), count);
  if (factor === null) return observed;
  const cross = observed.slice(count * (count + 1), -1);
  const loadings = solve(factor, cross);
  const stacked = congruence(meat, [...curved, combine(curved, loadings, size)]);
  stacked[stacked.length - 1] += observed[observed.length - 1] - dot(loadings, cross);
  return stacked;
}

/** On the limit of invertibility no theory gives errors, so with `held` every estimate counts as on a bound. */
export function uncertaintyAt(
  objective: Objective,
  x: number[],
  covariance: Exclude<CovarianceName, "none">,
  held = false,
  given?: MomentMatrices | null,
): Uncertainty {
  const { spec, plan, sample, transform } = objective;
  const targeted = plan.targeting === true;
  const extended = extend(objective, x);
  const { jets, terms } = extended;
  const matrices = given !== undefined ? given : momentMatrices(objective, x, extended, covariance);
  const directions = held ? [] : freeDirections(objective, x, jets.length);
  const { curved, flat, factor } = matrices
    ? splitFlat(matrices.bread, directions)
    : { curved: [], flat: directions, factor: [] };

  const target = matrices?.target ?? ONE;
  const names = spec.parameters.map(({ name }) => name);
  const quantities = transform.parameters(
    jets.slice(0, x.length),
    targeted ? times(terms.omega[0], target) : terms.omega[0],
  );
  if (targeted) {
    names.push("target");
    quantities.push(
      times(times(target, affine(1, 1, jets[x.length])), levelUnits(spec, sample, terms).factor),
    );
  }

  const notes: ErrorNotes = { onBound: [], unidentified: [], sparse: [], replaced: [] };
  const result: Uncertainty = { standardErrors: {}, covarianceMatrix: {}, ...notes };
  const onTarget =
    targeted && matrices ? project(curved, multiply(matrices.bread, unitVector(jets.length, x.length))) : [];
  const estimated: { name: string; loadings: number[] }[] = [];
  quantities.forEach(({ slopes }, at) => {
    const name = names[at];
    const along = (direction: readonly number[]): number => (slopes ? dot(direction, slopes) : 0);
    const direct = targeted && slopes ? slopes[x.length] : 0;
    const scale = Math.max(0, ...(slopes ?? []).map(Math.abs));
    // Fixed, or derived from fixed values alone.
    const known = name in plan.fixed || (slopes === null && (name === "omega" || name === derivedName(spec)));
    result.standardErrors[name] = known ? 0 : null;
    if (known) return;
    if (!matrices || flat.some((direction) => Math.abs(along(direction)) > 1e-4 * scale))
      result.unidentified.push(name);
    else if (direct === 0 && curved.every((direction) => Math.abs(along(direction)) <= 1e-14 * scale))
      result.onBound.push(name);
    else {
      const loadings = solve(factor, curved.map(along));
      if (targeted) loadings.push((direct - dot(loadings, onTarget)) / (sample.length * target.value));
      estimated.push({ name, loadings });
    }
  });
  if (!matrices) return result;

  const variance = targeted
    ? stackInfluence(matrices, curved, jets.length)
    : congruence(matrices.meat, curved);
  const rows = estimated.map(({ loadings }) => loadings);
  const joint = congruence(variance, rows);
  const exists = rows.map((_, i) => joint[i * rows.length + i] > 0 && joint[i * rows.length + i] < Infinity);
  estimated.forEach(({ name }, i) => {
    if (!exists[i]) return void result.unidentified.push(name);
    const row: Record<string, number> = (result.covarianceMatrix[name] = {});
    estimated.forEach((other, j) => exists[j] && (row[other.name] = joint[i * estimated.length + j]));
    result.standardErrors[name] = Math.sqrt(row[name]);
  });
  return result;
}
