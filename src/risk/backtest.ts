// Judging forecasts against what happened.
import type { TestResult } from "../diagnostics/test-result.js";
import { GarchError, mergeWarnings, type Warning } from "../input/error.js";
import { isRecord } from "../input/options.js";
import { meanOf } from "../numeric/matrix.js";
import type { Status } from "../result/fit.js";
import { RETAINED } from "./coverage.js";
import { mseLoss, qlikeLoss } from "./forecast-loss.js";
import { allowingOverlap, checkForecastCount, coverageTests, type CoverageTests } from "./level-tests.js";
import { gainOf } from "./losses.js";
import { ownBacktest, type OwnBacktest, type OwnForecasts } from "./own-backtest.js";
import type { RollingForecast, RollingRow } from "./rolling.js";
import { shortfallTest } from "./shortfall-test.js";

/** The tests of one level of value at risk and expected shortfall. */
export interface LevelBacktest extends CoverageTests {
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

export function testedRows(
  rolling: RollingForecast,
  name: string,
  skipZeros = rolling?.zeros === "skip",
): RollingRow[] {
  if (!isRecord(rolling) || !Array.isArray(rolling.rows))
    throw new GarchError("invalid-data", `${name} must be a result of rollingForecast.`);
  const rows = skipZeros ? rolling.rows.filter(({ realised }) => realised !== 0) : rolling.rows;
  checkForecastCount(rows.length, rolling.horizon ?? 1, "Use a shorter window or a longer series");
  return rows;
}

/**
 * Tests forecasts of value at risk at each level: Basel's traffic light, Kupiec, Christoffersen and the dynamic
 * quantile test. Those of `rollingForecast` also get a test of expected shortfall and the mean losses of the variance.
 * @example backtest(rollingForecast(returns, { window: 1000, refitEvery: 50 })).levels[0].kupiec.verdict
 * @example backtest({ realised, valueAtRisk, level: 0.01 }).levels[0].trafficLight
 */
export function backtest(own: OwnForecasts): OwnBacktest;
export function backtest(rolling: RollingForecast): Backtest;
export function backtest(rolling: RollingForecast | OwnForecasts): Backtest | OwnBacktest {
  if (isRecord(rolling) && ("valueAtRisk" in rolling || "realised" in rolling))
    return ownBacktest(rolling as OwnForecasts);
  return rollingBacktest(rolling as RollingForecast);
}

function rollingBacktest(rolling: RollingForecast): Backtest {
  const rows = testedRows(rolling, "rolling");
  const { horizon = 1, side } = rolling;
  const uniforms = rows.map(({ probability }) => (side === "short" ? 1 - probability : probability));
  const levels = rolling.levels.map((level, i): LevelBacktest => {
    const outcomes = rows.map(({ index, madeFor, realised, valueAtRisk }) => ({
      index,
      date: madeFor,
      loss: -gainOf(side, realised),
      valueAtRisk: valueAtRisk[i],
    }));
    return {
      ...coverageTests(outcomes, level, horizon),
      shortfall: allowingOverlap(
        horizon,
        (every) => shortfallTest(every(uniforms), level, horizon > 1),
        RETAINED.shortfall,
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
