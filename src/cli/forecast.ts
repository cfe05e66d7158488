import { Option, type Command } from "commander";
import { significant } from "../display/numbers.js";
import { parse } from "../input/options.js";
import {
  briefingOf,
  USUAL_HORIZON,
  type Briefing,
  type BriefingOptions,
  type Future,
} from "../report/briefing.js";
import { forecastTable, longRunTable, predictionTable, riskTable } from "../report/tables/outlook.js";
import { cycleOf } from "../result/calendar.js";
import type { Filtered } from "../result/filtered.js";
import { isFit } from "../result/fit.js";
import { refitsText } from "../result/interval-table.js";
import { estimatorName, modelTitle, sourceText } from "../result/summary.js";
import { outlookFields } from "../risk/outlook.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "../request/errors.js";
import { amount, level, number } from "./flag-values.js";
import { isSavedFit, readInput } from "./input.js";
import { intervalFlags } from "./interval-flags.js";
import { keepFiles, keepFlags, type KeepFlags } from "./kept-files.js";
import { fitFlags, futureFlag, levelsFlag, sideFlag } from "./model-flags.js";
import { completed, futureValues } from "../request/forecast.js";
import { originOf, updateFlags, type Origin, type OriginFlags } from "./origin.js";
import { note, printJson, warn } from "./output.js";
import { printFlags, printTables, reportFailure, type PrintFlags, type Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { periodsFlag, readerFlags, seriesJson } from "./series.js";

interface Flags extends OriginFlags, Omit<BriefingOptions, "method">, PrintFlags, ReportFlags, KeepFlags {
  historical?: boolean;
  future?: Map<string, number[]>;
}

function noteAssumptions(result: Filtered, future: Future, horizon: number): void {
  const dummies = Object.entries(future(horizon).scaleRegressors ?? {}).filter(([name]) => cycleOf(name));
  const nameAt = (step: number): string =>
    dummies.flatMap(([name, x]) => (x[step] ? name : [])).join(" ") || "the one without a dummy";
  if (dummies.length > 0)
    note(
      `The next steps are taken as ${Array.from({ length: Math.min(horizon, 10) }, (_, step) => nameAt(step)).join(", ")}.`,
    );
  if (result.skipped?.length)
    note(`${result.skipped.length} zeros were skipped, so each step is a period with a trade.`);
  if (isFit(result) && result.bootstrap)
    note(
      `The intervals allow for the error of the estimates, by a bootstrap (${refitsText(result.bootstrap)}).`,
    );
}

function printBriefing(briefing: Briefing, { series }: Origin, flags: Flags): void {
  const { result, ahead, prediction, risk, longRun, madeOn, madeFor, unit, periodsPerYear, position } =
    briefing;
  const { model, observations, source } = result;
  const lastPrice = source?.lastPrice ?? null;
  if (flags.json)
    return printJson({
      ...ahead,
      ...{ risk, longRun, prediction, model, observations, madeOn, madeFor },
      ...{ unit, periodsPerYear, lastPrice, position },
      warnings: [
        ...result.warnings,
        ...briefing.warnings,
        ...(series && (flags.update ?? flags.append) ? series.warnings : []),
      ],
      data: series && !flags.append ? seriesJson(series) : null,
    });
  const heading = [
    `${modelTitle(result)}, by ${estimatorName(result)}`,
    source && sourceText(source),
    `From observation ${observations}${madeOn ? `, on ${madeOn}` : ""}${lastPrice === null ? "" : `, at a price of ${+significant(lastPrice, 8)}`}${madeFor ? ". Future dates foresee no holiday." : ""}`,
  ];
  const tables = [forecastTable, riskTable, longRunTable, predictionTable].map((tableOf) =>
    tableOf(briefing),
  );
  printTables(heading.filter(Boolean).join("\n"), tables, flags);
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const horizon = parse(outlookFields.horizon, flags.horizon, "--horizon");
  if (file === "-" && flags.update === "-") throw badFlag("Only one of the two files can be standard input.");
  const bytes = await readInput(file);
  // A saved fit may be replaced by its own update, and by nothing else.
  checkDestinations(
    [file, flags.update],
    isSavedFit(bytes) ? [flags.series, flags.report] : [flags.series, flags.report, flags.save],
  );
  checkDestinations([flags.update], [flags.save, flags.series, flags.report]);
  const origin = await originOf(bytes, flags, command);
  const [result, unit] = completed(origin.result, flags);
  // A forecast shows no intervals of parameters.
  warn(result.warnings.filter(({ code }) => code !== "doubtful-interval").map(({ message }) => message));
  if (isFit(result) && result.status === "failed")
    return reportFailure("The fit failed, so there is no forecast.");

  const future = futureValues(result, horizon, flags.future);
  noteAssumptions(result, future, horizon);
  const briefing = briefingOf(
    result,
    { ...flags, method: flags.historical ? "historical" : "auto" },
    future,
    { unit },
  );
  warn(briefing.warnings.map(({ message }) => message));
  await writeReports(
    async (options) => {
      const { morningContents } = await import("../report/contents/morning.js");
      const name = isSavedFit(bytes) ? result.source?.column : options.name;
      return morningContents(briefing, { ...options, name, dates: undefined });
    },
    origin.series,
    flags,
    file,
  );
  await keepFiles(result, flags);
  printBriefing(briefing, origin, flags);
}

export const forecastCommand: Subcommand = {
  name: "forecast",
  description: "forecast volatility, value at risk and expected shortfall",
  argument: ["<file>", "a data file, or a fit saved with garch fit --save; - is standard input"],
  options: [
    ...[
      new Option("--horizon <steps>", "periods ahead").argParser(number).default(USUAL_HORIZON),
      levelsFlag(),
      new Option("--position <amount>", "its value, for losses in money; a negative one is short").argParser(
        amount,
      ),
      sideFlag(),
      new Option("--coverage <level>", "of the intervals for returns and prices (default: 95%)").argParser(
        level,
      ),
      new Option("--historical", "filtered historical simulation: draw errors from the residuals"),
      new Option(
        "--paths <count>",
        "paths, where figures are simulated (default: 50000, and more where risk needs them)",
      ).argParser(number),
      new Option("--seed <number>", "their seed (default: 0)").argParser(number),
      futureFlag(),
    ].map((option) => option.helpGroup("Forecast:")),
    ...updateFlags(),
    ...fitFlags(),
    ...intervalFlags("bootstrap"),
    ...printFlags(),
    ...reportFlags("a one-page morning report"),
    ...keepFlags("save the fit with any new returns; it may replace the one that was read"),
    periodsFlag(),
    ...readerFlags(),
  ],
  examples: [
    "garch forecast prices.csv --variance gjr --distribution t --levels 99%,97.5% --position 1e6",
    "garch forecast fit.json --update prices.csv --save fit.json --report morning.html",
    "garch forecast fit.json --append 101.2 --kind prices --dates 2024-01-05 --save fit.json",
    "garch forecast fit.json --horizon 20 --historical --json",
    "garch forecast prices.csv --method robust --intervals",
    "garch forecast prices.csv --variance-regressors vix --horizon 3 --future vix=18,19,21",
  ],
  action: run,
};
