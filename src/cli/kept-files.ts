// What `fit` and `forecast` leave for later: the saved fit, and its series.
import { Option } from "commander";
import { fittedSeriesCsv } from "../report/tables/series.js";
import type { Filtered } from "../result/filtered.js";
import { serialize } from "../result/saved.js";
import { note } from "./output.js";
import { writeAtomically } from "./draft.js";
import { OUTPUT_GROUP } from "./present.js";
import { streamText } from "./stream.js";

export interface KeepFlags {
  save?: string;
  series?: string;
}

export function keepFlags(save: string): Option[] {
  return [
    new Option("--save <file.json>", save),
    new Option("--series <file.csv>", "write each period's mean, volatility, residual and probability"),
  ].map((option) => option.helpGroup(OUTPUT_GROUP));
}

/** The fit comes last, so that a fault before it leaves the saved one as it was. */
export async function keepFiles(result: Filtered, { save, series }: KeepFlags): Promise<void> {
  if (series !== undefined) {
    await streamText(fittedSeriesCsv(result), series);
    note(`Wrote the series to ${series}.`);
  }
  if (save === undefined) return;
  writeAtomically(save, serialize(result));
  note(`Saved the fit to ${save}.`);
}
