// The coordinates that the optimiser moves in. They are chosen so that every restriction but the one on
// the persistence is a plain interval: partial autocorrelations for the ARMA terms, the weights of good
// and of bad news for each lag, and each shape parameter's own search scale.
import type { SearchScale } from "../../distribution/base.js";
import { layout } from "../../kernel/model.js";
import { derivedBeta } from "../../model/resolve.js";
import { isExponential, type Parameter } from "../../model/specification.js";
import type { Plan } from "../options.js";

export interface Coordinate {
  /** The parameter that it stands for. */
  parameter: Parameter;
  lower: number;
  upper: number;
  /** `"partial"`: a partial autocorrelation. `"weight"`: that of good news for alpha, of bad news for gamma. */
  form: "plain" | "partial" | "weight";
  scale?: SearchScale;
  /** The persistence is linear in these. */
  persistent: boolean;
}

/** In units of the sample variance. */
const LEAST_OMEGA = 1e-12;
const LEAST_POWER = 0.25;
/** Below this δ the mean's score has no variance: the likelihood has a spike wherever mu lands on a return. */
const LEAST_POWER_WITH_MEAN = 0.5;
const LARGEST_POWER = 6;
const LARGEST_PARTIAL = 1 - 1e-6;
/** Short of ±1, where the slope of (1 − γ)^δ may be infinite. */
const LARGEST_ASYMMETRY = 1 - 1e-9;

function coordinateOf({ spec, fixed }: Plan, parameter: Parameter): Coordinate {
  const { group, index, range } = parameter;
  const coordinate: Coordinate = {
    parameter,
    lower: range[0],
    upper: range[1],
    form: "plain",
    scale: undefined,
    persistent: group === layout.BETA,
  };
  const set = (changes: Partial<Coordinate>): Coordinate => Object.assign(coordinate, changes);
  if (group === layout.AR || group === layout.MA) {
    const whole = spec.parameters.every((other) => other.group !== group || !(other.name in fixed));
    return whole ? set({ form: "partial", lower: -LARGEST_PARTIAL, upper: LARGEST_PARTIAL }) : coordinate;
  }
  if (group === layout.SHAPE) {
    const shape = spec.errors.parameters[index];
    const { lower, upper } = shape.search ?? shape;
    return set({ lower: Math.max(lower, shape.lowerGiven?.(fixed) ?? lower), upper, scale: shape.search });
  }
  if (group === layout.DELTA) {
    const movesMean = spec.parameters.some(
      (other) => isInMean({ parameter: other }) && !(other.name in fixed),
    );
    return set({ lower: movesMean ? LEAST_POWER_WITH_MEAN : LEAST_POWER, upper: LARGEST_POWER });
  }
  if (isExponential(spec)) return coordinate;
  if (group === layout.OMEGA) return set({ lower: LEAST_OMEGA });
  if (group !== layout.ALPHA && group !== layout.GAMMA) return coordinate;

  coordinate.persistent = true;
  if (!spec.family.gamma) return coordinate;
  const partner = fixed[`${group === layout.ALPHA ? "gamma" : "alpha"}${index + 1}`];
  if (partner === undefined) return set({ form: "weight", lower: 0, upper: Infinity });
  if (!spec.family.news) return set({ lower: Math.max(range[0], -partner) });
  return group === layout.ALPHA
    ? coordinate
    : set({ lower: -LARGEST_ASYMMETRY, upper: LARGEST_ASYMMETRY, persistent: false });
}

export function coordinatesOf(plan: Plan): Coordinate[] {
  const derived = plan.targeting === false ? derivedBeta(plan.spec) : "omega";
  const coordinates: Coordinate[] = [];
  for (const parameter of plan.spec.parameters)
    if (parameter.name !== derived && !(parameter.name in plan.fixed))
      coordinates.push(coordinateOf(plan, parameter));
  return coordinates;
}

export function isInMean({ parameter }: Pick<Coordinate, "parameter">): boolean {
  return parameter.group <= layout.MA;
}

export function isShape({ parameter }: Coordinate): boolean {
  return parameter.group === layout.SHAPE;
}
