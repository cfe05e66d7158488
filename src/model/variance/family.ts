import type { Jet } from "../../numeric/jet.js";

export type Range = readonly [lower: number, upper: number];

export const ANY: Range = [-Infinity, Infinity];
export const NON_NEGATIVE: Range = [0, Infinity];

/**
 * A variance model. The kernel runs a level v on two kinds of news, with coefficients alpha and gamma
 * (see assembly/variance); a family says how its own parameters become those coefficients.
 */
export interface VarianceFamily {
  label: string;
  /** The kernel's number for the recursion. */
  recursion: number;
  /** δ in v = σ^δ, unless it is estimated. */
  power: number | "estimated";
  omega: Range;
  alpha: Range;
  /** Absent when good and bad news weigh the same. */
  gamma?: Range;
  beta: Range;
  /** The last beta is set so that the persistence is 1. */
  integrated?: true;
  /** Why the variance cannot be targeted, if it cannot. */
  noTarget?: string;
  /** Present when the family's alpha and gamma are not the kernel's. */
  news?: {
    toKernel(alpha: Jet, gamma: Jet, delta: Jet): [Jet, Jet];
    fromKernel(alpha: Jet, gamma: Jet, delta: Jet): [Jet, Jet];
  };
}
