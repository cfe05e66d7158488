// Value at risk and expected shortfall of a distribution or of a sample.
import type { Law } from "../distribution/family.js";
import { GarchError } from "../input/error.js";
import { sumOf } from "../numeric/matrix.js";
import { orderStatistic } from "../numeric/order-statistic.js";

/** Losses are positive, in the units of the returns. */
export interface Losses {
  /** The loss that is exceeded with probability `level`. */
  valueAtRisk: number;
  /** The mean loss when it is exceeded. */
  expectedShortfall: number;
}

/** The losses of an error z. */
export function lawLosses(law: Law, level: number): Losses {
  const quantile = law.quantile(level);
  return { valueAtRisk: -quantile, expectedShortfall: -law.tailMean(level, quantile) };
}

/** The standard error of a sample's quantile. Its rank is binomial, so the ranks two errors away span four. */
export function quantileError(outcomes: Float64Array, level: number): number {
  const [centre, reach] = [level * outcomes.length, 2 * Math.sqrt(outcomes.length * level * (1 - level))];
  const [low, high] = [
    Math.max(Math.floor(centre - reach), 0),
    Math.min(Math.ceil(centre + reach), outcomes.length - 1),
  ];
  const span = orderStatistic(outcomes, high) - orderStatistic(outcomes.subarray(0, high), low);
  return (span * reach) / (2 * (high - low));
}

/** The losses under the empirical distribution of `outcomes`, which are reordered in place. */
export function sampleLosses(outcomes: Float64Array, level: number): Losses {
  const tail = level * outcomes.length;
  if (tail < 1 - 1e-9)
    throw new GarchError(
      "invalid-option",
      `A level of ${level} needs at least ${Math.ceil(1 / level)} paths or past residuals, but there are ${outcomes.length}.`,
    );
  const last = Math.ceil(tail - 1e-9) - 1;
  const quantile = orderStatistic(outcomes, last);
  return {
    valueAtRisk: -quantile,
    expectedShortfall: -(sumOf(outcomes.subarray(0, last)) + (tail - last) * quantile) / tail,
  };
}

/** The losses of mean + √variance·z. */
export function scaleLosses(
  { valueAtRisk, expectedShortfall }: Losses,
  mean: number,
  variance: number,
): Losses {
  return {
    valueAtRisk: Math.sqrt(variance) * valueAtRisk - mean,
    expectedShortfall: Math.sqrt(variance) * expectedShortfall - mean,
  };
}
