// Default lag counts, and the check of a chosen one.
import * as v from "valibot";
import { integer } from "../input/options.js";

/** Beyond this, solving a regression on lags would take longer than reading the longest series. */
export const MAX_REGRESSION_LAGS = 500;

/** An optional `lags` field from `min` to `max`. */
export function lagsOption(min: number, max: number): v.OptionalSchema<v.GenericSchema<number>, undefined> {
  return v.optional(integer(min, max));
}

/** Ten lags, or a fifth of a short series. */
export function portmanteauLags(observations: number): number {
  return Math.min(10, Math.floor(observations / 5));
}

/** Schwert's short rule for a Newey–West variance: ⌊4 (T/100)^¼⌋. */
export function schwertLags(observations: number): number {
  return Math.floor(4 * (observations / 100) ** 0.25);
}
