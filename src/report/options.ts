import * as v from "valibot";
import { GarchError, type Warning } from "../input/error.js";
import { expected, fields, parse } from "../input/options.js";
import type { Series } from "../io/series/reader.js";

/** What a report says about the data, which a result does not hold. */
export interface ReportOptions {
  /** The name of the series, for the title. */
  name?: string;
  /** The unit of the returns, such as `"%"`, for axes and headline figures. */
  unit?: string;
  /** One ISO date per return. Without them, time axes count observations. */
  dates?: readonly string[] | null;
  /** A line on where the data came from. */
  description?: string;
  /** Doubts about the data, shown with the result's own. */
  warnings?: readonly Warning[];
}

const text = v.string(expected("text"));
const schema = fields({
  name: v.optional(text),
  unit: v.optional(text),
  dates: v.nullish(v.array(text, expected("a list of dates as text"))),
  description: v.optional(text),
  warnings: v.optional(v.array(fields({ code: text, message: text }), expected("a list"))),
});

export function checkReportOptions(options: unknown): ReportOptions {
  return parse(schema, options);
}

/** What the reader found out about a series, as the options of its report. */
export function seriesOptions(
  { column, kind, dates, description, warnings }: Series,
  fileName?: string,
): ReportOptions {
  const name = fileName === undefined ? column : `${fileName}, ${column}`;
  return { name, unit: kind === "prices" ? "%" : undefined, dates, description, warnings };
}

export function checkDates({ dates }: ReportOptions, observations: number): void {
  if (dates && dates.length !== observations)
    throw new GarchError(
      "invalid-option",
      `options.dates has ${dates.length} entries, but there are ${observations} returns.`,
    );
}
