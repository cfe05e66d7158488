import { checkFinite, checkLength } from "../input/series.js";
import { squaredBridgeTail } from "./brownian-bridge.js";
import { checkAligned } from "../input/requirements.js";
import { dot } from "../numeric/matrix.js";
import { magnitude, mean } from "../numeric/sample-moments.js";
import { generalisedInverse, symmetric, type Rows } from "./regression.js";
import { testResult, untestable, type TestResult } from "./test-result.js";

/** Tests that the parameters stay constant through the sample, together and one by one. */
export interface Nyblom {
  joint: TestResult;
  parameters: Record<string, TestResult>;
}

/** Σ g·g′ and Σ S·S′, where g is the centred score, in units of its own size, and S its running sum. */
function scoreProducts(columns: Float64Array[]): { ofScores: Rows; ofSums: Rows } {
  const size = columns.length;
  const units = columns.map(magnitude);
  // Scores sum to zero only at an interior maximum. On a bound their drift would pass for instability.
  const centres = columns.map((column, i) => mean(column) / units[i]);
  const [score, sum] = [new Float64Array(size), new Float64Array(size)];
  const [ofScores, ofSums] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (let t = 0; t < columns[0].length; t++)
    for (let i = 0; i < size; i++) {
      score[i] = columns[i][t] / units[i] - centres[i];
      sum[i] += score[i];
      for (let j = 0; j <= i; j++) {
        ofScores[i * size + j] += score[i] * score[j];
        ofSums[i * size + j] += sum[i] * sum[j];
      }
    }
  const mirrored = (lower: Float64Array): Rows => symmetric(size, (i, j) => lower[j * size + i]);
  return { ofScores: mirrored(ofScores), ofSums: mirrored(ofSums) };
}

interface Statistic {
  statistic: number;
  degreesOfFreedom: number;
}

function statisticsOf(columns: Float64Array[]): { joint: Statistic; individual: Statistic[] } {
  const { length } = columns[0];
  const { ofScores, ofSums } = scoreProducts(columns);
  const { inverse, rank } = generalisedInverse(ofScores);
  return {
    joint: { statistic: dot(inverse.flat(), ofSums.flat()) / length, degreesOfFreedom: rank },
    individual: ofScores.map((row, i) => ({
      statistic: ofSums[i][i] / row[i] / length,
      degreesOfFreedom: row[i] > 0 ? 1 : 0,
    })),
  };
}

function stabilityResult(whole: Statistic, settled: Statistic, subject: string): TestResult {
  if (whole.degreesOfFreedom === 0 || settled.degreesOfFreedom === 0)
    return untestable(`the data carry no information on ${subject}.`);
  const result = testResult(whole.statistic, squaredBridgeTail(settled.statistic, settled.degreesOfFreedom), {
    rejected: `There is evidence of a change in ${subject} over the sample.`,
    retained: `No evidence of a change in ${subject} over the sample.`,
  });
  return { ...result, degreesOfFreedom: whole.degreesOfFreedom };
}

/**
 * Nyblom's test in Hansen's (1992) form, from per-observation scores: Σ S′V⁻¹S / T, where S is the running
 * sum of the scores and V = Σ g·g′. Collinear scores count once in the joint degrees of freedom.
 * The p-values are those of the same statistics without the first `startUp` observations.
 * @example nyblomTest({ omega: omegaScores, alpha1: alphaScores }).joint.verdict
 */
export function nyblomTest(scores: Record<string, Float64Array>, startUp = 0): Nyblom {
  const names = Object.keys(scores);
  if (names.length === 0) return { joint: untestable("no parameter was estimated."), parameters: {} };
  for (const name of names) {
    checkLength(scores[name], `scores.${name}`, 2);
    checkFinite(scores[name], `scores.${name}`);
  }
  checkAligned(scores);
  const columns = Object.values(scores);
  const whole = statisticsOf(columns);
  const settled = statisticsOf(columns.map((column) => column.subarray(startUp)));
  return {
    joint: stabilityResult(whole.joint, settled.joint, "the parameters"),
    parameters: Object.fromEntries(
      names.map((name, i) => [name, stabilityResult(whole.individual[i], settled.individual[i], name)]),
    ),
  };
}
