import { Option, type Command } from "commander";
import { fit } from "../estimate/fit.js";
import { parse } from "../input/options.js";
import type { Series } from "../io/index.js";
import { hasRegressors, regressorsIn } from "../model/regressors.js";
import { forecastTable, ownWarnings, riskFigures, riskTable } from "../report/tables/outlook.js";
import { checkCovered, cycleOf } from "../result/calendar.js";
import type { Filtered } from "../result/filtered.js";
import { isFit } from "../result/fit.js";
import { refitsText } from "../result/interval-table.js";
import { deserialize, serialize } from "../result/saved.js";
import { estimatorName, modelTitle } from "../result/summary.js";
import { update } from "../result/update.js";
import { forecast } from "../risk/forecast.js";
import { outlookFields, type OutlookOptions } from "../risk/outlook.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "./errors.js";
import { listOf, number } from "./flag-values.js";
import { isSavedFit, readInput } from "./input.js";
import { intervalFlags } from "./interval-flags.js";
import { fitFlags, fitOptions, futureFlag, futureValues } from "./model-flags.js";
import { levelsFlag, refuseFlags, regressorColumns, USUAL_LEVELS } from "./model-flags.js";
import type { FitFlags } from "./model-flags.js";
import { note, printJson, warn, writeAtomically } from "./output.js";
import { OUTPUT_GROUP, printFlags, printTables, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { loadSeries, parseSeries, readerFlags, seriesJson, type ReaderFlags } from "./series.js";

interface Flags extends FitFlags, ReaderFlags, PrintFlags {
  horizon: number;
  levels?: number[];
  historical?: boolean;
  paths?: number;
  seed?: number;
  future?: Map<string, number[]>;
  update?: string;
  append?: number[];
  save?: string;
}

/** The result to forecast from, and the last series that was read into it. */
interface Origin {
  result: Filtered;
  series?: Series;
}

function updateFlags(): Option[] {
  return [
    new Option("--update <file>", "new prices or returns that follow the fit's last one").conflicts("append"),
    new Option("--append <returns>", "new returns, as 0.4,-1.2").argParser(listOf(number)),
  ].map((option) => option.helpGroup("Carrying a saved fit forward, without refitting:"));
}

async function fromData(bytes: Buffer, flags: Flags, command: Command): Promise<Origin> {
  refuseFlags(command, updateFlags(), "it needs a fit saved with garch fit --save");
  if (flags.intervals && flags.intervals !== "bootstrap")
    throw badFlag(
      `Only the bootstrap gives intervals for a forecast, so --intervals cannot be ${flags.intervals}.`,
    );
  const series = await parseSeries(bytes, flags);
  return { result: fit(series.returns, fitOptions(flags, series)), series };
}

async function fromSaved(bytes: Buffer, flags: Flags, command: Command): Promise<Origin> {
  const ofBootstrap = intervalFlags("bootstrap").filter(({ long }) => long !== "--interval-level");
  refuseFlags(command, [...fitFlags(), ...ofBootstrap], "a saved fit is not estimated again");
  const saved = deserialize<Filtered>(bytes.toString());
  note(`Read a saved fit of ${saved.observations} returns.`);
  const regressors = regressorsIn(Object.keys(saved.params));
  if (flags.update === undefined) {
    refuseFlags(command, readerFlags(), "with a saved fit, it applies only to the file of --update");
    if (flags.append && hasRegressors(regressors))
      throw badFlag("The model has regressors, which --append cannot give. Use --update with a file.");
    if (flags.append && saved.regressors.realized)
      throw badFlag(
        "The model needs a realized measure, which --append cannot give. Use --update with a file.",
      );
    return { result: flags.append ? update(saved, flags.append) : saved };
  }
  const { mean, variance, scale } = regressors;
  const names = { meanRegressors: mean, varianceRegressors: variance, scaleRegressors: scale };
  const series = await loadSeries(flags.update, { ...flags, ...names });
  checkCovered(scale, series.dates?.filter((_, t) => !saved.model.zeros || series.returns[t] !== 0) ?? null);
  return { result: update(saved, series.returns, regressorColumns(names, series)), series };
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const horizon = parse(outlookFields.horizon, flags.horizon, "--horizon");
  if (file === "-" && flags.update === "-") throw badFlag("Only one of the two files can be standard input.");
  checkDestinations([file, flags.update], [flags.save]);
  const bytes = await readInput(file);
  const { result, series } = await (isSavedFit(bytes) ? fromSaved : fromData)(bytes, flags, command);
  warn(result.warnings.map(({ message }) => message));
  if (isFit(result) && result.status === "failed")
    return reportFailure("The fit failed, so there is no forecast.");

  const { paths, seed, historical, intervalLevel, levels = USUAL_LEVELS } = flags;
  const future = futureValues(result, horizon, flags.future);
  const dummies = Object.entries(future(horizon).scaleRegressors ?? {}).filter(([name]) => cycleOf(name));
  const nameAt = (step: number): string =>
    dummies.flatMap(([name, x]) => (x[step] ? name : [])).join(" ") || "base";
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
  const method = historical ? "historical" : "auto";
  const optionsFor = (steps: number): OutlookOptions => ({
    method,
    paths,
    seed,
    intervalLevel,
    ...future(steps),
  });
  const ahead = forecast(result, { ...optionsFor(horizon), horizon });
  const figures = riskFigures(result, levels, horizon, optionsFor);
  const further = ownWarnings(result, [ahead, ...figures.risk, ...figures.longRun]);
  warn(further.map(({ message }) => message));
  if (flags.save !== undefined) {
    writeAtomically(flags.save, serialize(result));
    note(`Saved the fit to ${flags.save}.`);
  }

  const { model, observations } = result;
  const madeOn = series?.dates?.at(-1) ?? null;
  if (flags.json) {
    const about = { model, observations, madeOn, warnings: [...result.warnings, ...further] };
    return printJson({ ...ahead, ...figures, ...about, data: series ? seriesJson(series) : null });
  }
  const heading = `${modelTitle(result)}, by ${estimatorName(result)}\nFrom observation ${observations}`;
  printTables(
    madeOn ? `${heading}, on ${madeOn}` : heading,
    [forecastTable(ahead), riskTable(figures)],
    flags,
  );
}

export const forecastCommand: Subcommand = {
  name: "forecast",
  description: "forecast volatility, value at risk and expected shortfall",
  argument: ["<file>", "a data file, or a fit saved with garch fit --save; - is standard input"],
  options: [
    ...[
      new Option("--horizon <steps>", "periods ahead").argParser(number).default(10),
      levelsFlag(),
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
    new Option("--save <file.json>", "save the fit, with any new returns").helpGroup(OUTPUT_GROUP),
    ...readerFlags(),
  ],
  examples: [
    "garch forecast prices.csv --variance gjr --distribution t --levels 99%,97.5%",
    "garch forecast prices.csv --method robust --intervals",
    "garch forecast fit.json --horizon 20 --historical --json",
    "garch forecast fit.json --append 0.4,-1.2 --save today.json",
    "garch forecast prices.csv --variance-regressors vix --horizon 3 --future vix=18,19,21",
  ],
  action: run,
};
