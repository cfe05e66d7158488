// The coordinates that the optimiser moves in. They are chosen so that every restriction but the one on
// the persistence is a plain interval: partial autocorrelations for the ARMA terms, each shape parameter's own
// search scale, and whatever the variance family picks.
import type { SearchScale } from "../../distribution/family.js";
import { derivedName, isInMean } from "../../model/specification.js";
import type { Bounds, Coordinates, Parameter } from "../../model/variance/family.js";
import type { Plan } from "../options.js";

export interface Coordinate extends Bounds {
  /** The parameter that it stands for. */
  parameter: Parameter;
  /** It is a partial autocorrelation. */
  partial: boolean;
  scale: SearchScale | undefined;
}

const LARGEST_PARTIAL = 1 - 1e-6;
/**
 * The most that the mean may move per unit of volatility; premiums in daily returns are about 0.1. Without a limit,
 * lambda can grow for ever as the variance flattens, which turns its faint news into an autoregression.
 */
const LARGEST_PREMIUM = 3;

function changesFor({ spec, fixed }: Plan, parameter: Parameter, family: Coordinates): Partial<Coordinate> {
  const { group, index } = parameter;
  if (group === "shape") {
    const shape = spec.errors.parameters[index];
    const { lower, upper } = shape.search ?? shape;
    const least = Math.max(lower, shape.lowerGiven?.(fixed) ?? lower);
    const describe: Bounds["describe"] = (_, atLower) => (atLower ? undefined : shape.atTop);
    return { lower: least, upper, scale: shape.search, describe };
  }
  if (group === "lambda") {
    const most = LARGEST_PREMIUM / (spec.mean.inMean === "volatility" ? 1 : 2);
    const describe = (): string =>
      "lambda is at its limit, where small moves of the variance make large ones of the mean. That fits noise, and is no risk premium";
    return { lower: -most, upper: most, describe };
  }
  if (group !== "ar" && group !== "ma") return family.boundsOf(parameter);
  if (spec.parameters.some((other) => other.group === group && other.name in fixed)) return {};
  const describe = (): string => `the ${group.toUpperCase()} terms have a unit root`;
  return { partial: true, lower: -LARGEST_PARTIAL, upper: LARGEST_PARTIAL, describe };
}

export function coordinatesOf(plan: Plan, family: Coordinates): Coordinate[] {
  const derived = plan.targeting === false ? derivedName(plan.spec) : "omega";
  const coordinates: Coordinate[] = [];
  for (const parameter of plan.spec.parameters) {
    if (parameter.name === derived || parameter.name in plan.fixed) continue;
    const own = changesFor(plan, parameter, family);
    const {
      lower = parameter.range[0],
      upper = parameter.range[1],
      persistent = false,
      partial = false,
    } = own;
    coordinates.push({
      parameter,
      lower,
      upper,
      persistent,
      partial,
      scale: own.scale,
      describe: own.describe,
    });
  }
  return coordinates;
}

export type CoordinateTest = (coordinate: Coordinate, i: number) => boolean;

export const movesVariance = ({ parameter }: Coordinate): boolean => !isInMean(parameter);
export const movesMean = ({ parameter }: Coordinate): boolean => isInMean(parameter);
export const isShape = ({ parameter }: Coordinate): boolean => parameter.group === "shape";
export const isSkew = ({ parameter }: Coordinate): boolean => parameter.name === "skew";

/** In a scalable family: whether it grows with the variance's scale. */
export const isScaled = ({
  parameter: { group },
  persistent,
}: Pick<Coordinate, "parameter" | "persistent">): boolean =>
  group === "omega" || group === "varianceRegressor" || (persistent && group !== "beta");
