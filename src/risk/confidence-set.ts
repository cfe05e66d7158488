// Hansen, Lunde and Nason's elimination, with their range statistic: the largest t value of any pair's difference in
// mean loss. Its distribution and each pair's variance come from a circular block bootstrap.
import { meanOf } from "../numeric/matrix.js";
import { sumOfProducts } from "../numeric/sample-moments.js";
import { fixedUniforms } from "../numeric/uniform.js";

/** By model, each resample's mean loss less the sample's. All models share the blocks. */
function resampledErrors(
  losses: readonly Float64Array[],
  replications: number,
  blockLength: number,
): Float64Array[] {
  const { length } = losses[0];
  return losses.map((own) => {
    const mean = meanOf(own);
    const sums = new Float64Array(length + blockLength);
    for (let t = 1; t < sums.length; t++) sums[t] = sums[t - 1] + own[(t - 1) % length] - mean;
    const uniform = fixedUniforms();
    return new Float64Array(replications).map(() => {
      let total = 0;
      for (let left = length; left > 0; left -= blockLength) {
        const start = Math.floor(uniform() * length);
        total += sums[start + Math.min(left, blockLength)] - sums[start];
      }
      return total / length;
    });
  });
}

/** Each model's p-value: the largest of the tests up to its own elimination, and 1 for the last one left. */
export function confidenceSetPValues(
  losses: readonly Float64Array[],
  replications: number,
  blockLength: number,
): number[] {
  const means = losses.map(meanOf);
  const errors = resampledErrors(losses, replications, blockLength);
  // Equal forecasts have no variance, and so a weight of 0.
  const weights = errors.map((a) =>
    errors.map((b) => {
      const gaps = a.map((error, r) => error - b[r]);
      return gaps.some(Boolean) ? Math.sqrt(replications / sumOfProducts(gaps, gaps)) : 0;
    }),
  );
  const pValues = means.map(() => 1);
  let [left, largest] = [[...means.keys()], 0];
  while (left.length > 1) {
    let [worst, range] = [left[0], 0];
    const ranges = new Float64Array(replications);
    for (const i of left)
      for (const j of left) {
        const t = (means[i] - means[j]) * weights[i][j];
        if (t > range) [worst, range] = [i, t];
        for (let r = 0; i < j && r < replications; r++)
          ranges[r] = Math.max(ranges[r], Math.abs(errors[i][r] - errors[j][r]) * weights[i][j]);
      }
    pValues[worst] = largest = Math.max(largest, ranges.filter((own) => own >= range).length / replications);
    left = left.filter((i) => i !== worst);
  }
  return pValues;
}
