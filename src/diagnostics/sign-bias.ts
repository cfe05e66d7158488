import { readSeries } from "../input/series.js";
import { checkAligned, checkEach, POSITIVE } from "../input/requirements.js";
import { rescale, varyingSquares } from "../numeric/sample-moments.js";
import { crossProducts, regress } from "./regression.js";
import { twoSidedStudent } from "./student-tail.js";
import { chiSquaredResult, testResult, untestable, type TestResult } from "./test-result.js";

/** Engle and Ng's tests of whether the last shock predicts variance that the model missed. */
export interface SignBias {
  sign: TestResult;
  negative: TestResult;
  positive: TestResult;
  joint: TestResult;
}

const MINIMUM_LENGTH = 6;

function allUntestable(reason: string): SignBias {
  const result = (): TestResult => untestable(reason);
  return { sign: result(), negative: result(), positive: result(), joint: result() };
}

/**
 * One regression of z[t]² on 1, S, S·ε[t − 1] and (1 − S)·ε[t − 1], where S = 1[ε[t − 1] < 0].
 * The three slopes have signed t statistics, and `joint` is the Wald test that all are zero.
 * @example signBiasTests(result.residuals, result.conditionalVariance).joint.verdict
 */
export function signBiasTests(
  residuals: ArrayLike<number>,
  conditionalVariance: ArrayLike<number>,
): SignBias {
  const shocks = readSeries(residuals, "residuals", MINIMUM_LENGTH);
  checkEach(conditionalVariance, "conditionalVariance", MINIMUM_LENGTH, POSITIVE);
  checkAligned({ residuals, conditionalVariance });
  const squares = varyingSquares(shocks.subarray(1).map((e, t) => e / Math.sqrt(conditionalVariance[t + 1])));
  if (!squares) return allUntestable("the squared standardised residuals do not vary.");
  const previous = rescale(shocks.subarray(0, -1));
  const terms = [
    previous.map((e) => (e < 0 ? 1 : 0)),
    previous.map((e) => Math.min(e, 0)),
    previous.map((e) => Math.max(e, 0)),
  ];
  const fit = regress(crossProducts([squares, ...terms]), squares.length);
  if (fit.exact || fit.rank === 0) return allUntestable("the residuals follow an exact pattern.");

  const verdicts = (effect: string) => ({
    rejected: `The model misses an effect of ${effect} on volatility.`,
    retained: `No evidence of a missed effect of ${effect}.`,
  });
  const slopeTest = (term: number, effect: string): TestResult => {
    if (!fit.identified[term]) return untestable(`the residuals vary too little to isolate ${effect}.`);
    const t = fit.slopes[term] / fit.standardErrors[term];
    const degreesOfFreedom = fit.residualDegrees;
    return { ...testResult(t, twoSidedStudent(t, degreesOfFreedom), verdicts(effect)), degreesOfFreedom };
  };
  const wald = fit.explained / fit.residualVariance;
  return {
    sign: slopeTest(0, "the sign of shocks"),
    negative: slopeTest(1, "the size of negative shocks"),
    positive: slopeTest(2, "the size of positive shocks"),
    joint: chiSquaredResult(wald, fit.rank, verdicts("the sign or size of shocks")),
  };
}
