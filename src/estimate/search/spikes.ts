// Points that are high only because the density of some returns has narrowed onto them. They are no estimates.
import { layout } from "../../kernel/model.js";
import { view } from "../../kernel/series.js";
import { valuesOf } from "../../model/terms.js";
import { constant } from "../../numeric/jet.js";
import { median } from "../../numeric/sample-moments.js";
import { isInMean } from "../problem/coordinates.js";
import type { Objective } from "../problem/objective.js";
import { hasManyZeros } from "../../model/sample.js";

/**
 * Like a normal mixture's, the likelihood grows without bound as the density of some returns narrows onto them.
 * These are its causes: exact zeros, regressors that take a variance to zero, or a peak on single returns.
 */
export type Spike = "zeros" | "variance" | "peak";

/** Under a variance this far below the usual squared move, the next such move is ten standard deviations. */
const COLLAPSED = 1e-2;
const NEIGHBOURS = 10;

/** With many zeros, the likelihood has no maximum at an exponent below this: it only rises as that falls. */
const NARROW = 1 / 3;
/** As the scale s shrinks, each zero gains −log s and each other return loses ν times that, where ν may be 2. */
const [CROWDED, LEAST_TAIL] = [2 / 3, 2.1];

/** Whether the peak of the density has narrowed onto some of the returns. */
export function isPeakNarrow(objective: Objective, x: readonly number[]): boolean {
  const { coordinates, spec, sample } = objective.chart;
  const { base, parameters } = spec.errors;
  if (base.peak === undefined && !hasManyZeros(sample)) return false;
  const free = coordinates.some(
    ({ parameter: { group, name } }) => group === layout.SHAPE && name !== "skew",
  );
  if (!free) return false;
  const shapes = valuesOf(spec, objective.chart.place(x.map(constant)), layout.SHAPE);
  if (sample.summary.zeros > CROWDED * sample.length && base.tailIndex(shapes) < LEAST_TAIL) return true;
  if (base.peak === undefined) return false;
  const exponent = base.peak.exponent(shapes);
  if (hasManyZeros(sample)) return exponent < NARROW;
  return exponent <= parameters[0].lower && (sample.summary.zeros > 0 || coordinates.some(isInMean));
}

/** The row of the least variance, if that is far below the squared moves around it. */
function collapsedRow(objective: Objective, x: number[]): number | undefined {
  const { length } = objective.chart.sample;
  if (
    !(objective.residualsAt(x)!.smallestVariance < 5 * COLLAPSED) &&
    objective.chart.spec.regressors.scale.length === 0
  )
    return undefined;
  const { residuals, conditionalVariance: h } = objective.seriesAt(x);
  const returns = view(layout.RETURNS_ARRAY, length);
  let least = 0;
  for (let t = 1; t < length; t++) if (h[t] < h[least]) least = t;
  const squares: number[] = [];
  for (let distance = 1; distance < length && squares.length < 2 * NEIGHBOURS; distance++)
    for (const t of [least - distance, least + distance]) if (returns[t]) squares.push(residuals[t] ** 2);
  return h[least] < COLLAPSED * median(Float64Array.from(squares)) ? least : undefined;
}

export function spikeAt(objective: Objective, x: number[]): Spike | undefined {
  const { spec, sample } = objective.chart;
  if (isPeakNarrow(objective, x)) return sample.summary.zeros > 1 ? "zeros" : "peak";
  const row = collapsedRow(objective, x);
  if (row === undefined) return undefined;
  if (view(layout.RETURNS_ARRAY, sample.length)[row] === 0) return "zeros";
  return spec.regressors.variance.length + spec.regressors.scale.length > 0 ? "variance" : undefined;
}
