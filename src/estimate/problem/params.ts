// From a point of the search to the user's parameters, and back.
import type { Params } from "../../input/parameters.js";
import { USUAL } from "../../model/variance/family.js";
import { constant } from "../../numeric/jet.js";
import { plainMean, startAt } from "../search/starts.js";
import { Objective } from "./objective.js";

/** Under an estimated target, omega needs a pass. */
export function paramsAt(objective: Objective, x: number[]): Params {
  const { plan, spec, transform } = objective;
  const evaluation = transform.targeting && objective.at(x)!;
  const omega = evaluation
    ? evaluation.coefficients.terms.omega[0].value * (plan.targeting === true ? evaluation.pass.meanSize : 1)
    : 0;
  const params: Params = {};
  // Adding 0 turns −0 into 0.
  transform
    .parameters(x.map(constant), constant(omega))
    .forEach(({ value }, i) => (params[spec.parameters[i].name] = value + 0));
  return params;
}

/** The way to the user's units and back may leave a coordinate this far off the bound that it was on. */
const ROUNDING = 1e-13;

/** The point at which a fit gave these estimates. */
export function pointOf(objective: Objective, params: Params): number[] | undefined {
  const { lower, upper } = objective;
  return startAt(objective, plainMean(objective), USUAL, params)?.map((value, i) => {
    const isAt = (bound: number): boolean => Math.abs(value - bound) <= ROUNDING * (1 + Math.abs(value));
    return isAt(lower[i]) ? lower[i] : isAt(upper[i]) ? upper[i] : value;
  });
}
