// What is doubtful about the second step.
import type { Warning } from "../../input/error.js";
import type { WarningCode } from "../../input/warning-codes.js";
import type { MultivariateFit } from "../result.js";

export interface Findings {
  optimal: boolean;
  gain: number;
  onBound: string[];
  isAtLimit: boolean;
}

/** About the 5% point of the likelihood ratio, which has no standard law since b is not identified without a. */
const LEAST_GAIN = 3;
/** From this ratio of series to dates, a minimum-variance portfolio's variance is understated by a fifth. */
const CROWDED = 0.1;

export function fitWarnings(
  result: MultivariateFit,
  { optimal, gain, onBound, isAtLimit }: Findings,
): Warning[] {
  const { names, observations, params, standardErrors, target } = result;
  const unidentified = Object.keys(standardErrors).filter(
    (name) => standardErrors[name] === null && !onBound.includes(name),
  );
  const messages: Partial<Record<WarningCode, string | false>> = {
    "not-converged":
      !optimal &&
      "The search for the correlations' parameters did not reach a maximum, so they are only the best point found.",
    "no-dynamics":
      optimal &&
      gain < LEAST_GAIN &&
      'The data show no clear movement of the correlations, so a and b mean little. The dynamics "constant" fit about as well.',
    integrated:
      isAtLimit &&
      "The persistence is at its limit of 1, so the matrices never return to their target. Look for a break in the data.",
    boundary:
      onBound.length > 0 &&
      `On a bound${isAtLimit ? " or at the limit of the persistence" : ""}, and so without a standard error: ${onBound.map((name) => `${name} = ${+params[name].toPrecision(4)}`).join(", ")}.`,
    "no-standard-error":
      optimal &&
      unidentified.length > 0 &&
      `The likelihood is flat in ${unidentified.join(" and ")}, so there is no standard error.`,
    "noisy-target":
      target === "sample" &&
      names.length > CROWDED * observations &&
      `With ${names.length} series and ${observations} dates, the sample's correlations understate the risk of an optimised portfolio. Set target to "shrinkage".`,
  };
  return Object.entries(messages).flatMap(([code, message]) =>
    message ? [{ code: code as WarningCode, message }] : [],
  );
}
