// Out-of-sample forecasts, one step at a time. A row uses only the returns before the one that it is for.
import * as v from "valibot";
import { candidateName } from "../estimate/compare/candidates.js";
import { FEWEST_OBSERVATIONS, redundantRegressors } from "../estimate/fit-plan.js";
import { planFit, type FitOptions, type Plan } from "../estimate/options.js";
import { GarchError, type Warning } from "../input/error.js";
import { choice, expected, fields, flag, integer, parse } from "../input/options.js";
import type { Params } from "../input/parameters.js";
import { readSeries } from "../input/series.js";
import { readColumnsFor } from "../model/measure.js";
import { refuseRedundancy } from "../model/regressors.js";
import { rowsOf } from "../model/rows.js";
import { lawOf } from "../model/terms.js";
import { meanOf } from "../numeric/matrix.js";
import type { Fit, Status } from "../result/fit.js";
import { historicalErrors } from "../simulate/resample.js";
import { lawLosses, sampleLosses, scaleLosses, type Losses } from "./losses.js";
import { MovingFit, type Position } from "./moving-fit.js";
import { levelSchema } from "./value-at-risk.js";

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
  /** One label per return. */
  dates?: readonly string[];
  /** The options of each fit; regressors cover the whole series. `covariance` and `intervals` are not computed. */
  fit?: FitOptions;
}

/** One forecast, and what happened. */
export interface RollingRow {
  /** The index of the return that is forecast. */
  index: number;
  /** The date of the last return used, and of the one forecast. Without dates, their indices. */
  madeOn: string | number;
  madeFor: string | number;
  /** Because that was due, or because the filter had run away. */
  refitted: boolean;
  /** Of the latest fit. After a failed one the last good parameters stay in use, or else a constant variance. */
  status: Status;
  /** The codes of the warnings against this forecast. */
  warnings: string[];
  params: Params;
  /** Of the fit that gave `params`, on its own window. */
  logLikelihood: number;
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
  levels: number[];
  /** Present if the quantiles are those of the standardised residuals. */
  errors?: "historical";
  /** Present if zeros are days without a trade, which the forecasts are not for. */
  zeros?: "skip";
  rows: RollingRow[];
  /** One for each code among the rows', with how many rows have it. */
  warnings: Warning[];
}

const rollingSchema = fields({
  window: integer(FEWEST_OBSERVATIONS),
  scheme: v.optional(choice(["rolling", "expanding"]), "rolling"),
  refitEvery: v.optional(integer(1), 1),
  warmStart: v.optional(flag, true),
  levels: v.optional(v.pipe(v.array(levelSchema, expected("a list")), v.minLength(1, "is empty.")), () => [
    0.01, 0.05,
  ]),
  errors: v.optional(choice(["model", "historical"])),
  dates: v.optional(v.array(v.string(expected("text")), expected("a list"))),
  fit: v.optional(
    v.custom<FitOptions>(() => true),
    () => ({}),
  ),
});

/** What a fit says about the errors: their losses by level, and their distribution function. */
interface Tails {
  fit: Fit;
  losses: Losses[];
  cdf(z: number): number;
}

function tailsOf({ fit, model }: Position, levels: readonly number[], errors: "model" | "historical"): Tails {
  if (errors === "model") {
    const law = lawOf(model);
    return { fit, losses: levels.map((level) => lawLosses(law, level)), cdf: (z) => Math.min(law.cdf(z), 1) };
  }
  const past = historicalErrors(fit);
  return {
    fit,
    losses: levels.map((level) => sampleLosses(past, level)),
    cdf: (z) => meanOf(past.map((value) => Number(value <= z))),
  };
}

function summariseWarnings(rows: readonly RollingRow[], firstMessages: Map<string, string>): Warning[] {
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
 * Refits a model over a rolling or an expanding window, and forecasts each next return's mean, variance,
 * value at risk and expected shortfall. Pass the result to `backtest` or `compareForecasts`.
 * @example rollingForecast(returns, { window: 1000, refitEvery: 20, fit: { variance: "gjr", distribution: "t" } })
 */
export function rollingForecast(returns: ArrayLike<number>, options: RollingOptions): RollingForecast {
  const { window, scheme, refitEvery, warmStart, levels, dates, fit, ...given } = parse(
    rollingSchema,
    options,
  );
  const plan: Plan = { ...planFit(fit, "options.fit"), covariance: "none" };
  const errors = given.errors ?? (plan.method === "robust" ? "historical" : "model");
  const series = readSeries(returns, "returns", 0);
  if (series.length <= window)
    throw new GarchError(
      "too-few-observations",
      `The window is ${window}, but there are only ${series.length} returns, which leaves none to forecast.`,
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
  const firstMessages = new Map<string, string>();
  let tails: Tails | undefined;
  for (let t = window; t < series.length; t++) {
    const position = moving.stepTo(scheme === "rolling" ? t - window : 0, t, (t - window) % refitEvery === 0);
    const { fit: latest, refitted, status, warnings, mean, variance } = position;
    for (const { code, message } of warnings) if (!firstMessages.has(code)) firstMessages.set(code, message);
    const { params, logLikelihood } = latest;
    if (tails?.fit !== latest) tails = tailsOf(position, levels, errors);
    const losses = tails.losses.map((ofErrors) => scaleLosses(ofErrors, mean, variance));
    rows.push({
      index: t,
      madeOn: dates?.[t - 1] ?? t - 1,
      madeFor: dates?.[t] ?? t,
      refitted,
      status,
      warnings: warnings.map(({ code }) => code),
      params: { ...params },
      logLikelihood,
      mean,
      variance,
      valueAtRisk: losses.map(({ valueAtRisk }) => valueAtRisk),
      expectedShortfall: losses.map(({ expectedShortfall }) => expectedShortfall),
      realised: series[t],
      probability: tails.cdf((series[t] - mean) / Math.sqrt(variance)),
    });
  }
  const zeros = plan.spec.zeros === "skip" ? { zeros: plan.spec.zeros } : {};
  const source = errors === "historical" ? { errors } : {};
  const warnings = summariseWarnings(rows, firstMessages);
  return {
    name: candidateName(plan),
    window,
    scheme,
    refitEvery,
    levels,
    ...source,
    ...zeros,
    rows,
    warnings,
  };
}
