// Checks of the series that tests of fits and forecasts take.
import { GarchError } from "./error.js";
import { checkFinite, checkLength } from "./series.js";

/** What every entry of a series must be. */
export interface Requirement {
  what: string;
  holds: (value: number) => boolean;
}

export const POSITIVE: Requirement = { what: "positive", holds: (value) => value > 0 };
export const UNIT_INTERVAL: Requirement = { what: "from 0 to 1", holds: (u) => u >= 0 && u <= 1 };

/** Throws unless `values` has at least `minimum` finite entries that all meet the requirement. */
export function checkEach(values: ArrayLike<number>, name: string, minimum: number, rule: Requirement): void {
  checkLength(values, name, minimum);
  checkFinite(values, name);
  for (let t = 0; t < values.length; t++)
    if (!rule.holds(values[t]))
      throw new GarchError("invalid-data", `${name}[${t}] is ${values[t]}, but must be ${rule.what}.`);
}

/** Throws unless the named series are equally long. */
export function checkAligned(series: Record<string, ArrayLike<unknown>>): void {
  const [[firstName, first], ...rest] = Object.entries(series);
  for (const [name, { length }] of rest)
    if (length !== first.length)
      throw new GarchError(
        "invalid-data",
        `${name} has ${length} observations, but ${firstName} has ${first.length}. Give both for the same dates.`,
      );
}
