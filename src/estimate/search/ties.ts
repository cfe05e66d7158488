// Returns that are exactly zero all cross a kink of the likelihood at once, when the mean and the skew are zero.
// A maximum often lies just there, and Newton's steps would close in on it for ever.
import type { RunOptions, Solution } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";

/** Fewer zeros than this share make a kink like any other. */
const TIED = 0.01;
/** The likelihood falls from the kink like |x|^power, which is sharp enough to hold a maximum below this power. */
const SHARP = 1.3;
/** In standard errors of a mean. */
const NEAR = 0.15;

/** Whether the zeros make a sharp kink at these shapes. */
export function hasSharpTies(objective: Objective, x: readonly number[]): boolean {
  const { length, summary } = objective.sample;
  return summary.zeros > Math.max(TIED * length, 2) && Math.min(...objective.exponents(x)) < SHARP;
}

export function isNearTies(objective: Objective, x: readonly number[]): boolean {
  if (!hasSharpTies(objective, x)) return false;
  const reach = NEAR / Math.sqrt(objective.sample.length);
  const kinked = objective.kinked(x);
  return kinked.length > 0 && kinked.every((i) => Math.abs(x[i]) < reach);
}

/** Maximises from x with the kinked coordinates held at zero. Whether they should stay there is left to `verifyKinks`. */
export function maximiseOnTies(
  objective: Objective,
  x: readonly number[],
  options: RunOptions,
): Solution | null {
  const kinked = objective.kinked(x);
  const start = objective.makeFeasible(x.map((value, i) => (kinked.includes(i) ? 0 : value)));
  return start && objective.maximiseHolding(start, (_, i) => kinked.includes(i), options);
}
