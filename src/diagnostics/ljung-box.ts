import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { fields, integer, parse } from "../input/options.js";
import { checkLength, readSeries } from "../input/series.js";
import { autocorrelations } from "./autocorrelation.js";
import { lagsOption, portmanteauLags } from "./lags.js";
import { varyingSquares } from "../numeric/sample-moments.js";
import { chiSquaredResult, untestable, type LaggedTestResult, type Verdicts } from "./test-result.js";

/** The options of `ljungBox`. */
export interface LjungBoxOptions {
  /** Autocorrelations tested. Default: min(10, T/5), or twice `fitted` if that is more. */
  lags?: number;
  /** Estimated parameters to take off the degrees of freedom. Default 0. */
  fitted?: number;
}

const MINIMUM_LENGTH = 5;

export const CLUSTERING_VERDICTS: Verdicts = {
  rejected: "Volatility clusters: the squares are autocorrelated.",
  retained: "No evidence of volatility clustering.",
};

/** T(T + 2)·Σ r[k]²/(T − k), from the autocorrelations at lags 1, 2, … of T observations. */
export function ljungBoxStatistic(r: ArrayLike<number>, length: number): number {
  let sum = 0;
  for (let lag = 1; lag <= r.length; lag++) sum += r[lag - 1] ** 2 / (length - lag);
  return length * (length + 2) * sum;
}

function readOptions(options: LjungBoxOptions, length: number): Required<LjungBoxOptions> {
  const schema = fields({ lags: lagsOption(1, length - 1), fitted: v.optional(integer(0, length - 2), 0) });
  const { fitted, lags = Math.min(length - 1, Math.max(portmanteauLags(length), 2 * fitted)) } = parse(
    schema,
    options,
  );
  if (lags <= fitted)
    throw new GarchError(
      "invalid-option",
      `options.lags is ${lags}, but must exceed the ${fitted} fitted parameters. Use more lags.`,
    );
  return { lags, fitted };
}

function portmanteau(
  x: ArrayLike<number>,
  { lags, fitted }: Required<LjungBoxOptions>,
  verdicts: Verdicts,
): LaggedTestResult {
  const statistic = ljungBoxStatistic(autocorrelations(x, lags), x.length);
  return { ...chiSquaredResult(statistic, lags - fitted, verdicts), lags };
}

/**
 * Ljung–Box test of no autocorrelation: T(T + 2)·Σ r[k]²/(T − k) against chi-squared with
 * `lags − fitted` degrees of freedom. Throws a GarchError unless `x` has at least five values that vary.
 * @example ljungBox(returns, { lags: 10 }).verdict
 */
export function ljungBox(x: ArrayLike<number>, options: LjungBoxOptions = {}): LaggedTestResult {
  checkLength(x, "x", MINIMUM_LENGTH);
  return portmanteau(x, readOptions(options, x.length), {
    rejected: "The series is autocorrelated.",
    retained: "No evidence of autocorrelation.",
  });
}

/**
 * Ljung–Box test on the squares of `z`, which is not demeaned first (McLeod and Li's test).
 * @example ljungBoxOfSquares(standardisedResiduals, { fitted: 2 }).verdict
 */
export function ljungBoxOfSquares(z: ArrayLike<number>, options: LjungBoxOptions = {}): LaggedTestResult {
  const squares = varyingSquares(readSeries(z, "z", MINIMUM_LENGTH));
  const settings = readOptions(options, z.length);
  if (!squares) return { ...untestable("the squares do not vary."), lags: settings.lags };
  return portmanteau(squares, settings, CLUSTERING_VERDICTS);
}
