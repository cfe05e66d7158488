import * as v from "valibot";
import { GarchError, mergeWarnings, type Warning } from "../input/error.js";
import { fields, isRecord, parse } from "../input/options.js";
import type { Square } from "../kernel/multivariate/index.js";
import type { RegressorOptions } from "../model/regressors.js";
import { forecast } from "../risk/forecast.js";
import { outlookFields } from "../risk/outlook.js";
import { coefficientsOf } from "./dynamics.js";
import { checkNames, entryOf, forSeries, MOST_VALUES } from "./input.js";
import { gatherWarnings } from "./margins.js";
import { figureWarnings, marginsOf, type MultivariateFit } from "./result.js";
import { mixture, rowsOf, withDiagonal } from "./square.js";
import { covarianceOf, stateAt } from "./state.js";

/** The future values of the margins' regressors, by the name of the series. */
export interface FutureOptions {
  /** One value per step for each regressor of a margin. */
  margins?: Record<string, RegressorOptions>;
}

/** Forecasts by step; index 0 is the next one. Series are in the order of `names`. */
export interface MultivariateForecast {
  names: string[];
  mean: number[][];
  covariance: number[][][];
  correlation: number[][][];
  warnings: Warning[];
}

export const futureFields = {
  margins: v.optional(v.custom<NonNullable<FutureOptions["margins"]>>(isRecord, "must be an object.")),
};
const schema = fields({ horizon: outlookFields.horizon, ...futureFields });

export function outlookOf(
  result: MultivariateFit,
  horizon: number,
  { margins = {} }: FutureOptions,
): { mean: number[][]; covariance: Square[]; warnings: Warning[] } {
  const { names, observations, targets } = result;
  checkNames(margins, names, "options.margins");
  const each = marginsOf(result).map((own, i) =>
    forSeries(names[i], () => forecast(own, { ...entryOf(margins, names[i]), horizon })),
  );
  const { a, b } = coefficientsOf(result.params);
  const next = stateAt(result, observations);
  const steps = Array.from({ length: horizon }, (_, k) => k);
  return {
    mean: steps.map((k) => each.map(({ mean }) => mean[k])),
    covariance: steps.map((k) =>
      covarianceOf(
        result,
        mixture([(a + b) ** k, next], [1 - (a + b) ** k, targets.target]),
        each.map(({ variance }) => variance[k]),
      ),
    ),
    warnings: mergeWarnings(
      figureWarnings(result),
      result.demeaned
        ? []
        : gatherWarnings(
            names,
            each.map(({ warnings }) => warnings),
          ),
    ),
  };
}

/** The options of `forecastMultivariate`. */
export interface MultivariateForecastOptions extends FutureOptions {
  /** Steps ahead. The default is 1. */
  horizon?: number;
}

/**
 * Means, covariances and correlations ahead. The first step is exact, and so is BEKK. In later steps of the other
 * models Q returns to its target at the rate a + b, as in Engle and Sheppard (2001).
 * @example forecastMultivariate(result, { horizon: 10 }).covariance[9]
 */
export function forecastMultivariate(
  result: MultivariateFit,
  options: MultivariateForecastOptions = {},
): MultivariateForecast {
  const { horizon, ...future } = parse(schema, options);
  const most = Math.floor(MOST_VALUES / marginsOf(result).length ** 2);
  if (horizon > most)
    throw new GarchError(
      "invalid-option",
      `options.horizon is ${horizon}, but the matrices of so many series have room for ${most} steps.`,
    );
  const { mean, covariance, warnings } = outlookOf(result, horizon, future);
  return {
    names: [...result.names],
    mean,
    covariance: covariance.map(rowsOf),
    correlation: covariance.map((own) => rowsOf(withDiagonal(own))),
    warnings,
  };
}
