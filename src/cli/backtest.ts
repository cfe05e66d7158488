import { Option, type Command } from "commander";
import type { Series } from "../io/index.js";
import {
  accuracyTables,
  backtestWarnings,
  breachTable,
  exceptionTables,
  levelTable,
} from "../report/tables/backtest.js";
import { forecastRowsCsv } from "../report/tables/series.js";
import type { Contents } from "../report/contents/contents.js";
import type { ReportOptions } from "../report/options.js";
import { rollingTrial, type Trial } from "../report/trial.js";
import { backtestVerdict, everyFitFailed } from "../report/verdicts.js";
import { rollingRuns, USUAL_WINDOW, type BacktestFlags } from "../request/backtest.js";
import { readOwnRisk, type OwnFlags } from "../request/own-risk.js";
import { readInput } from "./input.js";
import { rollingForecast } from "../risk/rolling.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "../request/errors.js";
import { choiceOption, number } from "./flag-values.js";
import { listOf } from "../request/values.js";
import { benchmarkFlag, levelsFlag, refuseFlags } from "./model-flags.js";
import { settingFlags, sideFlag } from "./model-flags.js";
import { hasLists } from "../request/lists.js";
import { listFlags } from "./model-lists.js";
import { note, printJson, warn } from "./output.js";
import { writeAtomically } from "./draft.js";
import { OUTPUT_GROUP, printFlags, printTables, printThenWrite, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { announce, checkIsData, DATA_FILE, loadSeries, readerFlags, seriesJson } from "./series.js";
import { type ReaderFlags } from "../request/reading.js";

interface Flags extends BacktestFlags, OwnFlags, ReaderFlags, PrintFlags, ReportFlags {
  rows?: string;
}

/** A terminal gets so many of the breaches at the highest confidence. */
const MOST_LISTED = 25;

/** The flags that only forecasts of our own have. */
function rollingFlags(): Option[] {
  return [
    ...[
      new Option(
        "--window <count>",
        `returns in the first fit (default: half, at most ${USUAL_WINDOW})`,
      ).argParser(number),
      choiceOption("--scheme <name>", "how the window moves", ["rolling", "expanding"]),
      new Option("--refit-every <steps>", "periods between fits (default: 1)").argParser(number),
      new Option("--no-warm-start", "start each fit afresh"),
      new Option("--historical", "take quantiles from each window's standardised residuals"),
      new Option("--paths <count>", "paths of each forecast of several periods (default: 10000)").argParser(
        number,
      ),
      new Option("--seed <number>", "their seed (default: 0)").argParser(number),
      new Option("--side-by-side", "run without and with targeting, and compare by Diebold-Mariano"),
      benchmarkFlag(),
    ].map((option) => option.helpGroup("Backtest:")),
    ...listFlags("yes", false),
    // Rolling fits compute no standard errors.
    ...settingFlags().filter(({ long }) => long !== "--covariance"),
    new Option("--rows <file.csv>", "write every forecast, with both its dates").helpGroup(OUTPUT_GROUP),
  ];
}

async function modelTrial(file: string, flags: Flags): Promise<{ trial: Trial; series: Series }> {
  if (flags.madeOnRow) throw badFlag("--made-on-row needs --value-at-risk.");
  if (flags.sideBySide && (flags.targeting?.length ?? 0) > 1)
    throw badFlag("--side-by-side is a list of --targeting already. Give one of them.");
  const series = await loadSeries(file, flags);
  const runs = rollingRuns(flags, series);
  return { trial: rollingTrial(runs.map((options) => rollingForecast(series.returns, options))), series };
}

async function ownRiskTrial(file: string, flags: Flags): Promise<{ trial: Trial; series: Series }> {
  const { trial, series, notes } = await readOwnRisk(checkIsData(await readInput(file)), flags);
  announce(series);
  for (const own of notes) note(own);
  return { trial, series };
}

/** One model's figures stand at the top, a pair's under their names, and those of lists under `models`. */
function resultsJson({ judged, confidenceSets }: Trial, flags: Flags): object {
  const all = judged.map(({ tests, rolling }) => ({ ...rolling, ...tests }));
  const sets = confidenceSets.length > 0 && { confidenceSets };
  if (hasLists(flags))
    return { models: all.map((own, i) => ({ ...own, comparison: judged[i].againstFirst })), ...sets };
  const [first, second] = all;
  return {
    ...(flags.sideBySide
      ? { unrestricted: first, targeted: second, comparison: judged[1].againstFirst }
      : first),
    ...(flags.benchmark && { benchmark: { ...all.at(-1), comparison: judged.at(-1)!.againstFirst } }),
    ...sets,
  };
}

function printTrial(trial: Trial, series: Series, flags: Flags): void {
  const verdict = backtestVerdict(trial).text;
  if (flags.json) return printJson({ ...resultsJson(trial, flags), verdict, data: seriesJson(series) });
  const { name, design, levels } = trial;
  const tables = [
    breachTable(trial),
    ...levels.map((_, index) => levelTable(trial, index)),
    ...accuracyTables(trial),
    ...exceptionTables(
      trial,
      levels.indexOf(Math.min(...levels)),
      series.unit,
      MOST_LISTED,
      trial.judged.length > 2,
    ),
  ];
  printTables(`${name}\n${design}\n\n${verdict}`, tables, flags);
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  checkDestinations([file], [flags.rows, flags.report]);
  if (flags.valueAtRisk) refuseFlags(command, rollingFlags(), "with --value-at-risk no model is fitted");
  const { trial, series } = await (flags.valueAtRisk ? ownRiskTrial : modelTrial)(file, flags);
  warn(backtestWarnings(trial));
  if (trial.judged.some(everyFitFailed)) reportFailure("Every fit failed.");

  const { rows } = flags;
  const contentsFor = async (options: ReportOptions): Promise<Contents> =>
    (await import("../report/contents/backtest.js")).backtestContents(trial, options);
  await printThenWrite(
    () => printTrial(trial, series, flags),
    () => {
      if (rows === undefined) return;
      writeAtomically(rows, forecastRowsCsv(trial));
      note(`Wrote the forecasts to ${rows}.`);
    },
    () => writeReports(contentsFor, series, flags, file),
  );
}

export const backtestCommand: Subcommand = {
  name: "backtest",
  description: "refit through history and test the forecasts of risk",
  argument: ["<file>", DATA_FILE],
  options: [
    ...[
      levelsFlag(),
      new Option("--horizon <steps>", "periods that each forecast covers (default: 1)").argParser(number),
      sideFlag(),
    ].map((option) => option.helpGroup("Backtest:")),
    ...rollingFlags(),
    ...[
      new Option(
        "--value-at-risk <columns>",
        "test these columns of the file, one for each of --levels",
      ).argParser(listOf(String)),
      new Option("--made-on-row", "each stands on the row where it was made, not on that of its outcome"),
    ].map((option) => option.helpGroup("Your own forecasts, in place of a model's:")),
    ...printFlags(),
    ...reportFlags(),
    ...readerFlags(),
  ],
  examples: [
    "garch backtest prices.csv --variance gjr --distribution t --benchmark --report backtest.html",
    "garch backtest prices.csv --scheme expanding --refit-every 20 --rows forecasts.csv",
    "garch backtest prices.csv --variance garch,gjr --distribution normal,t --horizon 10 --levels 99%",
    "garch backtest book.csv --column PnL --value-at-risk VaR --levels 99%",
  ],
  action: run,
};
