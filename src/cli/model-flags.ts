// One flag for each option of `fit`, named after it.
import { Option, type Command } from "commander";
import { DISTRIBUTION_NAMES, FITTED_DISTRIBUTIONS, type DistributionName } from "../distribution/registry.js";
import type { FitOptions } from "../estimate/options.js";
import { suggest } from "../input/nearest.js";
import type { Series } from "../io/index.js";
import { IN_MEAN, PRESAMPLES, ZEROS, type InMean, type Model, type ModelOptions } from "../model/options.js";
import { asOptions, byEquation, regressorsIn } from "../model/regressors.js";
import type { RegressorOptions } from "../model/regressors.js";
import { VARIANCE_TYPES, type VarianceType } from "../model/variance/registry.js";
import { columnsFor, cycleOf, dummyNames } from "../result/calendar.js";
import { isResult, type Filtered } from "../result/filtered.js";
import { COVARIANCES, METHODS } from "../result/fit.js";
import { dummiesAhead } from "../report/briefing.js";
import { SIDES } from "../risk/losses.js";
import { badFlag } from "./errors.js";
import { choiceOption, level, listOf, namedList, namedValues, number, targeting } from "./flag-values.js";
import { intervalOptions, type IntervalFlags } from "./interval-flags.js";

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

export const MODEL_GROUP = "Model (the first choice is the default):";
export const ESTIMATION_GROUP = "Estimation:";

export function modelFlags(offered = FITTED_DISTRIBUTIONS): Option[] {
  const order = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(number);
  return [
    choiceOption("--mean <name>", "the mean", ["constant", "zero"]),
    order("--ar <order>", "autoregressive lags of the mean (default: 0)"),
    order("--ma <order>", "moving-average lags of the mean (default: 0)"),
    choiceOption("--in-mean <name>", "what of the variance enters the mean", ["none", ...IN_MEAN]),
    choiceOption("--variance <name>", "the variance model", VARIANCE_TYPES),
    order("--arch <order>", "lags of the shocks (default: 1)"),
    order("--garch <order>", "lags of the variance (default: 1)"),
    order("--truncation <lags>", "lags of FIGARCH's memory (default: 1000)"),
    choiceOption("--distribution <name>", "the errors", DISTRIBUTION_NAMES, offered),
  ].map((option) => option.helpGroup(MODEL_GROUP));
}

export function estimatorFlags(): Option[] {
  return [
    choiceOption("--method <name>", "the estimator", METHODS),
    new Option("--targeting [variance]", "match the sample's variance, or a known one").argParser(targeting),
  ].map((option) => option.helpGroup(ESTIMATION_GROUP));
}

export function settingFlags(): Option[] {
  const columns = listOf(String);
  return [
    choiceOption("--covariance <name>", "standard errors", COVARIANCES),
    choiceOption("--presample <name>", "the start of the recursion", PRESAMPLES),
    choiceOption("--zeros <name>", "returns of exactly zero; skip treats them as no trade", ZEROS),
    new Option("--hold-back", "condition on the first returns, one for each AR lag"),
    new Option("--no-stationary", "allow a persistence of 1 or more"),
    new Option("--start <values>", "starting values, as omega=0.1,alpha1=0.05").argParser(namedValues),
    new Option("--fixed <values>", "parameters to hold, as shape=5").argParser(namedValues),
    new Option("--mean-regressors <columns>", "columns that enter the mean").argParser(columns),
    new Option("--variance-regressors <columns>", "columns that enter the variance").argParser(columns),
    new Option("--scale-regressors <columns>", "columns that multiply the variance").argParser(columns),
    new Option("--weekday-dummies", "let the variance differ by weekday, from the file's dates"),
    new Option("--hour-dummies", "let the variance differ by hour, from the file's times"),
  ].map((option) => option.helpGroup(ESTIMATION_GROUP));
}

export function fitFlags(): Option[] {
  return [...modelFlags(), ...estimatorFlags(), ...settingFlags()];
}

export function levelsFlag(): Option {
  return new Option("--levels <list>", "levels of risk, as 0.01 or 99% (default: 0.01,0.05)").argParser(
    listOf(level),
  );
}

export function sideFlag(): Option {
  return choiceOption("--side <side>", "of the position", SIDES);
}

export function futureFlag(): Option {
  const description = "a regressor's future values: one per step, or one for all; repeat for each";
  return new Option("--future <name=values>", description).argParser(namedList);
}

/** Refuses flags that would otherwise be passed over in silence. */
export function refuseFlags(command: Command, options: readonly Option[], reason: string): void {
  const given = options.find((option) => command.getOptionValueSource(option.attributeName()) === "cli");
  if (given) throw badFlag(`${given.long} cannot be used here: ${reason}.`);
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

export function fitOptions(flags: FitFlags, series: Series): FitOptions {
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
    intervals: intervalOptions(flags),
    ...columnsFor(
      { mean: flags.meanRegressors ?? [], variance: flags.varianceRegressors ?? [], scale: scaleRegressors },
      series,
    ),
  };
}

export function benchmarkFlag(): Option {
  return new Option("--benchmark", "add RiskMetrics' EWMA: zero mean, normal errors and a decay of 0.94");
}

/** That benchmark, on the same returns as these options. */
export function benchmarkFor({ zeros }: FitOptions): FitOptions {
  return { variance: "ewma", zeros };
}

/** The options alone, or for `--side-by-side` without and with targeting. A known variance stays the target. */
export function sidesOf(options: FitOptions, sideBySide?: boolean): FitOptions[] {
  if (!sideBySide) return [options];
  return [false, options.targeting || true].map((targeting) => ({ ...options, targeting }));
}

/** The values of `--future`, and a result's own calendar where it gives none, as the options for the first steps. */
export function futureValues(
  source: Model | Filtered,
  horizon: number,
  flagged = new Map<string, number[]>(),
): (steps: number) => RegressorOptions {
  const regressors = regressorsIn(Object.keys(source.params));
  const names = [...new Set(Object.values(regressors).flat())];
  const calendar = isResult(source) ? dummiesAhead(source, horizon) : {};
  // A flag for one dummy takes over its whole cycle, whose other dummies are then 0.
  const cycles = [...flagged.keys()].flatMap((name) => cycleOf(name) ?? []);
  const given = new Map<string, ArrayLike<number>>(Object.entries(calendar));
  for (const name of given.keys()) if (cycles.includes(cycleOf(name)!)) given.set(name, [0]);
  flagged.forEach((values, name) => given.set(name, values));
  for (const cycle of cycles)
    for (let step = 0; step < horizon; step++) {
      const set = [...flagged]
        .map(([name, x]) => (cycleOf(name) === cycle ? (x[step] ?? x[0]) : 0))
        .filter(Boolean);
      if (set.length > 1 || set.some((value) => value !== 1))
        throw badFlag(
          `--future gives step ${step + 1} no single ${cycle}. One dummy may be 1, and the rest 0.`,
        );
    }
  for (const [name, { length }] of given) {
    if (!names.includes(name))
      throw badFlag(
        `--future names "${name}", which is not a regressor of the model. ${suggest(name, names)}`,
      );
    if (length !== 1 && length !== horizon)
      throw badFlag(`--future gives "${name}" ${length} values. Give one for all steps, or ${horizon}.`);
  }
  const missing = names.find((name) => !given.has(name));
  if (missing !== undefined)
    throw badFlag(
      `The model has the regressor "${missing}". Give its future values as --future "${missing}=VALUES": one for all steps, or ${horizon}.`,
    );
  return (steps) => {
    const valuesOf = (values: ArrayLike<number>): number[] =>
      Array.from({ length: steps }, (_, step) => values[step] ?? values[0]);
    return asOptions(
      byEquation((equation) =>
        Object.fromEntries(regressors[equation].map((name) => [name, valuesOf(given.get(name)!)])),
      ),
    );
  };
}
