// Anatolyev and Khrapov's biases of the 5% value at risk, in percent of the true long-run volatility σ:
//   one step (23):  Q·(√ĥ − √h)/σ, where h follows a variance of σ² and news of the expected size
//   long run (24):  Z·(σ̂ − σ)/σ
// Q is the 5% quantile of the fitted errors and Z the normal's. In GARCH with σ = 1, ĥ is ω̂ + ρ̂ and h is 1.
import { Law } from "../distribution/law.js";
import { ERROR_FAMILIES } from "../distribution/registry.js";
import type { Params } from "../input/parameters.js";
import { persistence, varianceMoment } from "../model/long-run.js";
import type { ResolvedModel } from "../model/resolve.js";
import type { Filtered } from "../result/filtered.js";
import { isExponential, type Specification } from "../model/specification.js";
import { exp, ln, pow } from "../numeric/special.js";

const LEVEL = 0.05;

function nextVolatility(spec: Specification, params: Params, decay: number, variance: number): number {
  if (isExponential(spec)) return exp((params.omega + decay * ln(variance)) / 2);
  const delta = spec.family.power === "estimated" ? params.delta : spec.family.power;
  return pow(params.omega + decay * pow(variance, delta / 2), 1 / delta);
}

/** Measures both biases of a fit against `truth`. They are NaN if that has no long-run variance. */
export function riskBiasAgainst(
  truth: ResolvedModel,
): (spec: Specification, fit: Filtered) => [oneStep: number, longRun: number] {
  const variance = varianceMoment(truth, 1);
  if (variance === Infinity) return () => [NaN, NaN];
  const volatility = Math.sqrt(variance);
  const next = nextVolatility(truth.spec, truth.params, persistence(truth), variance);
  const normalQuantile = new Law(ERROR_FAMILIES.normal, []).quantile(LEVEL);
  return (spec, fit) => {
    const shapes = spec.errors.parameters.map(({ name }) => fit.params[name]);
    const quantile = shapes.length > 0 ? new Law(spec.errors, shapes).quantile(LEVEL) : normalQuantile;
    return [
      (100 * quantile * (nextVolatility(spec, fit.params, fit.persistence, variance) - next)) / volatility,
      100 * normalQuantile * (Math.sqrt(fit.unconditionalVariance) / volatility - 1),
    ];
  };
}
