import { chiSquaredTail } from "../numeric/tail-probability.js";

/** The outcome of a statistical test. */
export interface TestResult {
  statistic: number;
  /** The chance, under the null hypothesis, of a statistic at least this extreme. */
  pValue: number;
  /** What the test says at the 5% level, in one line of plain words. */
  verdict: string;
  lags?: number;
  degreesOfFreedom?: number;
}

/** The outcome of a test that looks back over a number of lags. */
export type LaggedTestResult = TestResult & { lags: number };

/** What to say when the null hypothesis is rejected, and when it is not. */
export interface Verdicts {
  rejected: string;
  retained: string;
}

export const SIGNIFICANCE = 0.05;

export function testResult(statistic: number, pValue: number, verdicts: Verdicts): TestResult {
  return { statistic, pValue, verdict: pValue < SIGNIFICANCE ? verdicts.rejected : verdicts.retained };
}

/** The same test, judged by a better p-value. */
export function withPValue<T extends TestResult>(result: T, pValue: number, verdicts: Verdicts): T {
  return { ...result, ...testResult(result.statistic, pValue, verdicts) };
}

export function chiSquaredResult(
  statistic: number,
  degreesOfFreedom: number,
  verdicts: Verdicts,
): TestResult {
  return {
    ...testResult(statistic, chiSquaredTail(statistic, degreesOfFreedom), verdicts),
    degreesOfFreedom,
  };
}

/** Stands in for a test that the data cannot support: no evidence against the null, and the reason. */
export function untestable(reason: string): TestResult {
  return { statistic: 0, pValue: 1, verdict: `Not testable: ${reason}` };
}
