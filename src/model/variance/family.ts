// What the engine asks of a variance model. Its recursion runs on a level v, such as σ^δ or log h, that is linear
// in its own past and in two kinds of news:   v[t] = omega + Σ alpha·size[t−i] + Σ gamma·sign[t−i] + Σ beta·v[t−j].
// The news may itself depend on the level. These are the kernel's terms, and a family's own parameters need not be
// the same. Methods that return nothing change their `terms` in place.
import type { Nesting } from "../../distribution/family.js";
import type { Warning } from "../../input/error.js";
import type { Params } from "../../input/parameters.js";
import type { FilteredSeries, Group, Influence, Past, Rest, Structure, Terms } from "../../kernel/index.js";
import { constant, type Jet } from "../../numeric/jet.js";
import type { ResolvedModel } from "../resolve.js";
import type { Specification } from "../specification.js";

export type Order = Specification["variance"];
export type Interval = readonly [lower: number, upper: number];

export const ANY: Interval = [-Infinity, Infinity];
export const NON_NEGATIVE: Interval = [0, Infinity];

export interface Parameter {
  name: string;
  group: Group;
  index: number;
  range: Interval;
}

/** A typical shape of the variance's dynamics to start from: the total weight of news, and of past variances. */
export interface Dynamics {
  news: number;
  memory: number;
  /** Where the weight lies; otherwise lags fall off quickly. News is never put on its last lag. */
  lags?: "first" | "last" | "even";
  /** The long-run variance as a multiple of the sample's. */
  level?: number;
  /** How much more bad news weighs than good, from −1 to 1, or as the family's own γ. */
  tilt?: number;
  /** δ, where it is estimated. */
  power?: number;
  /** These stay where they start until the other parameters have settled. */
  hold?: Group;
}

export const USUAL: Dynamics = { news: 0.085, memory: 0.89 };

export interface Bounds {
  lower: number;
  upper: number;
  /** The persistence grows with this coordinate's size: linearly, or as its square. */
  persistent: boolean;
  /** What it means that an estimate lies on one of the bounds, if not just that its parameter does. */
  describe?(params: Params, atLower: boolean): string | undefined;
}

/** Coordinates, one per free parameter, in which every restriction but the persistence's is an interval. */
export interface Coordinates {
  boundsOf(parameter: Parameter): Partial<Bounds>;
  /** From coordinates and fixed parameters to the kernel's terms, to the family's parameters, and back from those. */
  toTerms?(terms: Terms): void;
  toParameters?(terms: Terms): void;
  fromParameters?(terms: Terms): void;
}

/** A standardised value is (value − shift)·factor in the user's units. */
export type Units = Record<"factor" | "shift", Jet>;

export interface Targeting {
  /** The factor k of the intercept k·mean(|ε|^δ), and the intercept under a known variance. */
  factor(spec: Specification, terms: Terms): Jet;
  intercept(spec: Specification, terms: Terms, variance: number): Jet;
  influence(spec: Specification, terms: Terms): Influence;
  /** Whether the target's estimate has a variance. The residuals' kurtosis counts where the errors assume none. */
  hasVariance(model: ResolvedModel, kurtosis: number): boolean;
}

/** The last rows of a series, oldest first and net of the scale regressors. */
export interface History extends Pick<Past, "scaledResiduals" | "variances"> {
  measures: readonly number[];
  /** The effect of the variance regressors on the first of these rows. */
  firstEffect: number;
}

/** Why a maximum of the likelihood is not a regular one, though it is no spike. */
export type Irregularity = "invertibility" | "alternation";

export interface VarianceFamily {
  label: string;
  /** Present if it has no order but (1, 1): its name, and how to get what another order would give. */
  firstOrder?: { title(order: Order): string; instead?: string };
  recursion: Structure["recursion"];
  /** The power of the residuals in the news. */
  power: number | "estimated";
  contains: Nesting;

  /** What it takes unless told otherwise: a constant in the mean, values to hold, and the lags of a long memory. */
  defaults?: { constant?: boolean; fixed?: Params; truncation?: number };
  /** Present if it also models a realized measure: the parameters that only that measure's equation has. */
  measurement?: readonly string[];
  /** In standard deviations, the error of that equation for a measure x, a variance h and a standardised residual z. */
  measureError?(params: Params, x: number, h: number, z: number): number;

  // Parameters
  parameters(order: Order): Parameter[];
  /** The sizes of any groups of terms that differ from the parameters'. */
  sizes?(order: Order): Structure["sizes"];
  /** The parameter that it sets itself, and lists last among its group. */
  derived?(order: Order): string;
  /** Throws for an order, or for values each within its range, that have no meaning. It may mend rounding. */
  check?(order: Order, params: Params, where: string): void;
  toTerms?(terms: Terms): void;
  /** Fills in the kernel's terms that follow from the others. */
  derive?(spec: Specification, terms: Terms): void;
  /** The parameters that make it a model nested in it, where they are not just those of the same names. */
  fromNested?(small: ResolvedModel): Params;
  /** Those of omega, when σ is in this unit. */
  units(spec: Specification, terms: Terms, unit: Jet): Units;
  /** For a measure whose log the kernel holds less `centre`: the shift of omega or of an own term, if it has one. */
  measureShift?(parameter: Parameter, terms: Terms, logUnit: Jet, centre: Jet): Jet | undefined;
  /** The change of omega that adds a constant to the level's equation, if that is not the constant itself. */
  omegaOf?(parameters: Terms, constant: Jet): Jet;
  levelOf(spec: Specification, terms: Terms, variance: number): number;
  varianceAt(spec: Specification, terms: Terms, level: number): number;

  // Estimation
  coordinates(spec: Specification, fixed: Params): Coordinates;
  /** Whether the terms and the constraint are linear in those coordinates, which spares every pass its jets. */
  isLinear(spec: Specification): boolean;
  /** The one restriction that is no interval: at most `limit`. It is the persistence unless it is given. */
  constraint?: {
    of(terms: Terms, spec: Specification): Jet;
    limit?: number;
    describe?(model: ResolvedModel): string | undefined;
  };
  /** Sets its parameters, other than omega, to these dynamics. */
  start(terms: Terms, dynamics: Dynamics): void;
  /** The share of the variance that omega starts as, if that is not 1 − persistence. */
  omegaShare?(terms: Terms, order: Order): number;
  /** A nested model that is fitted first, and the starts that its estimates give, in place of the usual one. */
  simpler?: { type: Order["type"]; starts(estimates: Params): Params[] };
  /** Present if at order (1, 1) its coordinates are omega, the weights of good and bad news, and beta: the powers to profile it at. */
  profiledPowers?: readonly number[];
  /** Further starts for a doubtful fit. */
  otherStarts?: readonly Dynamics[];
  /** Further starts that are taken if they are not far below the first maximum, in place of a slow and a fast β. */
  otherMemories?: readonly Dynamics[];
  /** Further starts for every fit of this order. */
  startsFor?(order: Order): readonly Dynamics[];
  /** How it is targeted, or why it cannot be. */
  targeting: Targeting | string;
  /** Whether h is multiplied by c when omega, the regressors and the news' coordinates are multiplied by c^(δ/2). */
  scalable?: boolean;
  /** Whether h is linear in past squares, as a backcast and, without a derived parameter, least squares need. */
  linearInSquares: boolean;
  /** `series` is costly. It is null if the kernel's own measure of invertibility, exact for one lag, has been heeded. */
  irregularity?(terms: Terms, series: (() => FilteredSeries) | null): Irregularity | undefined;
  warnings?(model: ResolvedModel, irregularity: Irregularity | undefined): Warning[];

  // What it implies
  persistence(spec: Specification, terms: Terms): Jet;
  /** The constant of the level's expected path, if that is not omega plus the regressors' effect. */
  intercept?(model: ResolvedModel, effect: number): number;
  /** E[h^r] at this long-run level, and whether the errors' tails let it exist at all. */
  varianceMoment(model: ResolvedModel, r: number, level: number): number;
  allowsMoments?(model: ResolvedModel): boolean;
  /** What the newest error z adds to the next level beyond its expectation, when the level is v. */
  surprise(model: ResolvedModel, z: number, v: number): number;
  rest(model: ResolvedModel, level: number): Rest;
  /** E[h] by step, where that is analytic. `adjust` adds a step's regressors and bounds. */
  forecast?(
    model: ResolvedModel,
    past: Past,
    horizon: number,
    adjust: (h: number, step: number) => number,
  ): Float64Array;
  /** What its recursion remembers besides residuals and variances, from so many of the last rows. */
  memory?: { rows(order: Order): number; of(model: ResolvedModel, history: History): number[] };
  /** Its simulated variance grows so fast with a large error that forecasts must keep it within bounds. */
  wildPaths?: boolean;
  /** Present if its variance can explode on new returns: what to say when it has. */
  runaway?: string;
  /** The same for a variance that can only collapse. */
  collapse?: string;
}

export function parameter(name: string, group: Group, index = 0, range = ANY): Parameter {
  return { name, group, index, range };
}

/** Made once each, since a name that is built anew must be interned before it can be a key. */
const lagLists = new Map<Group, Map<Interval, Parameter[]>>();

/** Such as alpha1 and alpha2. */
export function lagged(group: Group, count: number, range: Interval): Parameter[] {
  const byRange = lagLists.get(group) ?? lagLists.set(group, new Map()).get(group)!;
  const list = byRange.get(range) ?? byRange.set(range, []).get(range)!;
  while (list.length < count) list.push(parameter(`${group}${list.length + 1}`, group, list.length, range));
  return list.slice(0, count);
}

/** Shares a total among a group's lags. */
function spread(group: Jet[], total: number, lags: Dynamics["lags"]): void {
  const decay = lags ? { first: 0, even: 1, last: 20 }[lags] : 0.3;
  let weights = 0;
  for (let i = 0; i < group.length; i++) weights += decay ** i;
  for (let i = 0; i < group.length; i++) group[i] = constant((total * decay ** i) / weights);
}

/** Spreads the dynamics' news over alpha, and its memory over beta. */
export function spreadWeights(terms: Terms, { news, memory, lags }: Dynamics): void {
  spread(terms.alpha, news, terms.beta.length === 0 || lags === "last" ? "even" : lags);
  spread(terms.beta, memory, lags);
}

/** Whether least squares can regress the squares on their past, with every coefficient free. */
export function suitsRegression({ linearInSquares, derive }: VarianceFamily): boolean {
  return linearInSquares && !derive;
}
