// Forecasts and risk from the end of a result.
import type { Warning } from "../../input/error.js";
import { futureDummies } from "../../result/calendar.js";
import { asOptions, byEquation, type RegressorOptions } from "../../model/regressors.js";
import type { Filtered } from "../../result/filtered.js";
import type { ConfidenceInterval } from "../../result/fit.js";
import { meanOf } from "../../numeric/matrix.js";
import type { Forecast } from "../../risk/forecast.js";
import type { OutlookOptions, Provenance } from "../../risk/outlook.js";
import type { Losses } from "../../risk/losses.js";
import { longRunValueAtRisk, valueAtRisk, type Risk } from "../../risk/value-at-risk.js";
import { ABSENT, percent, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";

/** Losses at each level: over one period, over the horizon, and in the long run. */
export interface RiskFigures {
  risk: Risk[];
  longRun: ReturnType<typeof longRunValueAtRisk>[];
}

/** A future for a model's regressors: calendar dummies go on in their order, and the others stay at their means. */
export function typicalFuture(result: Filtered): (steps: number) => RegressorOptions {
  return (steps) => {
    const calendar = futureDummies(result, steps);
    const futureOf = ([name, past]: [string, Float64Array]): [string, Float64Array] => [
      name,
      Object.hasOwn(calendar, name) ? calendar[name] : new Float64Array(steps).fill(meanOf(past)),
    ];
    return asOptions(
      byEquation((equation) =>
        Object.fromEntries(Object.entries(result.regressors[equation] ?? {}).map(futureOf)),
      ),
    );
  };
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

/** The warnings of figures that are not just the result's own, each once. */
export function ownWarnings(result: Filtered, figures: readonly { warnings: Warning[] }[]): Warning[] {
  const byMessage = new Map(
    figures.flatMap(({ warnings }) => warnings.map((own) => [own.message, own] as const)),
  );
  for (const { message } of result.warnings) byMessage.delete(message);
  return [...byMessage.values()];
}

function methodText({ method, paths, seed }: Provenance): string {
  const name = method === "historical" ? "filtered historical simulation" : method;
  return paths === null ? name : `${name}, ${paths} paths, seed ${seed}`;
}

const range = ([lower, upper]: ConfidenceInterval): string =>
  `${significant(lower, 4)} to ${significant(upper, 4)}`;

export function forecastTable(forecast: Forecast): Table {
  const { mean, variance, volatility, cumulativeMean, cumulativeVariance, medianVolatility } = forecast;
  const series = [mean, variance, volatility, cumulativeMean, cumulativeVariance];
  if (medianVolatility) series.push(medianVolatility);
  const headings = ["Step", "Mean", "Variance", "Volatility", "Cumulative mean", "Cumulative variance"];
  if (medianVolatility) headings.push("Median volatility");
  const { intervals, intervalLevel } = forecast;
  if (intervals) headings.push(`Volatility, ${percent(intervalLevel!, 4)} interval`);
  return {
    title: `Forecast (${methodText(forecast)})`,
    columns: columnsOf(headings, 0),
    rows: Array.from(mean, (_, step) => [
      String(step + 1),
      ...series.map((own) => significant(own[step])),
      ...(intervals ? [range(intervals.volatility[step])] : []),
    ]),
  };
}

export function riskTable({ risk, longRun }: RiskFigures, title = "Risk, as positive losses"): Table {
  const { intervalLevel } = risk[0];
  const headings = ["Value at risk", "Expected shortfall"].flatMap((heading) =>
    intervalLevel ? [heading, `${percent(intervalLevel, 4)} interval`] : [heading],
  );
  const cells = (own: Losses & Pick<Risk, "level" | "intervals">): string[] => [
    percent(own.level),
    ...(["valueAtRisk", "expectedShortfall"] as const).flatMap((name) => [
      significant(own[name], 4),
      ...(intervalLevel ? [own.intervals ? range(own.intervals[name]) : ABSENT] : []),
    ]),
  ];
  return {
    title,
    columns: [...columnsOf(["Horizon", "Level", ...headings]), { heading: "Method", numeric: false }],
    rows: [
      ...risk.map((own) => [
        own.horizon === 1 ? "1 period" : `${own.horizon} periods`,
        ...cells(own),
        methodText(own) +
          (own.simulationError === null ? "" : `, standard error ${significant(own.simulationError, 2)}`),
      ]),
      ...longRun.map((own) => ["Long run", ...cells(own), "normal limit, per square root of time"]),
    ],
  };
}
