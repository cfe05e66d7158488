// The tests of one series of value at risk against what happened.
import { SIGNIFICANCE, type TestResult } from "../diagnostics/test-result.js";
import { GarchError } from "../input/error.js";
import { sumOf } from "../numeric/matrix.js";
import { betainc } from "../numeric/special.js";
import { christoffersen, dynamicQuantile, kupiec, RETAINED } from "./coverage.js";

/** Basel's zones: yellow from a cumulative binomial probability of 95%, and red from 99.99%. */
export type TrafficLight = "green" | "yellow" | "red";

/** A loss beyond the value at risk. */
export interface Breach {
  /** That of its row, or its place in your own series. */
  index: number;
  /** The last period of the loss. Without dates, its index. */
  date: string | number;
  loss: number;
  valueAtRisk: number;
}

/** The tests of one level of value at risk. */
export interface CoverageTests {
  level: number;
  /** Losses beyond the value at risk, and how many a correct model would give on average. */
  breaches: number;
  expectedBreaches: number;
  /** Of all the forecasts. */
  trafficLight: TrafficLight;
  /** The same for the last 250, which is the year that supervisors count. */
  lastYear: { forecasts: number; breaches: number; trafficLight: TrafficLight };
  /** Every breach, in order of time. */
  exceptions: Breach[];
  kupiec: TestResult;
  christoffersen: { independence: TestResult; conditionalCoverage: TestResult };
  dynamicQuantile: TestResult;
}

export const BASEL_YEAR = 250;
const FEWEST_FORECASTS = 20;
/** Of each series that does not overlap. */
const FEWEST_APART = 10;

export function checkForecastCount(count: number, horizon: number, remedy: string): void {
  const fewest = Math.max(FEWEST_FORECASTS, FEWEST_APART * horizon);
  if (count < fewest)
    throw new GarchError(
      "too-few-observations",
      `There are ${count} forecasts, but the tests need at least ${fewest}. ${remedy}.`,
    );
}

/**
 * Breaches of overlapping forecasts come in clusters, which multiplies the variance of their count by about
 * (horizon + 1)/2. Both counts are divided by that, and the binomial is taken between whole numbers.
 */
export function trafficLight(breaches: number, forecasts: number, level: number, horizon = 1): TrafficLight {
  if (breaches === 0) return "green";
  const [steps, n] = [breaches + 1, forecasts].map((count) => (2 * count) / (horizon + 1));
  const below = steps > n ? 1 : betainc(level, steps, n - steps + 1, "upper");
  return below >= 0.9999 ? "red" : below >= 0.95 ? "yellow" : "green";
}

/**
 * Forecasts of h steps overlap, but every h-th of them does not. So a test is run on each of those h series, and their
 * p-values are joined by Simes's rule: the least of h·p/rank. The statistic is that of the series that decides.
 */
export function allowingOverlap(
  horizon: number,
  test: (every: (series: readonly number[]) => number[]) => TestResult,
  retained: string,
): TestResult {
  if (horizon === 1) return test((series) => [...series]);
  const results = Array.from({ length: horizon }, (_, first) =>
    test((series) => series.filter((_, t) => t % horizon === first)),
  ).sort((a, b) => a.pValue - b.pValue);
  const joined = results
    .map((own, rank) => ({ ...own, pValue: (horizon * own.pValue) / (rank + 1) }))
    .reduce((least, own) => (own.pValue < least.pValue ? own : least));
  return joined.pValue < SIGNIFICANCE ? joined : { ...joined, verdict: retained };
}

/** `rows` holds every forecast, breached or not. */
export function coverageTests(rows: readonly Breach[], level: number, horizon: number): CoverageTests {
  const limits = rows.map(({ valueAtRisk }) => valueAtRisk);
  const hits = rows.map(({ loss, valueAtRisk }) => Number(loss > valueAtRisk));
  const count = (own: number[]): CoverageTests["lastYear"] => ({
    forecasts: own.length,
    breaches: sumOf(own),
    trafficLight: trafficLight(sumOf(own), own.length, level, horizon),
  });
  const all = count(hits);
  const markov = (name: "independence" | "conditionalCoverage"): TestResult =>
    allowingOverlap(horizon, (every) => christoffersen(every(hits), level)[name], RETAINED[name]);
  return {
    level,
    breaches: all.breaches,
    expectedBreaches: level * rows.length,
    trafficLight: all.trafficLight,
    lastYear: count(hits.slice(-BASEL_YEAR)),
    exceptions: rows.filter((_, t) => hits[t]),
    kupiec: allowingOverlap(horizon, (every) => kupiec(every(hits), level), RETAINED.rate),
    christoffersen: {
      independence: markov("independence"),
      conditionalCoverage: markov("conditionalCoverage"),
    },
    dynamicQuantile: allowingOverlap(
      horizon,
      (every) => dynamicQuantile(every(hits), every(limits), level),
      RETAINED.prediction,
    ),
  };
}
