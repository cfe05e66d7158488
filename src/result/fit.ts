import type { Filtered } from "./filtered.js";

export const METHODS = ["ml", "ls", "qgls", "mml"] as const;

/** Maximum likelihood, two-step least squares, quasi-generalised least squares, or modified maximum likelihood. */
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

/** In order, Pauly and Kosater's QML, H, OP, Sg, S, BWg and BW. */
export type CovarianceName = (typeof COVARIANCES)[number];

/**
 * `"converged"`: the optimality conditions hold. `"boundary"`: they hold on a constraint, which a warning
 * names. `"failed"`: they do not hold, and the estimates are only the best point found.
 */
export type Status = "converged" | "boundary" | "failed";

/** An estimated model. Everything is in the units of the returns. */
export interface Fit extends Filtered {
  /**
   * By parameter, with `target` too under targeting. An error that does not exist is null, and a warning
   * says why; a fixed parameter's is 0. Empty when `covariance` is `"none"`.
   */
  standardErrors: Record<string, number | null>;
  /** The covariances of the estimates that have a standard error, by pairs of names. */
  covarianceMatrix: Record<string, Record<string, number>>;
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
