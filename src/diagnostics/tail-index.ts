import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { choice, fields, integer, parse } from "../input/options.js";
import { readVaryingSeries } from "../input/series.js";
import { mean, median, rescale } from "../numeric/sample-moments.js";

/** The options of `tailIndex`. */
export interface TailIndexOptions {
  /** Which deviations from the median to use. Default `"both"`, their absolute values. */
  tail?: "both" | "left" | "right";
  /** How many of the largest to use. Default: ⌊√T⌋. Fewer are used if the tail holds fewer. */
  orderStatistics?: number;
}

/** The result of `tailIndex`. */
export interface TailIndex {
  /** α in P(|x| > c) ∝ c^−α. Moments of order below α are finite. */
  estimate: number;
  /** α/√k, which assumes independent observations. */
  standardError: number;
  /** k, the number of extreme observations used. */
  orderStatistics: number;
  /** Whether a fourth moment is plausible, in plain words. */
  verdict: string;
}

const DISTANCE = { both: Math.abs, left: (d: number) => -d, right: (d: number) => d };

function fourthMomentVerdict(estimate: number, orderStatistics: number): string {
  // If α is 4, then 4/estimate is a mean of k unit exponentials.
  const z = Math.sqrt(orderStatistics) * (4 / estimate - 1);
  if (z > 1.96) return "A fourth moment is implausible: the tail index is clearly below 4.";
  if (z < -1.96) return "A fourth moment is plausible: the tail index is clearly above 4.";
  const [judgement, side] = estimate > 4 ? ["plausible", "above"] : ["doubtful", "below"];
  return `A fourth moment is ${judgement}: the tail index is ${side} 4, but within sampling error of it.`;
}

/**
 * Hill's estimate of the tail index: 1/mean(log(d[i]/d[k + 1])) over the k largest distances d from the
 * median. Standard errors under variance targeting need an index above 4.
 * Throws a GarchError if `x` has fewer than ten values or its extremes are all tied.
 * @example tailIndex(returns, { tail: "left" }).estimate // about 3 for daily stock returns
 */
export function tailIndex(x: ArrayLike<number>, options: TailIndexOptions = {}): TailIndex {
  const series = rescale(readVaryingSeries(x, "x", 10));
  const schema = fields({
    tail: v.optional(choice(["both", "left", "right"]), "both"),
    orderStatistics: v.optional(integer(1, x.length - 1), Math.floor(Math.sqrt(x.length))),
  });
  const { tail, orderStatistics: wanted } = parse(schema, options);
  const centre = median(series);
  for (let t = 0; t < series.length; t++) series[t] = DISTANCE[tail](series[t] - centre);
  const extremes = series
    .sort()
    .subarray(-wanted - 1)
    .filter((distance) => distance > 0);
  const logExcesses = extremes.subarray(1).map((distance) => Math.log(distance) - Math.log(extremes[0]));
  const orderStatistics = logExcesses.length;
  if (orderStatistics === 0 || mean(logExcesses) < 1e-12)
    throw new GarchError("invalid-data", "x has too few distinct extreme values to estimate a tail index.");
  const estimate = 1 / mean(logExcesses);
  return {
    estimate,
    standardError: estimate / Math.sqrt(orderStatistics),
    orderStatistics,
    verdict: fourthMomentVerdict(estimate, orderStatistics),
  };
}
