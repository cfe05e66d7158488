import { fields, parse } from "../input/options.js";
import { layout } from "../kernel/model.js";
import { coefficients } from "../model/resolve.js";
import type { Filtered } from "../model/result.js";
import { impulseResponse } from "../numeric/autoregression.js";
import {
  expectedReturns,
  expectedVariances,
  nextStep,
  outlookFields,
  outlookOf,
  provenanceOf,
  simulateOutlook,
} from "./outlook.js";
import type { Outlook, OutlookOptions, Provenance } from "./outlook.js";

/** Forecasts by step; index 0 is the next one. */
export interface Forecast extends Provenance {
  mean: Float64Array;
  /** The expected conditional variance E[h], and its square root. */
  variance: Float64Array;
  volatility: Float64Array;
  /** The mean and the variance of the sum of the returns up to each step. */
  cumulativeMean: Float64Array;
  cumulativeVariance: Float64Array;
}

const forecastSchema = fields(outlookFields);

function runningSum(values: ArrayLike<number>): Float64Array {
  let sum = 0;
  return Float64Array.from(values, (value) => (sum += value));
}

/** A shock adds Ψ[k] times itself to the return summed over k more steps, where Ψ sums the ARMA responses. */
function cumulativeVarianceOf({ model, horizon }: Outlook, variance: Float64Array): Float64Array {
  const [ar, ma] = [layout.AR, layout.MA].map((group) => coefficients(model, group));
  if (ar.length + ma.length === 0) return runningSum(variance);
  const gains = runningSum(impulseResponse([1, ...ma], ar, horizon));
  return variance.map((_, last) => {
    let total = 0;
    for (let step = 0; step <= last; step++) total += gains[last - step] ** 2 * variance[step];
    return total;
  });
}

/**
 * Forecasts from the end of a result of `fit`, `filter` or `update`. The mean is always analytic. So is the
 * variance one step ahead, and at any horizon in GARCH, GJR and IGARCH; elsewhere it is the mean over seeded
 * paths. Throws a GarchError if the model has regressors and their future values are missing.
 * @example forecast(result, { horizon: 10 }).volatility
 */
export function forecast(result: Filtered, options: OutlookOptions = {}): Forecast {
  const settings = parse(forecastSchema, options);
  const outlook = outlookOf(result, settings.horizon, settings);
  const linear = outlook.model.spec.family.power === 2;
  const simulated = settings.method !== "auto" || (settings.horizon > 1 && !linear);
  const variance = simulated
    ? simulateOutlook(outlook, settings).variance
    : linear
      ? expectedVariances(outlook)
      : new Float64Array(1);
  variance[0] = nextStep(outlook).variance;
  const mean = expectedReturns(outlook);
  return {
    mean,
    variance,
    volatility: variance.map(Math.sqrt),
    cumulativeMean: runningSum(mean),
    cumulativeVariance: cumulativeVarianceOf(outlook, variance),
    ...provenanceOf(simulated, settings),
  };
}
