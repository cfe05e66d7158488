// `garch fit --all-columns`: one model for every series of a wide or a long file.
import { modelTitle } from "../result/summary.js";
import { GarchError } from "../input/error.js";
import { readAllSeries } from "../io/index.js";
import { columnFitTable } from "../report/tables/fits.js";
import { badFlag } from "../request/errors.js";
import { columnWarnings, fitColumns } from "../request/columns.js";
import { readInput } from "./input.js";
import { fitOptions, type FitFlags } from "../request/model.js";
import { printJson, warn } from "./output.js";
import { briefFit, printTables, reportFailure, type PrintFlags } from "./present.js";
import { refitProgress } from "./progress.js";
import { announce } from "./series.js";
import { readOptions, type ReaderFlags } from "../request/reading.js";

export async function fitAllColumns(file: string, flags: FitFlags & ReaderFlags & PrintFlags): Promise<void> {
  const columns = await readAllSeries(await readInput(file), readOptions(flags));
  if (flags.column !== undefined && columns.some((own) => "series" in own && !own.series.reading.field))
    throw badFlag("--column cannot be used with --all-columns, except to name the field of a long table.");
  // A fault of the file is in the warnings of every column.
  const given = new Set<string>();
  const entries = fitColumns(columns, (series) =>
    fitOptions(flags, announce(series, given), refitProgress()),
  );
  warn(columnWarnings(entries));
  const fits = entries.flatMap(({ fit }) => fit ?? []);
  if (fits.length === 0) throw new GarchError("invalid-data", "No column could be fitted.");
  if (fits.every(({ status }) => status === "failed")) reportFailure("Every fit failed.");
  if (flags.json) printJson({ columns: entries.map((entry) => ({ ...entry, fit: briefFit(entry.fit) })) });
  else printTables("", [columnFitTable(modelTitle(fits[0]), entries)], flags);
}
