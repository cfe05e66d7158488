// From the flags of a model to the options of `fit`.
import type { IntervalOptions } from "../estimate/intervals/options.js";
import { type DistributionName } from "../distribution/registry.js";
import type { FitOptions } from "../estimate/options.js";
import type { Series } from "../io/index.js";
import { type InMean, type ModelOptions } from "../model/options.js";
import { type VarianceType } from "../model/variance/registry.js";
import { columnsFor, dummyNames } from "../result/calendar.js";
import type { IntervalMethod } from "../result/fit.js";
import { badFlag } from "./errors.js";

export interface IntervalFlags {
  intervals?: IntervalMethod;
  intervalLevel?: number;
  replications?: number;
  bootstrapSeed?: number;
}

export interface ModelFlags {
  mean?: "constant" | "zero";
  ar?: number;
  ma?: number;
  inMean?: InMean | "none";
  variance?: VarianceType;
  arch?: number;
  garch?: number;
  truncation?: number;
  distribution?: DistributionName;
  holdBack?: boolean;
}

export interface RegressorFlags {
  meanRegressors?: readonly string[];
  varianceRegressors?: readonly string[];
  scaleRegressors?: readonly string[];
}

export type FitFlags = ModelFlags &
  RegressorFlags &
  IntervalFlags &
  Pick<
    FitOptions,
    "method" | "targeting" | "covariance" | "presample" | "zeros" | "stationary" | "start" | "fixed"
  > & {
    weekdayDummies?: boolean;
    hourDummies?: boolean;
  };

type OnRefit = IntervalOptions["onProgress"];

function intervalOptions(flags: IntervalFlags, onProgress: OnRefit): IntervalOptions | undefined {
  const { intervals: method, intervalLevel: level, replications, bootstrapSeed: seed } = flags;
  if (method) return { method, level, replications, seed, onProgress };
  if ((level ?? replications ?? seed) === undefined) return undefined;
  throw badFlag("--interval-level, --replications and --bootstrap-seed need --intervals.");
}

export function modelOptions(flags: ModelFlags): ModelOptions {
  const { mean, ar, ma, inMean, variance, arch, garch, truncation, distribution, holdBack } = flags;
  return {
    mean: {
      ar,
      ma,
      constant: mean && mean !== "zero",
      holdBack,
      inMean: inMean === "none" ? undefined : inMean,
    },
    variance: { type: variance, arch, garch, truncation },
    distribution,
  };
}

export function fitOptions(flags: FitFlags, series: Series, onRefit?: OnRefit): FitOptions {
  const { method, targeting, covariance, presample, zeros, stationary, start, fixed } = flags;
  const settings = { method, targeting, covariance, presample, zeros, stationary, start, fixed };
  // A weekend of filled prices has no dummy of its own once its zeros are skipped.
  const dates = series.dates && series.dates.filter((_, t) => zeros !== "skip" || series.returns[t] !== 0);
  const scaleRegressors = [
    ...(flags.scaleRegressors ?? []),
    ...(flags.weekdayDummies ? dummyNames("weekday", dates) : []),
    ...(flags.hourDummies ? dummyNames("hour", dates) : []),
  ];
  // A realized measure says which model is meant.
  const variance = flags.variance ?? (series.realized && "realized");
  return {
    ...modelOptions({ ...flags, variance }),
    ...settings,
    intervals: intervalOptions(flags, onRefit),
    ...columnsFor(
      { mean: flags.meanRegressors ?? [], variance: flags.varianceRegressors ?? [], scale: scaleRegressors },
      series,
    ),
  };
}

/** RiskMetrics' EWMA, on the same returns as these options. */
export function benchmarkFor({ zeros }: FitOptions): FitOptions {
  return { variance: "ewma", zeros };
}

/** The options alone, or for `--side-by-side` without and with targeting. A known variance stays the target. */
export function sidesOf(options: FitOptions, sideBySide?: boolean): FitOptions[] {
  if (!sideBySide) return [options];
  return [false, options.targeting || true].map((targeting) => ({ ...options, targeting }));
}
