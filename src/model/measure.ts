// The realized measure that goes with the returns.
import { GarchError, refuseCombination } from "../input/error.js";
import { readSeries } from "../input/series.js";
import { readRegressors, type ColumnOptions, type Regressors } from "./regressors.js";
import type { Specification } from "./specification.js";

function invalid(message: string): never {
  throw new GarchError("invalid-regressor", message);
}

/** The regressors, and the measure if the model takes one. A return that is skipped needs none. */
export function readColumnsFor(
  { family, zeros, regressors }: Specification,
  options: ColumnOptions,
  returns: ArrayLike<number>,
): Regressors {
  const columns = readRegressors(options, returns.length, regressors);
  if (!family.measurement) {
    if (options.realized === undefined) return columns;
    refuseCombination(
      `${family.label} has no use for a realized measure. Set variance to "realized", or leave it out.`,
    );
  }
  if (options.realized === undefined)
    invalid(`${family.label} needs a measure of each return's variance. Pass it as the option realized.`);
  const realized = readSeries(options.realized, "realized", 0);
  if (realized.length !== returns.length)
    invalid(`realized has ${realized.length} values, but ${returns.length} are needed, one per observation.`);
  const t = realized.findIndex((x, at) => x < 0 || (x === 0 && !(zeros === "skip" && returns[at] === 0)));
  if (t >= 0) {
    const remedy =
      realized[t] === 0 && returns[t] === 0
        ? 'If there was no trade, set zeros to "skip"'
        : "Correct it, or leave out that row";
    invalid(`realized[${t}] is ${realized[t]}, but a variance must be positive. ${remedy}.`);
  }
  return { ...columns, realized };
}
