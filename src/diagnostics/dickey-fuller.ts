// The regression behind both unit-root tests: Δy[t] on y[t − 1], lagged differences and the trend.
import { GarchError } from "../input/error.js";
import { mean, ROUNDING_VARIANCE } from "../numeric/sample-moments.js";
import { lagColumns, lagCrossProducts, regress } from "./regression.js";
import type { Verdicts } from "./test-result.js";
import { readDetrended, stationaryAround, type Trend } from "./trend.js";

export interface DickeyFullerFit {
  /** ρ − 1, the coefficient of y[t − 1]. */
  slope: number;
  standardError: number;
  residualVariance: number;
  residuals: () => Float64Array;
}

export function dickeyFullerFit(x: ArrayLike<number>, lags: number, trend: Trend): DickeyFullerFit {
  // Detrending first changes no statistic, and keeps a steep trend from being collinear with the level.
  const y = readDetrended(x, trend);
  const differences = y.subarray(1).map((value, t) => value - y[t]);
  const level = y.subarray(lags, -1);
  const others = trend === "linear" ? [level, level.map((_, t) => t)] : [level];
  const fit = regress(lagCrossProducts(differences, lags, others), level.length);
  if (fit.exact || fit.residualVariance <= ROUNDING_VARIANCE || !fit.identified[lags])
    throw new GarchError(
      "invalid-data",
      "x follows an exact pattern, but a unit-root test needs random variation. Check the data or use fewer lags.",
    );

  const residuals = (): Float64Array => {
    const columns = [...lagColumns(differences, lags), ...others];
    const weights = [1, ...fit.slopes.map((slope) => -slope)];
    const errors = new Float64Array(level.length);
    columns.forEach((column, i) => {
      const centre = mean(column);
      for (let t = 0; t < errors.length; t++) errors[t] += weights[i] * (column[t] - centre);
    });
    return errors;
  };
  const { slopes, standardErrors, residualVariance } = fit;
  return { slope: slopes[lags], standardError: standardErrors[lags], residualVariance, residuals };
}

export function unitRootVerdicts(trend: Trend): Verdicts {
  return {
    rejected: `The series looks ${stationaryAround(trend)}: a unit root is rejected.`,
    retained: "A unit root cannot be ruled out: these may be prices rather than returns.",
  };
}
