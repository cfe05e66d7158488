// Points that are high only because the density of some returns has narrowed onto them. They are no estimates.
import { hasManyZeros } from "../../model/sample.js";
import { valuesOf } from "../../model/terms.js";
import { median } from "../../numeric/sample-moments.js";
import type { Spike } from "../../result/warnings/estimate.js";
import { isShape, isSkew, movesMean } from "../problem/coordinates.js";
import type { Objective } from "../problem/objective.js";

/** Under a variance this far below the usual squared move, the next such move is ten standard deviations. */
const COLLAPSED = 1e-2;
const NEIGHBOURS = 10;

/** With many zeros, the likelihood has no maximum at an exponent below this: it only rises as that falls. */
const NARROW = 1 / 3;
/** As the scale s shrinks, each zero gains −log s and each other return loses ν times that, where ν may be 2. */
const [CROWDED, LEAST_TAIL] = [2 / 3, 2.1];

/** Whether the peak of the density has narrowed onto some of the returns. */
export function isPeakNarrow(objective: Objective, x: readonly number[]): boolean {
  const [{ coordinates, sample }, { errors }] = [objective, objective.spec];
  if (!errors.peakExponent && !hasManyZeros(sample)) return false;
  if (!coordinates.some((coordinate) => isShape(coordinate) && !isSkew(coordinate))) return false;
  const shapes = valuesOf(objective.termsAt(x).shape);
  if (sample.summary.zeros > CROWDED * sample.length && errors.tailIndex(shapes) < LEAST_TAIL) return true;
  const exponent = errors.peakExponent?.(shapes);
  if (exponent === undefined) return false;
  if (hasManyZeros(sample)) return exponent < NARROW;
  return exponent <= errors.parameters[0].lower && (sample.summary.zeros > 0 || coordinates.some(movesMean));
}

/** The row of the least variance, if that is far below the squared moves around it. */
function collapsedRow(objective: Objective, x: number[]): number | undefined {
  const { length, returns } = objective.sample;
  const { smallestVariance } = objective.at(x)!.pass.residualSummary();
  // Few squared moves are five times the sample's variance, which is 1, so most points need no closer look.
  if (!(smallestVariance < 5 * COLLAPSED) && objective.spec.regressors.scale.length === 0) return undefined;
  const { residuals, conditionalVariance: h } = objective.seriesAt(x);
  let least = 0;
  for (let t = 1; t < length; t++) if (h[t] < h[least]) least = t;
  const squares: number[] = [];
  for (let distance = 1; distance < length && squares.length < 2 * NEIGHBOURS; distance++)
    for (const t of [least - distance, least + distance]) if (returns[t]) squares.push(residuals[t] ** 2);
  return h[least] < COLLAPSED * median(Float64Array.from(squares)) ? least : undefined;
}

export function spikeAt(objective: Objective, x: number[]): Spike | undefined {
  const { spec, sample } = objective;
  if (isPeakNarrow(objective, x)) return sample.summary.zeros > 1 ? "zeros" : "peak";
  const row = collapsedRow(objective, x);
  if (row === undefined) return undefined;
  if (sample.returns[row] === 0) return "zeros";
  return spec.regressors.variance.length + spec.regressors.scale.length > 0 ? "variance" : undefined;
}
