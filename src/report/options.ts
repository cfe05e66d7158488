import * as v from "valibot";
import { GarchError, type Warning } from "../input/error.js";
import { expected, fields, parse, positive } from "../input/options.js";
import type { Series } from "../io/series/reader.js";
import { tradedPerYear } from "../io/saved/source.js";
import type { Filtered } from "../result/filtered.js";
import { warningList } from "../result/saved.js";

/** What a report says about the data. A result that has a source gives its own name, unit and dates. */
export interface ReportOptions {
  /** In place of the usual one, which then comes under it. */
  title?: string;
  /** The name of the series, for the title. */
  name?: string;
  /** The unit of the returns, such as `"%"`, for axes and headline figures. */
  unit?: string;
  /** One ISO date per return. Without them, time axes count observations. */
  dates?: readonly string[] | null;
  /** For annualised volatility. The default comes from the dates. */
  periodsPerYear?: number;
  /** A line on where the data came from. */
  description?: string;
  /** Doubts about the data, shown with the result's own. */
  warnings?: readonly Warning[];
}

const text = v.string(expected("text"));
export const reportFields = {
  title: v.optional(v.pipe(text, v.nonEmpty("is empty."))),
  periodsPerYear: v.optional(positive),
  name: v.optional(text),
  unit: v.optional(text),
  dates: v.nullish(v.array(text, expected("a list of dates as text"))),
  description: v.optional(text),
  warnings: v.optional(warningList),
};
const schema = fields(reportFields);

export function checkReportOptions(options: unknown): ReportOptions {
  return parse(schema, options);
}

/** What the reader found out about a series, as the options of its report. */
export function seriesOptions(
  { column, unit, dates, description, warnings }: Series,
  fileName?: string,
): ReportOptions {
  const name = fileName === undefined ? column : `${fileName}, ${column}`;
  return { name, unit: unit ?? undefined, dates, description, warnings };
}

/** The options, with what they leave out taken from the result's source or from the dates. */
export function completedFor(result: Filtered, options: ReportOptions): ReportOptions {
  const { source } = result;
  const known = source?.dates.every((date) => date !== null) ? (source.dates as string[]) : undefined;
  const { name = source?.column, unit = source?.unit ?? undefined, dates = known } = options;
  checkDates({ dates }, result.observations);
  const periodsPerYear =
    options.periodsPerYear ?? source?.periodsPerYear ?? (dates && tradedPerYear(result, dates));
  return { ...options, name, unit, dates, periodsPerYear: periodsPerYear ?? undefined };
}

export function checkDates({ dates }: ReportOptions, observations: number): void {
  if (dates && dates.length !== observations)
    throw new GarchError(
      "invalid-option",
      `options.dates has ${dates.length} entries, but there are ${observations} returns.`,
    );
}
