import type { Command } from "commander";
import { describe } from "../diagnostics/describe.js";
import { FEWEST_OBSERVATIONS } from "../estimate/fit.js";
import { readVaryingSeries } from "../input/series.js";
import { descriptionTables } from "../report/tables/tests.js";
import { addOptions } from "./model-flags.js";
import { printJson } from "./output.js";
import { examples, printFlags, printTables, type PrintFlags } from "./present.js";
import { DATA_FILE, loadSeries, readerFlags, seriesJson, type ReaderFlags } from "./series.js";

async function run(file: string, flags: ReaderFlags & PrintFlags): Promise<void> {
  const series = await loadSeries(file, flags);
  // Checked here, so that a refusal speaks of "returns" and not of the library's "x".
  const description = describe(readVaryingSeries(series.returns, "returns", FEWEST_OBSERVATIONS));
  if (flags.json) printJson({ ...description, data: seriesJson(series) });
  else printTables("", descriptionTables(description), flags);
}

export function addDescribeCommand(program: Command): void {
  const command = program
    .command("describe")
    .description("statistics and tests to read before fitting")
    .argument("<file>", DATA_FILE);
  addOptions(command, [...printFlags(), ...readerFlags()])
    .addHelpText(
      "after",
      examples("garch describe prices.csv", "garch describe wide.csv --column Gold --format latex"),
    )
    .action(run);
}
