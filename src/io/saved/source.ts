import * as v from "valibot";
import { GarchError } from "../../input/error.js";
import { fields, isRecord, parse, positive } from "../../input/options.js";
import { countOf } from "../../model/rows.js";
import { resolveResult, type Filtered } from "../../result/filtered.js";
import type { Series } from "../series/reader.js";
import { periodsPerYearOf } from "../series/schedule.js";

const schema = fields({ periodsPerYear: v.optional(positive) });

/** Skipped zeros are no periods of the model. */
export function tradedPerYear(result: Filtered, dates: readonly (string | null)[]): number | null {
  return periodsPerYearOf(dates, countOf({ ...result, heldBack: undefined }) / result.observations);
}

/** The options of `withSource`. */
export interface WithSourceOptions {
  /** For annualised figures. The default comes from the dates. */
  periodsPerYear?: number;
}

/**
 * A result with the `source` of the series that it was made from: the column, kind, unit, dates and last price.
 * `serialize` keeps it, `updateFromFile` checks new rows against it, and summaries and reports show it.
 * `periodsPerYear` comes from the dates unless it is given.
 * @example serialize(withSource(fit(series.returns), series))
 */
export function withSource<Result extends Filtered>(
  result: Result,
  series: Series,
  options: WithSourceOptions = {},
): Result {
  resolveResult(result);
  const given = parse(schema, options);
  if (!isRecord(series) || !isRecord(series.reading) || series.returns?.length !== result.observations)
    throw new GarchError(
      "invalid-data",
      `series must be the result of readSeries that holds the fit's ${result.observations} returns.`,
    );
  const { column, kind, unit, lastPrice, reading } = series;
  const dates = series.dates?.slice() ?? new Array<null>(result.observations).fill(null);
  const periodsPerYear = given.periodsPerYear ?? tradedPerYear(result, dates);
  return {
    ...result,
    source: { column, kind, unit, dates, lastPrice, periodsPerYear, reading: { ...reading } },
  };
}
