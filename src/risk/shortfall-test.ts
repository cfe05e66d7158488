import { checkEach, UNIT_INTERVAL } from "../input/requirements.js";
import { testResult, type TestResult } from "../diagnostics/test-result.js";
import { parse, probability } from "../input/options.js";
import { twoSidedNormal } from "../numeric/tail-probability.js";
import { simulatedPValue } from "../diagnostics/monte-carlo.js";
import { sumOf } from "../numeric/matrix.js";
import { fixedUniforms } from "../numeric/uniform.js";
import { drawBreaches, RETAINED } from "./coverage.js";

const MANY_BREACHES = 50;
const SIMULATIONS = 9999;

/**
 * Du and Escanciano's (2017) unconditional backtest of expected shortfall. `uniforms` holds each forecast
 * distribution function at the realised return, and `level` is the tail probability. The cumulative
 * violation max(0, 1 − u/level) has mean level/2 and variance level·(1/3 − level/4) under a correct model.
 * The test is two-sided, and a positive statistic means that risk was understated. Where small p-values must
 * be right with few breaches, as when several are joined, it `simulates` them.
 * @example shortfallTest(uniforms, 0.025).verdict
 */
export function shortfallTest(uniforms: ArrayLike<number>, level: number, simulates = false): TestResult {
  checkEach(uniforms, "uniforms", 1, UNIT_INTERVAL);
  parse(probability, level, "level");
  const { length } = uniforms;
  let violations = 0;
  for (let t = 0; t < length; t++) violations += Math.max(0, 1 - uniforms[t] / level);
  const statisticOf = (sum: number): number =>
    (sum - (length * level) / 2) / Math.sqrt(length * level * (1 / 3 - level / 4));
  const statistic = statisticOf(violations);
  const uniform = fixedUniforms();
  // Under the null hypothesis, each breach adds a uniform violation.
  const draw = (): number => Math.abs(statisticOf(sumOf(drawBreaches(length, level, uniform).map(uniform))));
  const pValue =
    simulates && length * level < MANY_BREACHES
      ? simulatedPValue(Math.abs(statistic), SIMULATIONS, draw)
      : twoSidedNormal(statistic);
  return testResult(statistic, pValue, {
    rejected: `The expected shortfall ${statistic > 0 ? "understates" : "overstates"} losses in the tail.`,
    retained: RETAINED.shortfall,
  });
}
