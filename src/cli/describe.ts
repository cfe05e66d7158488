import { describe } from "../diagnostics/describe.js";
import { FEWEST_OBSERVATIONS } from "../estimate/fit-plan.js";
import { readVaryingSeries } from "../input/series.js";
import { descriptionTables } from "../report/tables/tests.js";
import { printJson } from "./output.js";
import { printFlags, printTables, type PrintFlags, type Subcommand } from "./present.js";
import { DATA_FILE, loadSeries, readerFlags, seriesJson } from "./series.js";
import { type ReaderFlags } from "../request/reading.js";

async function run(file: string, flags: ReaderFlags & PrintFlags): Promise<void> {
  const series = await loadSeries(file, flags);
  // Checked here, so that a refusal speaks of "returns" and not of the library's "x".
  const description = describe(readVaryingSeries(series.returns, "returns", FEWEST_OBSERVATIONS));
  if (flags.json) printJson({ ...description, data: seriesJson(series) });
  else printTables("", descriptionTables(description), flags);
}

export const describeCommand: Subcommand = {
  name: "describe",
  description: "statistics and tests to read before fitting",
  argument: ["<file>", DATA_FILE],
  options: [...printFlags(), ...readerFlags()],
  examples: ["garch describe prices.csv", "garch describe wide.csv --column Gold --format latex"],
  action: run,
};
