// Out-of-sample forecasts, a period at a time. A row uses only the returns before those that it is for.
import * as v from "valibot";
import { candidateName } from "../estimate/compare/candidates.js";
import { FEWEST_OBSERVATIONS, redundantRegressors } from "../estimate/fit-plan.js";
import { planFit, type FitOptions, type Plan } from "../estimate/options.js";
import { GarchError, type Warning } from "../input/error.js";
import { choice, expected, fields, flag, integer, parse } from "../input/options.js";
import { readSeries } from "../input/series.js";
import type { ByParameter } from "../input/parameter-names.js";
import { readColumnsFor } from "../model/measure.js";
import { refuseRedundancy } from "../model/regressors.js";
import { rowsOf } from "../model/rows.js";
import type { Status } from "../result/fit.js";
import type { Side } from "./losses.js";
import { MovingFit } from "./moving-fit.js";
import { outlookFields } from "./outlook.js";
import { rowForecaster } from "./rolling-risk.js";
import { levelSchema, sideSchema } from "./value-at-risk.js";

/** The options of `rollingForecast`. */
export interface RollingOptions {
  /** Observations in the first fit, and under `"rolling"` in every fit. */
  window: number;
  /** The default is `"rolling"`; an `"expanding"` window keeps its start. */
  scheme?: "rolling" | "expanding";
  /** Steps between fits; in between, the filter is carried forward. The default is 1. */
  refitEvery?: number;
  /** Starts each fit from the last one's estimates. The default is true. */
  warmStart?: boolean;
  /** Tail probabilities or confidences. The default is 0.01 and 0.05. */
  levels?: number[];
  /** `"historical"` takes the quantiles from the window's standardised residuals. That is the default for the robust estimator, and `"model"` for the others. */
  errors?: "model" | "historical";
  /** Above 1, each row is for the sum of so many returns, and its risk is simulated. The default is 1. */
  horizon?: number;
  /** For each such row. The default is 10,000, or enough for 50 in the tail. */
  paths?: number;
  /** Of those paths. The default is 0. */
  seed?: number;
  /** The default is `"long"`. */
  side?: Side;
  /** One label per return. */
  dates?: readonly string[];
  /** The options of each fit; regressors cover the whole series. `covariance` and `intervals` are not computed. */
  fit?: FitOptions;
}

/** One forecast, and what happened. */
export interface RollingRow {
  /** The index of the first return that is forecast. */
  index: number;
  /** The date of the last return used, and of the last one forecast. Without dates, their indices. */
  madeOn: string | number;
  madeFor: string | number;
  /** Because that was due, or because the filter had run away. */
  refitted: boolean;
  /** Of the latest fit. After a failed one the last good parameters stay in use, or else a constant variance. */
  status: Status;
  /** The codes of the warnings against this forecast. */
  warnings: Warning["code"][];
  params: ByParameter;
  /** Of the fit that gave `params`, on its own window. */
  logLikelihood: number;
  /** These and the rest are of the summed return. */
  mean: number;
  variance: number;
  /** One for each level. */
  valueAtRisk: number[];
  expectedShortfall: number[];
  realised: number;
  /** The forecast probability of a return at or below the realised one. */
  probability: number;
}

/** The result of `rollingForecast`. */
export interface RollingForecast {
  /** The model and the estimator, in words. */
  name: string;
  window: number;
  scheme: "rolling" | "expanding";
  refitEvery: number;
  /** Both are absent only from an earlier release's result, which is of one step and a long position. */
  horizon?: number;
  side?: Side;
  /** Tail probabilities. */
  levels: number[];
  /** Those of the levels that were given as confidences, in that form. */
  confidences?: number[];
  /** Present if the quantiles are those of the standardised residuals. */
  errors?: "historical";
  /** Present if zeros are days without a trade, which the forecasts are not for. */
  zeros?: "skip";
  rows: RollingRow[];
  /** One for each code among the rows', with how many rows have it. */
  warnings: Warning[];
}

/** A simulated value at risk has so many paths, or more where it takes those to put so many in its tail. */
const USUAL_PATHS = 10_000;
const IN_TAIL = 50;

const rollingSchema = fields({
  window: integer(FEWEST_OBSERVATIONS),
  scheme: v.optional(choice(["rolling", "expanding"]), "rolling"),
  refitEvery: v.optional(integer(1), 1),
  warmStart: v.optional(flag, true),
  levels: v.optional(v.pipe(v.array(levelSchema, expected("a list")), v.minLength(1, "is empty.")), () => [
    0.01, 0.05,
  ]),
  errors: v.optional(choice(["model", "historical"])),
  horizon: outlookFields.horizon,
  paths: outlookFields.paths,
  seed: outlookFields.seed,
  side: sideSchema,
  dates: v.optional(v.array(v.string(expected("text")), expected("a list"))),
  fit: v.optional(
    v.custom<FitOptions>(() => true),
    () => ({}),
  ),
});

/** The rows that a forecast from row t is for: fewer near the end. A day without a trade is no step. */
function rowsAhead(series: Float64Array, t: number, horizon: number, skipsZeros: boolean): number[] {
  const rows = [t];
  for (let row = t + 1; rows.length < horizon && row < series.length; row++)
    if (!skipsZeros || series[row] !== 0) rows.push(row);
  return rows;
}

function summariseWarnings(
  rows: readonly RollingRow[],
  firstMessages: Map<Warning["code"], string>,
): Warning[] {
  return [...firstMessages].map(([code, message]) => {
    const affected = rows.filter(({ warnings }) => warnings.includes(code));
    const { madeFor } = affected[0];
    // Indices count from 0, and people from 1.
    const first = typeof madeFor === "number" ? `observation ${madeFor + 1}` : madeFor;
    return {
      code,
      message: `For ${affected.length} of ${rows.length} forecasts, first for ${first}: ${message}`,
    };
  });
}

/**
 * Refits a model over a rolling or an expanding window, and forecasts the mean, variance, value at risk and
 * expected shortfall of each next return, or sum of returns. Pass the result to `backtest` or `compareForecasts`.
 * @example rollingForecast(returns, { window: 1000, refitEvery: 20, fit: { variance: "gjr", distribution: "t" } })
 */
export function rollingForecast(returns: ArrayLike<number>, options: RollingOptions): RollingForecast {
  return rollForward(returns, options, () => {});
}

/** The same, and tells after each forecast what share of them is made. */
export function rollForward(
  returns: ArrayLike<number>,
  options: RollingOptions,
  onProgress: (share: number) => void,
): RollingForecast {
  const { window, scheme, refitEvery, warmStart, levels, horizon, seed, side, dates, fit, ...given } = parse(
    rollingSchema,
    options,
  );
  const plan: Plan = { ...planFit(fit, "options.fit"), covariance: "none" };
  const errors = given.errors ?? (plan.method === "robust" ? "historical" : "model");
  const series = readSeries(returns, "returns", 0);
  const skipsZeros = plan.spec.zeros === "skip";
  const paths = given.paths ?? Math.min(Math.max(USUAL_PATHS, Math.ceil(IN_TAIL / Math.min(...levels))), 1e6);
  if (series.length <= window || rowsAhead(series, window, horizon, skipsZeros).length < horizon)
    throw new GarchError(
      "too-few-observations",
      `The window is ${window}, but there are only ${series.length} returns, which leaves ${horizon > 1 ? `fewer than the horizon of ${horizon}` : "none"} to forecast.`,
    );
  if (dates && dates.length !== series.length)
    throw new GarchError(
      "invalid-option",
      `options.dates has ${dates.length} entries, but there are ${series.length} returns.`,
    );
  const regressors = readColumnsFor(plan.spec, plan, series);
  redundantRegressors(plan, rowsOf(plan.spec, series), regressors).forEach(refuseRedundancy);
  const moving = new MovingFit(series, regressors, plan, warmStart);

  const rows: RollingRow[] = [];
  const firstMessages = new Map<Warning["code"], string>();
  const forecastAt = rowForecaster({
    levels,
    side,
    historical: errors === "historical",
    horizon,
    paths,
    seed,
  });
  for (let t = window; t < series.length; t++) {
    const ahead = rowsAhead(series, t, horizon, skipsZeros);
    if (ahead.length < horizon) break;
    const position = moving.stepTo(scheme === "rolling" ? t - window : 0, t, (t - window) % refitEvery === 0);
    const { fit: latest, refitted, status, warnings } = position;
    for (const { code, message } of warnings) if (!firstMessages.has(code)) firstMessages.set(code, message);
    const { mean, variance, losses, cdf } = forecastAt(position, t, () => moving.futureOf(position, ahead));
    // A skipped day is not tested, and a return of 0 marks it.
    const realised =
      skipsZeros && series[t] === 0 ? 0 : ahead.map((row) => series[row]).reduce((a, b) => a + b);
    const last = ahead[horizon - 1];
    rows.push({
      index: t,
      madeOn: dates?.[t - 1] ?? t - 1,
      madeFor: dates?.[last] ?? last,
      refitted,
      status,
      warnings: warnings.map(({ code }) => code),
      params: { ...latest.params },
      logLikelihood: latest.logLikelihood,
      mean,
      variance,
      valueAtRisk: losses.map(({ valueAtRisk }) => valueAtRisk),
      expectedShortfall: losses.map(({ expectedShortfall }) => expectedShortfall),
      realised,
      probability: cdf(realised),
    });
    onProgress(rows.length / (series.length - window));
  }
  const confidences = options.levels?.filter((level) => level > 0.5) ?? [];
  return {
    name: candidateName(plan),
    window,
    scheme,
    refitEvery,
    horizon,
    side,
    levels,
    ...(confidences.length > 0 && { confidences }),
    ...(errors === "historical" && { errors }),
    ...(skipsZeros && { zeros: "skip" }),
    rows,
    warnings: summariseWarnings(rows, firstMessages),
  };
}
