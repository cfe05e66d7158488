// What the engine asks of an error distribution.
import type { Params } from "../input/parameters.js";
import type { Density, Structure } from "../kernel/index.js";
import type { Jet } from "../numeric/jet.js";
import type { Rule } from "../numeric/quadrature.js";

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
  /** Its bounds are not themselves possible values. */
  open?: "lower" | "upper" | "both";
  /** Another form of it, which summaries show too. */
  alias?: { name: string; of(value: Jet): Jet };
  /** What it means that the search has ended at the top of its scale, if not a bound of the parameter's own. */
  atTop?: string;
  /** A higher lower bound, where a later parameter that is held fixed sets one. */
  lowerGiven?(fixed: Readonly<Record<string, number>>): number;
}

/** The families that one contains, and whether each lies inside its parameter space or on the edge. */
export type Nesting = Partial<Record<string, "inside" | "edge">>;

/** One distribution with its parameters set. */
export interface Law {
  /** Moments below this order exist. */
  readonly tailIndex: number;
  pdf(z: number): number;
  /** f′(z)/f(z) */
  logSlope(z: number): number;
  cdf(z: number): number;
  quantile(p: number): number;
  /** E[z | z ≤ quantile(p)]. A caller that has the quantile may pass it. */
  tailMean(p: number, quantile?: number): number;
  /** E[z^order] for a whole order: Infinity or NaN where an even or an odd moment does not exist. */
  moment(order: number): number;
  /** E|z|^power, and its part E[|z|^power·1[z < 0]]. */
  absoluteMoments(power: number): [whole: number, negative: number];
  /** Nodes and probabilities that give expectations of functions which are smooth away from 0. */
  rule(): Rule;
}

/** A family of error distributions with mean 0 and variance 1. `values` always follow its parameters. */
export interface ErrorFamily {
  parameters: readonly ShapeParameter[];
  kernel: Structure["errors"];
  contains: Nesting;
  symmetric: boolean;
  /** Its likelihood is a quasi-likelihood, which assumes nothing of the errors. */
  gaussian: boolean;
  /** A residual beyond this many standard deviations can give the likelihood further maxima. */
  outlier: number;
  /** Present if it can only be simulated: what to fit instead, and the fitted family that it is at some values. */
  simulated?: { instead: string; reducesTo(params: Params): string | undefined };
  law(values: readonly number[]): Law;
  /** Derivatives in the values are needed only to differentiate. */
  density(values: readonly number[], withDerivatives: boolean): Density;
  /** E|z|^δ and E[|z|^δ·1[z < 0]], which is half of that only under symmetry or at δ = 1. */
  absoluteMoments(shapes: readonly Jet[], delta: Jet): { size: Jet; sign: Jet };
  /** The same many times faster, for a search. It rounds otherwise, so it must not reach a seeded simulation. */
  quickMoments?: ErrorFamily["absoluteMoments"];
  tailIndex(values: readonly number[]): number;
  /** Present if it is Student's t or the normal, perhaps skewed, so that `tailIndex` is its degrees of freedom. */
  studentLike?: boolean;
  /** Present if the density can fall from its peak like |x|^ν for ν other than 2. ν is then its first parameter. */
  peakExponent?(values: readonly number[]): number;
  /** Why these values are impossible together, if they are. */
  conflict?(values: readonly number[]): string | undefined;
  /** To and from the skewed generalized t's p, q and skew, through which nested families' values are carried. */
  generalise(params: Params): Params;
  specialise(general: Params): Params;
}
