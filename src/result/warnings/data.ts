// What is doubtful about the returns themselves.
import { significant } from "../../display/numbers.js";
import type { Warning } from "../../input/error.js";
import { median } from "../../numeric/sample-moments.js";
import type { ResolvedModel } from "../../model/resolve.js";
import { countOf, tradedRows } from "../../model/rows.js";
import { hasManyZeros, type Sample } from "../../model/sample.js";
import { scaleAt, type Filtered } from "../filtered.js";

const SHORT = 500;
/** In standard deviations. */
const OUTLIER = 20;

/** Judged by counts, so that a bad tick or a negative price does not hide it. */
function looksLikePrices({ summary }: Sample, returns: ArrayLike<number>): boolean {
  if (summary.minimum > 0 && summary.autocorrelation > 0.7) return true;
  // The mean of returns is a small part of their deviation, so they never come further than this.
  if (summary.mean < 0.3 * Math.sqrt(summary.variance)) return false;
  const series = Float64Array.from(returns);
  const centre = median(series);
  const positive = series.filter((value) => value > 0).length;
  // A normal series with an autocorrelation of 0.7 crosses its median on one step in four.
  const crossings = series.filter((value, t) => t > 0 && value > centre !== series[t - 1] > centre).length;
  return positive > 0.95 * series.length && crossings < series.length / 4;
}

/** `estimated` says whether any parameter was. */
export function dataWarnings(sample: Sample, returns: ArrayLike<number>, estimated: boolean): Warning[] {
  const { length, summary } = sample;
  const warnings: Warning[] = [];
  if (estimated && length < SHORT)
    warnings.push({
      code: "short-series",
      message: `There are only ${length} observations. Below ${SHORT}, GARCH estimates are biased and their standard errors unreliable.`,
    });
  if (looksLikePrices(sample, returns))
    warnings.push({
      code: "looks-like-prices",
      message:
        "The series looks like prices: it stays above zero and moves slowly. Fit returns, such as 100 × log differences.",
    });
  if (hasManyZeros(sample))
    warnings.push({
      code: "many-zeros",
      message: `${Math.round((100 * summary.zeros) / length)}% of the returns are exactly zero, as with stale prices or filled holidays. They pull the variance and the shape down. If they are days without a trade, set zeros to "skip".`,
    });
  return warnings;
}

/** From the largest squared standardised residual. */
export function outlierWarnings(largestSquare: number): Warning[] {
  if (!(largestSquare > OUTLIER ** 2)) return [];
  const size = Math.round(Math.sqrt(largestSquare));
  const message = `One residual is ${size} standard deviations from its mean. Check it: a single outlier can decide a fit and its forecasts.`;
  return [{ code: "outlier", message }];
}

/** The log of a realized measure is close to normal, so this many standard deviations are already a fault. */
const WILD_MEASURE = 8;

/** About the realized measures from row `from` on, which the message counts from. */
export function measureWarnings({ spec, params }: ResolvedModel, result: Filtered, from = 0): Warning[] {
  const { realized } = result.regressors;
  if (!realized) return [];
  const errorAt = (t: number): number => {
    const [h, scale] = [result.conditionalVariance[t], scaleAt(result, t)];
    return spec.family.measureError!(
      params,
      realized[t] / scale,
      h / scale,
      result.residuals[t] / Math.sqrt(h),
    );
  };
  const t = tradedRows(result, Math.min(countOf(result), result.observations - from)).findLast(
    (row) => row >= from && Math.abs(errorAt(row)) > WILD_MEASURE,
  );
  if (t === undefined) return [];
  const size = `${Math.round(Math.abs(errorAt(t)))} standard deviations too ${errorAt(t) > 0 ? "high" : "low"}`;
  const message = `realized[${t - from}] is ${significant(realized[t], 3)}, which is ${size} for the model. Check it and its units: the next variances follow it.`;
  return [{ code: "outlier", message }];
}
