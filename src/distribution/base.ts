import { constant, type Jet } from "../numeric/jet.js";

/** How the optimiser moves a parameter: along a coordinate whose bounds are a plain interval. */
export interface SearchScale {
  lower: number;
  upper: number;
  /** `earlier` holds the distribution's preceding parameters. */
  toValue(coordinate: Jet, earlier: readonly Jet[]): Jet;
  toCoordinate(value: number, earlier: readonly number[]): number;
}

export interface ShapeParameter {
  name: string;
  lower: number;
  upper: number;
  start: number;
  /** The parameter itself, when absent. */
  search?: SearchScale;
  /** A higher lower bound, where a later parameter that is held fixed sets one. */
  lowerGiven?(fixed: Readonly<Record<string, number>>): number;
}

/** A symmetric density proportional to exp(g(x)), at whatever scale makes g simplest. */
export interface Base {
  /** The kernel's number for it. */
  code: number;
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
