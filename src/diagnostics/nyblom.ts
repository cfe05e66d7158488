import type { Matrix } from "ml-matrix";
import { checkFinite, checkLength } from "../input/series.js";
import { squaredBridgeTail } from "./brownian-bridge.js";
import { checkAligned } from "../input/requirements.js";
import { magnitude, mean } from "../numeric/sample-moments.js";
import { generalisedInverse, symmetric } from "./regression.js";
import { testResult, untestable, type TestResult } from "./test-result.js";

/** Tests that the parameters stay constant through the sample, together and one by one. */
export interface Nyblom {
  joint: TestResult;
  parameters: Record<string, TestResult>;
}

/** Σ g·g′ and Σ S·S′, where g is the centred score, in units of its own size, and S its running sum. */
function scoreProducts(columns: Float64Array[]): { ofScores: Matrix; ofSums: Matrix } {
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
  const mirrored = (lower: Float64Array): Matrix => symmetric(size, (i, j) => lower[j * size + i]);
  return { ofScores: mirrored(ofScores), ofSums: mirrored(ofSums) };
}

function stabilityResult(statistic: number, degreesOfFreedom: number, subject: string): TestResult {
  if (degreesOfFreedom === 0) return untestable(`the data carry no information on ${subject}.`);
  const result = testResult(statistic, squaredBridgeTail(statistic, degreesOfFreedom), {
    rejected: `There is evidence of a change in ${subject} over the sample.`,
    retained: `No evidence of a change in ${subject} over the sample.`,
  });
  return { ...result, degreesOfFreedom };
}

/**
 * Nyblom's test in Hansen's (1992) form, from per-observation scores: Σ S′V⁻¹S / T, where S is the running
 * sum of the scores and V = Σ g·g′. Collinear scores count once in the joint degrees of freedom.
 * @example nyblomTest({ omega: omegaScores, alpha1: alphaScores }).joint.verdict
 */
export function nyblomTest(scores: Record<string, Float64Array>): Nyblom {
  const names = Object.keys(scores);
  if (names.length === 0) return { joint: untestable("no parameter was estimated."), parameters: {} };
  for (const name of names) {
    checkLength(scores[name], `scores.${name}`, 2);
    checkFinite(scores[name], `scores.${name}`);
  }
  checkAligned(scores);
  const { length } = scores[names[0]];
  const { ofScores, ofSums } = scoreProducts(Object.values(scores));
  const { inverse, rank } = generalisedInverse(ofScores);
  const individual = names.map((name, i): [string, TestResult] => {
    const information = ofScores.get(i, i);
    return [name, stabilityResult(ofSums.get(i, i) / information / length, information > 0 ? 1 : 0, name)];
  });
  return {
    joint: stabilityResult(inverse.mmul(ofSums).trace() / length, rank, "the parameters"),
    parameters: Object.fromEntries(individual),
  };
}
