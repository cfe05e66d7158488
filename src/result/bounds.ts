// Bounds on a variance that can run away beyond the sample: one that feeds back on itself, as EGARCH's does and
// any does through the mean, and one that regressors can push below zero.
import type { Warning } from "../input/error.js";
import { CEILING_PER_SQUARE, type VarianceBounds } from "../kernel/index.js";
import { counted, countOf } from "../model/rows.js";
import type { Specification } from "../model/specification.js";
import { scaleAt, type Filtered } from "./filtered.js";

/** Volatility may fall to about a third of the least that the sample has seen. */
const FLOOR_PER_LEAST = 0.1;
/** Fewer returns than this say nothing of the range of the variance. */
const FEWEST_RETURNS = 30;

const IN_MEAN =
  "A large variance in the mean makes a large residual, and so a larger variance: refit the model, or put the volatility in the mean.";

/** What to say when the variance has exploded, if it can. */
export function runawayOf({ family, mean }: Specification): string | undefined {
  return family.runaway ?? (mean.inMean === "variance" ? IN_MEAN : undefined);
}

export function canRunAway(spec: Specification): boolean {
  return (runawayOf(spec) ?? spec.family.collapse) !== undefined || spec.regressors.variance.length > 0;
}

/** Volatility may rise to twice the largest residual so far. */
export function raisedCeiling(ceiling: number, residuals: readonly number[]): number {
  return residuals.reduce((most, e) => Math.max(most, CEILING_PER_SQUARE * e * e), ceiling);
}

/** The bounds for a recursion whose variance has so far stayed between `least` and `most`. */
export function boundsAround(spec: Specification, least: number, most: number): VarianceBounds {
  return [FLOOR_PER_LEAST * least, runawayOf(spec) ? CEILING_PER_SQUARE * most : Infinity];
}

/** The least and the most variance and the largest residual in size, without the scale regressors' factor. */
export function extremesOf(result: Filtered): Record<"least" | "most" | "largest", number> {
  const [h, e] = [result.conditionalVariance, result.residuals].map((values) => counted(result, values));
  const scales =
    result.regressors.scale &&
    counted(
      result,
      result.residuals.map((_, t) => scaleAt(result, t)),
    );
  let [least, most, largest] = [Infinity, 0, 0];
  for (let t = 0; t < h.length; t++) {
    const scale = scales ? scales[t] : 1;
    least = Math.min(least, h[t] / scale);
    most = Math.max(most, h[t] / scale);
    largest = Math.max(largest, Math.abs(e[t]) / Math.sqrt(scale));
  }
  return { least, most, largest };
}

/** The bounds on what follows a result, if it needs any. */
export function boundsAfter(spec: Specification, result: Filtered): VarianceBounds | undefined {
  if (result.varianceBounds || !canRunAway(spec) || countOf(result) < FEWEST_RETURNS)
    return result.varianceBounds;
  const { least, most, largest } = extremesOf(result);
  const [floor, ceiling] = boundsAround(spec, least, most);
  return [floor, raisedCeiling(ceiling, [largest])];
}

/** `where` says which variances were held, such as "for 3 of the new returns". */
export function boundWarning(spec: Specification, where: string): Warning {
  const remedy =
    runawayOf(spec) ??
    spec.family.collapse ??
    "The variance regressors push it to zero or below: refit the model with them as scaleRegressors.";
  return {
    code: "variance-bound",
    message: `The variance left the range that the data support ${where}, and was held at its edge. ${remedy}`,
  };
}

/** The same ceiling, for a model whose filter is safe but whose simulated paths are not. */
export function pathBounds(result: Filtered): VarianceBounds | undefined {
  if (countOf(result) < FEWEST_RETURNS) return undefined;
  const { most, largest } = extremesOf(result);
  return [0, raisedCeiling(CEILING_PER_SQUARE * most, [largest])];
}
