import type { Params } from "../input/parameters.js";
import type { Structure } from "../kernel/index.js";
import { constant, type Jet } from "../numeric/jet.js";
import type { ShapeParameter } from "./family.js";

/** A symmetric density proportional to exp(g(x)), at whatever scale makes g simplest. */
export interface Base {
  name: Structure["errors"]["base"];
  /** As a generalized t or a limit of one, and back. */
  generalise(params: Params): { p: number; q: number };
  specialise(general: Params): Params;
  parameters: readonly ShapeParameter[];
  /** g(x), for x ≥ 0. */
  logKernel(x: number, shapes: readonly number[]): number;
  /** g′(x), for x > 0. */
  slope(x: number, shapes: readonly number[]): number;
  /** log ∫₀^∞ x^r·exp(g(x)) dx */
  logMoment(r: Jet, shapes: readonly Jet[]): Jet;
  /** The share of that integral that lies beyond x. */
  tailShare(r: number, x: number, shapes: readonly number[]): number;
  /** Moments below this order exist. */
  tailIndex(shapes: readonly number[]): number;
  /** For a g that falls from its peak like |x|^ν: ν, and E[g″], which stands in for g″ when ν < 2. */
  peak?: {
    exponent(shapes: readonly number[]): number;
    expectedCurvature(shapes: readonly number[]): number;
  };
  /** Why these values are impossible together, if they are. */
  conflict?(shapes: readonly number[]): string | undefined;
}

export function logMomentValue(base: Base, r: number, shapes: readonly number[]): number {
  return base.logMoment(constant(r), shapes.map(constant)).value;
}

/** The argument 2 − 1/ν of a peak's information. That is infinite from ν = ½ down, so it is held short of it. */
export function peakOrder(exponent: number): number {
  return Math.max(2 - 1 / exponent, 0.25);
}
