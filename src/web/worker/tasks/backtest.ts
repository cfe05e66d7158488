// Tests forecasts of risk out of sample, as `garch backtest` does.
import { backtestContents } from "../../../report/contents/backtest.js";
import { seriesOptions } from "../../../report/options.js";
import { forecastRowsCsv } from "../../../report/tables/series.js";
import { rollingTrial } from "../../../report/trial.js";
import { rollingRuns, type BacktestFlags } from "../../../request/backtest.js";
import { readOwnRisk, type OwnFlags } from "../../../request/own-risk.js";
import { readOptions, type ReaderFlags } from "../../../request/reading.js";
import { rollForward } from "../../../risk/rolling.js";
import { flagsOf } from "../../controls/flags.js";
import { bytesOf, call, code, source, writtenOptions } from "../script.js";
import { aboutData, type Outcome, type Work } from "../work.js";

export const PRINT_LEVELS =
  'console.table(levels, ["level", "breaches", "expectedBreaches", "trafficLight"]);';

export function backtestSeries(work: Work<"series">): Outcome {
  const { series } = work.opened;
  const runs = rollingRuns(flagsOf<BacktestFlags>(work.scene), series);
  const trial = rollingTrial(
    runs.map((options, i) =>
      rollForward(series.returns, options, (share) => work.onProgress((i + share) / runs.length)),
    ),
  );
  const [{ fit, errors, dates, ...design }] = runs;
  return {
    contents: backtestContents(trial, aboutData(work)),
    downloads: [
      {
        id: "forecasts",
        label: "Forecasts",
        ending: "forecasts.csv",
        pieces: () => [forecastRowsCsv(trial)],
      },
    ],
    command: ["backtest"],
    script: [
      `const design = ${source({ ...design, dates: dates && code("series.dates") })};`,
      `const models = ${source(runs.map((run) => ({ fit: writtenOptions(run.fit!), errors: run.errors })))};`,
      "for (const model of models) {",
      "  const { levels } = backtest(rollingForecast(series.returns, { ...design, ...model }));",
      `  ${PRINT_LEVELS}`,
      "}",
    ],
  };
}

export async function backtestOwn({ scene, data }: Work<"own">): Promise<Outcome> {
  const [file] = data.files;
  const flags = flagsOf<OwnFlags & ReaderFlags>(scene);
  const { trial, series, notes } = await readOwnRisk(file, flags);
  const { valueAtRisk: names = [], levels = [], horizon, side } = flags;
  const options = { ...readOptions(flags), regressors: names };
  const description = [series.description, ...notes].join(" ");
  return {
    contents: backtestContents(trial, {
      ...seriesOptions({ ...series, description }, data.name),
      dates: undefined,
    }),
    downloads: [],
    command: ["backtest"],
    script: [
      "// Here each row must hold an outcome and its limits, as positive losses. The command also aligns other layouts.",
      `const series = await ${call("readSeries", bytesOf(file.name), options)};`,
      `const outcomes = ${source({ realised: code("series.returns"), horizon, side })};`,
      `for (const [column, level] of ${source(names.map((name, i) => [name, levels[i]]))}) {`,
      "  const { levels } = backtest({ ...outcomes, valueAtRisk: series.regressors[column], level });",
      `  ${PRINT_LEVELS}`,
      "}",
    ],
  };
}
