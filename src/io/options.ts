import * as v from "valibot";
import { choice, expected, fields, integer, parse } from "../input/options.js";
import { KINDS, type Kind } from "../result/source.js";
import { timeOf } from "./series/schedule.js";

/** A file's contents. A string is the file's text, not its path. */
export type Source = Uint8Array | ArrayBuffer | Blob | string;

/** Each option overrides one guess. Messages call them by their flags: `dateOrder` is `--date-order`. */
export interface ReadOptions {
  /** The series to read: a name (in any case, if that is unique), a position counted from 1, or a ticker of a long table. */
  column?: string | number;
  /** In a long table: the ticker, so that `column` can name the field. Several apart by commas are joined. */
  ticker?: string;
  /** The column of tickers, by name or position; or `"none"` to take every row as one series. */
  tickerColumn?: string | number;
  /** Whether the column holds prices or returns. `"differences"` takes the changes of prices that may be negative. */
  kind?: Kind;
  /** Of a column of returns, if it has no percent signs. The values stay as they are. */
  unit?: "percent" | "fraction" | "bp";
  /** The first date of the returns to keep, as 2008, 2008-09, 2008-09-15 or with a time. */
  from?: string;
  /** The last date to keep, in the same forms. */
  to?: string;
  /** The column of dates, by name or position. */
  dateColumn?: string | number;
  /** How to read a date such as 01/02/2024. */
  dateOrder?: "day-first" | "month-first";
  /** The decimal mark. */
  decimal?: "." | ",";
  /** The text between fields. `"tab"` is a tab, and `"space"` any run of blanks. */
  separator?: string;
  /** A label that `TextDecoder` knows, such as `"windows-1251"`. */
  encoding?: string;
  /** The sheet of a workbook, by name or position. */
  sheet?: string | number;
  /** Lines to drop from the top before anything is guessed. */
  skipRows?: number;
  /** The order of the rows. Without it the dates decide, and undated rows are oldest first. */
  order?: "oldest-first" | "newest-first";
  /** Columns to read as they stand, aligned with the returns. */
  regressors?: string[];
  /** A column of realized variances, or `"parkinson"` or `"garman-klass"` to make them from the highs and lows. */
  realized?: string;
}

const text = v.pipe(v.string(expected("text")), v.nonEmpty(expected("at least one character")));

const nameOrPosition = v.optional(
  v.lazy((input): v.GenericSchema<string | number> => (typeof input === "number" ? integer(1) : text)),
);

export const GIVEN_UNITS = ["percent", "fraction", "bp"] as const;

/** Date.parse would take 30 February for a day in March. */
function isIsoDate(date: string): boolean {
  if (!/^\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?Z?)?)?)?$/.test(date)) return false;
  const time = timeOf(date);
  return Number.isFinite(time) && new Date(time).toISOString().startsWith(date.slice(0, 10));
}

export const isoDate = v.pipe(
  text,
  v.transform((date) => date.trim().replace(" ", "T")),
  v.check(isIsoDate, expected("a date such as 2008-09-15")),
);

export const readFields = {
  column: nameOrPosition,
  ticker: v.optional(text),
  tickerColumn: nameOrPosition,
  kind: v.optional(choice(KINDS)),
  unit: v.optional(choice(GIVEN_UNITS)),
  from: v.optional(isoDate),
  to: v.optional(isoDate),
  dateColumn: nameOrPosition,
  dateOrder: v.optional(choice(["day-first", "month-first"])),
  decimal: v.optional(v.picklist([".", ","], expected('"." or ","'))),
  separator: v.optional(v.pipe(text, v.regex(/^[^"\r\n]+$/, expected("free of quotes and line ends")))),
  encoding: v.optional(text),
  sheet: nameOrPosition,
  skipRows: v.optional(integer(0)),
  order: v.optional(choice(["oldest-first", "newest-first"])),
  realized: v.optional(text),
  regressors: v.optional(v.array(text, expected("a list of column names"))),
};
const schema = fields(readFields);

export function checkOptions(options: unknown): ReadOptions {
  return parse(schema, options);
}
