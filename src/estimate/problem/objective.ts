// The criterion as a function of the search coordinates: the kernel's pass, and the chain rule around it.
import { layout, output, setInput, setSetting } from "../../kernel/model.js";
import { locate, pass, summariseResiduals, takeSeries, type ResidualSummary } from "../../kernel/series.js";
import { heap } from "../../kernel/wasm.js";
import { isExponential } from "../../model/specification.js";
import { powerOf, uploadTerms, valuesOf, type Terms } from "../../model/terms.js";
import { constant, variables, type Jet } from "../../numeric/jet.js";
import { dot, sumOf, zeros, type Matrix } from "../../numeric/matrix.js";
import type { Chart } from "./transform.js";
import { isInMean, type Coordinate } from "./coordinates.js";
import type { Need, Point, Problem } from "../optimiser/newton.js";

export const CURVATURE = layout.WITH_GRADIENT | layout.WITH_HESSIAN;

const WANTED = {
  value: 0,
  distant: CURVATURE | layout.WITH_EXPECTATION,
  near: CURVATURE,
  slope: layout.WITH_GRADIENT,
};

/** The kernel's gradient, carried from slots to the variables of the terms. */
function chainGradient(terms: Terms, n: number): number[] {
  const [memory, at] = [heap(), locate(layout.GRADIENT_ARRAY)];
  const gradient = zeros(n);
  for (let slot = 0; slot < terms.length; slot++) {
    const { slopes } = terms[slot];
    for (let i = 0; slopes !== null && i < n; i++) gradient[i] += memory[at + slot] * slopes[i];
  }
  return gradient;
}

/** factor·J′·M·J for one of the kernel's square arrays, with one of the Jacobian's rows per row of M. */
export function chainMatrix(array: number, rows: readonly Jet[], n: number, factor: number): Matrix {
  const [memory, at] = [heap(), locate(array)];
  const result = zeros(n * n);
  for (let a = 0; a < rows.length; a++) {
    const left = rows[a].slopes;
    for (let i = 0; left !== null && i < n; i++) {
      if (left[i] === 0) continue;
      for (let b = 0; b < rows.length; b++) {
        const right = rows[b].slopes;
        const weight = factor * left[i] * memory[at + a * rows.length + b];
        for (let j = 0; right !== null && j < n; j++)
          if (right[j] !== 0) result[i * n + j] += weight * right[j];
      }
    }
  }
  return result;
}

/** Minus the Hessian. The terms' own curvature counts unless the kernel's is an expectation. */
export function chainCurvature(terms: Terms, n: number, expected: boolean): Matrix {
  const curvature = chainMatrix(layout.HESSIAN_ARRAY, terms, n, -1);
  const [memory, at] = [heap(), locate(layout.GRADIENT_ARRAY)];
  for (let slot = 0; slot < terms.length && !expected; slot++) {
    const { curves } = terms[slot];
    for (let i = 0; curves !== null && i < n * n; i++) curvature[i] -= memory[at + slot] * curves[i];
  }
  return curvature;
}

/** A linear function at x, from its jet at zero. */
function along({ value, slopes }: Jet, x: readonly number[]): Jet {
  return { value: slopes ? value + dot(slopes, x) : value, slopes, curves: null };
}

interface Visit {
  x: readonly number[];
  wanted: number;
  point: Point;
  terms: Terms;
  residuals: ResidualSummary | undefined;
}

export class Objective implements Problem {
  lower: number[];
  upper: number[];
  readonly noise: number;
  readonly reach: number;
  /** Where the load is linear in the coordinates: the load at zero. */
  private readonly linear: Jet | null;
  /** Where the terms are linear in the coordinates: the terms at zero. */
  private readonly origin: Terms | null;
  passes = 0;
  /** What a closing pass computes. Covariances add their needs, so that they cost no pass of their own. */
  closing: number = layout.WITH_GRADIENT;
  /** What the kernel's arrays hold now. */
  private last: Visit | null = null;

  constructor(readonly chart: Chart) {
    this.lower = chart.coordinates.map(({ lower }) => lower);
    this.upper = chart.coordinates.map(({ upper }) => upper);
    // The density's constant is a difference of log gammas, which reach 2,600 and are added once per observation.
    this.noise = 1e-11 * chart.sample.length;
    const { spec, coordinates } = chart;
    const zero = variables(zeros(coordinates.length));
    const constantMoments =
      spec.family.power === 2 && (spec.errors.form === "symmetric" || !spec.family.gamma);
    const straight = constantMoments && coordinates.every(({ form, scale }) => form !== "partial" && !scale);
    this.linear = constantMoments ? chart.load(zero) : null;
    this.origin =
      straight && !spec.family.integrated && spec.regressors.scale.length === 0 ? chart.terms(zero) : null;
    this.reach = Math.max(8, 2e-3 * chart.sample.length);
    setSetting(layout.TARGETED, Number(chart.plan.targeting === true));
    setSetting(layout.PENALISED, Number(isExponential(spec) && chart.plan.method === "ml"));
    this.limitGrowth(0);
  }

  /** Sets the log growth of an error in the filter, over the sample, beyond which the value is penalised. */
  limitGrowth(limit: number): void {
    setInput(layout.GROWTH_LIMIT, limit);
    this.forget();
  }

  growthAt(x: number[]): number {
    return this.visit(x, 0) ? output(layout.LOG_GROWTH) : Infinity;
  }

  residualsAt(x: number[]): ResidualSummary | null {
    const visited = this.visit(x, 0);
    return visited && (visited.residuals ??= summariseResiduals());
  }

  /** Tells the objective that the kernel's criterion or inputs have changed. */
  forget(): void {
    this.last = null;
  }

  /** Runs `work` with the coordinates that `held` picks pinned where x has them. */
  holding<T>(x: readonly number[], held: (coordinate: Coordinate) => boolean, work: () => T): T {
    const { lower, upper } = this;
    this.lower = this.chart.coordinates.map((coordinate, i) => (held(coordinate) ? x[i] : lower[i]));
    this.upper = this.chart.coordinates.map((coordinate, i) => (held(coordinate) ? x[i] : upper[i]));
    const result = work();
    [this.lower, this.upper] = [lower, upper];
    return result;
  }

  private termsAt(x: readonly number[], withDerivatives: boolean): Terms {
    return (
      this.origin?.map((term) => along(term, x)) ??
      this.chart.terms(withDerivatives ? variables(x) : x.map(constant))
    );
  }

  /** A pass at x that leaves at least what is `wanted` in the kernel, unless it is there already. */
  visit(x: number[], wanted: number): Visit | null {
    const { last } = this;
    const expected = (wanted & layout.WITH_EXPECTATION) !== 0;
    const sameKind =
      last !== null &&
      ((wanted & layout.WITH_HESSIAN) === 0 || expected === ((last.wanted & layout.WITH_EXPECTATION) !== 0));
    if (last?.x === x && (last.wanted & wanted) === wanted && sameKind) return last;

    this.last = null;
    const terms = this.termsAt(x, wanted !== 0);
    uploadTerms(this.chart.spec, terms, wanted !== 0);
    this.passes++;
    const value = pass(wanted);
    const gradient = wanted === 0 ? [] : chainGradient(terms, x.length);
    const curvature = wanted & layout.WITH_HESSIAN ? chainCurvature(terms, x.length, expected) : [];
    if (!Number.isFinite(value + sumOf(gradient) + sumOf(curvature))) return null;
    const point = { x, value, penalty: output(layout.PENALTY), gradient, curvature, borrowed: expected };
    this.last = { x, wanted, point, terms, residuals: undefined };
    return this.last;
  }

  /** The residuals and variances at x, in the kernel's units. */
  seriesAt(x: number[]): ReturnType<typeof takeSeries> {
    this.visit(x, 0);
    return takeSeries(this.chart.sample.length, 1);
  }

  evaluate(x: number[], need: Need): Point | null {
    return this.visit(x, need === "closing" ? this.closing : WANTED[need])?.point ?? null;
  }

  load(x: readonly number[]): number {
    return (this.linear ? along(this.linear, x) : this.chart.load(x.map(constant))).value;
  }

  slack(x: readonly number[]): number {
    const { limit } = this.chart;
    return limit === Infinity ? limit : limit - this.load(x);
  }

  wall(x: readonly number[]): Jet {
    return this.linear ?? this.chart.load(variables(x));
  }

  /** Shrinks the coordinates that the persistence is linear in until it is at its limit. */
  restore(x: number[], margin = 0): number[] | null {
    const slack = this.slack(x) - margin;
    if (slack >= -1e-15) return x;
    const floor = x.map((value, i) => {
      if (!this.chart.coordinates[i].persistent) return value;
      return this.lower[i] === -Infinity ? 0 : this.lower[i];
    });
    const room = this.slack(floor) - margin;
    if (!(room >= 0) || !Number.isFinite(slack)) return null;
    return x.map((value, i) => floor[i] + ((value - floor[i]) * room) / (room - slack));
  }

  /** The powers of |ε| in the density's peak and in the news. Below 2 is a kink, and below 1 a cusp. */
  exponents(x: readonly number[]): [peak: number, news: number] {
    const { spec } = this.chart;
    const { peak } = spec.errors.base;
    if (peak === undefined && spec.family.power !== "estimated") return [2, spec.family.power];
    const terms = this.chart.place(x.map(constant));
    return [peak?.exponent(valuesOf(spec, terms, layout.SHAPE)) ?? 2, powerOf(spec, terms).value];
  }

  isRough(x: readonly number[]): boolean {
    const skewed = this.chart.spec.errors.form === "skewed";
    return this.kinked(x).length > 0 || (skewed && this.exponents(x)[0] < 2);
  }

  hasCusps(x: readonly number[]): boolean {
    return Math.min(...this.exponents(x)) < 1;
  }

  kinked(x: readonly number[]): number[] {
    const { coordinates } = this.chart;
    const [peak, news] = this.exponents(x);
    if (peak >= 2 && news >= 2) return [];
    // The skew moves the peak past the residuals, just as the mean moves them past the peak.
    const isKinked = (coordinate: Coordinate): boolean =>
      isInMean(coordinate) || (peak < 2 && coordinate.parameter.name === "skew");
    return [...coordinates.keys()].filter((i) => this.lower[i] < this.upper[i] && isKinked(coordinates[i]));
  }
}
