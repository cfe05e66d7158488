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

export const SIDES = ["long", "short"] as const;
/** A long position loses when the return is negative, and a short one when it is positive. */
export type Side = (typeof SIDES)[number];

/** A return as the gain of a side. */
export function gainOf(side: Side | undefined, value: number): number {
  return side === "short" ? -value : value;
}

export function gainsOf(side: Side | undefined, values: Float64Array): Float64Array {
  return side === "short" ? values.map((value) => -value) : values;
}

/** The losses of an error z. Its mean is 0, so the upper tail's mean follows from that of all below it. */
export function lawLosses(law: Law, level: number, side?: Side): Losses {
  if (side === "short") {
    const quantile = law.quantile(1 - level);
    return {
      valueAtRisk: quantile,
      expectedShortfall: (-law.tailMean(1 - level, quantile) * (1 - level)) / level,
    };
  }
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

/** The rank, from 0, of the quantile at this level among so many outcomes. */
export function tailRank(count: number, level: number): number {
  if (level * count >= 1 - 1e-9) return Math.ceil(level * count - 1e-9) - 1;
  throw new GarchError(
    "invalid-option",
    `A level of ${+level.toPrecision(9)} needs at least ${Math.ceil(1 / level - 1e-6)} paths or past residuals, but there are ${count}.`,
  );
}

/** The losses under the empirical distribution of `outcomes`, which are reordered in place. */
export function sampleLosses(outcomes: Float64Array, level: number): Losses {
  const [tail, last] = [level * outcomes.length, tailRank(outcomes.length, level)];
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
