// Least squares with an intercept, from centred cross-products: no T-by-k matrix is ever built.
import { dot } from "../numeric/matrix.js";
import { mean, sumOfProducts } from "../numeric/sample-moments.js";

/** A share of variance below this counts as zero. */
const COLLINEAR = 1e-11;

export type Rows = number[][];

export function symmetric(size: number, entry: (i: number, j: number) => number): Rows {
  const rows: Rows = Array.from({ length: size }, () => []);
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) rows[i][j] = rows[j][i] = entry(i, j);
  return rows;
}

/** Σ (a − mean a)(b − mean b) for every pair of columns. */
export function crossProducts(columns: Float64Array[]): Rows {
  const means = columns.map(mean);
  return symmetric(columns.length, (i, j) => sumOfProducts(columns[i], columns[j], means[i], means[j]));
}

/** Views of x[t], x[t − 1], …, x[t − lags] over t ≥ lags. */
export function lagColumns(x: Float64Array, lags: number): Float64Array[] {
  return Array.from({ length: lags + 1 }, (_, lag) => x.subarray(lags - lag, x.length - lag));
}

/**
 * {@link crossProducts} of the {@link lagColumns} followed by `others`, in time T·lags instead of T·lags².
 * Pairs of lags the same distance apart share all their terms but a few at each end. Needs T > 2·lags.
 */
export function lagCrossProducts(x: Float64Array, lags: number, others: Float64Array[] = []): Rows {
  const columns = [...lagColumns(x, lags), ...others];
  const means = columns.map(mean);
  const end = x.length - lags;
  const centre = mean(x.subarray(lags, end));
  const span = (from: number, to: number, distance: number): number =>
    sumOfProducts(x.subarray(from, to), x.subarray(from - distance), centre, centre);
  const shared = Array.from({ length: lags + 1 }, (_, distance) => span(lags, end, distance));
  return symmetric(columns.length, (i, j) => {
    if (j > lags) return sumOfProducts(columns[i], columns[j], means[i], means[j]);
    const sum = span(lags - i, lags, j - i) + shared[j - i] + span(end, x.length - i, j - i);
    return sum - (x.length - lags) * (means[i] - centre) * (means[j] - centre);
  });
}

export interface GeneralisedInverse {
  inverse: Rows;
  rank: number;
  /** False for a column that is constant or a combination of the others. */
  identified: boolean[];
}

/**
 * Inverts cross-products on the space they span, by the sweep operator with the largest pivot first (Goodnight 1979).
 * Scaling to correlations keeps units out of the rank. A matrix library would be a tenth of the package's size.
 */
export function generalisedInverse(products: Rows): GeneralisedInverse {
  const scales = products.map((row, i) => (row[i] > 0 ? 1 / Math.sqrt(row[i]) : 0));
  const a = symmetric(scales.length, (i, j) => products[i][j] * scales[i] * scales[j]);
  const left = new Set(scales.keys());
  while (left.size > 0) {
    const k = [...left].reduce((best, i) => (a[i][i] > a[best][best] ? i : best));
    const [row, pivot] = [a[k].slice(), a[k][k]];
    if (!(pivot > COLLINEAR)) break;
    for (let i = 0; i < a.length; i++)
      for (let j = 0; j < a.length; j++) a[i][j] -= (row[i] * row[j]) / pivot;
    row.forEach((value, i) => (a[i][k] = a[k][i] = (i === k ? -1 : value) / pivot));
    left.delete(k);
  }
  // The swept block is minus the inverse, and each column that is left holds its regression on the swept ones.
  return {
    inverse: symmetric(a.length, (i, j) =>
      left.has(i) || left.has(j) ? 0 : -scales[i] * scales[j] * a[i][j],
    ),
    rank: a.length - left.size,
    identified: a.map((row, i) => !left.has(i) && [...left].every((j) => Math.abs(row[j]) < 1e-4)),
  };
}

export interface Regression extends Omit<GeneralisedInverse, "inverse"> {
  slopes: number[];
  standardErrors: number[];
  /** Sums of squares about the mean. */
  total: number;
  explained: number;
  residualVariance: number;
  residualDegrees: number;
  /** True if nothing but rounding error is left, so that the standard errors mean nothing. */
  exact: boolean;
}

/** Regresses the first column behind `products` on an intercept and the other columns. */
export function regress(products: Rows, rows: number): Regression {
  const { inverse, rank, identified } = generalisedInverse(products.slice(1).map((row) => row.slice(1)));
  const [total, ...withResponse] = products[0];
  const slopes = inverse.map((row) => dot(row, withResponse));
  const explained = Math.max(0, Math.min(total, dot(slopes, withResponse)));
  const residualDegrees = rows - rank - 1;
  const residualVariance = (total - explained) / residualDegrees;
  return {
    slopes,
    standardErrors: inverse.map((row, i) => Math.sqrt(residualVariance * row[i])),
    rank,
    identified,
    total,
    explained,
    residualVariance,
    residualDegrees,
    exact: total - explained <= COLLINEAR * total,
  };
}
