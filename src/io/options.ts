import * as v from "valibot";
import { choice, expected, fields, integer, parse } from "../input/options.js";

/** A file's contents. A string is the file's text, not its path. */
export type Source = Uint8Array | ArrayBuffer | Blob | string;

/** Each option overrides one guess. Messages call them by their flags: `dateOrder` is `--date-order`. */
export interface ReadOptions {
  /** The series to read: a name (in any case, if that is unique) or a position counted from 1. */
  column?: string;
  /** Whether the column holds prices or returns. */
  kind?: "prices" | "returns";
  /** The column of dates, by name or position. */
  dateColumn?: string;
  /** How to read a date such as 01/02/2024. */
  dateOrder?: "day-first" | "month-first";
  /** The decimal mark. */
  decimal?: "." | ",";
  /** The text between fields. `"tab"` is a tab, and `"space"` any run of blanks. */
  separator?: string;
  /** A label that `TextDecoder` knows, such as `"windows-1251"`. */
  encoding?: string;
  /** The sheet of a workbook, by name or position. */
  sheet?: string;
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

const schema = fields({
  column: v.optional(text),
  kind: v.optional(choice(["prices", "returns"])),
  dateColumn: v.optional(text),
  dateOrder: v.optional(choice(["day-first", "month-first"])),
  decimal: v.optional(v.picklist([".", ","], expected('"." or ","'))),
  separator: v.optional(v.pipe(text, v.regex(/^[^"\r\n]+$/, expected("free of quotes and line ends")))),
  encoding: v.optional(text),
  sheet: v.optional(text),
  skipRows: v.optional(integer(0)),
  order: v.optional(choice(["oldest-first", "newest-first"])),
  realized: v.optional(text),
  regressors: v.optional(v.array(text, expected("a list of column names"))),
});

export function checkOptions(options: unknown): ReadOptions {
  return parse(schema, options);
}
