import type { Params } from "../input/parameters.js";
import type { ByEstimate, ByParameter, ByQuantity } from "../input/parameter-names.js";
import { twoSidedNormal } from "../numeric/tail-probability.js";
import type { Filtered } from "./filtered.js";

export const METHODS = ["ml", "ls", "qgls", "mml", "robust"] as const;

/**
 * Maximum likelihood, two-step least squares, quasi-generalised least squares, modified maximum likelihood, or a
 * Student t quasi-likelihood with its scale corrected.
 */
export type Method = (typeof METHODS)[number];

export const COVARIANCES = [
  "sandwich",
  "hessian",
  "opg",
  "information",
  "information-block",
  "bollerslev-wooldridge",
  "bollerslev-wooldridge-block",
  "none",
] as const;

/**
 * The estimator of the standard errors. With H the negative Hessian, G the outer product of the scores and S the
 * expected information: `"sandwich"` is H⁻¹GH⁻¹, `"hessian"` H⁻¹, `"opg"` G⁻¹, `"information"` S⁻¹ and
 * `"bollerslev-wooldridge"` S⁻¹GS⁻¹. The `-block` forms leave out the terms between the mean and the variance.
 */
export type CovarianceName = (typeof COVARIANCES)[number];

/**
 * `"converged"`: the optimality conditions hold. `"boundary"`: they hold on a constraint, which a warning
 * names. `"failed"`: they do not hold, and the estimates are only the best point found.
 */
export type Status = "converged" | "boundary" | "failed";

export const INTERVAL_METHODS = ["profile", "bootstrap", "wald"] as const;
/** Intervals from the profile likelihood, from refits on resampled paths, or from the standard errors. */
export type IntervalMethod = (typeof INTERVAL_METHODS)[number];

/** An end may be a bound of the quantity, or infinite. */
export type ConfidenceInterval = [lower: number, upper: number];

/** The refits behind a bootstrap interval. */
export interface Bootstrap {
  replications: number;
  /** Refits that failed, and so are in no interval. */
  failed: number;
  seed: number;
  /** How many returns the fit had then. */
  observations: number;
  /** Each refit's estimate, by parameter; NaN if it failed. */
  estimates: ByParameter<Float64Array>;
}

/** An estimated model. Everything is in the units of the returns. */
export interface Fit extends Filtered {
  /**
   * By parameter, with `target` too under targeting. An error that does not exist is null, and a warning
   * says why; a fixed parameter's is 0. Empty when `covariance` is `"none"`.
   */
  standardErrors: ByEstimate<number | null>;
  /** Each estimate over its standard error, and the two-sided normal p-value of that. Null without an error. */
  tValues: ByEstimate<number | null>;
  pValues: ByEstimate<number | null>;
  /** The covariances of the estimates that have a standard error, by pairs of names. */
  covarianceMatrix: ByEstimate<ByEstimate>;
  /** If they were asked for: by parameter, and for `persistence` and `unconditionalVariance`. */
  intervals?: ByQuantity<ConfidenceInterval>;
  intervalMethod?: IntervalMethod;
  /** Their coverage, such as 0.95. */
  intervalLevel?: number;
  bootstrap?: Bootstrap;
  /** Totals, not per observation. */
  aic: number;
  bic: number;
  /** The count behind `aic` and `bic`. An estimated target is among them. */
  estimatedParameters: number;
  status: Status;
  method: Method;
  targeting: boolean | number;
  /** The matched moment: the variance, or mean(|ε|^δ) in the power family. Null without targeting. */
  target: number | null;
  covariance: CovarianceName;
  /** The names of the parameters that were held fixed. */
  fixed: string[];
  /** How many times the kernel went over the series. */
  passes: number;
}

export function isFit(result: Filtered): result is Fit {
  return "standardErrors" in result;
}

/** Whether its estimator assumes no distribution even for its risk figures, which then come from the residuals. */
export function isDistributionFree(result: Filtered): boolean {
  return isFit(result) && result.method === "robust";
}

export function significanceOf(
  params: Params,
  standardErrors: Fit["standardErrors"],
): Pick<Fit, "tValues" | "pValues"> {
  const [tValues, pValues]: Fit["tValues"][] = [{}, {}];
  for (const name in params) {
    const error = standardErrors[name];
    if (error === undefined) continue;
    const t = (tValues[name] = error ? params[name] / error : null);
    pValues[name] = t === null ? null : twoSidedNormal(t);
  }
  return { tValues, pValues };
}

export function informationCriteria(
  logLikelihood: number,
  parameters: number,
  observations: number,
): { aic: number; bic: number } {
  return {
    aic: 2 * parameters - 2 * logLikelihood,
    bic: parameters * Math.log(observations) - 2 * logLikelihood,
  };
}
