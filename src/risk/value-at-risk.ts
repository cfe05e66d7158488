import * as v from "valibot";
import { Law } from "../distribution/law.js";
import { ERROR_FAMILIES } from "../distribution/registry.js";
import { GarchError } from "../input/error.js";
import { fields, parse, probability } from "../input/options.js";
import { moments } from "../model/moments.js";
import type { Model } from "../model/options.js";
import { lawOf } from "../model/resolve.js";
import type { Filtered } from "../model/result.js";
import { sumOf } from "../numeric/matrix.js";
import {
  historicalErrors,
  nextStep,
  outlookFields,
  outlookOf,
  provenanceOf,
  simulateOutlook,
} from "./outlook.js";
import type { OutlookOptions, Provenance } from "./outlook.js";

/** Losses are positive, in the units of the returns. */
export interface Losses {
  /** The loss that is exceeded with probability `level`. */
  valueAtRisk: number;
  /** The mean loss when it is exceeded. */
  expectedShortfall: number;
}

/** Risk over a horizon: of the sum of the returns. */
export interface Risk extends Losses, Provenance {
  /** The tail probability. */
  level: number;
  horizon: number;
}

/** The options of `valueAtRisk`. */
export interface RiskOptions extends OutlookOptions {
  /** The tail probability, or the confidence: 0.01 and 0.99 mean the same. The default is 0.01. */
  level?: number;
}

export const levelSchema = v.pipe(
  probability,
  v.transform((level) => (level > 0.5 ? Number((1 - level).toPrecision(12)) : level)),
);

const riskSchema = fields({ ...outlookFields, level: v.optional(levelSchema, 0.01) });
const longRunSchema = fields({ level: v.optional(levelSchema, 0.05) });

/** The losses of an error z. */
export function lawLosses(law: Law, level: number): Losses {
  const quantile = law.quantile(level);
  return { valueAtRisk: -quantile, expectedShortfall: -law.partialMoment(1, quantile) / level };
}

/** The losses under the empirical distribution of `outcomes`, which are sorted in place. */
export function sampleLosses(outcomes: Float64Array, level: number): Losses {
  const tail = level * outcomes.length;
  if (tail < 1 - 1e-9)
    throw new GarchError(
      "invalid-option",
      `A level of ${level} needs at least ${Math.ceil(1 / level)} paths or past residuals, but there are ${outcomes.length}.`,
    );
  const last = Math.ceil(tail - 1e-9) - 1;
  const quantile = outcomes.sort()[last];
  return {
    valueAtRisk: -quantile,
    expectedShortfall: -(sumOf(outcomes.subarray(0, last)) + (tail - last) * quantile) / tail,
  };
}

/** The losses of mean + √variance·z. */
export function scaleLosses(
  { valueAtRisk, expectedShortfall }: Losses,
  mean: number,
  variance: number,
): Losses {
  return {
    valueAtRisk: Math.sqrt(variance) * valueAtRisk - mean,
    expectedShortfall: Math.sqrt(variance) * expectedShortfall - mean,
  };
}

/**
 * Value at risk and expected shortfall from the end of a result, as positive losses. One step ahead they
 * are exact. Over several steps they come from seeded paths, not from scaling by the square root of time.
 * @example valueAtRisk(result, { level: 0.01, horizon: 10 }).expectedShortfall
 */
export function valueAtRisk(result: Filtered, options: RiskOptions = {}): Risk {
  const settings = parse(riskSchema, options);
  const { level, horizon, method } = settings;
  const outlook = outlookOf(result, horizon, settings);
  const simulated = horizon > 1 || method === "simulation";
  const about = { level, horizon, ...provenanceOf(simulated, settings) };
  if (simulated) return { ...sampleLosses(simulateOutlook(outlook, settings).totals, level), ...about };
  const { mean, variance } = nextStep(outlook);
  const ofErrors =
    method === "historical"
      ? sampleLosses(historicalErrors(result), level)
      : lawLosses(lawOf(outlook.model), level);
  return { ...scaleLosses(ofErrors, mean, variance), ...about };
}

/**
 * The long-run risk of Anatolyev and Khrapov: that of the summed residuals per square root of time, as the
 * horizon grows. It is normal with the long-run variance, and Infinity without one. The default level is 0.05.
 * @example longRunValueAtRisk(result).valueAtRisk // 1.645 times the long-run volatility
 */
export function longRunValueAtRisk(
  source: Model | Filtered,
  options: { level?: number } = {},
): Losses & { level: number } {
  const { level } = parse(longRunSchema, options);
  return {
    ...scaleLosses(
      lawLosses(new Law(ERROR_FAMILIES.normal, []), level),
      0,
      moments(source).unconditionalVariance,
    ),
    level,
  };
}
