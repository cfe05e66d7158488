import { checkEach, UNIT_INTERVAL } from "../input/requirements.js";
import { testResult, type TestResult } from "../diagnostics/test-result.js";
import { parse, probability } from "../input/options.js";
import { twoSidedNormal } from "../numeric/tail-probability.js";
import { RETAINED } from "./coverage.js";

/**
 * Du and Escanciano's (2017) unconditional backtest of expected shortfall. `uniforms` holds each forecast
 * distribution function at the realised return, and `level` is the tail probability. The cumulative
 * violation max(0, 1 − u/level) has mean level/2 and variance level·(1/3 − level/4) under a correct model.
 * The test is two-sided, and a positive statistic means that risk was understated.
 * @example shortfallTest(uniforms, 0.025).verdict
 */
export function shortfallTest(uniforms: ArrayLike<number>, level: number): TestResult {
  checkEach(uniforms, "uniforms", 1, UNIT_INTERVAL);
  parse(probability, level, "level");
  const { length } = uniforms;
  let violations = 0;
  for (let t = 0; t < length; t++) violations += Math.max(0, 1 - uniforms[t] / level);
  const statistic = (violations - (length * level) / 2) / Math.sqrt(length * level * (1 / 3 - level / 4));
  return testResult(statistic, twoSidedNormal(statistic), {
    rejected: `The expected shortfall ${statistic > 0 ? "understates" : "overstates"} losses in the tail.`,
    retained: RETAINED.shortfall,
  });
}
