import { Option } from "commander";
import { FEWEST_OBSERVATIONS } from "../estimate/fit-plan.js";
import { accuracyTables, backtestWarnings, breachTable, designText } from "../report/tables/backtest.js";
import { forecastRowsCsv, judge, levelTable } from "../report/tables/backtest.js";
import { rollingForecast, type RollingOptions } from "../risk/rolling.js";
import { checkDestinations } from "./destinations.js";
import { choiceOption, number } from "./flag-values.js";
import { benchmarkFlag, benchmarkFor, fitFlags, fitOptions, levelsFlag, sidesOf } from "./model-flags.js";
import type { FitFlags } from "./model-flags.js";
import { note, printJson, warn, writeAtomically } from "./output.js";
import { OUTPUT_GROUP, printFlags, printTables, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { DATA_FILE, loadSeries, readerFlags, seriesJson, type ReaderFlags } from "./series.js";

type WindowFlags = Partial<Pick<RollingOptions, "window" | "scheme" | "refitEvery" | "warmStart" | "levels">>;

interface Flags extends WindowFlags, FitFlags, ReaderFlags, PrintFlags, ReportFlags {
  historical?: boolean;
  sideBySide?: boolean;
  benchmark?: boolean;
  rows?: string;
}

const USUAL_WINDOW = 1000;

async function run(file: string, flags: Flags): Promise<void> {
  checkDestinations([file], [flags.rows, flags.report]);
  const series = await loadSeries(file, flags);
  const half = Math.max(Math.floor(series.returns.length / 2), FEWEST_OBSERVATIONS);
  const { window = Math.min(USUAL_WINDOW, half), scheme, refitEvery, warmStart, levels } = flags;
  const design: RollingOptions = {
    ...{ window, scheme, refitEvery, warmStart, levels },
    dates: series.dates ?? undefined,
  };
  const options = fitOptions(flags, series);
  const errors = flags.historical ? "historical" : undefined;
  const forecasts = sidesOf(options, flags.sideBySide).map((fit) =>
    rollingForecast(series.returns, { ...design, errors, fit }),
  );
  if (flags.benchmark)
    forecasts.push(rollingForecast(series.returns, { ...design, fit: benchmarkFor(options) }));
  const judged = judge(forecasts);
  warn(backtestWarnings(judged));
  if (judged.some(({ tests: { fits } }) => fits.converged + fits.boundary === 0))
    reportFailure("Every fit failed.");

  if (flags.rows !== undefined) {
    writeAtomically(flags.rows, forecastRowsCsv(judged));
    note(`Wrote the forecasts to ${flags.rows}.`);
  }
  await writeReports(forecasts, series, flags, file);
  if (flags.json) {
    const all = judged.map(({ tests, rolling }) => ({ ...rolling, ...tests }));
    const [first, second] = all;
    const benchmark = flags.benchmark && {
      benchmark: { ...all.at(-1), comparison: judged.at(-1)!.againstFirst },
    };
    const results = flags.sideBySide
      ? { unrestricted: first, targeted: second, comparison: judged[1].againstFirst }
      : first;
    return printJson({ ...results, ...benchmark, data: seriesJson(series) });
  }
  const tests = forecasts[0].levels.map((_, index) => levelTable(judged, index));
  const heading = `${forecasts[0].name}\n${designText(forecasts[0])}`;
  printTables(heading, [breachTable(judged), ...tests, ...accuracyTables(judged)], flags);
}

export const backtestCommand: Subcommand = {
  name: "backtest",
  description: "refit through history and test the forecasts of risk",
  argument: ["<file>", DATA_FILE],
  options: [
    ...[
      new Option(
        "--window <count>",
        `returns in the first fit (default: half, at most ${USUAL_WINDOW})`,
      ).argParser(number),
      choiceOption("--scheme <name>", "how the window moves", ["rolling", "expanding"]),
      new Option("--refit-every <steps>", "periods between fits (default: 1)").argParser(number),
      new Option("--no-warm-start", "start each fit afresh"),
      levelsFlag(),
      new Option("--historical", "take quantiles from each window's standardised residuals"),
      new Option("--side-by-side", "run without and with targeting, and compare by Diebold-Mariano"),
      benchmarkFlag(),
    ].map((option) => option.helpGroup("Backtest:")),
    // Rolling fits compute no standard errors.
    ...fitFlags().filter(({ long }) => long !== "--covariance"),
    ...printFlags(),
    ...reportFlags(),
    new Option("--rows <file.csv>", "write every forecast, with both its dates").helpGroup(OUTPUT_GROUP),
    ...readerFlags(),
  ],
  examples: [
    "garch backtest prices.csv --variance gjr --distribution t --benchmark --report backtest.html",
    "garch backtest prices.csv --scheme expanding --refit-every 20 --rows forecasts.csv",
    "garch backtest prices.csv --side-by-side --levels 99%,97.5%",
  ],
  action: run,
};
