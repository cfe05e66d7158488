// A data file as a series: the reader's flags, and the account of what was read.
import { Option } from "commander";
import { unreadable } from "../io/errors.js";
import { readSeries, type Series } from "../io/index.js";
import { GIVEN_UNITS } from "../io/options.js";
import { KINDS } from "../result/source.js";
import { readOptions, type ReaderFlags } from "../request/reading.js";
import { choiceOption, number } from "./flag-values.js";
import { isSavedFit, readInput } from "./input.js";
import { note, warn } from "./output.js";
import { OUTPUT_GROUP } from "./present.js";

export const DATA_FILE = "prices or returns as CSV, text, JSON, xlsx or Parquet; - is standard input";

export function readerFlags(): Option[] {
  return [
    new Option("--column <name>", "the series, by name, position from 1 or ticker"),
    new Option("--ticker <name>", "in a long table, so that --column can name the field"),
    new Option("--ticker-column <name>", "the tickers, by name or position; none makes all rows one series"),
    choiceOption(
      "--kind <kind>",
      "what it holds, where differences are of prices that may be negative",
      KINDS,
    ),
    choiceOption("--unit <unit>", "of a column of returns", GIVEN_UNITS),
    new Option("--from <date>", "the first return to use, as 2008, 2008-09 or 2008-09-15"),
    new Option("--to <date>", "the last one"),
    new Option(
      "--realized <column>",
      "realized variances, or parkinson or garman-klass from the highs and lows",
    ),
    new Option("--date-column <name>", "the dates, by name or position"),
    choiceOption("--date-order <order>", "how to read 01/02/2024", ["day-first", "month-first"]),
    new Option("--decimal <mark>", 'the decimal mark: "." or ","'),
    new Option("--separator <text>", "the text between fields, or tab or space"),
    new Option("--encoding <label>", "such as windows-1251"),
    new Option("--sheet <name>", "a workbook's sheet, by name or position"),
    new Option("--skip-rows <count>", "lines to drop from the top").argParser(number),
    choiceOption("--order <order>", "the order of the rows", ["oldest-first", "newest-first"]),
  ].map((option) => option.helpGroup("Reading the file (each flag overrides a guess):"));
}

export function periodsFlag(): Option {
  const description = "for annualised volatility (default: from the dates)";
  return new Option("--periods-per-year <count>", description).argParser(number).helpGroup(OUTPUT_GROUP);
}

/** Says on standard error what was read. Warnings in `given` are not repeated, and new ones join it. */
export function announce(series: Series, given = new Set<string>()): Series {
  note(series.description);
  const fresh = series.warnings.map(({ message }) => message).filter((message) => !given.has(message));
  for (const message of fresh) given.add(message);
  warn(fresh);
  return series;
}

export function checkIsData(bytes: Buffer): Buffer {
  if (!isSavedFit(bytes)) return bytes;
  throw unreadable(
    "The file is a saved fit, but data is needed here. garch forecast, simulate and portfolio take saved fits.",
  );
}

export async function parseSeries(bytes: Buffer, flags: ReaderFlags): Promise<Series> {
  return announce(await readSeries(checkIsData(bytes), readOptions(flags)));
}

export async function loadSeries(path: string, flags: ReaderFlags): Promise<Series> {
  return parseSeries(await readInput(path), flags);
}

/** What `--json` tells of the data. */
export function seriesJson({ column, kind, unit, dates, skippedRows, warnings }: Series): object {
  return {
    column,
    kind,
    unit,
    firstDate: dates?.[0] ?? null,
    lastDate: dates?.at(-1) ?? null,
    skippedRows,
    warnings,
  };
}
