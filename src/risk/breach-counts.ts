// Likelihood ratios of a sequence of breaches, and their exact distributions when breaches are independent.
import { allowingTies } from "../diagnostics/monte-carlo.js";
import { betainc, gammaln } from "../numeric/special.js";

/** How often a quiet period (0) or a breach (1) is followed by each. */
export type Transitions = [n00: number, n01: number, n10: number, n11: number];

/** Outcomes less likely than this are left out of sums. */
const NEGLIGIBLE = 1e-18;

/** Twice the log likelihood ratio of the observed rate of `hits` against `rate`, with 0·log 0 = 0. */
export function rateRatio(misses: number, hits: number, rate: number): number {
  const term = (count: number, chance: number): number =>
    count === 0 ? 0 : count * Math.log(count / (misses + hits) / chance);
  return Math.max(0, 2 * (term(hits, rate) + term(misses, 1 - rate)));
}

/** Twice the log likelihood ratio of a Markov chain against independence. */
export function dependenceRatio([n00, n01, n10, n11]: Transitions): number {
  const rate = (n01 + n11) / (n00 + n01 + n10 + n11);
  return rateRatio(n00, n01, rate) + rateRatio(n10, n11, rate);
}

function logChoose(n: number, k: number): number {
  return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1);
}

/** The first and last number of breaches whose {@link rateRatio} is below `threshold`; null if none is. */
function countsBelow(threshold: number, length: number, level: number): [number, number] | null {
  const isBelow = (hits: number): boolean => rateRatio(length - hits, hits, level) < threshold;
  // The ratio is convex, with its least value next to the expected count.
  const centre = [Math.floor(length * level), Math.ceil(length * level)].find(isBelow);
  if (centre === undefined) return null;
  let [first, last] = [centre, centre];
  while (first > 0 && isBelow(first - 1)) first--;
  while (last < length && isBelow(last + 1)) last++;
  return [first, last];
}

/** P(rateRatio ≥ statistic), from the two tails of the binomial distribution. */
export function rateTail(statistic: number, length: number, level: number): number {
  const counts = countsBelow(allowingTies(statistic), length, level);
  if (!counts) return 1;
  const [first, last] = counts;
  const fewer = first === 0 ? 0 : betainc(level, first, length - first + 1, "upper");
  const more = last === length ? 0 : betainc(level, last + 1, length - last, "lower");
  return Math.min(1, fewer + more);
}

/**
 * P(dependenceRatio ≥ statistic) over all orders of `hits` breaches. An order's transitions follow from its
 * ends and its r runs of breaches and s quiet runs, and C(hits − 1, r − 1)·C(misses − 1, s − 1) orders share those.
 */
export function dependenceTail(statistic: number, length: number, hits: number): number {
  const threshold = allowingTies(statistic);
  if (threshold <= 0) return 1;
  const misses = length - hits;
  if (hits === 0 || misses === 0) return 0;
  const logOrders = logChoose(length, hits);
  let tail = 0;
  for (const startsQuiet of [0, 1])
    for (const endsQuiet of [0, 1]) {
      const surplus = startsQuiet + endsQuiet - 1;
      let r = Math.min(hits, misses - surplus);
      let s = r + surplus;
      if (r < 1 || s < 1) continue;
      let logChance = logChoose(hits - 1, r - 1) + logChoose(misses - 1, s - 1) - logOrders;
      for (; r >= 1 && s >= 1; r--, s--) {
        const chance = Math.exp(logChance);
        if (dependenceRatio([misses - s, s - endsQuiet, s - startsQuiet, hits - r]) >= threshold)
          tail += chance;
        const shrinkage = ((r - 1) / (hits - r + 1)) * ((s - 1) / (misses - s + 1));
        if (shrinkage < 1 && chance < NEGLIGIBLE) break;
        logChance += Math.log(shrinkage);
      }
    }
  return Math.min(1, tail);
}

/** P(rateRatio + dependenceRatio ≥ statistic), summed over the number of breaches. */
export function jointTail(statistic: number, length: number, level: number): number {
  const counts = countsBelow(allowingTies(statistic), length, level);
  if (!counts) return 1;
  let tail = rateTail(statistic, length, level);
  for (let hits = counts[0]; hits <= counts[1]; hits++) {
    const misses = length - hits;
    const chance = Math.exp(logChoose(length, hits) + hits * Math.log(level) + misses * Math.log1p(-level));
    if (chance > NEGLIGIBLE)
      tail += chance * dependenceTail(statistic - rateRatio(misses, hits, level), length, hits);
  }
  return Math.min(1, tail);
}
