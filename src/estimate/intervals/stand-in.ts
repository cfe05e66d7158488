// How the profile search sees a quantity: as a function of the search coordinates.
import { affine, constant, inverse, minus, ONE, variables, ZERO } from "../../numeric/jet.js";
import type { Jet } from "../../numeric/jet.js";
import type { Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import type { Target } from "./profile-end.js";

export interface StandIn {
  /** Rises with the quantity. */
  g: Target["g"];
  /** Where g is too bent to follow: a smoother function that has g's contour through x. */
  tangentAt?(x: readonly number[]): Target["g"];
}

/**
 * The long-run level ω/(1 − persistence) may be infinite, or 0/0. Its extreme is found as that of any ratio is, by
 * Dinkelbach's method: go to the extreme of ω − L·(1 − persistence), take the L there, and repeat.
 */
function longRunStandIn({ transform, spec }: Objective): StandIn {
  const parts = (x: readonly Jet[]): Jet[] => {
    const terms = transform.terms(x);
    return [terms.omega[0], minus(ONE, spec.family.persistence(spec, terms))];
  };
  const shares = (x: readonly number[]): number[] => {
    const [omega, rest] = parts(x.map(constant)).map(({ value }) => value);
    return [omega, Math.max(rest, 0)].map((own) => own / (Math.abs(omega) + Math.max(rest, 0)));
  };
  return {
    g: (x) => constant(shares(x.map(({ value }) => value))[0]),
    tangentAt(at) {
      const [omegaShare, restShare] = shares(at);
      return (x) => {
        const [omega, rest] = parts(x);
        return minus(affine(0, restShare, omega), affine(0, omegaShare, rest));
      };
    },
  };
}

/** The likelihood is roughly quadratic in each, which for a shape is in its inverse. */
export function standIn(objective: Objective, name: string): StandIn {
  const { transform, spec } = objective;
  if (name === "unconditionalVariance") return longRunStandIn(objective);
  if (name === "persistence") return { g: (x) => spec.family.persistence(spec, transform.terms(x)) };
  const at = spec.parameters.findIndex((own) => own.name === name);
  const { group, range } = spec.parameters[at];
  const valueAt = (x: readonly Jet[]): Jet =>
    transform.parameters(x, transform.targeting ? transform.terms(x).omega[0] : ZERO)[at];
  return { g: group === "shape" && range[0] >= 0 ? (x) => affine(0, -1, inverse(valueAt(x))) : valueAt };
}

/** Where a parameter is pinned by a bound of another coordinate, as APARCH's γ at ±1 is, it has no slope to follow. */
export function movable(objective: Objective, top: Point, g: Target["g"]): Point {
  if (g(variables(top.x)).slopes !== null) return top;
  const inside = top.x.map((value, i) => (value === objective.lower[i] ? value + 1e-7 : value));
  return objective.evaluate(objective.makeFeasible(inside) ?? top.x, "near") ?? top;
}

/** An omega this share of the estimate is as good as 0. */
const VANISHED = 1e-3;

/** Whether x takes a positive omega to 0, which the search itself stays just above. */
export function hasNoOmega(
  { coordinates }: Objective,
  top: readonly number[],
  x: readonly number[],
): boolean {
  const i = coordinates.findIndex(({ parameter }) => parameter.group === "omega");
  return i >= 0 && coordinates[i].lower >= 0 && x[i] <= Math.max(coordinates[i].lower, VANISHED * top[i]);
}
