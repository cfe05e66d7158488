// Puts a series and its regressors into the kernel, checked and, for estimation, standardised.
import { GarchError } from "../../input/error.js";
import { checkFinite, constantSeries } from "../../input/series.js";
import { layout, setInput } from "../../kernel/model.js";
import { openSeries, scaleSeries, summariseSeries, view, type SeriesSummary } from "../../kernel/series.js";
import type { Regressors } from "../../model/regressors.js";
import type { Specification } from "../../model/specification.js";
import { uploadStructure } from "../../model/terms.js";
import { meanOf } from "../../numeric/matrix.js";

/** The kernel holds (column − centre)/unit. */
export interface Scaling {
  unit: number;
  centre: number;
}

export interface Sample {
  length: number;
  /** The kernel holds the returns divided by this. */
  unit: number;
  /** Of the returns as given. */
  summary: SeriesSummary;
  meanScalings: Scaling[];
  varianceScalings: Scaling[];
}

/** Beyond this, squares of variances leave the range of a double. */
const EXTREME = 1e70;
const MANY_ZEROS = 0.08;
const BACKCAST_LENGTH = 75;
const BACKCAST_DECAY = 0.94;

function setBackcast(length: number, centre: number): void {
  let [total, weights, weight] = [0, 0, 1];
  for (const y of view(layout.RETURNS_ARRAY, Math.min(length, BACKCAST_LENGTH))) {
    total += weight * (y - centre) ** 2;
    weights += weight;
    weight *= BACKCAST_DECAY;
  }
  setInput(layout.BACKCAST, total / weights);
}

function loadColumn(column: Float64Array, index: number, standardise: boolean, centred: boolean): Scaling {
  const centre = standardise && centred ? meanOf(column) : 0;
  const unit = standardise ? Math.sqrt(meanOf(column.map((value) => (value - centre) ** 2))) : 1;
  const loaded = view(layout.REGRESSOR_ARRAY, column.length, index);
  for (let t = 0; t < column.length; t++) loaded[t] = (column[t] - centre) / unit;
  return { unit, centre };
}

function unitOf({ mean, variance, minimum, maximum }: SeriesSummary, centre: number): number {
  if (minimum === maximum) throw constantSeries("returns", minimum);
  const unit = Math.sqrt(variance + (mean - centre) ** 2);
  if (unit > 1 / EXTREME && unit < EXTREME) return unit;
  const size = Math.max(-minimum, maximum);
  throw new GarchError(
    "invalid-data",
    `The returns are of size ${size}, which is too extreme to square. Rescale them.`,
  );
}

/** The length of `returns` has been checked. */
export function loadSample(
  spec: Specification,
  returns: ArrayLike<number>,
  regressors: Regressors,
  purpose: "estimate" | "filter" | "score",
  name = "returns",
): Sample {
  const { length } = returns;
  // Copying would turn null or text into numbers; in a Float64Array, the scan finds what is wrong.
  if (!(returns instanceof Float64Array)) checkFinite(returns, name);
  uploadStructure(spec);
  openSeries(returns, purpose === "score");
  const summary = summariseSeries();
  if (!Number.isFinite(summary.mean)) checkFinite(returns, name);

  const standardise = purpose === "estimate";
  const centre = spec.mean.constant ? summary.mean : 0;
  const unit = standardise ? unitOf(summary, centre) : 1;
  if (standardise) scaleSeries(1 / unit);
  if (spec.presample === "backcast") setBackcast(length, centre / unit);
  const meanScalings = spec.regressors.mean.map((key, j) =>
    loadColumn(regressors.mean[key], j, standardise, false),
  );
  const varianceScalings = spec.regressors.variance.map((key, j) =>
    loadColumn(regressors.variance[key], meanScalings.length + j, standardise, true),
  );
  return { length, unit, summary, meanScalings, varianceScalings };
}

export function hasManyZeros({ length, summary }: Sample): boolean {
  return summary.zeros > MANY_ZEROS * length;
}
