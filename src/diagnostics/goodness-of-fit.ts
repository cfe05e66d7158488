import * as v from "valibot";
import { fields, integer, parse } from "../input/options.js";
import { checkEach, UNIT_INTERVAL } from "../input/requirements.js";
import { flankFit, type Hypothesis } from "./flank-fit.js";
import { chiSquaredResult, untestable, type TestResult } from "./test-result.js";
import { flanksOf, withExactZeros, type Observations } from "./zero-returns.js";

export interface GoodnessOfFitOptions {
  /** Estimated parameters of the distribution, taken off the degrees of freedom. Default 0. */
  fitted?: number;
}

const MOST_GROUPS = 20;
const LEAST_EXPECTED = 5;
/** n ties in one group add about n²/expected to Pearson's statistic. Up to this much does no harm. */
const HARMLESS_EXCESS = 0.5;

const REJECTED = "The error distribution does not fit the standardised residuals";
const RETAINED = "No evidence against the error distribution";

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
    rejected: `${REJECTED}.`,
    retained: `${RETAINED}.`,
  });
  return { ...result, groups };
}

/** Goodness of fit with the exact zero returns set aside. Null if there are too few of them to matter. */
export function goodnessOfFitWithoutZeros(
  observations: Observations,
  hypothesis: Hypothesis,
): (TestResult & { groups: number }) | null {
  const returns = withExactZeros(observations);
  const zeros = returns.reduce((count, value) => count + Number(value === 0), 0);
  const expected = Math.max(LEAST_EXPECTED, returns.length / MOST_GROUPS);
  if (zeros ** 2 <= HARMLESS_EXCESS * expected) return null;
  const setAside = `with ${zeros} zero returns set aside.`;
  const fit = flankFit(flanksOf({ ...observations, returns }, zeros), hypothesis);
  if (!fit) return { ...untestable(`too little is left ${setAside}`), degreesOfFreedom: 0, groups: 0 };
  const result = chiSquaredResult(fit.statistic, fit.degreesOfFreedom, {
    rejected: `${REJECTED}, even ${setAside}`,
    retained: `${RETAINED}, ${setAside}`,
  });
  return { ...result, groups: fit.groups };
}
