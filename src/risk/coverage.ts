// Backtests of value at risk. `breaches` is 1 where the loss exceeded the forecast and 0 elsewhere, and
// `level` is the tail probability, such as 0.01.
import { checkAligned, checkEach, type Requirement } from "../input/requirements.js";
import { mean, rescale } from "../numeric/sample-moments.js";
import { lagCrossProducts, regress } from "../diagnostics/regression.js";
import { simulatedPValue } from "../diagnostics/monte-carlo.js";
import { testResult, type LaggedTestResult, type TestResult } from "../diagnostics/test-result.js";
import { parse, probability } from "../input/options.js";
import { readSeries } from "../input/series.js";
import { sumOf } from "../numeric/matrix.js";
import { chiSquaredTail } from "../numeric/tail-probability.js";
import { fixedUniforms } from "../numeric/uniform.js";
import { dependenceRatio, dependenceTail, jointTail, rateRatio, rateTail } from "./breach-counts.js";
import type { Transitions } from "./breach-counts.js";
import { quantileStatistic } from "./quantile-statistic.js";

export interface Christoffersen {
  /** A breach is no more or less likely straight after another. */
  independence: TestResult;
  /** Independence and the right rate together. */
  conditionalCoverage: TestResult;
}

/** What each test says when it does not reject. */
export const RETAINED = {
  rate: "The number of breaches is consistent with the level.",
  independence: "No evidence that breaches cluster.",
  conditionalCoverage: "Breaches are consistent with the level and with independence.",
  prediction: "No evidence that breaches can be predicted.",
  shortfall: "Losses in the tail are consistent with the expected shortfall.",
};

const ZERO_OR_ONE: Requirement = { what: "0 or 1", holds: (value) => value === 0 || value === 1 };
const DYNAMIC_QUANTILE_LAGS = 4;
const [FEWEST_SIMULATIONS, MOST_SIMULATIONS] = [199, 1999];
/** The breaches to simulate in all, which bounds the time taken. */
const MOST_WORK = 125_000;
const MANY_PAIRS = 20;

function checkBreaches(breaches: ArrayLike<number>, level: number, minimum: number): void {
  checkEach(breaches, "breaches", minimum, ZERO_OR_ONE);
  parse(probability, level, "level");
}

/** Tests of dependence rest on pairs of neighbouring breaches, and are chi-squared once many are expected. */
function expectsManyPairs(length: number, rate: number): boolean {
  return length * Math.min(rate, 1 - rate) ** 2 >= MANY_PAIRS;
}

/** The times of independent breaches. The waits between them are geometric. */
export function drawBreaches(length: number, level: number, uniform: () => number): number[] {
  const logQuiet = Math.log1p(-level);
  const times: number[] = [];
  for (let t = -1; (t += 1 + Math.floor(Math.log(uniform()) / logQuiet)) < length;) times.push(t);
  return times;
}

function simulatedQuantileTail(
  hits: Float64Array,
  forecasts: Float64Array,
  lags: number,
  level: number,
): number {
  const statisticOf = quantileStatistic(forecasts, lags, level);
  const times: number[] = [];
  hits.forEach((hit, t) => hit === 1 && times.push(t));
  const uniform = fixedUniforms();
  const affordable = Math.floor(MOST_WORK / (level * hits.length));
  const simulations = Math.max(FEWEST_SIMULATIONS, Math.min(MOST_SIMULATIONS, affordable));
  return simulatedPValue(statisticOf(times), simulations, () =>
    statisticOf(drawBreaches(hits.length, level, uniform)),
  );
}

/**
 * Kupiec's likelihood ratio test that breaches occur at the rate `level`, with the exact binomial p-value.
 * @example kupiec(breaches, 0.01).verdict
 */
export function kupiec(breaches: ArrayLike<number>, level: number): TestResult {
  checkBreaches(breaches, level, 1);
  const { length } = breaches;
  const hits = sumOf(breaches);
  const [amount, effect] = hits > level * length ? ["many", "low"] : ["few", "high"];
  const statistic = rateRatio(length - hits, hits, level);
  const result = testResult(statistic, rateTail(statistic, length, level), {
    rejected: `There are too ${amount} breaches: the value at risk is too ${effect}.`,
    retained: RETAINED.rate,
  });
  return { ...result, degreesOfFreedom: 1 };
}

/**
 * Christoffersen's tests against a first-order Markov chain. The conditional coverage statistic is the
 * sum of Kupiec's and the independence statistic. The p-values are exact (for independence, given the
 * number of breaches) until chi-squared is accurate.
 * @example christoffersen(breaches, 0.01).conditionalCoverage.pValue
 */
export function christoffersen(breaches: ArrayLike<number>, level: number): Christoffersen {
  checkBreaches(breaches, level, 2);
  const { length } = breaches;
  const hits = sumOf(breaches);
  const transitions: Transitions = [0, 0, 0, 0];
  for (let t = 1; t < length; t++) transitions[2 * breaches[t - 1] + breaches[t]]++;
  const dependence = dependenceRatio(transitions);
  const joint = dependence + rateRatio(length - hits, hits, level);
  const independence = testResult(
    dependence,
    expectsManyPairs(length, hits / length)
      ? chiSquaredTail(dependence, 1)
      : dependenceTail(dependence, length, hits),
    {
      rejected: "The chance of a breach depends on whether one has just occurred.",
      retained: RETAINED.independence,
    },
  );
  const conditionalCoverage = testResult(
    joint,
    expectsManyPairs(length, level) ? chiSquaredTail(joint, 2) : jointTail(joint, length, level),
    {
      rejected: "Breaches come at the wrong rate or depend on each other.",
      retained: RETAINED.conditionalCoverage,
    },
  );
  return {
    independence: { ...independence, degreesOfFreedom: 1 },
    conditionalCoverage: { ...conditionalCoverage, degreesOfFreedom: 2 },
  };
}

/**
 * Engle and Manganelli's dynamic quantile test: regresses breach − level on a constant, four lags (fewer
 * below 15 observations) and the value at risk, and tests that every coefficient is zero. A regressor
 * that never varies is dropped, with its degree of freedom. Until chi-squared is accurate, the p-value
 * comes from simulating independent breaches against the same forecasts.
 * @example dynamicQuantile(breaches, valueAtRisk, 0.01).verdict
 */
export function dynamicQuantile(
  breaches: ArrayLike<number>,
  valueAtRisk: ArrayLike<number>,
  level: number,
): LaggedTestResult {
  checkBreaches(breaches, level, 2);
  const forecasts = rescale(readSeries(valueAtRisk, "valueAtRisk", 2));
  checkAligned({ breaches, valueAtRisk });
  const hits = new Float64Array(breaches);
  const lags = Math.min(DYNAMIC_QUANTILE_LAGS, Math.max(0, Math.floor(hits.length / 3) - 1));
  const rows = hits.length - lags;
  const { explained, rank } = regress(lagCrossProducts(hits, lags, [forecasts.subarray(lags)]), rows);
  // The fitted values' sum of squares: the part of their mean, and the part about it.
  const fitted = rows * (mean(hits.subarray(lags)) - level) ** 2 + explained;
  const statistic = fitted / (level * (1 - level));
  const pValue = expectsManyPairs(hits.length, level)
    ? chiSquaredTail(statistic, rank + 1)
    : simulatedQuantileTail(hits, forecasts, lags, level);
  const result = testResult(statistic, pValue, {
    rejected: "Breaches come at the wrong rate or can be predicted.",
    retained: RETAINED.prediction,
  });
  return { ...result, degreesOfFreedom: rank + 1, lags };
}
