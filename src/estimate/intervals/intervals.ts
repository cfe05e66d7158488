// Adds confidence intervals to a fit.
import { ERROR_FAMILIES } from "../../distribution/registry.js";
import type { Warning } from "../../input/error.js";
import { isAtLimit } from "../../model/long-run.js";
import { meanOf } from "../../numeric/matrix.js";
import { standardisedResiduals } from "../../result/filtered.js";
import type { Bootstrap, ConfidenceInterval, Fit } from "../../result/fit.js";
import { fitPlan } from "../fit-plan.js";
import type { Plan } from "../options.js";
import { bootstrapIntervals } from "./bootstrap.js";
import type { IntervalSettings } from "./options.js";
import { profileIntervals } from "./profile.js";
import { errorOf, quantityAt, quantityNames, rangeOf } from "./quantities.js";

/** More failed refits than this share may hide a tail of the estimates. */
const MANY_FAILED = 0.025;
/** Above the kurtosis of t(5), the error of a mean square is far from normal. */
const HEAVY_KURTOSIS = 9;

/** The long-run variance's is symmetric in its log. */
function waldIntervals(plan: Plan, fit: Fit, critical: number): Record<string, ConfidenceInterval> {
  return Object.fromEntries(
    quantityNames(plan).flatMap((name) => {
      const [value, error] = [
        quantityAt(plan, fit, fit.params, name),
        errorOf(plan, fit, fit.params, fit, name),
      ];
      if (error === null) return [];
      const end = (move: number): number =>
        name === "unconditionalVariance" ? value * Math.exp(move) : value + move;
      return [[name, [end(-critical * error), end(critical * error)]]];
    }),
  );
}

function intervalWarnings(
  { spec, targeting, method: estimator }: Plan,
  fit: Fit,
  { method }: IntervalSettings,
  bootstrap?: Bootstrap,
): Warning[] {
  const warnings: Warning[] = [];
  const add = (message: string): number => warnings.push({ code: "doubtful-interval", message });
  if (bootstrap && bootstrap.failed > MANY_FAILED * bootstrap.replications)
    warnings.push({
      code: "failed-refits",
      message: `${bootstrap.failed} of the ${bootstrap.replications} bootstrap refits failed and were left out, so the intervals may be too narrow.`,
    });
  if (
    targeting === true &&
    method !== "profile" &&
    fit.warnings.some(({ code }) => code === "no-fourth-moment")
  )
    add(
      "Without that moment these intervals cover too rarely, above all the long-run variance's. The estimates are still consistent, and profile intervals still hold.",
    );
  const isHeavy =
    spec.errors.gaussian && meanOf(standardisedResiduals(fit).map((z) => z ** 4)) > HEAVY_KURTOSIS;
  if (isHeavy && estimator !== "robust" && method === "wald" && warnings.length === 0)
    add("Under tails as heavy as these residuals', Wald intervals cover too rarely. Use the profile.");
  if (isHeavy && estimator === "robust")
    add(
      "The residuals' tails are so heavy that the intervals of the persistence and the long-run variance may cover too rarely. For those two, take the profile of a QML fit.",
    );
  return warnings;
}

export function withIntervals(
  returns: ArrayLike<number>,
  plan: Plan,
  fit: Fit,
  settings: IntervalSettings,
): Fit {
  const { method, level } = settings;
  const critical = -ERROR_FAMILIES.normal.law([]).quantile((1 - level) / 2);
  const withErrors = (): Fit =>
    fit.covariance === "none" ? fitPlan(returns, { ...plan, covariance: "sandwich" }) : fit;
  const found: Pick<Fit, "intervals" | "bootstrap"> =
    fit.status === "failed"
      ? {}
      : method === "bootstrap"
        ? bootstrapIntervals(plan, fit, settings)
        : method === "wald"
          ? { intervals: waldIntervals(plan, withErrors(), critical) }
          : {
              intervals: profileIntervals(
                returns,
                plan,
                plan.method === "robust" ? withErrors() : fit,
                critical,
              ),
            };

  // Only a model that sets its persistence has one of exactly 1.
  const integrated = fit.persistence === 1;
  const intervals = Object.fromEntries(
    quantityNames(plan).map((name): [string, ConfidenceInterval] => {
      const [value, [least, most]] = [quantityAt(plan, fit, fit.params, name), rangeOf(plan, name)];
      if (integrated && !(name in fit.params)) return [name, [value, value]];
      const [lower, upper] = found.intervals?.[name] ?? [least, most];
      // A profile may be another estimator's, and is then widened to hold this one's estimate.
      const held = method === "profile" ? [Math.min(lower, value), Math.max(upper, value)] : [lower, upper];
      return [name, [held[0] >= least ? held[0] : least, held[1] <= most ? held[1] : most]];
    }),
  );
  if (isAtLimit(intervals.persistence[1]) && plan.targeting === false)
    intervals.unconditionalVariance[1] = Infinity;
  const warnings = [...fit.warnings, ...intervalWarnings(plan, fit, settings, found.bootstrap)];
  return { ...fit, ...found, intervals, intervalMethod: method, intervalLevel: level, warnings };
}
