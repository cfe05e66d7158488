// Checks on what is given by the name of a series.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { suggest } from "../input/nearest.js";
import { expected, isRecord, show } from "../input/options.js";
import { checkLength, readSeries } from "../input/series.js";
import type { SeriesByName } from "./result.js";

export const MOST_SERIES = 2000;
/** Dates times series. The likelihood holds about a dozen doubles for each. */
export const MOST_VALUES = 10_000_000;
const MOST_NAMED = 8;

export const recordSchema = v.custom<Record<string, unknown>>(isRecord, expected("an object"));
export const datesSchema = v.optional(
  v.array(v.string(expected("text")), expected("a list of dates as text")),
);

export function quoted(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).map(show).join(", ") + more;
}

export function checkCount(count: number): void {
  if (count < 2)
    throw new GarchError(
      "invalid-data",
      `At least 2 series are needed, but ${count === 1 ? "1 was" : "none were"} given.`,
    );
  if (count > MOST_SERIES)
    throw new GarchError(
      "too-many-observations",
      `There are ${count} series, but the limit is ${MOST_SERIES}.`,
    );
}

/** Throws for a key that names no series. */
export function checkNames(given: object, names: readonly string[], where: string): void {
  const known = new Set(names);
  const stray = Object.keys(given).find((name) => !known.has(name));
  if (stray !== undefined)
    throw new GarchError(
      "invalid-option",
      `${where} has ${show(stray)}, which is not one of the series. ${suggest(stray, names)}`,
    );
}

export function entryOf<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Checked copies, in the order of `wanted` or else of the object. */
export function readEachSeries(
  series: SeriesByName,
  fewest: number,
  wanted?: readonly string[],
): { names: string[]; columns: Float64Array[] } {
  if (!isRecord(series) || ArrayBuffer.isView(series))
    throw new GarchError(
      "invalid-data",
      `series is ${show(series)}, but must be an object of returns by name, such as { GE: [...], XOM: [...] }.`,
    );
  if (wanted) checkNames(series, wanted, "series");
  const names = [...(wanted ?? Object.keys(series))];
  checkCount(names.length);
  for (const name of names) checkLength(entryOf(series, name)!, show(name), 0);
  const { length } = series[names[0]];
  const other = names.find((name) => series[name].length !== length);
  if (other !== undefined)
    throw new GarchError(
      "invalid-data",
      `${show(other)} has ${series[other].length} returns, but ${show(names[0])} has ${length}. Take the returns over the dates that all have in common.`,
    );
  if (length * names.length > MOST_VALUES)
    throw new GarchError(
      "too-many-observations",
      `${names.length} series of ${length} returns are more than the limit of 10 million in all. Use a shorter window.`,
    );
  return { names, columns: names.map((name) => readSeries(series[name], show(name), fewest)) };
}

export function checkDates(dates: readonly string[] | undefined, length: number): void {
  // Only ISO dates are in the order of their text.
  const t = dates?.findIndex((date, i) => /^\d{4}-\d\d/.test(date) && date < dates[i - 1]) ?? -1;
  if (t >= 0)
    throw new GarchError(
      "invalid-option",
      `options.dates has ${dates![t]} after ${dates![t - 1]}. Put the returns and their dates oldest first.`,
    );
  if (dates && dates.length !== length)
    throw new GarchError(
      "invalid-option",
      `options.dates has ${dates.length} entries, but there are ${length} returns.`,
    );
}

/** Runs one series' work, and puts its name before any refusal. */
export function forSeries<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof GarchError)) throw cause;
    throw new GarchError(cause.code, `${show(name)}: ${cause.message}`, { cause });
  }
}
