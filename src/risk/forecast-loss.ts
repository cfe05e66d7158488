// Losses of variance forecasts h against the squared forecast errors e², and their comparison.
import { longRunVariance } from "../diagnostics/autocorrelation.js";
import { checkAligned, checkEach, POSITIVE } from "../input/requirements.js";
import { lagsOption } from "../diagnostics/lags.js";
import { magnitude, mean, ROUNDING_VARIANCE, variance } from "../numeric/sample-moments.js";
import { twoSidedStudent } from "../diagnostics/student-tail.js";
import { testResult, type LaggedTestResult } from "../diagnostics/test-result.js";
import { GarchError } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import { readSeries } from "../input/series.js";

export interface DieboldMarianoOptions {
  /** Lags in the Newey–West variance: at least the horizon less one. Default: ⌊4 (T/100)^(2/9)⌋. */
  lags?: number;
}

function losses(
  errors: ArrayLike<number>,
  variances: ArrayLike<number>,
  loss: (square: number, h: number) => number,
): Float64Array {
  const series = readSeries(errors, "errors", 1);
  checkEach(variances, "variances", 1, POSITIVE);
  checkAligned({ errors, variances });
  return series.map((e, t) => loss(e * e, variances[t]));
}

/**
 * QLIKE loss of each forecast, log h + e²/h, where e is the return less its forecast mean. This form is
 * finite when e is zero, and a change of units adds the same constant to every loss.
 * @example qlikeLoss([0, 2], [1, 1]) // 0, 4
 */
export function qlikeLoss(errors: ArrayLike<number>, variances: ArrayLike<number>): Float64Array {
  return losses(errors, variances, (square, h) => Math.log(h) + square / h);
}

/**
 * Squared-error loss of each forecast, (e² − h)², where e is the return less its forecast mean.
 * @example mseLoss([0, 2], [1, 1]) // 1, 9
 */
export function mseLoss(errors: ArrayLike<number>, variances: ArrayLike<number>): Float64Array {
  return losses(errors, variances, (square, h) => (square - h) ** 2);
}

export function usualLags(length: number): number {
  return Math.min(length - 2, Math.floor(4 * (length / 100) ** (2 / 9)));
}

/**
 * Diebold–Mariano test of equal expected loss, with a Newey–West variance and the correction of Harvey,
 * Leybourne and Newbold, against Student's t. A negative statistic favours the first forecast.
 * Throws a GarchError if the losses differ by a constant other than zero.
 * @example dieboldMariano(qlikeLoss(errors, targeted), qlikeLoss(errors, unrestricted)).verdict
 */
export function dieboldMariano(
  lossA: ArrayLike<number>,
  lossB: ArrayLike<number>,
  options: DieboldMarianoOptions = {},
): LaggedTestResult {
  const [a, b] = [readSeries(lossA, "lossA", 2), readSeries(lossB, "lossB", 2)];
  checkAligned({ lossA, lossB });
  const { length } = a;
  const { lags = usualLags(length) } = parse(fields({ lags: lagsOption(0, length - 2) }), options);
  const unit = Math.max(magnitude(a), magnitude(b));
  const differences = a.map((loss, t) => loss / unit - b[t] / unit);
  const gap = mean(differences);

  let statistic = 0;
  if (variance(differences) > ROUNDING_VARIANCE) {
    const centred = differences.map((difference) => difference - gap);
    // Harvey's factor (T + 1 − 2h + h(h − 1)/T)/T, factorised, at h = lags + 1.
    const correction = ((length - lags - 1) * (length - lags)) / length ** 2;
    statistic = gap * Math.sqrt((correction * length) / longRunVariance(centred, lags));
  } else if (gap * gap > ROUNDING_VARIANCE) {
    throw new GarchError(
      "constant-series",
      `lossA − lossB is always ${gap * unit}, so it has no variance. Check that both are in the same units.`,
    );
  }
  const degreesOfFreedom = length - 1;
  const result = testResult(statistic, twoSidedStudent(statistic, degreesOfFreedom), {
    rejected: `The ${statistic < 0 ? "first" : "second"} forecast is more accurate.`,
    retained: "No evidence that either forecast is more accurate.",
  });
  return { ...result, lags, degreesOfFreedom };
}
