import { readVaryingSeries } from "../input/series.js";
import { skewnessAndKurtosis, standardise } from "../numeric/sample-moments.js";
import { chiSquaredResult, type TestResult } from "./test-result.js";

/**
 * Jarque–Bera test of normality: T·(S²/6 + (K − 3)²/24) against chi-squared with two degrees of freedom.
 * Throws a GarchError unless `x` has at least four finite values that vary.
 * @example jarqueBera(returns).pValue // near 0 for daily returns
 */
export function jarqueBera(x: ArrayLike<number>): TestResult {
  const z = standardise(readVaryingSeries(x, "x", 4));
  const { skewness, kurtosis } = skewnessAndKurtosis(z);
  return chiSquaredResult(z.length * (skewness ** 2 / 6 + (kurtosis - 3) ** 2 / 24), 2, {
    rejected: "The skewness or kurtosis is not that of a normal distribution.",
    retained: "No evidence against a normal distribution.",
  });
}
