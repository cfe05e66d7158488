// The residual bootstrap: resampled series are fitted again, and the intervals are percentiles of those estimates.
import { unlessRefused } from "../../input/error.js";
import type { Params } from "../../input/parameters.js";
import { parameterNames, specify } from "../../model/specification.js";
import { percentiles } from "../../numeric/order-statistic.js";
import type { Fit } from "../../result/fit.js";
import { resampler } from "../../simulate/resample.js";
import { find } from "../fit-plan.js";
import type { Plan } from "../options.js";
import { paramsAt } from "../problem/params.js";
import type { IntervalSettings } from "./options.js";
import { quantityAt, quantityNames } from "./quantities.js";

export function bootstrapIntervals(
  plan: Plan,
  fit: Fit,
  { level, replications, seed, onProgress }: IntervalSettings,
): Required<Pick<Fit, "intervals" | "bootstrap">> {
  const resample = resampler(fit, fit.observations, seed);
  const spec = specify({ ...plan.spec, zeros: "keep" }, plan.spec.regressors);
  const again: Plan = { ...plan, spec, covariance: "none", start: fit.params };
  const names = quantityNames(plan);
  const values = Object.fromEntries(names.map((name) => [name, new Float64Array(replications).fill(NaN)]));
  let failed = 0;
  for (let i = 0; i < replications; i++) {
    const params = unlessRefused(
      (): Params | undefined => {
        const { returns, regressors } = resample(i);
        const { objective, estimate } = find(returns, again, regressors);
        return estimate.optimal ? paramsAt(objective, estimate.point.x) : undefined;
      },
      () => undefined,
    );
    if (params) for (const name of names) values[name][i] = quantityAt(plan, fit, params, name);
    else failed++;
    onProgress?.(i + 1, replications);
  }
  const estimates = Object.fromEntries(parameterNames(spec).map((name) => [name, values[name]]));
  return {
    intervals: Object.fromEntries(names.map((name) => [name, percentiles(values[name], level)])),
    bootstrap: { replications, failed, seed, observations: fit.observations, estimates },
  };
}
