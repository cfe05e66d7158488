// Pauly and Kosater's (2.5) to (2.7): a unit-variance base about −weight·shift/(1 − weight), or with
// probability `weight` about `shift`, all divided by the standard deviation that results.
import type { ShapeParameter } from "./family.js";

export const MIXTURE_PARAMETERS: readonly ShapeParameter[] = [
  { name: "weight", lower: 0, upper: 1, start: 0, open: "upper" },
  { name: "shift", lower: -Infinity, upper: Infinity, start: 0 },
];

export interface Mixture {
  weight: number;
  deviation: number;
  /** The centre of the main component, and the distance from it to the other. */
  centre: number;
  gap: number;
}

export function mixture(weight: number, shift: number): Mixture {
  const deviation = Math.sqrt(1 + (weight * shift * shift) / (1 - weight));
  const centre = (-weight * shift) / (1 - weight) / deviation;
  return { weight, deviation, centre, gap: shift / deviation - centre };
}
