// What intervals are for: each parameter, the persistence and the long-run variance.
import type { Params } from "../../input/parameters.js";
import { persistence } from "../../model/long-run.js";
import { withParams } from "../../model/resolve.js";
import { parameterNames } from "../../model/specification.js";
import { dot } from "../../numeric/matrix.js";
import { longRunVariance, meanEffects } from "../../result/filtered.js";
import type { ConfidenceInterval, Fit } from "../../result/fit.js";
import type { Plan } from "../options.js";

export const IMPLIED = ["persistence", "unconditionalVariance"] as const;

export function quantityNames({ spec }: Plan): string[] {
  return [...parameterNames(spec), ...IMPLIED];
}

/** A quantity at other parameters, with the fit's regressors. */
export function quantityAt({ spec, targeting }: Plan, fit: Fit, params: Params, name: string): number {
  if (name in params) return params[name];
  const model = withParams(spec, params);
  return name === "persistence"
    ? persistence(model)
    : longRunVariance(model, meanEffects(model, fit, fit.regressors), targeting !== false);
}

/** The values that a quantity can take, which is its interval when the data say nothing. */
export function rangeOf({ spec, stationary, fixed }: Plan, name: string): ConfidenceInterval {
  if (name in fixed) return [fixed[name], fixed[name]];
  if (name === "unconditionalVariance") return [0, Infinity];
  if (name !== "persistence") return [...spec.parameters.find((own) => own.name === name)!.range];
  const most = stationary ? 1 : Infinity;
  return [spec.parameters.some(({ group, range }) => group === "beta" && range[0] < 0) ? -most : 0, most];
}

const DIFFERENCE = 1e-4;

/** By the delta method, and for the long-run variance that of its log. Null where it has none. */
export function errorOf(
  plan: Plan,
  fit: Fit,
  params: Params,
  errors: Pick<Fit, "standardErrors" | "covarianceMatrix">,
  name: string,
): number | null {
  if (name in params) return errors.standardErrors[name] ?? null;
  const { covarianceMatrix } = errors;
  const names = Object.keys(covarianceMatrix).filter((own) => own in params);
  const at = (moved: Params): number => {
    const value = quantityAt(plan, fit, moved, name);
    return name === "persistence" ? value : Math.log(value);
  };
  const slopes = names.map((own) => {
    const step = DIFFERENCE * Math.sqrt(covarianceMatrix[own][own]);
    const [up, down] = [step, -step].map((shift) => at({ ...params, [own]: params[own] + shift }));
    return (up - down) / (2 * step);
  });
  const variance = dot(
    slopes,
    names.map((row) =>
      dot(
        slopes,
        names.map((column) => covarianceMatrix[row][column]),
      ),
    ),
  );
  // What is left along a constraint that holds is rounding.
  return variance > 1e-16 && variance < Infinity ? Math.sqrt(variance) : null;
}
