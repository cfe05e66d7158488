// The criterion as a function of the search coordinates, in the form that the optimiser asks for.
import { Pass } from "../../kernel/index.js";
import type { Coefficients, Conditions, FilteredSeries, Terms, Wants } from "../../kernel/index.js";
import { hasManyZeros, type Sample } from "../../model/sample.js";
import type { Specification } from "../../model/specification.js";
import { coefficientsOf, mapTerms, powerOf, valuesOf } from "../../model/terms.js";
import { constant, variables, type Jet } from "../../numeric/jet.js";
import { dot, sumOf, zeros } from "../../numeric/matrix.js";
import { maximise } from "../optimiser/newton.js";
import type { Need, Point, Problem, RunOptions, Solution } from "../optimiser/newton.js";
import type { Plan } from "../options.js";
import { isSkew, movesMean, type Coordinate, type CoordinateTest } from "./coordinates.js";
import { Transform } from "./transform.js";

export const WANTS = {
  value: { derivatives: "none" },
  slope: { derivatives: "gradient" },
  near: { derivatives: "hessian" },
  distant: { derivatives: "information" },
} satisfies Record<string, Wants>;

const APPROXIMATE_WANTS: Partial<Record<Need, Wants>> = {
  near: { ...WANTS.near, approximate: true },
  distant: { ...WANTS.distant, approximate: true },
};
/** Single precision saves nothing on a shorter series, and its sums lose too many digits on a longer one. */
const [FEWEST_APPROXIMATED, MOST_APPROXIMATED] = [200, 200_000];

/** Nor does it suit many zeros, or a return that makes up a third of the variance: both spread h too widely. */
function suitsSingles(sample: Sample): boolean {
  const { length, summary } = sample;
  const largest = Math.max(summary.maximum - summary.mean, summary.mean - summary.minimum);
  const isEven = !hasManyZeros(sample) && largest ** 2 < (length * summary.variance) / 3;
  return isEven && length >= FEWEST_APPROXIMATED && length <= MOST_APPROXIMATED;
}

/** Terms that are linear in x: a function that moves one set of them there, from their jets at zero. */
function moving(atZero: Terms): (x: readonly number[]) => Terms {
  const sloped: [term: { value: number }, atZero: number, slopes: readonly number[]][] = [];
  const terms = mapTerms(atZero, ({ value, slopes }) => {
    const term = { value, slopes, curves: null };
    if (slopes) sloped.push([term, value, slopes]);
    return term;
  });
  return (x) => {
    for (const entry of sloped) entry[0].value = entry[1] + dot(entry[2], x);
    return terms;
  };
}

export interface Evaluation {
  point: Point;
  /** These two last until the next evaluation. */
  coefficients: Coefficients;
  pass: Pass;
}

export class Objective implements Problem {
  readonly spec: Specification;
  readonly transform: Transform;
  readonly coordinates: Coordinate[];
  lower: number[];
  upper: number[];
  readonly noise: number;
  readonly reach: number;
  passes = 0;
  /** What a closing pass computes. Covariances add their needs, so that they cost no pass of their own. */
  closing: Wants = WANTS.slope;
  /** The constraint at zero, and the terms, where they are linear in the coordinates. */
  private readonly linearConstraint: Jet | null;
  private readonly linearTerms: ReturnType<typeof moving> | null;
  /** Neither the density nor the news can have a kink. */
  private readonly isSmooth: boolean;
  private readonly mayApproximate: boolean;
  private conditions: Conditions;
  private last: Evaluation | null = null;
  /** The highest pass with an outer product, which the standard errors are likely to want after the search. */
  private closed: (Evaluation & { conditions: Conditions }) | undefined;

  constructor(
    readonly plan: Plan,
    readonly sample: Sample,
  ) {
    const { spec, coordinates } = (this.transform = new Transform(plan, sample));
    [this.spec, this.coordinates] = [spec, coordinates];
    this.lower = coordinates.map(({ lower }) => lower);
    this.upper = coordinates.map(({ upper }) => upper);
    // The density's constant is a difference of log gammas, which reach 2,600 and are added once per observation.
    this.noise = 1e-11 * sample.length;
    this.reach = Math.max(8, 2e-3 * sample.length);
    const zero = spec.family.isLinear(spec) ? variables(zeros(coordinates.length)) : null;
    const plain =
      !spec.family.derive &&
      spec.regressors.scale.length === 0 &&
      coordinates.every(({ partial, scale }) => !partial && !scale);
    this.linearConstraint = zero && this.transform.constraint(zero);
    this.linearTerms = zero && plain ? moving(this.transform.terms(zero)) : null;
    this.isSmooth = !spec.errors.peakExponent && spec.family.linearInSquares;
    this.mayApproximate = coordinates.length > 0 && suitsSingles(sample);
    const penalised = spec.family.irregularity !== undefined && plan.method === "ml";
    this.conditions = { targeted: plan.targeting === true, growthLimit: penalised ? 0 : undefined };
  }

  impose(changes: Conditions): void {
    this.conditions = { ...this.conditions, ...changes };
    this.last = null;
  }

  /** Runs `work` under changed conditions. */
  under<T>(changes: Conditions, work: () => T): T {
    const { conditions } = this;
    this.impose(changes);
    const result = work();
    [this.conditions, this.last] = [conditions, null];
    return result;
  }

  /** Maximises from x with the coordinates that `held` picks pinned there. */
  maximiseHolding(x: number[], held: CoordinateTest, options?: RunOptions): Solution | null {
    const { lower, upper } = this;
    this.lower = this.coordinates.map((coordinate, i) => (held(coordinate, i) ? x[i] : lower[i]));
    this.upper = this.coordinates.map((coordinate, i) => (held(coordinate, i) ? x[i] : upper[i]));
    const result = maximise(this, x, options);
    [this.lower, this.upper] = [lower, upper];
    return result;
  }

  /** Without the derived terms or a targeted omega. */
  termsAt(x: readonly number[]): Terms {
    return this.transform.freeTerms(x.map(constant));
  }

  /** A pass at any coefficients, whether or not coordinates reach them. */
  run(coefficients: Coefficients, wants: Wants): Pass {
    this.passes++;
    if (this.closed?.pass.isCurrent) this.closed.pass.keepMatrices();
    return this.sample.series.evaluate(coefficients, wants, this.conditions);
  }

  /** A pass at x that computes at least what it `wants`: the last one, if that will do. */
  at(x: number[], wants: Wants = WANTS.value): Evaluation | null {
    if (this.last?.point.x === x && this.last.pass.covers(wants)) return this.last;
    this.last = null;
    const { derivatives } = wants;
    const sloped = derivatives !== "none";
    const terms = this.linearTerms?.(x) ?? this.transform.terms(sloped ? variables(x) : x.map(constant));
    const coefficients = coefficientsOf(this.spec, terms, sloped);
    const pass = this.run(coefficients, wants);
    const { value, penalty } = pass;
    const gradient = sloped ? pass.gradient(x.length) : [];
    const curvature = sloped && derivatives !== "gradient" ? pass.curvature(x.length) : [];
    if (!Number.isFinite(value + sumOf(gradient) + sumOf(curvature))) return null;
    const borrowed = derivatives === "information";
    const point = { x, value, penalty, gradient, curvature, borrowed, approximate: pass.approximate };
    if (wants.outerProduct && !(value < (this.closed?.point.value ?? -Infinity)))
      this.closed = { point, coefficients, pass, conditions: this.conditions };
    return (this.last = { point, coefficients, pass });
  }

  /** A pass at x that is good for its curvature and its outer product, and for nothing else. */
  matricesAt(x: number[], wants: Wants): Pass | undefined {
    const { closed } = this;
    const isKept =
      closed?.point.x === x && closed.conditions === this.conditions && closed.pass.hasMatricesFor(wants);
    return isKept ? closed.pass : this.at(x, wants)?.pass;
  }

  /** The residuals and variances, in the kernel's units, at a point where the criterion is finite. */
  seriesAt(x: number[]): FilteredSeries {
    return this.at(x)!.pass.filtered();
  }

  evaluate(x: number[], need: Need, approximate = false): Point | null {
    const wants = approximate && this.mayApproximate && APPROXIMATE_WANTS[need];
    // A single may overflow where a double does not.
    const found = (wants && this.at(x, wants)) || this.at(x, need === "closing" ? this.closing : WANTS[need]);
    return found?.point ?? null;
  }

  constraintValue(x: readonly number[]): number {
    const linear = this.linearConstraint;
    if (linear === null) return this.transform.constraint(x.map(constant)).value;
    return linear.slopes ? linear.value + dot(linear.slopes, x) : linear.value;
  }

  slack(x: readonly number[]): number {
    const { limit } = this.transform;
    return limit === Infinity ? limit : limit - this.constraintValue(x);
  }

  constraint(x: readonly number[]): Jet {
    return this.linearConstraint ?? this.transform.constraint(variables(x));
  }

  /** Shrinks the coordinates that the persistence is linear in until it is at its limit. */
  makeFeasible(x: number[], margin = 0): number[] | null {
    const slack = this.slack(x) - margin;
    if (slack >= -1e-15) return x;
    const floor = x.map((value, i) => {
      if (!this.coordinates[i].persistent) return value;
      return this.lower[i] === -Infinity ? 0 : this.lower[i];
    });
    const room = this.slack(floor) - margin;
    if (!(room >= 0) || !Number.isFinite(slack)) return null;
    return x.map((value, i) => floor[i] + ((value - floor[i]) * room) / (room - slack));
  }

  /** The powers of |ε| in the density's peak and in the news. Below 2 is a kink, and below 1 a cusp. */
  exponents(x: readonly number[]): [peak: number, news: number] {
    const { spec } = this;
    const terms = spec.errors.peakExponent || spec.blank.delta.length > 0 ? this.termsAt(x) : spec.blank;
    return [spec.errors.peakExponent?.(valuesOf(terms.shape)) ?? 2, powerOf(spec, terms).value];
  }

  isRough(x: readonly number[]): boolean {
    return this.kinked(x).length > 0 || (!this.spec.errors.symmetric && this.exponents(x)[0] < 2);
  }

  hasCusps(x: readonly number[]): boolean {
    return !this.isSmooth && Math.min(...this.exponents(x)) < 1;
  }

  kinked(x: readonly number[]): number[] {
    if (this.isSmooth) return [];
    const [peak, news] = this.exponents(x);
    if (peak >= 2 && news >= 2) return [];
    // The skew moves the peak past the residuals, just as the mean moves them past the peak.
    const isKinked = (coordinate: Coordinate): boolean =>
      movesMean(coordinate) || (peak < 2 && isSkew(coordinate));
    return [...x.keys()].filter((i) => this.lower[i] < this.upper[i] && isKinked(this.coordinates[i]));
  }
}
