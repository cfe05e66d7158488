// The error of mu is proportional to 1/(1 − Σar), and Σar is estimated too low by about (1 + 3·Σar)/T
// (Kendall 1954). Near a unit root that matters: at 0.97 and T = 500, a 95% interval would cover 88%.
import type { ResolvedModel } from "../../model/resolve.js";
import { sum } from "../../numeric/jet.js";
import type { Plan } from "../options.js";
import type { Uncertainty } from "./covariance.js";

/** For a fit that conditions on its first returns. In any other, the first return pins mu and a warning says so. */
export function allowForRootBias(
  { standardErrors, covarianceMatrix }: Uncertainty,
  { fixed }: Plan,
  model: ResolvedModel,
  length: number,
): void {
  const root = sum(model.terms.ar).value;
  if (!standardErrors.mu || !(root > 0 && root < 1) || "ar1" in fixed) return;
  const factor = Math.max((1 - root) / Math.max(1 - root - (1 + 3 * root) / length, 1 / length), 1);
  standardErrors.mu *= factor;
  for (const name of Object.keys(covarianceMatrix)) {
    covarianceMatrix.mu[name] *= factor;
    covarianceMatrix[name].mu *= factor;
  }
}
