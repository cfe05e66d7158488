// What lies ahead of a result, step by step: in closed form, or over simulated paths.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { choice, integer } from "../input/options.js";
import { seedingFields } from "../input/seed.js";
import { layout } from "../kernel/model.js";
import { pathView, startPath, summarisePaths } from "../kernel/paths.js";
import { lagsOf } from "../model/long-run.js";
import { readRegressors, regressorFields, type RegressorOptions } from "../model/regressors.js";
import { coefficients, type ResolvedModel } from "../model/resolve.js";
import { resolveResult, standardisedResiduals, type Filtered } from "../model/result.js";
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
  /** Simulated paths. The default is 50,000. */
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

export const outlookFields = {
  horizon: v.optional(integer(1, 10_000), 1),
  method: v.optional(choice(["auto", "simulation", "historical"]), "auto"),
  paths: v.optional(integer(100, 10_000_000), 50_000),
  seed: v.optional(integer(0), 0),
  stream: seedingFields.stream,
  ...regressorFields,
};

export type Settings = Required<Omit<OutlookOptions, keyof RegressorOptions>>;

export interface Outlook {
  result: Filtered;
  model: ResolvedModel;
  effects: Effects;
  horizon: number;
}

export function outlookOf(result: Filtered, horizon: number, future: RegressorOptions): Outlook {
  const model = resolveResult(result);
  const { mean, variance } = model.spec.regressors;
  if ((mean.length > 0 && !future.meanRegressors) || (variance.length > 0 && !future.varianceRegressors))
    throw new GarchError(
      "invalid-regressor",
      `The model has regressors (${[...mean, ...variance].join(", ")}). Give their future values, one for each of the ${horizon} steps, as meanRegressors and varianceRegressors.`,
    );
  return {
    result,
    model,
    horizon,
    effects: effectsOf(model, readRegressors(future, horizon, model.spec.regressors)),
  };
}

/** E[y] by step: the mean equation with future shocks at zero. */
export function expectedReturns({ result, model, effects, horizon }: Outlook): Float64Array {
  const [ar, ma] = [layout.AR, layout.MA].map((group) => coefficients(model, group));
  const deviations = [...result.lastDeviations];
  return new Float64Array(horizon).map((_, step) => {
    let u = 0;
    ar.forEach((phi, i) => (u += phi * deviations[deviations.length - 1 - i]));
    for (let j = step; j < ma.length; j++) u += ma[j] * result.residuals[result.observations - 1 - j + step];
    deviations.push(u);
    return (model.params.mu ?? 0) + u + (effects.mean?.[step] ?? 0);
  });
}

/** E[h] by step for δ = 2, where the recursion is linear in its own expectations. */
export function expectedVariances({ result, model, effects, horizon }: Outlook): Float64Array {
  const { alpha, gamma, beta } = lagsOf(model);
  const negativeShare = horizon > 1 ? newsMoments(model.spec, model.terms).sign.value : 0;
  const variance = new Float64Array(horizon);
  for (let step = 0; step < horizon; step++) {
    let h = model.params.omega + (effects.level?.[step] ?? 0);
    for (let i = 0; i < beta.length; i++) {
      const t = result.observations + step - 1 - i;
      if (i < step) h += (alpha[i] + gamma[i] * negativeShare + beta[i]) * variance[step - 1 - i];
      else
        h +=
          (result.residuals[t] < 0 ? alpha[i] + gamma[i] : alpha[i]) * result.residuals[t] ** 2 +
          beta[i] * result.conditionalVariance[t];
    }
    if (!(h > 0))
      throw new GarchError(
        "invalid-regressor",
        `The variance at step ${step + 1} would be ${h}. Check the variance regressors' future values.`,
      );
    variance[step] = h;
  }
  return variance;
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

/** The mean variance by step, and each path's total return. */
export function simulateOutlook(
  { result, model, effects, horizon }: Outlook,
  { method, paths, seed, stream }: Settings,
): { variance: Float64Array; totals: Float64Array } {
  preparePaths({
    model,
    from: result,
    effects,
    length: horizon,
    totals: paths,
    pool: method === "historical" ? historicalErrors(result) : undefined,
  });
  startPath(seed, stream);
  summarisePaths(paths, horizon, loadEffects(effects, horizon, 0));
  const variance = pathView(layout.PATH_VARIANCE_SUMS, horizon).map((sum) => sum / paths);
  if (!variance.every(Number.isFinite)) throw explosion();
  return { variance, totals: pathView(layout.PATH_TOTALS, paths).slice() };
}

/** The next step's mean and variance, which are known exactly in every model. */
export function nextStep(outlook: Outlook): { mean: number; variance: number } {
  const first = { ...outlook, horizon: 1 };
  const onePath: Settings = { horizon: 1, method: "simulation", paths: 1, seed: 0, stream: 0 };
  const [variance] =
    outlook.model.spec.family.power === 2
      ? expectedVariances(first)
      : simulateOutlook(first, onePath).variance;
  return { mean: expectedReturns(first)[0], variance };
}

export function provenanceOf(simulated: boolean, { method, paths, seed }: Settings): Provenance {
  const historical = method === "historical";
  if (!simulated) return { method: historical ? "historical" : "analytic", paths: null, seed: null };
  return { method: historical ? "historical" : "simulation", paths, seed };
}
