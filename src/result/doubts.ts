// Which of a result's warnings bear on the figures that are made from it.
import { mergeWarnings, type Warning } from "../input/error.js";
import { sumOfProducts } from "../numeric/sample-moments.js";
import { significant } from "../display/numbers.js";
import type { Filtered } from "./filtered.js";
import { countOf } from "../model/rows.js";

/** These are about the standard errors, or about the estimates' place in their range. */
const ABOUT_INFERENCE = [
  "boundary",
  "no-standard-error",
  "no-fourth-moment",
  "high-leverage",
  "common-root",
  "doubtful-interval",
];
/** These are common in real data, and leave a forecast usable. */
const ROUTINE = [
  ...ABOUT_INFERENCE,
  "failed-refits",
  "short-series",
  "no-clustering",
  "many-zeros",
  "outlier",
];
/** A long-run volatility this many times above or below the sample's is an extrapolation. */
const FAR = 3;

/** The warnings that forecasts and risk figures repeat. */
export function forecastWarnings({ warnings }: Filtered): Warning[] {
  return mergeWarnings(warnings).filter(({ code }) => !ABOUT_INFERENCE.includes(code));
}

/** Whether a warning tells the user not to rely on a forecast. */
export function isSerious({ code }: Warning): boolean {
  return !ROUTINE.includes(code);
}

export function sampleVolatility(result: Filtered): number {
  return Math.sqrt(sumOfProducts(result.residuals, result.residuals) / countOf(result));
}

export function longRunWarnings(result: Filtered): Warning[] {
  const longRun = Math.sqrt(result.unconditionalVariance);
  const sample = sampleVolatility(result);
  if (longRun === Infinity || (longRun < FAR * sample && longRun > sample / FAR)) return [];
  const message = `The long-run volatility is ${significant(longRun, 3)}, against ${significant(sample, 3)} in the sample. Unless an outlier inflates the sample, it is an extrapolation from a persistence near 1 or from very heavy tails, so do not rely on the long-run figures.`;
  return [{ code: "distant-long-run", message }];
}

/** For a display of a result that includes its long-run variance. */
export function shownWarnings(result: Filtered): Warning[] {
  return mergeWarnings(result.warnings, longRunWarnings(result));
}
