// The second step's log-likelihood, in the optimiser's coordinates. A composite one is the mean over its pairs.
import type { Coefficients, Evaluation, PanelLikelihood, Wanted } from "../../kernel/multivariate/index.js";
import { sumOf, type Matrix } from "../../numeric/matrix.js";
import { coefficientsOf, densityConstant } from "../dynamics.js";
import type { Coordinates } from "./coordinates.js";

export interface Measured extends Omit<Evaluation, "gradient"> {
  x: number[];
  value: number;
  gradient: number[];
}

/** Of differences of the analytic gradient, which keep about six digits. */
const STEP = 1e-6;

export class Criterion {
  constructor(
    readonly likelihood: PanelLikelihood,
    readonly coordinates: Coordinates,
  ) {}

  /** All but `dataSlopes` and `throughTargets` are divided by the count of pairs. */
  at(x: number[], wanted: Wanted): Measured {
    const { blocks, blockSize } = this.likelihood;
    const coefficients = coefficientsOf(this.coordinates.paramsAt(x));
    const [constant, slope] = densityConstant(blockSize, coefficients.shape);
    const own = this.likelihood.evaluate(coefficients, wanted);
    const byDate = own.byDate.map((value) => value / blocks + constant);
    const slopes = { ...own.gradient, shape: own.gradient.shape + blocks * byDate.length * slope };
    const gradient = this.coordinates
      .jacobianAt(x)
      .map(
        (column) =>
          sumOf(Object.entries(column).map(([name, d]) => d * slopes[name as keyof Coefficients])) / blocks,
      );
    return { ...own, x, byDate, value: sumOf(byDate), gradient };
  }

  /** A small step along coordinate i, which stays within its range. */
  nudged(x: number[], i: number, wanted: Wanted): Measured & { step: number } {
    const step = x[i] + STEP > this.coordinates.upper[i] ? -STEP : STEP;
    return { ...this.at(x.with(i, x[i] + step), wanted), step };
  }
}

/** Minus the Hessian in these coordinates, from a nudge along each. */
export function curvatureOf(
  centre: Measured,
  nudges: readonly (Measured & { step: number })[],
  indices: readonly number[],
): Matrix {
  const slope = (i: number, j: number): number =>
    (centre.gradient[indices[j]] - nudges[i].gradient[indices[j]]) / nudges[i].step;
  return indices.flatMap((_, i) => indices.map((_, j) => (slope(i, j) + slope(j, i)) / 2));
}
