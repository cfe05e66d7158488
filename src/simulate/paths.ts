// Sets the kernel up to simulate a model, from rest or from the last state of a result.
import { GarchError } from "../input/error.js";
import { layout } from "../kernel/model.js";
import { openPaths, pathView, setOrigin, setRestingOrigin } from "../kernel/paths.js";
import { isAtLimit, longRunLevel, persistence } from "../model/long-run.js";
import { effectOf, type Regressors } from "../model/regressors.js";
import { coefficients, type ResolvedModel } from "../model/resolve.js";
import { historyOf, type Filtered } from "../result/filtered.js";
import { isExponential } from "../model/specification.js";
import { newsMoments, uploadStructure, uploadTerms } from "../model/terms.js";
import { meanOf, sumOf } from "../numeric/matrix.js";
import { exp } from "../numeric/special.js";

/** The summed effect of the regressors on the mean and on the level, and the factor by which they scale σ, by step. */
export interface Effects {
  mean: Float64Array | null;
  level: Float64Array | null;
  scale: Float64Array | null;
}

export function effectsOf(model: ResolvedModel, regressors: Regressors): Effects {
  const logScale = effectOf(regressors.scale, coefficients(model, layout.SCALE_REGRESSOR));
  return {
    mean: effectOf(regressors.mean, coefficients(model, layout.MEAN_REGRESSOR)),
    level: effectOf(regressors.variance, coefficients(model, layout.VARIANCE_REGRESSOR)),
    scale: logScale && logScale.map((value) => exp(value / 2)),
  };
}

/** Hands the kernel `length` steps of effects from `start`, or their means. */
export function loadEffects({ mean, level, scale }: Effects, length: number, start: number | "mean"): void {
  for (const [array, effect, neutral] of [
    [layout.PATH_MEAN_EFFECTS, mean, 0],
    [layout.PATH_LEVEL_EFFECTS, level, 0],
    [layout.PATH_SCALE_EFFECTS, scale, 1],
  ] as const) {
    if (effect === null || start === "mean") pathView(array, length).fill(effect ? meanOf(effect) : neutral);
    else pathView(array, length).set(effect.subarray(start, start + length));
  }
}

/** The long-run level. A model without one starts where it would rest if no news came. */
function startAtRest(model: ResolvedModel, effect: number): void {
  const longRun = isAtLimit(persistence(model)) ? Infinity : longRunLevel(model, effect);
  const memory = sumOf(coefficients(model, layout.BETA));
  const level = Number.isFinite(longRun)
    ? longRun
    : (model.params.omega + effect) / (Math.abs(memory) < 1 ? 1 - memory : 1);
  if (isExponential(model.spec)) return setRestingOrigin(level, 0, 0);
  if (!(level > 0))
    throw new GarchError(
      "invalid-parameter",
      "The model's omega gives no positive variance to start from. Raise it, or simulate from a result.",
    );
  const { size, sign } = newsMoments(model.spec, model.terms);
  if (size.value === Infinity) setRestingOrigin(level, 1, 0.5);
  else setRestingOrigin(level, size.value, sign.value);
}

export interface PathSetup {
  model: ResolvedModel;
  /** Continue from here, instead of starting at rest. */
  from: Filtered | undefined;
  effects: Effects;
  /** The most steps that one call will take. */
  length: number;
  /** The paths whose variances `summarisePaths` keeps. */
  kept?: number;
  /** Draw errors from these, instead of from the model's distribution. */
  pool?: Float64Array;
}

export function preparePaths({ model, from, effects, length, kept, pool }: PathSetup): void {
  uploadStructure(model.spec);
  uploadTerms(model.spec, model.terms, false);
  openPaths(length, kept, pool);
  if (from) setOrigin(historyOf(from));
  else startAtRest(model, effects.level ? meanOf(effects.level) : 0);
}

export function explosion(): GarchError {
  return new GarchError(
    "invalid-parameter",
    "A simulated path left the range of numbers: the model is explosive, or its variance regressors made the variance negative.",
  );
}
