// What lies ahead of a result, step by step: in closed form, or over simulated paths.
import * as v from "valibot";
import { coverageSchema } from "../estimate/intervals/options.js";
import { GarchError, mergeWarnings, refuseCombination, type Warning } from "../input/error.js";
import { choice, integer } from "../input/options.js";
import { seedingFields } from "../input/seed.js";
import type { Effects, Past, PathSummary, VarianceBounds } from "../kernel/index.js";
import { EQUATIONS, OPTION_OF, readRegressors, regressorFields } from "../model/regressors.js";
import type { RegressorOptions, Regressors } from "../model/regressors.js";
import type { ResolvedModel } from "../model/resolve.js";
import { premiumAt, valuesOf } from "../model/terms.js";
import { boundsAfter, boundWarning, pathBounds } from "../result/bounds.js";
import { forecastWarnings } from "../result/doubts.js";
import { pastOf, resolveResult, type Filtered } from "../result/filtered.js";
import { isDistributionFree, isFit } from "../result/fit.js";
import { effectsOf, explosion, openPaths } from "../simulate/paths.js";
import { historicalErrors } from "../simulate/resample.js";

/** The options that forecasts and risk measures share. Regressors need one future value per step. */
export interface OutlookOptions extends RegressorOptions {
  /** Steps ahead. The default is 1. */
  horizon?: number;
  /**
   * `"auto"` is analytic where that is exact and simulates elsewhere. `"simulation"` always simulates.
   * `"historical"` is filtered historical simulation: errors are drawn from the standardised residuals.
   * A robust fit has no distribution, so its errors always are.
   */
  method?: "auto" | "simulation" | "historical";
  /** Simulated paths. By default there are 50,000, and for value at risk as many more as its precision needs. */
  paths?: number;
  /** The default is 0, so that the same result always gives the same figures. */
  seed?: number;
  /** Streams of one seed are independent. The default is 0. */
  stream?: number;
  /** The coverage of `intervals`, which a fit with bootstrap intervals gives. The default is that fit's. */
  intervalLevel?: number;
}

/** How figures were computed. `paths` and `seed` are null when nothing was simulated. */
export interface Provenance {
  method: "analytic" | "simulation" | "historical";
  paths: number | null;
  seed: number | null;
}

export const USUAL_PATHS = 50_000;

export const outlookFields = {
  horizon: v.optional(integer(1, 10_000), 1),
  method: v.optional(choice(["auto", "simulation", "historical"]), "auto"),
  paths: v.optional(integer(100, 10_000_000)),
  seed: v.optional(integer(0), 0),
  stream: seedingFields.stream,
  intervalLevel: v.optional(coverageSchema),
  ...regressorFields,
};

type Given = OutlookOptions & Required<Pick<OutlookOptions, "horizon" | "method" | "seed" | "stream">>;

/** `historical` says whether errors come from the residuals. `intervalLevel` is absent without a bootstrap. */
export type Settings = Given & { historical: boolean };

export function settingsFor<Own extends Given>(result: Filtered, given: Own): Own & Settings {
  const bootstrapped = isFit(result) && result.bootstrap !== undefined;
  if (given.intervalLevel !== undefined && !bootstrapped)
    refuseCombination(
      'options.intervalLevel needs the refits of a bootstrap. Fit with intervals set to "bootstrap".',
    );
  return {
    ...given,
    historical: given.method === "historical" || isDistributionFree(result),
    intervalLevel: bootstrapped ? (given.intervalLevel ?? result.intervalLevel) : undefined,
  };
}

export interface Outlook {
  result: Filtered;
  model: ResolvedModel;
  past: Past;
  bounds: VarianceBounds | undefined;
  future: Regressors;
  effects: Effects;
  horizon: number;
  /** Historical errors, in place of the result's own. */
  errors?: Float64Array;
}

export function outlookWith(
  result: Filtered,
  model: ResolvedModel,
  future: Regressors,
  horizon: number,
): Outlook {
  const [past, bounds] = [pastOf(result, model), boundsAfter(model.spec, result)];
  return { result, model, past, bounds, horizon, future, effects: effectsOf(model, future) };
}

export function outlookOf(result: Filtered, horizon: number, future: RegressorOptions): Outlook {
  const model = resolveResult(result);
  const { regressors } = model.spec;
  const needed = EQUATIONS.filter((equation) => regressors[equation].length > 0);
  if (needed.some((equation) => !future[OPTION_OF[equation]]))
    throw new GarchError(
      "invalid-regressor",
      `The model has regressors (${needed.flatMap((equation) => regressors[equation]).join(", ")}). Give their future values, one for each of the ${horizon} steps, as ${needed.map((equation) => OPTION_OF[equation]).join(" and ")}.`,
    );
  return outlookWith(result, model, readRegressors(future, horizon, regressors), horizon);
}

/** E[y] by step, but for the variance's term: the mean equation with future shocks at zero. */
export function expectedReturns({ past, model, effects, horizon }: Outlook): Float64Array {
  const [ar, ma] = [model.terms.ar, model.terms.ma].map(valuesOf);
  const [residuals, deviations] = [past.residuals, [...past.deviations]];
  return new Float64Array(horizon).map((_, step) => {
    let u = 0;
    ar.forEach((phi, i) => (u += phi * deviations[deviations.length - 1 - i]));
    for (let j = step; j < ma.length; j++) u += ma[j] * residuals[residuals.length - 1 - j + step];
    deviations.push(u);
    return (model.params.mu ?? 0) + u + (effects.mean?.[step] ?? 0);
  });
}

function scaleOf({ effects }: Outlook, step: number): number {
  return (effects.scale?.[step] ?? 1) ** 2;
}

/** Whether the variance regressors' effect at a step is lower than any that the sample has seen. */
function isBeyondSample({ result, model, effects }: Outlook, step: number): boolean {
  return effectsOf(model, result.regressors).level?.every((seen) => seen > effects.level![step]) ?? false;
}

/** E[h] by step, where the family has it in closed form. */
export function expectedVariances(outlook: Outlook): Float64Array | undefined {
  const { past, model, bounds, effects, horizon } = outlook;
  const variance = model.spec.family.forecast?.(model, past, horizon, (own, step) => {
    const h = own + (effects.level?.[step] ?? 0);
    if (h > 0 || (bounds && !isBeyondSample(outlook, step))) return Math.max(h, bounds?.[0] ?? 0);
    const message = `The variance at step ${step + 1} would be ${h}. Check the variance regressors' future values.`;
    throw new GarchError("invalid-regressor", message);
  });
  return effects.scale ? variance?.map((h, step) => h * scaleOf(outlook, step)) : variance;
}

/** A function that runs so many new paths at each call. The variances, or else the totals, of the first `kept` are kept. */
export function simulator(
  outlook: Outlook,
  { historical, seed, stream }: Settings,
  kept = 0,
  keepsTotals = false,
): (paths: number) => PathSummary {
  const { result, model, past, effects, horizon } = outlook;
  const bounds = horizon > 1 && model.spec.family.wildPaths ? pathBounds(result) : outlook.bounds;
  const pool = historical ? (outlook.errors ?? historicalErrors(result)) : undefined;
  const setup = { origin: past, length: horizon, bounds, kept, keepsTotals, pool };
  const simulation = openPaths(model, setup).start(seed, stream);
  return (paths) => {
    const summary = simulation.summarise(paths, effects);
    if (!summary.variance.every(Number.isFinite)) throw explosion();
    return summary;
  };
}

const ONE_PATH: Settings = { horizon: 1, method: "simulation", seed: 0, stream: 0, historical: false };

/** The next step's mean and variance, which are known exactly in every model. */
export function nextStep(outlook: Outlook): { mean: number; variance: number } {
  const first = { ...outlook, horizon: 1 };
  const [variance] = expectedVariances(first) ?? simulator(first, ONE_PATH)(1).variance;
  return { mean: expectedReturns(first)[0] + premiumAt(outlook.model, variance), variance };
}

/** The result's own doubts, and whether any of these variances, by step, lies on a bound. */
export function outlookWarnings(outlook: Outlook, variance: ArrayLike<number>): Warning[] {
  const [floor, ceiling] = outlook.bounds ?? [0, Infinity];
  const step = Array.from(variance, (h, at) => h / scaleOf(outlook, at)).findIndex(
    (h) => h < floor * (1 + 1e-9) || h > ceiling * (1 - 1e-9),
  );
  const own = step < 0 ? [] : [boundWarning(outlook.model.spec, `at step ${step + 1} of the forecast`)];
  return mergeWarnings(forecastWarnings(outlook.result), own);
}

/** `paths` is null when nothing was simulated. */
export function provenanceOf({ historical, seed }: Settings, paths: number | null): Provenance {
  if (paths === null) return { method: historical ? "historical" : "analytic", paths, seed: null };
  return { method: historical ? "historical" : "simulation", paths, seed };
}
