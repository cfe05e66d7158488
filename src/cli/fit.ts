import { Option } from "commander";
import { diagnose } from "../diagnostics/diagnose.js";
import { fit } from "../estimate/fit.js";
import { withSource, type Series } from "../io/index.js";
import { fitTables, fitWarnings } from "../report/tables/fits.js";
import { diagnosticTable } from "../report/tables/tests.js";
import type { Fit } from "../result/fit.js";
import { labelsOf, modelTitle, summary } from "../result/summary.js";
import { fitAllColumns } from "./all-columns.js";
import { checkDestinations } from "./destinations.js";
import { withFlagRemedies } from "../request/errors.js";
import { intervalFlags } from "./interval-flags.js";
import { keepFiles, keepFlags, type KeepFlags } from "./kept-files.js";
import { ESTIMATION_GROUP, fitFlags } from "./model-flags.js";
import { fitOptions, sidesOf, type FitFlags } from "../request/model.js";
import { printJson, warn } from "./output.js";
import { printFlags, printTables, printThenWrite, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { refitProgress } from "./progress.js";
import { DATA_FILE, loadSeries, periodsFlag, readerFlags, seriesJson } from "./series.js";
import { type ReaderFlags } from "../request/reading.js";

interface Flags extends FitFlags, ReaderFlags, PrintFlags, ReportFlags, KeepFlags {
  sideBySide?: boolean;
  allColumns?: boolean;
  periodsPerYear?: number;
}

function printFits(fits: Fit[], series: Series, flags: Flags): void {
  const diagnostics = fits.map(diagnose);
  const tests = diagnosticTable(diagnostics, labelsOf(fits));
  if (!flags.json && (flags.format ?? "text") === "text")
    return printTables(withFlagRemedies(summary(fits)), [tests], flags);
  warn(fitWarnings(fits));
  if (!flags.json) return printTables(modelTitle(fits[0]), [...fitTables(fits), tests], flags);
  const [first, second] = fits.map((own, i) => ({ ...own, diagnostics: diagnostics[i] }));
  printJson({ ...(second ? { unrestricted: first, targeted: second } : first), data: seriesJson(series) });
}

async function run(file: string, flags: Flags): Promise<void> {
  if (flags.allColumns) return fitAllColumns(file, flags);
  checkDestinations([file], [flags.save, flags.series, flags.report]);
  const series = await loadSeries(file, flags);
  const options = fitOptions(flags, series, refitProgress());
  const fits = sidesOf(options, flags.sideBySide).map((own) =>
    withSource(fit(series.returns, own), series, { periodsPerYear: flags.periodsPerYear }),
  );
  const hasFailed = fits.some(({ status }) => status === "failed");
  if (hasFailed)
    reportFailure(
      `The fit failed: its estimates are only the best point found${flags.save || flags.series ? ", and were not saved" : ""}.`,
    );
  await printThenWrite(
    () => printFits(fits, series, flags),
    // A failed fit must not replace a good one that an earlier run saved.
    () => (hasFailed ? undefined : keepFiles(fits[0], flags)),
    () => writeReports(fits, series, flags, file),
  );
}

export const fitCommand: Subcommand = {
  name: "fit",
  description: "estimate a model and test its residuals",
  argument: ["<file>", DATA_FILE],
  options: [
    ...fitFlags(),
    new Option("--side-by-side", "fit both without and with targeting")
      .conflicts(["save", "series"])
      .helpGroup(ESTIMATION_GROUP),
    new Option("--all-columns", "fit every series of a wide or a long file, in one table")
      .conflicts(["sideBySide", "save", "series", "periodsPerYear", "report", "plots"])
      .helpGroup(ESTIMATION_GROUP),
    ...intervalFlags("profile"),
    ...printFlags(),
    ...reportFlags(),
    ...keepFlags("save the fit for forecast and simulate"),
    periodsFlag(),
    ...readerFlags(),
  ],
  examples: [
    "garch fit prices.csv",
    "garch fit prices.csv --ar 1 --variance gjr --distribution t --side-by-side",
    "garch fit prices.csv --targeting --save fit.json --report fit.html",
    "garch fit prices.csv --method robust --intervals",
    "garch fit wide.xlsx --all-columns --format csv",
    "cat returns.txt | garch fit - --fixed mu=0 --json",
  ],
  action: run,
};
