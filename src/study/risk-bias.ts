// Anatolyev and Khrapov's biases of the 5% value at risk, in percent of the true long-run volatility σ:
//   one step (23):  Q·(√ĥ − √h)/σ, where h follows a variance of σ² and news of the expected size
//   long run (24):  Z·(σ̂ − σ)/σ
// Q is the 5% quantile of the fitted errors and Z the normal's. In GARCH with σ = 1, ĥ is ω̂ + ρ̂ and h is 1.
import { ERROR_FAMILIES } from "../distribution/registry.js";
import { nextVariance, varianceMoment } from "../model/long-run.js";
import { withParams, type ResolvedModel } from "../model/resolve.js";
import type { Specification } from "../model/specification.js";
import { lawOf } from "../model/terms.js";
import type { Filtered } from "../result/filtered.js";

const LEVEL = 0.05;

/** Measures both biases of a fit against `truth`. They are NaN if that has no long-run variance. */
export function riskBiasAgainst(
  truth: ResolvedModel,
): (
  spec: Specification,
  fit: Pick<Filtered, "params" | "unconditionalVariance">,
) => [oneStep: number, longRun: number] {
  const variance = varianceMoment(truth, 1);
  if (variance === Infinity) return () => [NaN, NaN];
  const volatility = Math.sqrt(variance);
  const next = Math.sqrt(nextVariance(truth, variance));
  const normalQuantile = ERROR_FAMILIES.normal.law([]).quantile(LEVEL);
  return (spec, fit) => {
    const model = withParams(spec, fit.params);
    const quantile = spec.errors.gaussian ? normalQuantile : lawOf(model).quantile(LEVEL);
    return [
      (100 * quantile * (Math.sqrt(nextVariance(model, variance)) - next)) / volatility,
      100 * normalQuantile * (Math.sqrt(fit.unconditionalVariance) / volatility - 1),
    ];
  };
}
