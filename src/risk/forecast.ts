import * as v from "valibot";
import { significant } from "../display/numbers.js";
import type { Warning } from "../input/error.js";
import { fields, parse, positive } from "../input/options.js";
import type { PathSummary } from "../kernel/index.js";
import { premiumAt, valuesOf } from "../model/terms.js";
import { impulseResponse } from "../numeric/autoregression.js";
import { orderStatistic } from "../numeric/order-statistic.js";
import { sampleVolatility } from "../result/doubts.js";
import type { Filtered } from "../result/filtered.js";
import type { ConfidenceInterval } from "../result/fit.js";
import { expectedReturns, expectedVariances, nextStep, outlookFields, outlookOf } from "./outlook.js";
import { outlookWarnings, provenanceOf, settingsFor, simulator, USUAL_PATHS } from "./outlook.js";
import type { Outlook, OutlookOptions, Provenance, Settings } from "./outlook.js";
import { forecastIntervals } from "./uncertainty.js";

/** Forecasts by step; index 0 is the next one. */
export interface Forecast extends Provenance {
  mean: Float64Array;
  /** The expected conditional variance E[h], and its square root. */
  variance: Float64Array;
  volatility: Float64Array;
  /** `volatility` times the root of the periods in a year, where those are known. */
  annualVolatility?: Float64Array;
  /** The mean and the variance of the sum of the returns up to each step. */
  cumulativeMean: Float64Array;
  cumulativeVariance: Float64Array;
  /** Where paths were simulated: their median volatility, which no freak path can move. Otherwise null. */
  medianVolatility: Float64Array | null;
  /** Where paths were simulated: the standard error of `volatility`. Otherwise null. */
  simulationError: Float64Array | null;
  /** If the fit has bootstrap intervals: how far each figure could be off, since its parameters are estimates. */
  intervals?: Record<
    "mean" | "variance" | "volatility" | "cumulativeMean" | "cumulativeVariance",
    ConfidenceInterval[]
  >;
  intervalLevel?: number;
  warnings: Warning[];
}

/** The options of `forecast`. */
export interface ForecastOptions extends OutlookOptions {
  /** For `annualVolatility`. The default is that of the result's source. */
  periodsPerYear?: number;
}

type Figures = Omit<Forecast, "warnings">;

type Expectations = Pick<
  Forecast,
  "mean" | "variance" | "volatility" | "cumulativeMean" | "cumulativeVariance"
>;
type Spread = Pick<Forecast, "medianVolatility" | "simulationError">;

/** The median is that of so many paths, within so many variances in all. */
const MEDIAN_PATHS = 10_001;
const MOST_KEPT = 4e6;
/** A mean is decided by rare paths when its volatility is twice the median, or is 5% uncertain. */
const SKEWED = 2;
const UNCERTAIN = 0.05;
/** A volatility this many times both today's and the sample's is an extrapolation. */
const GROWN = 3;
/** A premium that adds this share to the summed return's variance does so through the largest variances. */
const PREMIUM_SHARE = 0.25;
/** The paths of each refit of a bootstrap. */
const REFIT_PATHS = 2000;

const forecastSchema = fields({ ...outlookFields, periodsPerYear: v.optional(positive) });

function runningSum(values: ArrayLike<number>): Float64Array {
  let sum = 0;
  return Float64Array.from(values, (value) => (sum += value));
}

/** A shock adds Ψ[k] times itself to the return summed over k more steps, where Ψ sums the ARMA responses. */
function cumulativeVarianceOf({ model, horizon }: Outlook, variance: Float64Array): Float64Array {
  const [ar, ma] = [model.terms.ar, model.terms.ma].map(valuesOf);
  if (ar.length + ma.length === 0) return runningSum(variance);
  const gains = runningSum(impulseResponse([1, ...ma], ar, horizon));
  return variance.map((_, last) => {
    let total = 0;
    for (let step = 0; step <= last; step++) total += gains[last - step] ** 2 * variance[step];
    return total;
  });
}

function spreadOf({ variance, meanSquare, kept: byStep, totals }: PathSummary): Spread {
  const kept = byStep.length / variance.length;
  const medianVolatility = variance.map((_, step) =>
    Math.sqrt(orderStatistic(byStep.subarray(step * kept, (step + 1) * kept), kept >> 1)),
  );
  // The error of √mean(h) is that of mean(h) over 2·√mean(h). The first step is known.
  const simulationError = meanSquare.map((square, step) =>
    step === 0 ? 0 : Math.sqrt(Math.max(square / variance[step] - variance[step], 0) / totals.length) / 2,
  );
  return { medianVolatility, simulationError };
}

function stabilityWarnings(
  result: Filtered,
  { volatility, medianVolatility, simulationError }: Figures,
): Warning[] {
  const warning = (message: string): Warning[] => [{ code: "unstable-forecast", message }];
  if (medianVolatility && simulationError) {
    const step = volatility.findIndex(
      (mean, at) => mean > SKEWED * medianVolatility[at] || simulationError[at] > UNCERTAIN * mean,
    );
    if (step >= 0)
      return warning(
        `From step ${step + 1}, rare paths decide the expected variance: its volatility is ${significant(volatility[step], 3)}, against a median of ${significant(medianVolatility[step], 3)}. Use the median volatility, or value at risk.`,
      );
  }
  const last = volatility[volatility.length - 1];
  if (last < GROWN * volatility[0]) return [];
  const sample = sampleVolatility(result);
  if (last < GROWN * sample) return [];
  return warning(
    `The volatility grows to ${significant(last, 3)}, from ${significant(volatility[0], 3)} at the first step and ${significant(sample, 3)} in the sample. Do not rely on the later steps.`,
  );
}

/** From the `exact` variances if there are any, and for the rest from `simulated` paths. */
export function expectationsOf(
  outlook: Outlook,
  exact?: Float64Array,
  simulated?: PathSummary,
): Expectations {
  const { horizon } = outlook;
  const { inMean } = outlook.model.spec.mean;
  const variance = exact ?? simulated!.variance;
  variance[0] = nextStep(outlook).variance;
  // E[√h] and E[log h] are no functions of E[h], except at the first step, where h is known.
  const premium = (step: number): number =>
    step > 0 && inMean && inMean !== "variance"
      ? simulated!.premium[step]
      : premiumAt(outlook.model, variance[step]);
  const mean = expectedReturns(outlook).map((own, step) => own + premium(step));
  const volatility = variance.map(Math.sqrt);
  const cumulativeVariance = cumulativeVarianceOf(outlook, variance);
  for (let step = 1; inMean && step < horizon; step++)
    cumulativeVariance[step] += simulated!.premiumVariance[step];
  return { mean, variance, volatility, cumulativeMean: runningSum(mean), cumulativeVariance };
}

function figuresOf(outlook: Outlook, settings: Settings): Figures {
  const { horizon, method } = settings;
  const analytic = expectedVariances(outlook) ?? (horizon === 1 ? new Float64Array(1) : undefined);
  const exact = method === "auto" ? analytic : undefined;
  const paths =
    exact && !(outlook.model.spec.mean.inMean && horizon > 1) ? null : (settings.paths ?? USUAL_PATHS);
  const simulated = paths
    ? simulator(outlook, settings, Math.min(paths, MEDIAN_PATHS, Math.floor(MOST_KEPT / horizon)))(paths)
    : undefined;
  const spread = exact ? { medianVolatility: null, simulationError: null } : spreadOf(simulated!);
  return {
    ...expectationsOf(outlook, exact, simulated),
    ...spread,
    ...provenanceOf(paths ? settings : { ...settings, historical: false }, paths),
  };
}

function premiumWarnings(outlook: Outlook, { variance, cumulativeVariance }: Figures): Warning[] {
  if (outlook.model.spec.mean.inMean !== "variance") return [];
  const plain = cumulativeVarianceOf(outlook, variance);
  const step = plain.findIndex((own, at) => cumulativeVariance[at] > (1 + PREMIUM_SHARE) * own);
  if (step < 0) return [];
  const message = `From step ${step + 1}, the variance in the mean adds over a quarter to the cumulative variance. Rare paths decide that part, and it may be infinite. Use value at risk.`;
  return [{ code: "unstable-forecast", message }];
}

/** Variances are shifted in their logs, which keeps them positive. */
function intervalsOf(outlook: Outlook, settings: Settings, figures: Figures): Forecast["intervals"] {
  const inRow = (own: Figures): number[] => [
    ...[...own.mean, ...own.cumulativeMean],
    ...[...own.variance, ...own.cumulativeVariance].map(Math.log),
  ];
  const paths = figures.paths ? Math.min(figures.paths, REFIT_PATHS) : undefined;
  const refit = { ...settings, historical: settings.historical && paths !== undefined };
  const all = forecastIntervals(outlook, refit, paths, inRow(figures), (...own) => inRow(figuresOf(...own)));
  const part = (index: number, back = (value: number): number => value): ConfidenceInterval[] =>
    all
      .slice(index * outlook.horizon, (index + 1) * outlook.horizon)
      .map(([low, high]) => [back(low), back(high)]);
  return {
    mean: part(0),
    variance: part(2, Math.exp),
    volatility: part(2, (value) => Math.exp(value / 2)),
    cumulativeMean: part(1),
    cumulativeVariance: part(3, Math.exp),
  };
}

/**
 * Forecasts from the end of a result of `fit`, `filter` or `update`. The variance is analytic one step ahead, and
 * at any horizon in the models of h itself, such as GJR; elsewhere it is the mean over seeded paths. The mean is
 * analytic, but for what a variance in it adds to later steps. Throws a GarchError if the model has regressors and their future values are missing.
 * @example forecast(result, { horizon: 10 }).volatility
 */
export function forecast(result: Filtered, options: ForecastOptions = {}): Forecast {
  const given = parse(forecastSchema, options);
  const outlook = outlookOf(result, given.horizon, given);
  const settings = settingsFor(result, given);
  const figures = figuresOf(outlook, settings);
  const { intervalLevel } = settings;
  const periods = given.periodsPerYear ?? result.source?.periodsPerYear;
  return {
    ...figures,
    ...(periods && { annualVolatility: figures.variance.map((h) => Math.sqrt(periods * h)) }),
    ...(intervalLevel && { intervals: intervalsOf(outlook, settings, figures), intervalLevel }),
    warnings: [
      ...outlookWarnings(outlook, figures.variance),
      ...stabilityWarnings(result, figures),
      ...premiumWarnings(outlook, figures),
    ],
  };
}
