// Backtests of value at risk. `breaches` is 1 where the loss exceeded the forecast and 0 elsewhere, and
// `level` is the tail probability, such as 0.01.
import { checkAligned, checkEach, type Requirement } from "../input/requirements.js";
import { mean, rescale } from "../numeric/sample-moments.js";
import { lagCrossProducts, regress } from "../diagnostics/regression.js";
import { chiSquaredResult, type LaggedTestResult, type TestResult } from "../diagnostics/test-result.js";
import { parse, probability } from "../input/options.js";
import { readSeries } from "../input/series.js";

export interface Christoffersen {
  /** A breach is no more or less likely straight after another. */
  independence: TestResult;
  /** Independence and the right rate together. */
  conditionalCoverage: TestResult;
}

const ZERO_OR_ONE: Requirement = { what: "0 or 1", holds: (value) => value === 0 || value === 1 };
const DYNAMIC_QUANTILE_LAGS = 4;

function checkBreaches(breaches: ArrayLike<number>, level: number, minimum: number): void {
  checkEach(breaches, "breaches", minimum, ZERO_OR_ONE);
  parse(probability, level, "level");
}

/** Twice the log likelihood ratio of the observed rate of `hits` against `rate`, with 0·log 0 = 0. */
function likelihoodRatio(misses: number, hits: number, rate: number): number {
  const term = (count: number, chance: number): number =>
    count === 0 ? 0 : count * Math.log(count / (misses + hits) / chance);
  return Math.max(0, 2 * (term(hits, rate) + term(misses, 1 - rate)));
}

/**
 * Kupiec's likelihood ratio test that breaches occur at the rate `level`.
 * @example kupiec(breaches, 0.01).verdict
 */
export function kupiec(breaches: ArrayLike<number>, level: number): TestResult {
  checkBreaches(breaches, level, 1);
  let hits = 0;
  for (let t = 0; t < breaches.length; t++) hits += breaches[t];
  const [amount, effect] = hits > level * breaches.length ? ["many", "low"] : ["few", "high"];
  return chiSquaredResult(likelihoodRatio(breaches.length - hits, hits, level), 1, {
    rejected: `There are too ${amount} breaches: the value at risk is too ${effect}.`,
    retained: "The number of breaches is consistent with the level.",
  });
}

/**
 * Christoffersen's tests against a first-order Markov chain. The conditional coverage statistic is the
 * sum of Kupiec's and the independence statistic.
 * @example christoffersen(breaches, 0.01).conditionalCoverage.pValue
 */
export function christoffersen(breaches: ArrayLike<number>, level: number): Christoffersen {
  checkBreaches(breaches, level, 2);
  const transitions = [0, 0, 0, 0];
  for (let t = 1; t < breaches.length; t++) transitions[2 * breaches[t - 1] + breaches[t]]++;
  const [n00, n01, n10, n11] = transitions;
  const rate = (n01 + n11) / (breaches.length - 1);
  const dependence = likelihoodRatio(n00, n01, rate) + likelihoodRatio(n10, n11, rate);
  return {
    independence: chiSquaredResult(dependence, 1, {
      rejected: "The chance of a breach depends on whether one has just occurred.",
      retained: "No evidence that breaches cluster.",
    }),
    conditionalCoverage: chiSquaredResult(dependence + kupiec(breaches, level).statistic, 2, {
      rejected: "Breaches come at the wrong rate or depend on each other.",
      retained: "Breaches are consistent with the level and with independence.",
    }),
  };
}

/**
 * Engle and Manganelli's dynamic quantile test: regresses breach − level on a constant, four lags (fewer
 * below 15 observations) and the value at risk, and tests that every coefficient is zero. A regressor
 * that never varies is dropped, with its degree of freedom.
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
  const result = chiSquaredResult(fitted / (level * (1 - level)), rank + 1, {
    rejected: "Breaches come at the wrong rate or can be predicted.",
    retained: "No evidence that breaches can be predicted.",
  });
  return { ...result, lags };
}
