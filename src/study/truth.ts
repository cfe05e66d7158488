// The values that an estimator should find, given the model that was simulated.
import { persistence, varianceMoment } from "../model/long-run.js";
import { embed, fitsLevelOf, hasShape, sharesLevel } from "../model/nesting.js";
import type { ResolvedModel } from "../model/resolve.js";
import { isInMean, type Specification } from "../model/specification.js";
import { valuesOf } from "../model/terms.js";
import type { Parameter } from "../model/variance/family.js";
import { autocovariances } from "../numeric/autoregression.js";
import { sumOf } from "../numeric/matrix.js";

/**
 * By quantity; NaN where there is none. A term that the true model lacks is 0. An estimator that lacks a
 * true term is held to the true values of those it has, so its bias shows the misspecification.
 */
export function trueValues(truth: ResolvedModel, fitted: Specification): Record<string, number> {
  const embedded = embed(truth.spec, truth.params, fitted);
  const comparable = sharesLevel(truth, fitted);
  const sameFamily = truth.spec.family === fitted.family;
  const valueOf = (parameter: Parameter): number => {
    const { name, group } = parameter;
    if (group === "shape") return hasShape(truth, fitted, name) ? embedded[name] : NaN;
    if (group === "lambda" && truth.spec.mean.inMean && truth.spec.mean.inMean !== fitted.mean.inMean)
      return NaN;
    if (!isInMean(parameter) && !comparable) return NaN;
    // A given value keeps its last digit, which the way through the kernel's terms would round.
    return sameFamily ? (truth.params[name] ?? 0) : embedded[name];
  };
  return {
    ...Object.fromEntries(fitted.parameters.map((parameter) => [parameter.name, valueOf(parameter)])),
    persistence: comparable || fitsLevelOf(truth, fitted) ? persistence(truth) : NaN,
    unconditionalVariance: varianceMoment(truth, 1),
    oneStepVaRBias: 0,
    longRunVaRBias: 0,
  };
}

/** The variance of the returns: E[ε²]·Σ θ_i·θ_j·c_|i−j|, with θ = (1, ma) and c the AR part's autocovariances. */
export function returnVariance(truth: ResolvedModel): number {
  // What a variance in the mean adds has no closed form.
  if (truth.params.lambda) return NaN;
  const theta = [1, ...valuesOf(truth.terms.ma)];
  const c = autocovariances([...valuesOf(truth.terms.ar), ...theta.map(() => 0)]);
  if (c === null) return Infinity;
  const gain = sumOf(theta.flatMap((a, i) => theta.map((b, j) => a * b * c[Math.abs(i - j)])));
  return gain * varianceMoment(truth, 1);
}
