// Puts a series and its regressors into the kernel, checked and, for estimation, standardised.
import { GarchError } from "../input/error.js";
import { checkFinite, constantSeries } from "../input/series.js";
import { layout, setInput, setSetting } from "../kernel/model.js";
import { openSeries, scaleSeries, summariseSeries, view, type SeriesSummary } from "../kernel/series.js";
import { byEquation, type Equation, type Regressors } from "./regressors.js";
import { counted, countOf, rowsOf, type Rows } from "./rows.js";
import type { Specification } from "./specification.js";
import { uploadStructure } from "./terms.js";
import { meanOf } from "../numeric/matrix.js";

/** The kernel holds (column − centre)/unit. */
export interface Scaling {
  unit: number;
  centre: number;
}

export interface Sample {
  rows: Rows;
  /** The number of returns that count, which are all that the kernel holds. */
  length: number;
  /** The kernel holds the returns divided by this. */
  unit: number;
  /** Of those returns, as given. */
  summary: SeriesSummary;
  scalings: Record<Equation, Scaling[]>;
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

/** The column starts with the `lags` rows before the sample. One that never varies has a fixed coefficient. */
function loadColumn(
  column: Float64Array,
  index: number,
  lags: number,
  standardise: boolean,
  centred: boolean,
): Scaling {
  const centre = standardise && centred ? meanOf(column) : 0;
  const unit = (standardise && Math.sqrt(meanOf(column.map((value) => (value - centre) ** 2)))) || 1;
  const loaded = view(layout.REGRESSOR_ARRAY, column.length - lags, index, lags);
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

/** Throws unless `minimum` returns are left to count. */
export function checkCount(rows: Rows, minimum: number): void {
  if (countOf(rows) < minimum)
    throw new GarchError(
      "too-few-observations",
      `Only ${countOf(rows)} of the ${rows.observations} returns count, as the others are zeros or held back, but at least ${minimum} are needed.`,
    );
}

/** The length of `returns` has been checked. To `"continue"` is to filter from a history. */
export function loadSample(
  spec: Specification,
  returns: ArrayLike<number>,
  regressors: Regressors,
  purpose: "estimate" | "filter" | "continue" | "score",
): Sample {
  const name = purpose === "continue" ? "newReturns" : "returns";
  const rows = rowsOf(spec, returns, purpose === "continue");
  const length = countOf(rows);
  const whole = length === returns.length;
  // Copying would turn null or text into numbers; in a Float64Array, the scan finds what is wrong.
  if (!whole || !(returns instanceof Float64Array)) checkFinite(returns, name);
  uploadStructure(spec);
  openSeries(whole ? returns : counted(rows, Float64Array.from(returns)), purpose === "score");
  const summary = summariseSeries();
  if (!Number.isFinite(summary.mean)) checkFinite(returns, name);

  const standardise = purpose === "estimate";
  const centre = spec.mean.constant ? summary.mean : 0;
  const unit = standardise ? unitOf(summary, centre) : 1;
  if (standardise) scaleSeries(1 / unit);
  if (spec.presample === "backcast") setBackcast(length, centre / unit);
  const lags = rows.heldBack ? spec.mean.ar : 0;
  if (lags > 0) {
    setSetting(layout.HELD_BACK, 1);
    view(layout.RETURNS_ARRAY, 0, 0, lags).set(rows.heldBack!.slice(-lags).map((y) => y / unit));
  }
  let index = 0;
  const scalings = byEquation((equation) => {
    const before = equation === "mean" ? lags : 0;
    return spec.regressors[equation].map((key) =>
      loadColumn(
        counted(rows, regressors[equation]![key], before),
        index++,
        before,
        standardise,
        equation !== "mean",
      ),
    );
  });
  return { rows, length, unit, summary, scalings };
}

export function hasManyZeros({ length, summary }: Sample): boolean {
  return summary.zeros > MANY_ZEROS * length;
}
