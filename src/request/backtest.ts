// From the flags of a backtest to the options of each model's rolling forecast.
import { FEWEST_OBSERVATIONS } from "../estimate/fit-plan.js";
import { planFit, type FitOptions } from "../estimate/options.js";
import type { Series } from "../io/index.js";
import type { RollingOptions } from "../risk/rolling.js";
import { combinations, familyOf, hasLists, isBenchmark, type ListFlags } from "./lists.js";
import { benchmarkFor, fitOptions, sidesOf } from "./model.js";

export interface BacktestFlags extends ListFlags, Partial<Omit<RollingOptions, "errors" | "dates" | "fit">> {
  historical?: boolean;
  sideBySide?: boolean;
}

export const USUAL_WINDOW = 1000;

export function usualWindow(observations: number): number {
  return Math.min(USUAL_WINDOW, Math.max(Math.floor(observations / 2), FEWEST_OBSERVATIONS));
}

function modelsOf(flags: BacktestFlags, series: Series): FitOptions[] {
  const all = combinations(flags);
  const measured = (own: (typeof all)[number]): Series =>
    own.variance && !familyOf(own).measurement ? { ...series, realized: undefined } : series;
  return all.flatMap((own) => sidesOf(fitOptions(own, measured(own)), flags.sideBySide));
}

export function rollingRuns(flags: BacktestFlags, series: Series): RollingOptions[] {
  const {
    window = usualWindow(series.returns.length),
    scheme,
    refitEvery,
    warmStart,
    levels,
    horizon,
    side,
    paths,
    seed,
  } = flags;
  const design: RollingOptions = {
    ...{ window, scheme, refitEvery, warmStart, levels, horizon, side, paths, seed },
    dates: series.dates ?? undefined,
  };
  const errors = flags.historical ? "historical" : undefined;
  const models = modelsOf(flags, series);
  const runs = models.map((fit): RollingOptions => ({ ...design, errors, fit }));
  if (flags.benchmark && !(hasLists(flags) && !errors && models.some(isBenchmark)))
    runs.push({ ...design, fit: benchmarkFor(models[0]) });
  // A combination with no meaning is refused before the others have taken their time.
  for (const { fit } of runs) planFit(fit!, "options.fit");
  return runs;
}
