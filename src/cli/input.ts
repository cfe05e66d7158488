// Files and standard input, as bytes and as series.
import { Option } from "commander";
import { createReadStream, fstatSync, readFileSync, statSync, type Stats } from "node:fs";
import { checkSize, MAX_FILE_BYTES, unreadable } from "../io/errors.js";
import { readSeries, type ReadOptions, type Series } from "../io/index.js";
import { fileError } from "./errors.js";
import { choiceOption, number } from "./flag-values.js";
import type { RegressorFlags } from "./model-flags.js";
import { note } from "./output.js";

export type ReaderFlags = Omit<ReadOptions, "regressors"> & RegressorFlags;

export const DATA_FILE = "prices or returns as CSV, text, JSON or xlsx; - is standard input";

export function readerFlags(): Option[] {
  return [
    new Option("--column <name>", "the series, by name or position from 1"),
    choiceOption("--kind <kind>", "what it holds", ["prices", "returns"]),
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

export function readOptions(flags: ReaderFlags): ReadOptions {
  const { column, kind, dateColumn, dateOrder, decimal, separator, encoding, sheet, skipRows, order } = flags;
  const regressors = [...new Set([...(flags.meanRegressors ?? []), ...(flags.varianceRegressors ?? [])])];
  return {
    column,
    kind,
    dateColumn,
    dateOrder,
    decimal,
    separator,
    encoding,
    sheet,
    skipRows,
    order,
    regressors,
  };
}

export function statInput(path: string): Stats {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** A pipe tells no size, so it is counted as it comes. */
async function collect(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_FILE_BYTES) checkSize(size, "The input holds at least");
  }
  return Buffer.concat(chunks);
}

export async function readInput(path: string): Promise<Buffer> {
  const stats = statInput(path);
  checkSize(stats.size, "The file holds");
  if (path === "-" && process.stdin.isTTY)
    throw unreadable('"-" reads standard input, but nothing is piped in. Name a file instead.');
  try {
    if (path === "-") return await collect(process.stdin);
    return stats.isFile() ? readFileSync(path) : await collect(createReadStream(path));
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

export function warn(messages: readonly string[]): void {
  for (const message of messages) note(`Warning: ${message}`);
}

/** Says on standard error what was read. */
export function announce(series: Series): Series {
  note(series.description);
  warn(series.warnings.map(({ message }) => message));
  return series;
}

export async function parseSeries(bytes: Buffer, flags: ReaderFlags): Promise<Series> {
  if (isSavedFit(bytes))
    throw unreadable(
      "The file is a saved fit, but data is needed here. garch forecast and garch simulate take saved fits.",
    );
  return announce(await readSeries(bytes, readOptions(flags)));
}

export async function loadSeries(path: string, flags: ReaderFlags): Promise<Series> {
  return parseSeries(await readInput(path), flags);
}

/** What `--json` tells of the data. */
export function seriesJson({ column, kind, dates, skippedRows, warnings }: Series): object {
  return {
    column,
    kind,
    firstDate: dates?.[0] ?? null,
    lastDate: dates?.at(-1) ?? null,
    skippedRows,
    warnings,
  };
}

/** A saved fit names its format first, so even one that is cut short is known for what it is. */
export function isSavedFit(bytes: Buffer): boolean {
  return /"format"\s*:\s*"garch-wasm\/result"/.test(bytes.toString("utf8", 0, 200));
}
