// What lies ahead of a result, step by step: in closed form, or over simulated paths.
import * as v from "valibot";
import { GarchError, mergeWarnings, type Warning } from "../input/error.js";
import { choice, integer } from "../input/options.js";
import { seedingFields } from "../input/seed.js";
import { layout, setBounds, type History, type VarianceBounds } from "../kernel/model.js";
import { pathView, startPath, summarisePaths } from "../kernel/paths.js";
import { boundsAfter, boundWarning } from "../result/bounds.js";
import { forecastWarnings } from "../result/doubts.js";
import { lagsOf } from "../model/long-run.js";
import {
  EQUATIONS,
  OPTION_OF,
  readRegressors,
  regressorFields,
  type RegressorOptions,
  type Regressors,
} from "../model/regressors.js";
import { coefficients, type ResolvedModel } from "../model/resolve.js";
import { historyOf, resolveResult, standardisedResiduals, type Filtered } from "../result/filtered.js";
import { newsMoments } from "../model/terms.js";
import { meanOf } from "../numeric/matrix.js";
import { effectsOf, explosion, loadEffects, preparePaths, type Effects } from "../simulate/paths.js";

/** The options that forecasts and risk measures share. Regressors need one future value per step. */
export interface OutlookOptions extends RegressorOptions {
  /** Steps ahead. The default is 1. */
  horizon?: number;
  /**
   * `"auto"` is analytic where that is exact and simulates elsewhere. `"simulation"` always simulates.
   * `"historical"` is filtered historical simulation: errors are drawn from the standardised residuals.
   */
  method?: "auto" | "simulation" | "historical";
  /** Simulated paths. By default there are 50,000, and for value at risk as many more as its precision needs. */
  paths?: number;
  /** The default is 0, so that the same result always gives the same figures. */
  seed?: number;
  stream?: number;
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
  ...regressorFields,
};

export type Settings = Required<Omit<OutlookOptions, keyof RegressorOptions | "paths">> & { paths?: number };

export interface Outlook {
  result: Filtered;
  model: ResolvedModel;
  history: History;
  bounds: VarianceBounds | undefined;
  effects: Effects;
  horizon: number;
}

export function outlookWith(
  result: Filtered,
  model: ResolvedModel,
  future: Regressors,
  horizon: number,
): Outlook {
  const [history, bounds] = [historyOf(result), boundsAfter(model.spec, result)];
  return { result, model, history, bounds, horizon, effects: effectsOf(model, future) };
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

/** E[y] by step: the mean equation with future shocks at zero. */
export function expectedReturns({ history, model, effects, horizon }: Outlook): Float64Array {
  const [ar, ma] = [layout.AR, layout.MA].map((group) => coefficients(model, group));
  const { residuals } = history;
  const deviations = Array.from(history.deviations);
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

/** E[h] by step for δ = 2, where the recursion is linear in its own expectations. */
export function expectedVariances(outlook: Outlook): Float64Array {
  const { history, model, bounds, effects, horizon } = outlook;
  const { scaledResiduals: residuals, variances } = history;
  const { alpha, gamma, beta } = lagsOf(model);
  const negativeShare = horizon > 1 ? newsMoments(model.spec, model.terms).sign.value : 0;
  const variance = new Float64Array(horizon);
  for (let step = 0; step < horizon; step++) {
    let h = model.params.omega + (effects.level?.[step] ?? 0);
    for (let i = 0; i < beta.length; i++) {
      const t = residuals.length + step - 1 - i;
      if (i < step) h += (alpha[i] + gamma[i] * negativeShare + beta[i]) * variance[step - 1 - i];
      else
        h += (residuals[t] < 0 ? alpha[i] + gamma[i] : alpha[i]) * residuals[t] ** 2 + beta[i] * variances[t];
    }
    if (!(h > 0) && (!bounds || isBeyondSample(outlook, step)))
      throw new GarchError(
        "invalid-regressor",
        `The variance at step ${step + 1} would be ${h}. Check the variance regressors' future values.`,
      );
    variance[step] = Math.max(h, bounds?.[0] ?? 0);
  }
  return effects.scale ? variance.map((h, step) => h * scaleOf(outlook, step)) : variance;
}

/** The standardised residuals, moved to mean 0 and variance 1 so that they keep the model's moments. */
export function historicalErrors(result: Filtered): Float64Array {
  const z = standardisedResiduals(result);
  const mean = meanOf(z);
  const deviation = Math.sqrt(meanOf(z.map((value) => (value - mean) ** 2)));
  if (!(deviation > 0))
    throw new GarchError(
      "constant-series",
      "The standardised residuals do not vary, so there is no history to draw from.",
    );
  return z.map((value) => (value - mean) / deviation);
}

/** Readies the kernel for `summarisePaths`, which then goes on with new paths at each call. */
export function startOutlook(outlook: Outlook, { method, seed, stream }: Settings, kept = 0): void {
  const { result, model, bounds, effects, horizon } = outlook;
  const pool = method === "historical" ? historicalErrors(result) : undefined;
  preparePaths({ model, from: result, effects, length: horizon, kept, pool });
  setBounds(bounds);
  loadEffects(effects, horizon, 0);
  for (const sums of [layout.PATH_VARIANCE_SUMS, layout.PATH_VARIANCE_SQUARES])
    pathView(sums, horizon).fill(0);
  startPath(seed, stream);
}

/** The mean of the variance by step, over the `paths` that have been run. */
export function simulatedVariances({ horizon }: Outlook, paths: number): Float64Array {
  const variance = pathView(layout.PATH_VARIANCE_SUMS, horizon).map((sum) => sum / paths);
  if (!variance.every(Number.isFinite)) throw explosion();
  return variance;
}

/** The next step's mean and variance, which are known exactly in every model. */
export function nextStep(outlook: Outlook): { mean: number; variance: number } {
  const first = { ...outlook, horizon: 1 };
  const mean = expectedReturns(first)[0];
  if (outlook.model.spec.family.power === 2) return { mean, variance: expectedVariances(first)[0] };
  startOutlook(first, { horizon: 1, method: "simulation", seed: 0, stream: 0 });
  summarisePaths(new Float64Array(1), 1);
  return { mean, variance: simulatedVariances(first, 1)[0] };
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
export function provenanceOf({ method, seed }: Settings, paths: number | null): Provenance {
  const historical = method === "historical";
  if (paths === null) return { method: historical ? "historical" : "analytic", paths, seed: null };
  return { method: historical ? "historical" : "simulation", paths, seed };
}
