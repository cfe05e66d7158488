import { fixedUniforms } from "../numeric/uniform.js";

/** Lags summed in one sweep. Independent sums overlap in the processor, which a single one cannot. */
const LAGS_PER_SWEEP = 5;

/** Fisher and Yates's shuffle of the first `length` values. */
function shuffle(x: Float64Array, length: number, uniform: () => number): void {
  for (let t = length - 1; t > 0; t--) {
    const other = (uniform() * (t + 1)) | 0;
    const value = x[t];
    x[t] = x[other];
    x[other] = value;
  }
}

/** Σ x[t]·x[t + k] / length for k from 1 to `lags`, where zeros follow the first `length` values. */
function laggedProducts(x: Float64Array, length: number, lags: number): number[] {
  const products: number[] = [];
  for (let lag = 1; lag <= lags; lag += LAGS_PER_SWEEP) {
    const at = x.subarray(lag);
    // The five partners of x[t] slide along, so that each value is read once.
    let [x1, x2, x3, x4] = [at[0], at[1], at[2], at[3]];
    let [sum1, sum2, sum3, sum4, sum5] = [0, 0, 0, 0, 0];
    for (let t = 0; t < length; t++) {
      const value = x[t];
      const x5 = at[t + 4];
      sum1 += value * x1;
      sum2 += value * x2;
      sum3 += value * x3;
      sum4 += value * x4;
      sum5 += value * x5;
      x1 = x2;
      x2 = x3;
      x3 = x4;
      x4 = x5;
    }
    products.push(sum1, sum2, sum3, sum4, sum5);
  }
  return products.slice(0, lags).map((sum) => sum / length);
}

/**
 * The autocorrelations of seeded shuffles of a series with mean 0 and variance 1, by the shuffle's index.
 * Each is made when first asked for and then kept, so that several tests can share them.
 */
export function shuffledAutocorrelations(x: Float64Array, lags: number): (index: number) => number[] {
  const padded = new Float64Array(x.length + lags + LAGS_PER_SWEEP);
  padded.set(x);
  const uniform = fixedUniforms();
  const made: number[][] = [];
  return (index) => {
    while (made.length <= index) {
      shuffle(padded, x.length, uniform);
      made.push(laggedProducts(padded, x.length, lags));
    }
    return made[index];
  };
}
