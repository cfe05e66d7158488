// What is doubtful about where the search ended, and about the standard errors there.
import type { Warning } from "../../input/error.js";
import type { Irregularity } from "../../model/variance/family.js";

/**
 * Like a normal mixture's, the likelihood grows without bound as the density of some returns narrows onto them.
 * The causes of such a spike: exact zeros, regressors that take a variance to zero, or a peak on single returns.
 */
export type Spike = "zeros" | "variance" | "peak";

export function isSpike(flaw: Spike | Irregularity | undefined): flaw is Spike {
  return flaw === "zeros" || flaw === "variance" || flaw === "peak";
}

/** The parameters without a standard error, by cause, and those whose error is not the chosen estimator's. */
export type ErrorNotes = Record<"onBound" | "unidentified" | "sparse" | "replaced", string[]>;

export function boundaryWarnings(constraints: readonly string[]): Warning[] {
  return constraints.map((text) => ({
    code: "boundary",
    message: `The estimate lies on a constraint: ${text}.`,
  }));
}

export function errorWarnings({ onBound, unidentified, sparse, replaced }: ErrorNotes): Warning[] {
  const causes: [string[], string][] = [
    [onBound, "an estimate that a constraint holds in place is not normally distributed"],
    [
      unidentified,
      "the likelihood is flat or not concave in that direction, so the data do not determine it",
    ],
    [sparse, "it rests on too few observations to be normally distributed"],
  ];
  const warnings: Warning[] = causes
    .filter(([names]) => names.length > 0)
    .map(([names, cause]) => ({
      code: "no-standard-error",
      message: `There is no standard error for ${names.join(", ")}: ${cause}.`,
    }));
  if (replaced.length > 0)
    warnings.push({
      code: "high-leverage",
      message: `A few observations decide ${replaced.join(", ")}, and their residuals are too small to measure its error. The standard error comes from their conditional variances instead.`,
    });
  return warnings;
}

const SPIKES: Record<Spike, string> = {
  zeros:
    'narrows onto the returns that are exactly zero. Set zeros to "skip", which treats them as days without a trade',
  variance:
    "drives the variance to zero on a few observations. Pass variance regressors as scaleRegressors instead, and drop a dummy that marks only a few of them",
  peak: "narrows onto single returns. Use t errors, or a longer series",
};

export function failureWarnings(flaw: Spike | Irregularity | undefined): Warning[] {
  if (isSpike(flaw))
    return [
      {
        code: "not-converged",
        message: "The likelihood has no regular maximum, so these estimates mean nothing.",
      },
      { code: "degenerate", message: `The likelihood grows without bound as the model ${SPIKES[flaw]}.` },
    ];
  const message =
    flaw === "invertibility"
      ? "The likelihood only rises where the filter never forgets its start, so these estimates mean nothing. Try GJR, or a longer series."
      : "The optimality conditions do not hold at the best point found, so do not rely on these estimates. Try a simpler model or other starting values.";
  return [{ code: "not-converged", message }];
}

/** What a spike means where no parameter was estimated. */
export const FADED_VARIANCE: Warning = {
  code: "degenerate",
  message:
    'Over a run of returns that are zero, the variance fades to nothing, and value at risk with it. If they are days without a trade, set zeros to "skip".',
};
