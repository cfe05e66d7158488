// The ways in which a result leaves a command: tables, JSON, a report and plots.
import { Option } from "commander";
import { basename, join } from "node:path";
import type { Fit } from "../estimate/result.js";
import type { Series } from "../io/index.js";
import type { Subject } from "../report/contents/subject.js";
import { seriesOptions } from "../report/options.js";
import { formatTables, TABLE_FORMATS, type TableFormat } from "../report/tables/formats.js";
import type { Table } from "../table/table.js";
import { checkDestinations, makeFolder } from "./destinations.js";
import { EXIT } from "./errors.js";
import { choiceOption } from "./flag-values.js";
import { note, print, writeAtomically } from "./output.js";

export interface PrintFlags {
  json?: boolean;
  format?: TableFormat;
}

export interface ReportFlags {
  report?: string;
  plots?: string;
}

export const OUTPUT_GROUP = "Output:";

export function printFlags(): Option[] {
  return [
    new Option("--json", "print the result as JSON, at full precision").conflicts("format"),
    choiceOption("--format <format>", "how tables are printed", TABLE_FORMATS),
  ].map((option) => option.helpGroup(OUTPUT_GROUP));
}

export function reportFlags(): Option[] {
  return [
    new Option("--report <file.html>", "write a self-contained report"),
    new Option("--plots <folder>", "write the report's plots as SVG files"),
  ].map((option) => option.helpGroup(OUTPUT_GROUP));
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** A heading is no table, so in the formats that other programs read it goes to standard error. */
export function printTables(
  heading: string,
  tables: readonly Table[],
  { format = "text" }: PrintFlags,
): void {
  if (heading && format === "text") print(`${heading}\n\n`);
  else if (heading) note(heading);
  print(formatTables(tables, format));
}

/** A fit without its long series, for JSON that holds many. */
export function briefFit(fit: Fit | null): object | null {
  return fit && { ...fit, conditionalVariance: undefined, residuals: undefined, regressors: undefined };
}

/** The command goes on to print what it has, and then ends with the code of a failed fit. */
export function reportFailure(message: string): void {
  note(`error: ${message}`);
  process.exitCode = EXIT.failedFit;
}

/**
 * Writes `--report` and `--plots`. Call it before printing, since a closed pipe ends the process.
 * The plotting libraries take long to load, so they are loaded only here.
 */
export async function writeReports(
  subject: Subject,
  series: Series | undefined,
  { report, plots }: ReportFlags,
  input: string | undefined,
): Promise<void> {
  if (report === undefined && plots === undefined) return;
  const [{ contentsOf }, { toHtml, toSvgFiles }] = await Promise.all([
    import("../report/contents/subject.js"),
    import("../report/files.js"),
  ]);
  const fileName = input === undefined || input === "-" ? undefined : basename(input);
  const contents = contentsOf(subject, series && seriesOptions(series, fileName));
  if (report !== undefined) {
    writeAtomically(report, toHtml(contents));
    note(`Wrote the report to ${report}.`);
  }
  if (plots === undefined) return;
  makeFolder(plots);
  const files = Object.entries(toSvgFiles(contents)).map(([name, svg]) => [join(plots, `${name}.svg`), svg]);
  checkDestinations(
    [input],
    files.map(([path]) => path),
  );
  for (const [path, svg] of files) writeAtomically(path, svg);
  note(`Wrote ${files.length} ${files.length === 1 ? "plot" : "plots"} to ${plots}.`);
}
