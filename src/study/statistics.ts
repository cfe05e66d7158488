// Statistics of one column of estimates over the replications.
import { meanOf } from "../numeric/matrix.js";
import type { BiasDistribution, Coverage, Inference, QuantitySummary } from "./types.js";

/** The 97.5% point of the normal distribution. */
const CRITICAL = 1.959963984540054;
const BINS = 40;

/** Adding zero turns −0, which JSON would not keep, into 0. */
function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

function finiteOf(values: Float64Array): Float64Array {
  return values.every(Number.isFinite) ? values : values.filter(Number.isFinite);
}

/** The mean of the finite values, and its Monte Carlo error s/√n. */
export function meanWithError(column: Float64Array): [mean: number | null, error: number | null] {
  const values = finiteOf(column);
  const mean = meanOf(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) * (values[i] - mean);
  return [finiteOrNull(mean), finiteOrNull(Math.sqrt(squares / (values.length - 1) / values.length))];
}

/** Linear between order statistics, as R's default. */
function quantileOf(sorted: Float64Array, p: number): number {
  const place = Math.min(Math.max(p, 0), 1) * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below === above ? below : below + (place - Math.floor(place)) * (above - below);
}

/** From the 0.5% to the 99.5% point, but no further than Tukey's outer fences. */
function densityOf(sorted: Float64Array): BiasDistribution["density"] {
  const finite = finiteOf(sorted);
  const [lowest, lower, upper, highest] = [0.005, 0.25, 0.75, 0.995].map((p) => quantileOf(finite, p));
  const reach = upper > lower ? 3 * (upper - lower) : Infinity;
  const [from, to] = [Math.max(lowest, lower - reach) + 0, Math.min(highest, upper + reach) + 0];
  const width = (to - from) / BINS;
  if (!(width > 1e-13 * Math.max(-from, to) && width < Infinity)) return null;
  const counts = new Array<number>(BINS).fill(0);
  for (const value of finite)
    if (value >= from && value <= to) counts[Math.min(Math.floor((value - from) / width), BINS - 1)]++;
  return { from, to, heights: counts.map((count) => count / sorted.length / width) };
}

function biasDistributionOf(column: Float64Array, truth: number): BiasDistribution {
  const scale = truth === 0 ? 1 : 100 / Math.abs(truth);
  // Sorting puts NaN last.
  const all = column.map((value) => scale * (value - truth)).sort();
  const sorted = all.subarray(0, all.findLastIndex((value) => !Number.isNaN(value)) + 1);
  const [p5, p25, p50, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((p) =>
    finiteOrNull(quantileOf(sorted, p)),
  );
  // The median's rank is binomial, so these two points bound its 95% interval.
  const reach = CRITICAL / 2 / Math.sqrt(sorted.length);
  const interval = quantileOf(sorted, 0.5 + reach) - quantileOf(sorted, 0.5 - reach);
  return {
    unit: truth === 0 ? "absolute" : "percent",
    quantiles: { p5, p25, p50, p75, p95 },
    medianError: sorted.length > 1 ? finiteOrNull(interval / 2 / CRITICAL) : null,
    density: densityOf(sorted),
  };
}

/** `truth` is NaN or infinite where there is none to compare with. */
export function summariseQuantity(
  column: Float64Array,
  truth: number,
  inference: QuantitySummary["inference"] = {},
): QuantitySummary {
  const finite = finiteOf(column);
  const [mean, meanError] = meanWithError(finite);
  const [mse, mseError] = meanWithError(finite.map((value) => (value - truth) * (value - truth)));
  return {
    truth: finiteOrNull(truth),
    count: finite.length,
    mean,
    bias: finiteOrNull((mean ?? NaN) - truth),
    mse,
    monteCarloError: { mean: meanError, mse: mseError },
    biasDistribution: Number.isFinite(truth) ? biasDistributionOf(column, truth) : null,
    inference,
  };
}

export function summariseInference(column: Float64Array, errors: Float64Array, truth: number): Inference {
  // One where the 95% interval leaves out the point, zero where it holds it.
  const excludes = (point: number): Float64Array =>
    errors.map((error, i) =>
      Number.isFinite(error + point) ? Number(Math.abs(column[i] - point) > CRITICAL * error) : NaN,
    );
  const [meanVariance, varianceError] = meanWithError(errors.map((error) => error * error));
  const [coverage, coverageError] = meanWithError(excludes(truth).map((missed) => 1 - missed));
  const [significant, significantError] = meanWithError(excludes(0));
  return {
    count: finiteOf(errors).length,
    meanVariance,
    coverage,
    significant,
    monteCarloError: { meanVariance: varianceError, coverage: coverageError, significant: significantError },
  };
}

/** `truth` may differ by replication. */
export function summariseCoverage(
  [lower, upper]: Float64Array[],
  truth: number | Float64Array,
  level: number,
): Coverage {
  const share = (
    holds: (low: number, high: number, value: number) => boolean,
  ): ReturnType<typeof meanWithError> =>
    meanWithError(
      lower.map((low, i) => {
        const value = typeof truth === "number" ? truth : truth[i];
        return Number.isNaN(low) || Number.isNaN(value) ? NaN : Number(holds(low, upper[i], value));
      }),
    );
  const [coverage, error] = share((low, high, value) => low <= value && value <= high);
  const widths = lower.map((low, i) => (upper[i] === low ? 0 : upper[i] - low)).filter((width) => width >= 0);
  return {
    level,
    count: widths.length,
    coverage,
    below: share((_, high, value) => high < value)[0],
    above: share((low, _, value) => low > value)[0],
    medianWidth: finiteOrNull(quantileOf(widths.sort(), 0.5)),
    monteCarloError: { coverage: error },
  };
}
