// Rolling forecasts of the same returns, against each other.
import * as v from "valibot";
import type { TestResult } from "../diagnostics/test-result.js";
import { GarchError } from "../input/error.js";
import { choice, fields, integer, parse, probability } from "../input/options.js";
import { meanOf } from "../numeric/matrix.js";
import { testedRows } from "./backtest.js";
import { confidenceSetPValues } from "./confidence-set.js";
import { dieboldMariano, mseLoss, qlikeLoss, usualLags } from "./forecast-loss.js";
import { gainOf } from "./losses.js";
import type { RollingForecast, RollingRow } from "./rolling.js";
import { levelSchema } from "./value-at-risk.js";

/** Two forecasts' mean losses, and the Diebold–Mariano test. A negative statistic favours the first. */
export interface LossComparison extends TestResult {
  first: number;
  second: number;
}

/** The options of `modelConfidenceSet`. */
export interface ConfidenceSetOptions {
  /** Of the variance, by default `"qlike"`; or `"quantile"`, the tick loss of the value at risk. */
  loss?: "qlike" | "mse" | "quantile";
  /** Of that value at risk. The default is the forecasts' first. */
  level?: number;
  /** The chance that the set holds the best forecasts. The default is 0.9. */
  confidence?: number;
  /** Of the bootstrap. The default is 5,000. */
  replications?: number;
  /** Of the bootstrap. The default is the root of the number of forecasts, or three horizons if that is more. */
  blockLength?: number;
}

/** The result of `modelConfidenceSet`. */
export interface ConfidenceSet extends Required<Omit<ConfidenceSetOptions, "level">> {
  level: number | null;
  forecasts: number;
  /** In the order given. A model is in the set if its p-value is at least 1 − `confidence`. */
  models: { name: string; meanLoss: number; pValue: number; included: boolean }[];
}

const VARIANCE_LOSSES = { qlike: qlikeLoss, mse: mseLoss };

const setSchema = fields({
  loss: v.optional(choice(["qlike", "mse", "quantile"]), "qlike"),
  level: v.optional(levelSchema),
  confidence: v.optional(probability, 0.9),
  replications: v.optional(integer(99, 1_000_000), 5000),
  blockLength: v.optional(integer(1)),
});

function refuse(message: string): never {
  throw new GarchError("invalid-data", message);
}

/** The rows that all of the forecasts cover. */
function commonRows(all: readonly RollingForecast[], nameOf: (i: number) => string): RollingRow[][] {
  const skipZeros = all.some((rolling) => rolling?.zeros === "skip");
  const each = all.map((rolling, i) => testedRows(rolling, nameOf(i), skipZeros));
  if (new Set(all.map(({ horizon = 1 }) => horizon)).size > 1)
    refuse("The forecasts have different horizons.");
  const count = Math.min(...each.map((rows) => rows.length));
  const common = each.map((rows) => rows.slice(-count));
  const differing = common[0].find(({ index, realised }, t) =>
    common.some((rows) => rows[t].index !== index || rows[t].realised !== realised),
  );
  return differing
    ? refuse(`The forecasts are not of the same returns: they differ at ${differing.madeFor}.`)
    : common;
}

/** All are judged against the same squared error, taken about the average of their means. */
function varianceLosses(common: RollingRow[][], loss: "qlike" | "mse"): Float64Array[] {
  const errors = common[0].map(({ realised }, t) => realised - meanOf(common.map((rows) => rows[t].mean)));
  return common.map((rows) =>
    VARIANCE_LOSSES[loss](
      errors,
      rows.map(({ variance }) => variance),
    ),
  );
}

/** (level − 1[gain < q])·(gain − q), at q = −VaR. Its mean is least for the true quantile. */
function quantileLosses(
  all: readonly RollingForecast[],
  common: RollingRow[][],
  level: number,
): Float64Array[] {
  return all.map(({ levels, side = "long" }, i) => {
    const at = levels.indexOf(level);
    if (at < 0 || side !== (all[0].side ?? "long"))
      refuse(`forecasts[${i}] has no value at risk at the level ${level}, or is for the other side.`);
    return Float64Array.from(common[i], ({ realised, valueAtRisk }) => {
      const margin = gainOf(side, realised) + valueAtRisk[at];
      return (level - Number(margin < 0)) * margin;
    });
  });
}

/** The result of `compareForecasts`: how many steps both forecasts cover, and a test for each loss. */
export type ForecastComparison = { forecasts: number; qlike: LossComparison; mse: LossComparison };

/**
 * Compares two rolling variance forecasts of the same returns by QLIKE and MSE, over the steps that both cover.
 * @example compareForecasts(unrestricted, targeted).qlike.verdict
 */
export function compareForecasts(first: RollingForecast, second: RollingForecast): ForecastComparison {
  const common = commonRows([first, second], (i) => (i === 0 ? "first" : "second"));
  const forecasts = common[0].length;
  // Bartlett's weights fall to nothing, so they must reach well beyond the overlap.
  const lags = Math.min(usualLags(forecasts) + 2 * ((first.horizon ?? 1) - 1), forecasts - 2);
  const [qlike, mse] = (["qlike", "mse"] as const).map((loss) => {
    const [a, b] = varianceLosses(common, loss);
    return { first: meanOf(a), second: meanOf(b), ...dieboldMariano(a, b, { lags }) };
  });
  return { forecasts, qlike, mse };
}

/**
 * The model confidence set of Hansen, Lunde and Nason (2011): the rolling forecasts that cannot be told apart from
 * the best. The bootstrap is seeded, so the same forecasts always give the same set.
 * @example modelConfidenceSet([garch, gjr, ewma]).models.filter(({ included }) => included)
 */
export function modelConfidenceSet(
  all: readonly RollingForecast[],
  options: ConfidenceSetOptions = {},
): ConfidenceSet {
  const { loss, confidence, replications, ...given } = parse(setSchema, options);
  if (!Array.isArray(all) || all.length < 2)
    refuse("forecasts must be a list of two or more results of rollingForecast.");
  const common = commonRows(all, (i) => `forecasts[${i}]`);
  const forecasts = common[0].length;
  const usual = Math.max(Math.round(Math.sqrt(forecasts)), 3 * (all[0].horizon ?? 1));
  const blockLength = parse(integer(1, forecasts >> 1), given.blockLength ?? usual, "options.blockLength");
  const level = loss === "quantile" ? (given.level ?? all[0].levels[0]) : null;
  const losses = loss === "quantile" ? quantileLosses(all, common, level!) : varianceLosses(common, loss);
  const models = confidenceSetPValues(losses, replications, blockLength).map((pValue, i) => ({
    name: all[i].name,
    meanLoss: meanOf(losses[i]),
    pValue,
    included: pValue >= 1 - confidence - 1e-12,
  }));
  return { loss, level, confidence, replications, blockLength, forecasts, models };
}
