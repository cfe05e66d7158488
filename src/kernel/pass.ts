// One pass over a series. Its numbers are its own; its methods read the kernel's arrays, and so are refused once
// there has been another. Its derivatives are in the n variables of the terms.
import * as layout from "../../assembly/layout.js";
import type { Jet } from "../numeric/jet.js";
import { addScaled, dot, type Matrix } from "../numeric/matrix.js";
import { Jacobian, type Place } from "./jacobian.js";
import { Screen, screenRoots, type RootProducts } from "./screen.js";
import { Series } from "./series.js";
import { locate, output } from "./structure.js";
import { bySlot, type Terms } from "./terms.js";
import { heap, kernel } from "./wasm.js";

const HESSIAN = layout.WITH_GRADIENT | layout.WITH_HESSIAN;
const INFORMATION = HESSIAN | layout.WITH_EXPECTATION;
const DERIVATIVES = { none: 0, gradient: layout.WITH_GRADIENT, hessian: HESSIAN, information: INFORMATION };

/** What a pass computes besides the value. `"information"` is the expected Hessian in place of the observed one. */
export interface Wants {
  derivatives: keyof typeof DERIVATIVES;
  outerProduct?: boolean;
  scores?: boolean;
  /** Single precision will do, where the kernel has it. That goes with a curvature and nothing more. */
  approximate?: boolean;
}

function bitsOf({ derivatives, outerProduct, scores, approximate }: Wants): number {
  return (
    DERIVATIVES[derivatives] |
    (outerProduct ? layout.WITH_OUTER_PRODUCT : 0) |
    (scores ? layout.WITH_SCORES : 0) |
    (approximate ? layout.MAY_APPROXIMATE : 0)
  );
}

export type FilteredSeries = Record<"conditionalVariance" | "residuals", Float64Array> & {
  lastDeviations: number[];
};

export interface ResidualSummary {
  /** Of the standardised residuals. */
  meanSquare: number;
  largestSquare: number;
  kurtosis: number;
  smallestVariance: number;
}

export class Pass {
  /** Less the penalty; not finite where a variance is invalid. */
  readonly value: number;
  readonly penalty: number;
  /** The part of the value that is the likelihood of a realized measure. */
  readonly measurement: number;
  readonly logGrowth: number;
  /** mean(ε²), mean(|ε|^δ) and mean(log h) */
  readonly meanSquare: number;
  readonly meanSize: number;
  readonly meanLogVariance: number;
  /** How many variances were held at a bound. */
  readonly bounded: number;
  /** It ran in single precision, and so has only its value and derivatives. */
  readonly approximate: boolean;
  private readonly bits: number;
  private summary: ResidualSummary | undefined;
  /** By array, once it is kept. */
  private copies: Float64Array[] | undefined;

  constructor(
    private readonly series: Series,
    private readonly jacobian: Jacobian,
    wants: Wants,
  ) {
    this.value = kernel().pass((this.bits = bitsOf(wants)));
    this.penalty = output(layout.PENALTY);
    this.measurement = output(layout.MEASUREMENT);
    this.logGrowth = output(layout.LOG_GROWTH);
    this.meanSquare = output(layout.MEAN_SQUARE);
    this.meanSize = output(layout.MEAN_SIZE);
    this.meanLogVariance = output(layout.MEAN_LOG_VARIANCE);
    this.bounded = output(layout.BOUNDED_COUNT);
    this.approximate = output(layout.APPROXIMATED) === 1;
  }

  get isCurrent(): boolean {
    return this.series.latest === this && this.series.isCurrent;
  }

  /** Whether it can stand in for a new pass at the same point. */
  covers(wants: Wants): boolean {
    return this.isCurrent && this.hasMatricesFor(wants);
  }

  hasMatricesFor(wants: Wants): boolean {
    if (this.approximate) return false;
    const bits = bitsOf(wants) & ~layout.MAY_APPROXIMATE;
    const compared = bits & layout.WITH_HESSIAN ? bits | layout.WITH_EXPECTATION : bits;
    return (this.copies !== undefined || this.isCurrent) && (this.bits & compared) === bits;
  }

  /** Lets its curvature and its outer product outlast the next pass. */
  keepMatrices(): void {
    const size = (this.jacobian.slots.length + 1) ** 2;
    const copies = this.copies ?? [];
    for (const array of [layout.GRADIENT_ARRAY, layout.HESSIAN_ARRAY, layout.OUTER_PRODUCT_ARRAY])
      copies[array] ??= heap().slice(this.locate(array), locate(array) + size);
    this.copies = copies;
  }

  private placeOf(array: number): Place {
    return this.copies ? { memory: this.copies[array], at: 0 } : { memory: heap(), at: this.locate(array) };
  }

  private locate(array: number, index = 0): number {
    if (!this.isCurrent) throw new Error("The kernel has made another pass since this one.");
    return locate(array, index);
  }

  gradient(n: number): number[] {
    return this.jacobian.carrySlopes(this.placeOf(layout.GRADIENT_ARRAY), n);
  }

  /** Minus the Hessian or the information. `terms` may give the same values in other variables. */
  curvature(n: number, terms?: Terms): Matrix {
    const jacobian = terms ? new Jacobian(bySlot(terms)) : this.jacobian;
    const curvature = jacobian.carryMatrix(this.placeOf(layout.HESSIAN_ARRAY), n, -1);
    if (this.bits & layout.WITH_EXPECTATION) return curvature;
    const { slots } = jacobian;
    const { memory, at } = this.placeOf(layout.GRADIENT_ARRAY);
    for (let slot = 0; slot < slots.length; slot++) {
      const { curves } = slots[slot];
      for (let i = 0; curves !== null && i < n * n; i++) curvature[i] -= memory[at + slot] * curves[i];
    }
    return curvature;
  }

  /** Of the scores and, along the variable `influence`, of the observations' influence on the target. */
  outerProduct(n: number, terms: Terms, influence: Jet): Matrix {
    const jacobian = new Jacobian([...bySlot(terms), influence]);
    return jacobian.carryMatrix(this.placeOf(layout.OUTER_PRODUCT_ARRAY), n, 1);
  }

  /** The gradient of `meanSize`. */
  meanSizeSlopes(n: number, terms: Terms): number[] {
    const place = { memory: heap(), at: this.locate(layout.SIZE_SLOPES_ARRAY) };
    return new Jacobian(bySlot(terms)).carrySlopes(place, n);
  }

  /** Each observation's score along each of these directions in the variables. */
  scores(directions: readonly number[][]): Float64Array[] {
    return directions.map((direction) => {
      const scores = new Float64Array(this.series.length);
      this.jacobian.slots.forEach(({ slopes }, slot) => {
        const at = this.locate(layout.SCORE_ARRAY, slot);
        if (slopes) addScaled(scores, dot(direction, slopes), heap().subarray(at, at + scores.length));
      });
      return scores;
    });
  }

  private checkSeries(): void {
    this.locate(layout.RESIDUALS_ARRAY);
    if (this.approximate) throw new Error("A pass in single precision leaves no series.");
  }

  residualSummary(): ResidualSummary {
    if (this.summary) return this.summary;
    this.checkSeries();
    kernel().summariseResiduals();
    return (this.summary = {
      meanSquare: output(layout.RESIDUAL_SQUARE),
      largestSquare: output(layout.LARGEST_SQUARE),
      kurtosis: output(layout.RESIDUAL_KURTOSIS),
      smallestVariance: output(layout.SMALLEST_VARIANCE),
    });
  }

  /** A screen on this pass's residuals. */
  screen(power: number, asymmetric: boolean, degrees: number): Screen {
    this.checkSeries();
    return new Screen(power, asymmetric, degrees);
  }

  /** For an ARMA(1,1) mean. It uses up this pass's arrays. */
  screenRoots(roots: readonly number[], degrees: number): RootProducts[] {
    this.checkSeries();
    this.keepMatrices();
    this.series.latest = undefined;
    return screenRoots(roots, degrees);
  }

  /** Copies, multiplied back by `unit`, with the last `lags` values of y − mu − x′b. */
  filtered(unit = 1, lags = 0): FilteredSeries {
    this.checkSeries();
    const { length } = this.series;
    const [e, h, u] = [layout.RESIDUALS_ARRAY, layout.VARIANCES_ARRAY, layout.DEVIATIONS_ARRAY].map((array) =>
      this.locate(array),
    );
    kernel().restoreUnits(unit);
    const [memory, lastDeviations] = [heap(), [] as number[]];
    for (let t = Math.max(length - lags, 0); t < length; t++) lastDeviations.push(unit * memory[u + t]);
    return {
      conditionalVariance: memory.slice(h, h + length),
      residuals: memory.slice(e, e + length),
      lastDeviations,
    };
  }
}
