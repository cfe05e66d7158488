import * as v from "valibot";
import { fields, integer, parse } from "../input/options.js";
import { checkEach, UNIT_INTERVAL } from "../input/requirements.js";
import { chiSquaredResult, type TestResult } from "./test-result.js";

export interface GoodnessOfFitOptions {
  /** Estimated parameters of the distribution, taken off the degrees of freedom. Default 0. */
  fitted?: number;
}

const MOST_GROUPS = 20;
const LEAST_EXPECTED = 5;

/**
 * Adjusted Pearson test that probability-integral transforms are uniform: Σ (count − expected)²/expected
 * over 20 equally likely groups (fewer below 100 observations), against chi-squared with
 * `groups − 1 − fitted` degrees of freedom.
 * @example goodnessOfFit(standardisedResiduals.map(errors.cdf), { fitted: 1 }).verdict
 */
export function goodnessOfFit(
  uniforms: ArrayLike<number>,
  options: GoodnessOfFitOptions = {},
): TestResult & { groups: number } {
  checkEach(uniforms, "uniforms", 2, UNIT_INTERVAL);
  const { length } = uniforms;
  const { fitted } = parse(fields({ fitted: v.optional(integer(0, length), 0) }), options);
  const groups = Math.max(fitted + 2, Math.min(MOST_GROUPS, Math.floor(length / LEAST_EXPECTED)));
  const counts = new Float64Array(groups);
  for (let t = 0; t < length; t++) counts[Math.min(groups - 1, Math.floor(uniforms[t] * groups))]++;
  const expected = length / groups;
  const statistic = counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  const result = chiSquaredResult(statistic, groups - 1 - fitted, {
    rejected: "The error distribution does not fit the standardised residuals.",
    retained: "No evidence against the error distribution.",
  });
  return { ...result, groups };
}
