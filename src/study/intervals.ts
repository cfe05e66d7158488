// The confidence intervals of one fit in a study, as the columns of its row.
import { FITTED_DISTRIBUTIONS } from "../distribution/registry.js";
import { withIntervals } from "../estimate/intervals/intervals.js";
import type { IntervalSettings } from "../estimate/intervals/options.js";
import type { Plan } from "../estimate/options.js";
import { unlessRefused } from "../input/error.js";
import type { ResolvedModel } from "../model/resolve.js";
import { toModel } from "../model/specification.js";
import { lawOf } from "../model/terms.js";
import { filter } from "../result/filter.js";
import type { Fit } from "../result/fit.js";
import { forecast } from "../risk/forecast.js";
import { lawLosses, scaleLosses } from "../risk/losses.js";
import { valueAtRisk } from "../risk/value-at-risk.js";

export const RISK = { level: 0.05, intervalLevel: 0.9 };
export const TRUE_RISK = "trueValueAtRisk";

export interface Covering {
  intervals: IntervalSettings[];
  /** The quantities that have them. */
  covered: string[];
}

export function endColumns(quantity: string, method: string): [lower: string, upper: string] {
  return [`lower.${quantity}.${method}`, `upper.${quantity}.${method}`];
}

export function intervalColumns({ intervals, covered }: Covering): string[] {
  return intervals.flatMap(({ method }) => [
    ...covered.flatMap((quantity) => endColumns(quantity, method)),
    ...(method === "bootstrap" ? [...endColumns("valueAtRisk", method), TRUE_RISK] : []),
  ]);
}

/** Of the next return. By then the true filter has forgotten its start, and errors that cannot be fitted play no part in it. */
function trueRisk(truth: ResolvedModel, returns: Float64Array, realized?: Float64Array): number {
  const { spec, params } = truth;
  const own = spec.parameters
    .filter(({ group }) => group !== "shape")
    .map(({ name }) => [name, params[name]]);
  const normal = { distribution: "normal" as const, params: Object.fromEntries(own) };
  const model = {
    ...toModel(spec, params),
    ...(!FITTED_DISTRIBUTIONS.includes(spec.distribution) && normal),
  };
  const { mean, variance } = forecast(filter(returns, model, { realized }));
  return scaleLosses(lawLosses(lawOf(truth), RISK.level), mean[0], variance[0]).valueAtRisk;
}

/** In the order of `intervalColumns`. Each replication has its own bootstrap seed. */
export function intervalsOf(
  { returns, realized, replication }: { returns: Float64Array; realized?: Float64Array; replication: number },
  covering: Covering & { plan: Plan },
  fit: Fit,
  truth: ResolvedModel,
): number[] {
  const { plan, intervals, covered } = covering;
  if (fit.status === "failed") return intervalColumns(covering).map(() => NaN);
  return intervals.flatMap((settings) => {
    const found = withIntervals(returns, plan, fit, { ...settings, seed: settings.seed + replication });
    const ends = covered.flatMap((quantity) => found.intervals![quantity]);
    if (!found.bootstrap) return ends;
    // A quasi-likelihood says nothing of the errors' quantiles.
    const method = plan.spec.errors.gaussian ? "historical" : "auto";
    const risk = unlessRefused(
      () => [
        ...valueAtRisk(found, { ...RISK, method }).intervals!.valueAtRisk,
        trueRisk(truth, returns, realized),
      ],
      () => [NaN, NaN, NaN],
    );
    return [...ends, ...risk];
  });
}
