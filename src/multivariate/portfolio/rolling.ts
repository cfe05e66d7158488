// A portfolio's value at risk out of sample. Each forecast uses only the returns before its own.
import * as v from "valibot";
import { FEWEST_OBSERVATIONS } from "../../estimate/fit-plan.js";
import { GarchError, type Warning } from "../../input/error.js";
import { choice, expected, fields, integer, parse } from "../../input/options.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import type { OwnForecasts } from "../../risk/own-backtest.js";
import { levelSchema } from "../../risk/value-at-risk.js";
import { estimate, type MultivariateOptions } from "../estimate/fit.js";
import { checkDates, datesSchema, readEachSeries, recordSchema } from "../input.js";
import { byName, marginsOf, type MultivariateFit, type SeriesByName } from "../result.js";
import { covarianceSquare } from "../state.js";
import { extend } from "../update.js";
import { lossesPerVolatility, oneStepRisk } from "./risk.js";
import { weightsOf, type Weights } from "./weights.js";

/** The options of `rollingPortfolio`. */
export interface RollingPortfolioOptions {
  /** Returns in the first fit, and under `"rolling"` in every fit. */
  window: number;
  /** The default is `"rolling"`; an `"expanding"` window keeps its start. */
  scheme?: "rolling" | "expanding";
  /** Periods between fits. The default is 20. */
  refitEvery?: number;
  /** The default is `"equal"`. `"minimum-variance"` weights are set anew for each period. */
  weights?: Weights;
  /** The default is 0.01 and 0.05. */
  levels?: number[];
  /** One label per return. */
  dates?: readonly string[];
  /** The options of each fit. */
  fit?: Omit<MultivariateOptions, "dates">;
}

/** The result of `rollingPortfolio`. */
export interface RollingPortfolio {
  /** One for each level, as `backtest` and `backtestReport` take them. */
  forecasts: OwnForecasts[];
  volatility: Float64Array;
  warnings: Warning[];
}

const schema = fields({
  window: integer(FEWEST_OBSERVATIONS),
  scheme: v.optional(choice(["rolling", "expanding"]), "rolling"),
  refitEvery: v.optional(integer(1), 20),
  weights: v.optional(v.unknown(), "equal"),
  levels: v.optional(v.pipe(v.array(levelSchema, expected("a list")), v.nonEmpty("is empty.")), [0.01, 0.05]),
  dates: datesSchema,
  fit: v.optional(recordSchema, {}),
});

/**
 * Refits on a moving window, and forecasts the portfolio's value at risk one period at a time.
 * @example backtest(rollingPortfolio(series, { window: 1000 }).forecasts[0]).levels[0].kupiec
 */
export function rollingPortfolio(series: SeriesByName, options: RollingPortfolioOptions): RollingPortfolio {
  const { window, scheme, refitEvery, weights: rule, levels, dates, fit } = parse(schema, options);
  const { names, columns } = readEachSeries(series, FEWEST_OBSERVATIONS);
  const [{ length }] = columns;
  checkDates(dates, length);
  if (window >= length)
    throw new GarchError(
      "invalid-option",
      `options.window is ${window}, but must be below the ${length} returns, to leave some to forecast.`,
    );
  const rows = (from: number, to: number): SeriesByName =>
    byName(
      names,
      columns.map((column) => column.subarray(from, to)),
    );
  const [realised, volatility, ...limits] = [0, 0, ...levels].map(() => new Float64Array(length - window));
  const failures: string[] = [];
  let current: MultivariateFit | undefined;
  for (let start = window; start < length; start += refitEvery) {
    const end = Math.min(start + refitEvery, length);
    const fresh = estimate(rows(scheme === "rolling" ? start - window : 0, start), fit, false);
    if (fresh.status === "failed") failures.push(dates?.[start] ?? `observation ${start + 1}`);
    const result = (current = extend(
      fresh.status === "failed" && current ? current : fresh,
      rows(start, end),
    ));
    const units = levels.map((level) => lossesPerVolatility(result, level));
    const margins = marginsOf(result);
    for (let t = start, own = result.observations - (end - start); t < end; t++, own++) {
      const covariance = covarianceSquare(result, own);
      const returns = Float64Array.from(columns, (column) => column[t]);
      // A day that a margin skips has no residual, and keeps the constant of its mean.
      const means = margins.map(({ residuals, params }, i) =>
        residuals[own] ? returns[i] - residuals[own] : (params.mu ?? 0),
      );
      const weights = weightsOf(rule, names, () => covariance);
      realised[t - window] = sumOfProducts(weights, returns);
      units.forEach((unit, k) => {
        const risk = oneStepRisk(names, weights, means, covariance, unit);
        [limits[k][t - window], volatility[t - window]] = [risk.valueAtRisk, risk.volatility];
      });
    }
  }
  const message = `${failures.length} of the refits failed, the first for ${failures[0]}. Where there was an earlier fit, it was carried on.`;
  return {
    forecasts: levels.map((level, k) => ({
      realised,
      valueAtRisk: limits[k],
      level,
      ...(dates && { dates: dates.slice(window) }),
    })),
    volatility,
    warnings: failures.length > 0 ? [{ code: "failed-refits", message }] : [],
  };
}
