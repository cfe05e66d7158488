// The deterministic terms of the unit-root and stationarity tests.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { choice } from "../input/options.js";
import { readVaryingSeries } from "../input/series.js";
import { ROUNDING_VARIANCE, standardise, variance } from "../numeric/sample-moments.js";

/** What a stationary series moves around: a constant, or a straight line in time. */
export type Trend = "constant" | "linear";

export const trendOption = v.optional(choice(["constant", "linear"]), "constant");

export const MINIMUM_LENGTH = 10;

/** A checked copy of `x` less its least-squares trend, with variance 1. */
export function readDetrended(x: ArrayLike<number>, trend: Trend): Float64Array {
  const z = standardise(readVaryingSeries(x, "x", MINIMUM_LENGTH));
  if (trend === "constant") return z;
  const middle = (z.length - 1) / 2;
  const timeSquares = (z.length * (z.length ** 2 - 1)) / 12;
  const slope = z.reduce((sum, value, t) => sum + value * (t - middle), 0) / timeSquares;
  for (let t = 0; t < z.length; t++) z[t] -= slope * (t - middle);
  if (variance(z) <= ROUNDING_VARIANCE)
    throw new GarchError("constant-series", "x is a straight line, so nothing varies around its trend.");
  return standardise(z);
}

export function stationaryAround(trend: Trend): string {
  return trend === "linear" ? "stationary around a linear trend" : "stationary";
}
