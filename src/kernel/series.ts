// Typed calls for passes over a series. The series is copied in once and stays until the next is opened.
import { layout, output, setSetting } from "./model.js";
import { heap, indexOf, kernel, requireMemory } from "./wasm.js";

export interface SeriesSummary {
  mean: number;
  variance: number;
  minimum: number;
  maximum: number;
  zeros: number;
  autocorrelation: number;
}

/** Where one of the kernel's arrays starts in {@link heap}. */
export function locate(array: number, index = 0): number {
  return indexOf(kernel().addressOf(array, index));
}

/** A live view, to be used before the next call into the kernel. It may start `before` places early. */
export function view(array: number, length: number, index = 0, before = 0): Float64Array {
  const start = locate(array, index);
  return heap().subarray(start - before, start + length);
}

function copyOut(array: number, length: number, index = 0): Float64Array {
  const start = locate(array, index);
  return heap().slice(start, start + length);
}

/** Follows `setStructure`. */
export function openSeries(returns: ArrayLike<number>, withScores = false): void {
  setSetting(layout.LENGTH, returns.length);
  requireMemory(kernel().openWorkspace(withScores));
  heap().set(returns, locate(layout.RETURNS_ARRAY));
}

export function summariseSeries(): SeriesSummary {
  kernel().scanReturns();
  return {
    mean: output(layout.SERIES_MEAN),
    variance: output(layout.SERIES_VARIANCE),
    minimum: output(layout.SERIES_MINIMUM),
    maximum: output(layout.SERIES_MAXIMUM),
    zeros: output(layout.SERIES_ZEROS),
    autocorrelation: output(layout.SERIES_AUTOCORRELATION),
  };
}

export function scaleSeries(factor: number): void {
  kernel().scaleReturns(factor);
}

/** The criterion at the current parameters; not finite where a variance is invalid. */
export function pass(wanted: number): number {
  return kernel().pass(wanted);
}

export interface ResidualSummary {
  /** Of the standardised residuals. */
  meanSquare: number;
  largestSquare: number;
  kurtosis: number;
  smallestVariance: number;
}

/** Of the last pass. */
export function summariseResiduals(): ResidualSummary {
  kernel().summariseResiduals();
  return {
    meanSquare: output(layout.RESIDUAL_SQUARE),
    largestSquare: output(layout.LARGEST_SQUARE),
    kurtosis: output(layout.RESIDUAL_KURTOSIS),
    smallestVariance: output(layout.SMALLEST_VARIANCE),
  };
}

/** Copies of the last pass's series, multiplied back by `unit`. */
export function takeSeries(
  length: number,
  unit: number,
): { residuals: Float64Array; conditionalVariance: Float64Array } {
  kernel().restoreUnits(unit);
  return {
    residuals: copyOut(layout.RESIDUALS_ARRAY, length),
    conditionalVariance: copyOut(layout.VARIANCES_ARRAY, length),
  };
}
