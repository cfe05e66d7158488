// Puts a series and its regressors into the kernel, checked and, for estimation, standardised.
import { GarchError } from "../input/error.js";
import { checkFinite, constantSeries } from "../input/series.js";
import { Series, type Past, type SeriesSummary } from "../kernel/index.js";
import { meanOf } from "../numeric/matrix.js";
import { ln } from "../numeric/special.js";
import { byEquation, type Equation, type Regressors } from "./regressors.js";
import { counted, countOf, rowsOf, type Rows } from "./rows.js";
import type { Specification } from "./specification.js";

/** The kernel holds (column − centre)/unit. */
export interface Scaling {
  unit: number;
  centre: number;
}

export interface Sample {
  series: Series;
  rows: Rows;
  /** Those that count, as given. */
  returns: ArrayLike<number>;
  /** The number of returns that count, which are all that the kernel holds. */
  length: number;
  /** The kernel holds the returns divided by this. */
  unit: number;
  /** Of those returns, as given. */
  summary: SeriesSummary;
  scalings: Record<Equation, Scaling[]>;
  /** The kernel holds the log of a realized measure less this. */
  measureCentre: number;
}

/** Beyond this, squares of variances leave the range of a double. */
const EXTREME = 1e70;
const MANY_ZEROS = 0.08;
const BACKCAST_LENGTH = 75;
const BACKCAST_DECAY = 0.94;

function backcastOf(returns: ArrayLike<number>, centre: number, unit: number): number {
  let [total, weights, weight] = [0, 0, 1];
  for (let t = 0; t < Math.min(returns.length, BACKCAST_LENGTH); t++, weight *= BACKCAST_DECAY) {
    total += weight * ((returns[t] - centre) / unit) ** 2;
    weights += weight;
  }
  return total / weights;
}

/** A column that never varies has a fixed coefficient, so any unit will do for it. */
function scalingOf(column: Float64Array, centred: boolean): Scaling {
  const centre = centred ? meanOf(column) : 0;
  return { unit: Math.sqrt(meanOf(column.map((value) => (value - centre) ** 2))) || 1, centre };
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

/** The length of `returns` has been checked. With a `past`, they go on from it. */
export function loadSample(
  spec: Specification,
  given: ArrayLike<number>,
  regressors: Regressors,
  purpose: "estimate" | "filter" | "score" | "estimate and score",
  past?: Past,
): Sample {
  const name = past ? "newReturns" : "returns";
  const rows = rowsOf(spec, given, past !== undefined);
  const length = countOf(rows);
  // Copying would turn null or text into numbers; in a Float64Array, the scan finds what is wrong.
  if (length < given.length || !(given instanceof Float64Array)) checkFinite(given, name);
  const returns = length < given.length ? counted(rows, Float64Array.from(given)) : given;
  const series = new Series(spec.structure, returns, purpose.endsWith("score"));
  const estimating = purpose.startsWith("estimate");
  const { summary } = series;
  if (!Number.isFinite(summary.mean)) checkFinite(given, name);

  const centre = spec.mean.constant ? summary.mean : 0;
  const unit = estimating ? unitOf(summary, centre) : 1;
  const backcast = spec.presample === "backcast" ? backcastOf(returns, centre, unit) : 0;
  const heldBack = rows.heldBack?.slice(rows.heldBack.length - spec.mean.ar).map((y) => y / unit) ?? [];
  const columns: Float64Array[] = [];
  const scalings = byEquation((equation) =>
    spec.regressors[equation].map((key) => {
      const column = counted(rows, regressors[equation]![key], equation === "mean" ? heldBack.length : 0);
      const scaling = estimating ? scalingOf(column, equation !== "mean") : { unit: 1, centre: 0 };
      columns.push(column.map((value) => (value - scaling.centre) / scaling.unit));
      return scaling;
    }),
  );
  const logMeasures = regressors.realized && counted(rows, regressors.realized).map(ln);
  const measureCentre = logMeasures && estimating ? meanOf(logMeasures) : 0;
  if (logMeasures) columns.push(logMeasures.map((value) => value - measureCentre));
  if (logMeasures && estimating && logMeasures.every((value) => value === logMeasures[0]))
    throw constantSeries("realized", counted(rows, regressors.realized!)[0]);
  series.prepare({ unit, backcast, heldBack, columns, past });
  return { series, rows, returns, length, unit, summary, scalings, measureCentre };
}

export function hasManyZeros({ length, summary }: Sample): boolean {
  return summary.zeros > MANY_ZEROS * length;
}
