// Tail areas of the reference distributions of test statistics.
import { erfc, gammaTail } from "./special.js";

/** P(Z > z) for a standard normal Z. */
export function normalTail(z: number): number {
  return 0.5 * erfc(z / Math.SQRT2);
}

/** P(|Z| > |z|) for a standard normal Z. */
export function twoSidedNormal(z: number): number {
  return 2 * normalTail(Math.abs(z));
}

/** P(X > x) for X chi-squared with `degrees` degrees of freedom. */
export function chiSquaredTail(x: number, degrees: number): number {
  if (x === Infinity) return 0;
  return x <= 0 ? 1 : gammaTail(x / 2, degrees / 2);
}
