// Judging rolling forecasts against what happened.
import type { TestResult } from "../diagnostics/test-result.js";
import type { Status } from "../result/fit.js";
import { GarchError, mergeWarnings, type Warning } from "../input/error.js";
import { isRecord } from "../input/options.js";
import { meanOf, sumOf } from "../numeric/matrix.js";
import { christoffersen, dynamicQuantile, kupiec } from "./coverage.js";
import { dieboldMariano, mseLoss, qlikeLoss } from "./forecast-loss.js";
import type { RollingForecast, RollingRow } from "./rolling.js";
import { shortfallTest } from "./shortfall-test.js";

/** The tests of one level of value at risk. */
export interface LevelBacktest {
  level: number;
  /** Losses beyond the value at risk, and how many a correct model would give on average. */
  breaches: number;
  expectedBreaches: number;
  kupiec: TestResult;
  christoffersen: { independence: TestResult; conditionalCoverage: TestResult };
  dynamicQuantile: TestResult;
  /** Du and Escanciano's test of expected shortfall. */
  shortfall: TestResult;
}

/** The result of `backtest`. */
export interface Backtest {
  /** Those that were tested: where zeros are skipped, the ones for days with a trade. */
  forecasts: number;
  /** How many refits ended with each status. */
  fits: Record<Status, number>;
  levels: LevelBacktest[];
  /** Mean losses of the variance forecasts: log h + ε²/h, and (ε² − h)². */
  qlike: number;
  mse: number;
  /** Those of the forecasts. */
  warnings: Warning[];
}

/** Two forecasts' mean losses, and the Diebold–Mariano test. A negative statistic favours the first. */
export interface LossComparison extends TestResult {
  first: number;
  second: number;
}

const FEWEST_FORECASTS = 20;

function rowsOf(rolling: RollingForecast, name: string, skipZeros = rolling?.zeros === "skip"): RollingRow[] {
  if (!isRecord(rolling) || !Array.isArray(rolling.rows))
    throw new GarchError("invalid-data", `${name} must be a result of rollingForecast.`);
  const rows = skipZeros ? rolling.rows.filter(({ realised }) => realised !== 0) : rolling.rows;
  if (rows.length < FEWEST_FORECASTS)
    throw new GarchError(
      "too-few-observations",
      `There are ${rows.length} forecasts, but the tests need at least ${FEWEST_FORECASTS}. Use a shorter window.`,
    );
  return rows;
}

/**
 * Tests rolling forecasts: Kupiec, Christoffersen, the dynamic quantile test and expected shortfall at each
 * level, with the mean losses of the variance.
 * @example backtest(rollingForecast(returns, { window: 1000, refitEvery: 50 })).levels[0].kupiec.verdict
 */
export function backtest(rolling: RollingForecast): Backtest {
  const rows = rowsOf(rolling, "rolling");
  const levels = rolling.levels.map((level, i): LevelBacktest => {
    const limits = rows.map(({ valueAtRisk }) => valueAtRisk[i]);
    const breaches = rows.map(({ realised }, t) => Number(-realised > limits[t]));
    return {
      level,
      breaches: sumOf(breaches),
      expectedBreaches: level * rows.length,
      kupiec: kupiec(breaches, level),
      christoffersen: christoffersen(breaches, level),
      dynamicQuantile: dynamicQuantile(breaches, limits, level),
      shortfall: shortfallTest(
        rows.map(({ probability }) => probability),
        level,
      ),
    };
  });
  const fits = { converged: 0, boundary: 0, failed: 0 };
  for (const { refitted, status } of rolling.rows) fits[status] += Number(refitted);
  const errors = rows.map(({ realised, mean }) => realised - mean);
  const variances = rows.map(({ variance }) => variance);
  return {
    forecasts: rows.length,
    fits,
    levels,
    qlike: meanOf(qlikeLoss(errors, variances)),
    mse: meanOf(mseLoss(errors, variances)),
    warnings: mergeWarnings(rolling.warnings),
  };
}

/**
 * Compares two rolling variance forecasts of the same returns by QLIKE and MSE, over the steps that both
 * cover. Both are judged against the same squared error, taken about the average of their means.
 * @example compareForecasts(unrestricted, targeted).qlike.verdict
 */
export function compareForecasts(
  first: RollingForecast,
  second: RollingForecast,
): { forecasts: number; qlike: LossComparison; mse: LossComparison } {
  const skipZeros = first?.zeros === "skip" || second?.zeros === "skip";
  const both = [rowsOf(first, "first", skipZeros), rowsOf(second, "second", skipZeros)];
  const forecasts = Math.min(...both.map((rows) => rows.length));
  const [a, b] = both.map((rows) => rows.slice(-forecasts));
  const differing = a.findIndex(
    ({ index, realised }, t) => index !== b[t].index || realised !== b[t].realised,
  );
  if (differing >= 0)
    throw new GarchError(
      "invalid-data",
      `The two forecasts are not of the same returns: they differ at ${a[differing].madeFor}.`,
    );
  const errors = a.map(({ realised, mean }, t) => realised - (mean + b[t].mean) / 2);
  const [qlike, mse] = [qlikeLoss, mseLoss].map((loss) => {
    const [lossA, lossB] = [a, b].map((rows) =>
      loss(
        errors,
        rows.map(({ variance }) => variance),
      ),
    );
    return { first: meanOf(lossA), second: meanOf(lossB), ...dieboldMariano(lossA, lossB) };
  });
  return { forecasts, qlike, mse };
}
