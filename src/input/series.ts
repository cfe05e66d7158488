import { GarchError } from "./error.js";
import { show } from "./options.js";

export const MAX_OBSERVATIONS = 10_000_000;

/** Throws unless `values` is array-like, with at least `minimum` and at most 10 million entries. */
export function checkLength(values: ArrayLike<number>, name: string, minimum: number): void {
  if (typeof values !== "object" || values === null || !Number.isInteger(values.length))
    throw new GarchError("invalid-data", `${name} is ${show(values)}, but must be an array of numbers.`);
  if (values.length < minimum)
    throw new GarchError(
      "too-few-observations",
      `${name} has ${values.length} observations, but at least ${minimum} are needed.`,
    );
  if (values.length > MAX_OBSERVATIONS)
    throw new GarchError(
      "too-many-observations",
      `${name} has ${values.length} observations, but the limit is 10 million. Use a shorter window.`,
    );
}

const REMEDIES: Record<string, string> = {
  string: "Convert text to numbers",
  bigint: "Convert BigInts to numbers",
};

/** Throws at the first entry that is not a finite number. */
export function checkFinite(values: ArrayLike<number>, name: string): void {
  for (let t = 0; t < values.length; t++) {
    if (Number.isFinite(values[t])) continue;
    const remedy = REMEDIES[typeof values[t]] ?? "Remove missing values";
    throw new GarchError("invalid-data", `${name}[${t}] is ${show(values[t])}. ${remedy} first.`);
  }
}

export function constantSeries(name: string, value: number): GarchError {
  return new GarchError("constant-series", `${name} is constant (always ${value}), so it has no variance.`);
}

/** A checked copy of a series of finite numbers. */
export function readSeries(values: ArrayLike<number>, name: string, minimum: number): Float64Array {
  checkLength(values, name, minimum);
  checkFinite(values, name);
  return new Float64Array(values);
}

/** As {@link readSeries}, for a statistic that needs the series to vary. */
export function readVaryingSeries(values: ArrayLike<number>, name: string, minimum: number): Float64Array {
  const series = readSeries(values, name, minimum);
  if (series.every((value) => value === series[0])) throw constantSeries(name, series[0]);
  return series;
}
