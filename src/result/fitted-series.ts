import { lawOf } from "../model/terms.js";
import { tradedRows } from "../model/rows.js";
import { resolveResult, returnsOf, standardisedResiduals, type Filtered } from "./filtered.js";
import { isDistributionFree } from "./fit.js";

/** A result period by period. Each series has one entry for each return. */
export interface FittedSeries {
  /** Null unless the result knows its source. */
  dates: (string | null)[] | null;
  returns: Float64Array;
  /** Of each return, given those before it. */
  mean: Float64Array;
  volatility: Float64Array;
  /** z = (return − mean)/volatility. Like the mean and the probability, it is NaN where a return does not count. */
  standardisedResiduals: Float64Array;
  /** The fitted distribution function at z, which is uniform under the model. For a robust fit, z's rank over T + 1. */
  probabilities: Float64Array;
}

function rankShares(z: Float64Array): Float64Array {
  const shares = new Float64Array(z.length);
  [...z.keys()].sort((a, b) => z[a] - z[b]).forEach((t, rank) => (shares[t] = (rank + 1) / (z.length + 1)));
  return shares;
}

/**
 * The conditional mean and volatility, standardised residuals and probability transforms of a result.
 * @example fittedSeries(result).standardisedResiduals
 */
export function fittedSeries(result: Filtered): FittedSeries {
  const law = lawOf(resolveResult(result));
  const [returns, z] = [returnsOf(result), standardisedResiduals(result)];
  const rows = tradedRows(result, z.length);
  const spread = (values: Float64Array): Float64Array => {
    const series = new Float64Array(returns.length).fill(NaN);
    rows.forEach((t, k) => (series[t] = values[k]));
    return series;
  };
  return {
    dates: result.source?.dates.slice() ?? null,
    returns,
    mean: spread(z.map((_, k) => returns[rows[k]] - result.residuals[rows[k]])),
    volatility: result.conditionalVariance.map(Math.sqrt),
    standardisedResiduals: spread(z),
    probabilities: spread(
      isDistributionFree(result) ? rankShares(z) : z.map((own) => Math.min(law.cdf(own), 1)),
    ),
  };
}
