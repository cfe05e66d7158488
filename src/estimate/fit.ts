import type { Fit } from "../result/fit.js";
import { fitPlan } from "./fit-plan.js";
import { withIntervals } from "./intervals/intervals.js";
import { planFit, type FitOptions, type Plan } from "./options.js";

/** A fit with the intervals that the plan asks for. */
export function fitWithIntervals(returns: ArrayLike<number>, plan: Plan): Fit {
  const result = fitPlan(returns, plan);
  return plan.intervals ? withIntervals(returns, plan, result, plan.intervals) : result;
}

/**
 * Estimates a GARCH model from at least 30 returns, in any units. The default is GARCH(1,1) with a
 * constant mean, by Gaussian quasi-maximum likelihood with robust standard errors. Bad input throws a
 * GarchError; a doubtful fit does not, so read `status` and `warnings`.
 * @example fit(returns, { mean: { ar: 1 }, variance: "gjr", distribution: "t", targeting: true })
 */
export function fit(returns: ArrayLike<number>, options: FitOptions = {}): Fit {
  return fitWithIntervals(returns, planFit(options));
}
