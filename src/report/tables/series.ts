// Series as CSV, at full precision.
import type { Filtered } from "../../result/filtered.js";
import { fittedSeries } from "../../result/fitted-series.js";
import { gainOf } from "../../risk/losses.js";
import type { simulatePortions } from "../../simulate/simulate.js";
import type { Trial } from "../trial.js";
import { rowsToCsv } from "./formats.js";

/** A line at a time. A figure that does not exist is empty, and dates are the reader's, so no cell needs quoting. */
export function* fittedSeriesCsv(result: Filtered): Generator<string> {
  const { dates, returns, mean, volatility, standardisedResiduals, probabilities } = fittedSeries(result);
  const periods = result.source?.periodsPerYear;
  const annual = periods ? [volatility.map((own) => own * Math.sqrt(periods))] : [];
  const columns = [
    // The returns are rebuilt from the residuals, so their last digits are rounding.
    returns.map((own, t) => (Math.abs(own) < 1e-12 * volatility[t] ? 0 : Number(own.toPrecision(13)))),
    mean,
    volatility,
    ...annual,
    standardisedResiduals,
    probabilities,
  ];
  const dated = dates?.some(Boolean);
  yield `${dated ? "date" : "observation"},return,mean,volatility,${periods ? "annual_volatility," : ""}standardised_residual,probability\n`;
  for (let t = 0; t < returns.length; t++)
    yield `${dated ? (dates![t] ?? "") : t + 1},${columns.map((own) => (Number.isNaN(own[t]) ? "" : own[t])).join()}\n`;
}

/** Every forecast with both its dates. */
export function forecastRowsCsv({ judged, levels, side }: Trial): string {
  const names = [
    ...new Set(judged.flatMap(({ rolling }) => rolling!.rows.flatMap(({ params }) => Object.keys(params)))),
  ];
  const header = [
    ...["made_on", "made_for", "forecast", "refitted", "status", "realised", "mean", "variance"],
    ...levels.flatMap((level) => [`var_${level}`, `es_${level}`, `breach_${level}`]),
    ...names,
    "warnings",
  ];
  const body = judged.flatMap(({ label, rolling }) =>
    rolling!.rows.map((row) => [
      ...[row.madeOn, row.madeFor, label, row.refitted, row.status, row.realised, row.mean, row.variance],
      ...row.valueAtRisk.flatMap((limit, i) => [
        limit,
        row.expectedShortfall[i],
        Number(-gainOf(side, row.realised) > limit),
      ]),
      ...names.map((name) => row.params[name] ?? ""),
      row.warnings.join(" "),
    ]),
  );
  return `${rowsToCsv([header, ...body])}\n`;
}

/** A line at a time. */
export function* pathsCsv({
  paths,
  measured,
  portions,
}: ReturnType<typeof simulatePortions>): Generator<string> {
  yield `${paths > 1 ? "path," : ""}step,return,variance${measured ? ",realized" : ""}\n`;
  for (const { path, start, returns, conditionalVariance, realized } of portions) {
    const prefix = paths > 1 ? `${path + 1},` : "";
    for (let t = 0; t < returns.length; t++)
      yield `${prefix}${start + t + 1},${returns[t]},${conditionalVariance[t]}${measured ? `,${realized[t]}` : ""}\n`;
  }
}
