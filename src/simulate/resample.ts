// Errors that are drawn from a result's own standardised residuals, and whole series that are made from them.
import { GarchError } from "../input/error.js";
import { PORTION, type Rest } from "../kernel/index.js";
import { mapColumns, type Regressors } from "../model/regressors.js";
import { tradedRows } from "../model/rows.js";
import { meanOf } from "../numeric/matrix.js";
import { orderStatistic } from "../numeric/order-statistic.js";
import { sumOfProducts } from "../numeric/sample-moments.js";
import { resolveResult, scaleAt, standardisedResiduals, type Filtered } from "../result/filtered.js";
import { effectsOf, openPaths } from "./paths.js";

/**
 * The standardised residuals, moved to mean 0 and variance 1 so that they keep the model's moments. A large gap is
 * no sampling noise: the fitted volatility is too high or low, or an outlier decides the moments, and only the
 * residuals as they are give the right quantiles. So they move by at most 5%, and a tenth of their quartiles' range.
 */
export function historicalErrors(result: Filtered): Float64Array {
  const z = standardisedResiduals(result);
  const mean = meanOf(z);
  const deviation = Math.sqrt(meanOf(z.map((value) => (value - mean) ** 2)));
  if (!(deviation > 0))
    throw new GarchError(
      "constant-series",
      "The standardised residuals do not vary, so there is no history to draw from.",
    );
  const [lower, upper] = [0.25, 0.75].map((share) => orderStatistic(z.slice(), Math.floor(share * z.length)));
  const shift = Math.sign(mean) * Math.min(Math.abs(mean), (upper - lower) / 10);
  return z.map((value) => (value - shift) / Math.min(Math.max(deviation, 0.95), 1.05));
}

/** A series with the columns that go with it. */
export interface Resample {
  returns: Float64Array;
  regressors: Regressors;
}

/**
 * Makes the series of a bootstrap, one at a time, from a fit's first `observations` rows. None has a skipped row.
 * Replication i is stream i of the seed, so any of them can be made anew instead of being kept.
 */
export function resampler(
  fit: Filtered,
  observations: number,
  seed: number,
): (replication: number) => Resample {
  const model = resolveResult(fit);
  const { spec, terms } = model;
  const rows = tradedRows(fit).filter((t) => t < observations);
  const z = standardisedResiduals(fit).subarray(0, rows.length - (fit.heldBack?.length ?? 0));
  const centre = meanOf(z);
  const deviation = Math.sqrt(sumOfProducts(z, z, centre, centre) / z.length);
  // The fit must be the truth of the resampled series. A quasi-likelihood finds it from errors of mean 0 and variance 1,
  // and any other likelihood from the residuals as they are, which solve its equations even if it is wrong.
  const pool = spec.errors.gaussian ? z.map((value) => (value - centre) / deviation) : z;
  const regressors = mapColumns(fit.regressors, (column) => Float64Array.from(rows, (t) => column[t]));
  const effects = effectsOf(model, regressors);
  // Every series starts where the fit's own variance did.
  const level = spec.family.levelOf(spec, terms, fit.conditionalVariance[rows[0]] / scaleAt(fit, rows[0]));
  const [, size, sign] = spec.family.rest(model, level);
  const setup = { origin: [level, size, sign] as Rest, pool, length: Math.min(rows.length, PORTION) };
  const returns = new Float64Array(rows.length);
  return (replication) => {
    const paths = openPaths(model, setup).start(seed, replication);
    for (let start = 0; start < returns.length; start += PORTION) {
      const steps = paths.advance(Math.min(returns.length - start, PORTION), effects, start);
      returns.set(steps.returns, start);
      regressors.realized?.set(steps.realized, start);
    }
    return { returns, regressors };
  };
}
