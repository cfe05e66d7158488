import * as v from "valibot";
import { ERROR_FAMILIES } from "../distribution/registry.js";
import type { Warning } from "../input/error.js";
import { choice, fields, parse, probability } from "../input/options.js";
import { isAtLimit } from "../model/long-run.js";
import type { Model } from "../model/options.js";
import { lawOf } from "../model/terms.js";
import { forecastWarnings, longRunWarnings } from "../result/doubts.js";
import { isResult, type Filtered } from "../result/filtered.js";
import type { ConfidenceInterval } from "../result/fit.js";
import { moments } from "../result/moments.js";
import { historicalErrors } from "../simulate/resample.js";
import { gainOf, gainsOf, lawLosses, quantileError, sampleLosses, scaleLosses, SIDES } from "./losses.js";
import type { Losses, Side } from "./losses.js";
import { nextStep, outlookFields, outlookOf } from "./outlook.js";
import { outlookWarnings, provenanceOf, settingsFor, simulator, USUAL_PATHS } from "./outlook.js";
import type { Outlook, OutlookOptions, Provenance, Settings } from "./outlook.js";
import { forecastIntervals } from "./uncertainty.js";

/** Risk over a horizon: of the sum of the returns. */
export interface Risk extends Losses, Provenance {
  /** The tail probability. */
  level: number;
  horizon: number;
  side: Side;
  /** The standard error of a simulated `valueAtRisk`; null if nothing was simulated. */
  simulationError: number | null;
  /** If the fit has bootstrap intervals: how far both losses could be off, since its parameters are estimates. */
  intervals?: Record<keyof Losses, ConfidenceInterval>;
  intervalLevel?: number;
  warnings: Warning[];
}

/** The options of `valueAtRisk`. */
export interface RiskOptions extends OutlookOptions {
  /** The tail probability, or the confidence: 0.01 and 0.99 mean the same. The default is 0.01. */
  level?: number;
  /** The default is `"long"`. A short position loses when the return is positive. */
  side?: Side;
}

export const levelSchema = v.pipe(
  probability,
  v.transform((level) => (level > 0.5 ? Number((1 - level).toPrecision(12)) : level)),
);

export const sideSchema = v.optional(choice(SIDES), "long");

const riskSchema = fields({ ...outlookFields, level: v.optional(levelSchema, 0.01), side: sideSchema });
const longRunSchema = fields({ level: v.optional(levelSchema, 0.05) });

/** Unless the paths are given, there are enough for this relative error, within so many paths and steps. */
const PRECISION = 0.003;
const MOST_PATHS = 2e6;
const MOST_STEPS = 4e7;

type Tail = Pick<Risk, "level" | "side">;

/** The summed gains of the usual paths, and of as many more as the quantile at this level needs. */
function simulateTotals(outlook: Outlook, settings: Settings, { level, side }: Tail): Float64Array {
  const simulate = simulator(outlook, settings);
  const run = (paths: number): Float64Array => gainsOf(side, simulate(paths).totals);
  const totals = run(settings.paths ?? USUAL_PATHS);
  if (settings.paths !== undefined) return totals;
  // Near the median a value at risk is close to zero, so the error is measured against the tail's mean too.
  const { valueAtRisk, expectedShortfall } = sampleLosses(totals, level);
  const size = Math.max(Math.abs(valueAtRisk), Math.abs(expectedShortfall) / 2);
  const needed = Math.ceil((quantileError(totals, level) / (PRECISION * size)) ** 2);
  const most = Math.min(MOST_PATHS, MOST_STEPS / outlook.horizon);
  const batches = Math.min(needed, Math.floor(most / USUAL_PATHS));
  if (!(batches > 1)) return totals;
  const all = new Float64Array(batches * USUAL_PATHS);
  all.set(totals);
  all.set(run(all.length - USUAL_PATHS), USUAL_PATHS);
  return all;
}

function riskOf(outlook: Outlook, settings: Settings, { level, side }: Tail): Omit<Risk, "warnings"> {
  const { horizon, method, historical } = settings;
  if (horizon > 1 || method === "simulation") {
    const totals = simulateTotals(outlook, settings, { level, side });
    const about = { level, horizon, side, ...provenanceOf(settings, totals.length) };
    const simulationError = quantileError(totals, level);
    return { ...sampleLosses(totals, level), ...about, simulationError };
  }
  const { mean, variance } = nextStep(outlook);
  const ofErrors = historical
    ? sampleLosses(gainsOf(side, outlook.errors ?? historicalErrors(outlook.result)), level)
    : lawLosses(lawOf(outlook.model), level, side);
  const about = { level, horizon, side, ...provenanceOf(settings, null) };
  return { ...scaleLosses(ofErrors, gainOf(side, mean), variance), ...about, simulationError: null };
}

/** Each refit of a bootstrap simulates enough paths for so many in the tail. */
const REFIT_TAIL = 100;

/**
 * Value at risk and expected shortfall from the end of a result, as positive losses. One step ahead they
 * are exact. Over several steps they come from seeded paths, not from scaling by the square root of time.
 * @example valueAtRisk(result, { level: 0.01, horizon: 10 }).expectedShortfall
 */
export function valueAtRisk(result: Filtered, options: RiskOptions = {}): Risk {
  const given = parse(riskSchema, options);
  const outlook = outlookOf(result, given.horizon, given);
  const settings = settingsFor(result, given);
  const { level, intervalLevel } = settings;
  const warnings = outlookWarnings(outlook, [nextStep(outlook).variance]);
  const risk = riskOf(outlook, settings, given);
  if (intervalLevel === undefined) return { ...risk, warnings };
  const both = (losses: Losses): number[] => [losses.valueAtRisk, losses.expectedShortfall];
  const paths = risk.paths ? Math.min(risk.paths, Math.ceil(REFIT_TAIL / level)) : undefined;
  const [ofLoss, ofShortfall] = forecastIntervals(outlook, settings, paths, both(risk), (...refit) =>
    both(riskOf(...refit, given)),
  );
  return {
    ...risk,
    intervals: { valueAtRisk: ofLoss, expectedShortfall: ofShortfall },
    intervalLevel,
    warnings,
  };
}

/** The options of `longRunValueAtRisk`. */
export type LongRunRiskOptions = {
  /** The tail probability, or the confidence. The default is 0.05. */
  level?: number;
};

/** The result of `longRunValueAtRisk`. */
export type LongRunRisk = Losses & { level: number; warnings: Warning[] };

/**
 * The long-run risk of Anatolyev and Khrapov: that of the summed residuals per square root of time, as the
 * horizon grows. It is normal with the long-run variance, and Infinity without one. The default level is 0.05.
 * @example longRunValueAtRisk(result).valueAtRisk // 1.645 times the long-run volatility
 */
export function longRunValueAtRisk(source: Model | Filtered, options: LongRunRiskOptions = {}): LongRunRisk {
  const { level } = parse(longRunSchema, options);
  const { unconditionalVariance, persistence } = moments(source);
  const warnings = isResult(source) ? [...forecastWarnings(source), ...longRunWarnings(source)] : [];
  if (isResult(source) && unconditionalVariance === Infinity && !isAtLimit(persistence)) {
    const message =
      "The long-run variance is infinite: shocks die out, but the errors' tails are too heavy for it.";
    warnings.push({ code: "distant-long-run", message });
  }
  const normal = lawLosses(ERROR_FAMILIES.normal.law([]), level);
  return { ...scaleLosses(normal, 0, unconditionalVariance), level, warnings };
}
