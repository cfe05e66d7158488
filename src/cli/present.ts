// What a command prints: its help, tables and JSON.
import { Option, type Command } from "commander";
import { GarchError } from "../input/error.js";
import type { Fit } from "../result/fit.js";
import { formatTables, TABLE_FORMATS, type TableFormat } from "../report/tables/formats.js";
import type { Table } from "../display/table.js";
import { EXIT } from "./errors.js";
import { inFlagTerms } from "../request/errors.js";
import { choiceOption } from "./flag-values.js";
import { note, outlastReader, print } from "./output.js";

export interface PrintFlags {
  json?: boolean;
  format?: TableFormat;
}

export const OUTPUT_GROUP = "Output:";

export function printFlags(): Option[] {
  return [
    new Option("--json", "print the result as JSON, at full precision").conflicts("format"),
    choiceOption("--format <format>", "how tables are printed", TABLE_FORMATS),
  ].map((option) => option.helpGroup(OUTPUT_GROUP));
}

/** One command of the program, as its help describes it. */
export interface Subcommand {
  name: string;
  summary?: string;
  description: string;
  argument?: [name: string, description: string];
  options: Option[];
  examples: string[];
  action: Parameters<Command["action"]>[0];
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

/** Prints finished work, and only then writes its files. One that fails is reported, and does not stop the others. */
export async function printThenWrite(
  printResult: () => void,
  ...writers: (() => Promise<void> | void)[]
): Promise<void> {
  outlastReader();
  printResult();
  await new Promise((resolve) => process.stdout.write("", resolve));
  for (const write of writers)
    try {
      await write();
    } catch (error) {
      if (!(error instanceof GarchError)) throw error;
      note(`error: ${inFlagTerms(error.message)}`);
      process.exitCode = EXIT.badInput;
    }
}
