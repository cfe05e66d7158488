// The values that an estimator should find, given the model that was simulated.
import { embed, nesting } from "../estimate/nesting.js";
import { planFit } from "../estimate/options.js";
import { layout } from "../kernel/model.js";
import { persistence, varianceMoment } from "../model/long-run.js";
import { coefficients, type ResolvedModel } from "../model/resolve.js";
import { isExponential, type Parameter, type Specification } from "../model/specification.js";
import { powerOf } from "../model/terms.js";
import { autocovariances } from "../numeric/autoregression.js";
import { sumOf } from "../numeric/matrix.js";

const MEAN_GROUPS: number[] = [layout.MU, layout.AR, layout.MA];

/** Whether the fitted recursion can run on the same level as the true one: h, σ^δ or log h. */
function sharesLevel(truth: ResolvedModel, fitted: Specification): boolean {
  if (isExponential(truth.spec) || isExponential(fitted))
    return isExponential(truth.spec) && isExponential(fitted);
  const { power } = fitted.family;
  return power === "estimated" || power === powerOf(truth.spec, truth.terms).value;
}

/** Whether a shape or the skew has a finite true value. A t has none for normal errors. */
function hasShape({ spec, params }: ResolvedModel, fitted: Specification, name: string): boolean {
  const mixed = spec.errors.form === "mixture";
  if (mixed && params.weight * params.shift !== 0) return false;
  if (name === "skew" || spec.errors.base === fitted.errors.base) return true;
  const [small, large] = [mixed ? "ged" : spec.distribution, fitted.distribution].map((distribution) =>
    planFit({ distribution }),
  );
  return nesting(small, large) === "inside" || (name === "p" && nesting(small, large) === "edge");
}

/**
 * By quantity; NaN where there is none. A term that the true model lacks is 0. An estimator that lacks a
 * true term is held to the true values of those it has, so its bias shows the misspecification.
 */
export function trueValues(truth: ResolvedModel, fitted: Specification): Record<string, number> {
  const embedded = embed(truth.spec, truth.params, fitted);
  const comparable = sharesLevel(truth, fitted);
  const sameFamily = truth.spec.family === fitted.family;
  const valueOf = ({ name, group }: Parameter): number => {
    if (group === layout.SHAPE && !hasShape(truth, fitted, name)) return NaN;
    if (group !== layout.SHAPE && !MEAN_GROUPS.includes(group) && !comparable) return NaN;
    // A given value keeps its last digit, which the way through the kernel's terms would round.
    const given = group === layout.SHAPE ? truth.spec.errors.base === fitted.errors.base : sameFamily;
    return given ? (truth.params[name] ?? 0) : embedded[name];
  };
  return {
    ...Object.fromEntries(fitted.parameters.map((parameter) => [parameter.name, valueOf(parameter)])),
    persistence: comparable ? persistence(truth) : NaN,
    unconditionalVariance: varianceMoment(truth, 1),
    oneStepVaRBias: 0,
    longRunVaRBias: 0,
  };
}

/** The variance of the returns: E[ε²]·Σ θ_i·θ_j·c_|i−j|, with θ = (1, ma) and c the AR part's autocovariances. */
export function returnVariance(truth: ResolvedModel): number {
  const theta = [1, ...coefficients(truth, layout.MA)];
  const c = autocovariances([...coefficients(truth, layout.AR), ...theta.map(() => 0)]);
  if (c === null) return Infinity;
  const gain = sumOf(theta.flatMap((a, i) => theta.map((b, j) => a * b * c[Math.abs(i - j)])));
  return gain * varianceMoment(truth, 1);
}
