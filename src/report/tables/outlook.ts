// Forecasts and risk from the end of a result.
import type { Columns, RegressorOptions } from "../../model/regressors.js";
import type { Filtered } from "../../model/result.js";
import type { Forecast } from "../../risk/forecast.js";
import type { OutlookOptions, Provenance } from "../../risk/outlook.js";
import { longRunValueAtRisk, valueAtRisk, type Losses, type Risk } from "../../risk/value-at-risk.js";
import { percent, significant } from "../../table/format.js";
import { columnsOf, type Table } from "../../table/table.js";

/** Losses at each level: over one period, over the horizon, and in the long run. */
export interface RiskFigures {
  risk: Risk[];
  longRun: (Losses & { level: number })[];
}

/** Future values for each regressor of a model, from its name and its past. */
export function futureRegressors(
  { regressors }: Pick<Filtered, "regressors">,
  valuesOf: (name: string, past: Float64Array) => ArrayLike<number>,
): RegressorOptions {
  const future = (columns: Record<string, Float64Array>): Columns =>
    Object.fromEntries(Object.entries(columns).map(([name, past]) => [name, valuesOf(name, past)]));
  return { meanRegressors: future(regressors.mean), varianceRegressors: future(regressors.variance) };
}

export function riskFigures(
  result: Filtered,
  levels: readonly number[],
  horizon: number,
  optionsFor: (steps: number) => OutlookOptions,
): RiskFigures {
  return {
    risk: [...new Set([1, horizon])].flatMap((steps) =>
      levels.map((level) => valueAtRisk(result, { ...optionsFor(steps), horizon: steps, level })),
    ),
    longRun: levels.map((level) => longRunValueAtRisk(result, { level })),
  };
}

function methodText({ method, paths, seed }: Provenance): string {
  const name = method === "historical" ? "filtered historical simulation" : method;
  return paths === null ? name : `${name}, ${paths} paths, seed ${seed}`;
}

export function forecastTable(forecast: Forecast): Table {
  const { mean, variance, volatility, cumulativeMean, cumulativeVariance } = forecast;
  const series = [mean, variance, volatility, cumulativeMean, cumulativeVariance];
  return {
    title: `Forecast (${methodText(forecast)})`,
    columns: columnsOf(
      ["Step", "Mean", "Variance", "Volatility", "Cumulative mean", "Cumulative variance"],
      0,
    ),
    rows: Array.from(mean, (_, step) => [String(step + 1), ...series.map((own) => significant(own[step]))]),
  };
}

export function riskTable({ risk, longRun }: RiskFigures, title = "Risk, as positive losses"): Table {
  const cells = ({ level, valueAtRisk, expectedShortfall }: Losses & { level: number }): string[] => [
    percent(level),
    significant(valueAtRisk, 4),
    significant(expectedShortfall, 4),
  ];
  return {
    title,
    columns: [
      ...columnsOf(["Horizon", "Level", "Value at risk", "Expected shortfall"]),
      { heading: "Method", numeric: false },
    ],
    rows: [
      ...risk.map((own) => [
        own.horizon === 1 ? "1 period" : `${own.horizon} periods`,
        ...cells(own),
        methodText(own),
      ]),
      ...longRun.map((own) => ["Long run", ...cells(own), "normal limit, per square root of time"]),
    ],
  };
}
