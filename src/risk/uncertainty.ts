// How far a forecast could be off because its parameters are estimates (Christoffersen and Gonçalves 2005). Each
// bootstrap refit's parameters filter the real returns, and the intervals are percentiles of what they forecast.
// Historical errors are that refit's own residuals, so their sampling error is in the intervals too.
import { unlessRefused } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { asOptions } from "../model/regressors.js";
import { percentiles } from "../numeric/order-statistic.js";
import { filter } from "../result/filter.js";
import { resolveResult, returnsOf, type Filtered } from "../result/filtered.js";
import type { ConfidenceInterval, Fit } from "../result/fit.js";
import { historicalErrors, resampler, type Resample } from "../simulate/resample.js";
import { outlookWith, type Outlook, type Settings } from "./outlook.js";

/** Simulated figures take as many refits as fit into so many steps, but no fewer than put five in each tail. */
const MOST_STEPS = 5e7;
const FEWEST_IN_TAILS = 10;

/**
 * An interval about each of the `figures` that `figuresOf` gives for the fit itself. `paths` is how many each refit
 * simulates, if any. All share their random numbers, and the error that this leaves at the fit's own parameters is
 * taken out.
 */
export function forecastIntervals(
  { result, future, horizon }: Outlook,
  settings: Settings,
  paths: number | undefined,
  figures: ArrayLike<number>,
  figuresOf: (outlook: Outlook, settings: Settings) => ArrayLike<number>,
): ConfidenceInterval[] {
  const { replications, observations, seed, estimates } = (result as Fit).bootstrap!;
  const level = settings.intervalLevel!;
  const real: Resample = { returns: returnsOf(result), regressors: result.regressors };
  const resample = settings.historical ? resampler(result, observations, seed) : undefined;
  const run = ({ returns, regressors }: Resample, params: Params): Filtered =>
    filter(returns, { ...result.model, params }, asOptions(regressors));
  const at = (params: Params, source?: Filtered): ArrayLike<number> => {
    const own = run(real, params);
    // In order, the same random number draws the same quantile from every refit's residuals.
    const errors = source && historicalErrors(source);
    const outlook = { ...outlookWith(own, resolveResult(own), future, horizon), errors };
    if (paths) errors?.sort();
    return figuresOf(outlook, { ...settings, paths });
  };

  const affordable = paths
    ? Math.max(MOST_STEPS / (paths * horizon), FEWEST_IN_TAILS / (1 - level))
    : Infinity;
  const rows: ArrayLike<number>[] = [];
  for (let i = 0; i < replications && rows.length < affordable - 1; i++) {
    const params = Object.fromEntries(Object.entries(estimates).map(([name, values]) => [name, values[i]]));
    if (Object.values(params).some(Number.isNaN)) continue;
    unlessRefused(
      () => rows.push(at(params, resample && run(resample(i), params))),
      () => 0,
    );
  }
  const centre = paths ? at(result.params, resample && result) : figures;
  return Array.from(figures, (figure, k) =>
    percentiles(
      rows.map((row) => row[k] + (figure - centre[k])),
      level,
    ),
  );
}
