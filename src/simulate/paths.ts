// Sets the kernel up to simulate a model, from rest or from the last state of a result.
import { GarchError } from "../input/error.js";
import { Paths, type Effects, type Rest } from "../kernel/index.js";
import { isAtLimit, longRunLevel, persistence } from "../model/long-run.js";
import { effectOf, type Regressors } from "../model/regressors.js";
import type { ResolvedModel } from "../model/resolve.js";
import { coefficientsOf, valuesOf } from "../model/terms.js";
import { meanOf, sumOf } from "../numeric/matrix.js";
import { exp } from "../numeric/special.js";

export function effectsOf({ terms }: ResolvedModel, regressors: Regressors): Effects {
  return {
    mean: effectOf(regressors.mean, terms.meanRegressor),
    level: effectOf(regressors.variance, terms.varianceRegressor),
    scale: effectOf(regressors.scale, terms.scaleRegressor)?.map((value) => exp(value / 2)) ?? null,
  };
}

/** The long-run level. A model without one starts where it would rest if no news came. */
export function restOf(model: ResolvedModel, effects: Effects): Rest {
  const effect = effects.level ? meanOf(effects.level) : 0;
  const longRun = isAtLimit(persistence(model)) ? Infinity : longRunLevel(model, effect);
  const memory = sumOf(valuesOf(model.terms.beta));
  const quiet = (model.terms.omega[0].value + effect) / (Math.abs(memory) < 1 ? 1 - memory : 1);
  return model.spec.family.rest(model, Number.isFinite(longRun) ? longRun : quiet);
}

export function openPaths(
  { spec, terms }: ResolvedModel,
  setup: ConstructorParameters<typeof Paths>[2],
): Paths {
  return new Paths(spec.structure, coefficientsOf(spec, terms), setup);
}

export function explosion(): GarchError {
  return new GarchError(
    "invalid-parameter",
    "A simulated path left the range of numbers: the model is explosive, or its variance regressors made the variance negative.",
  );
}
