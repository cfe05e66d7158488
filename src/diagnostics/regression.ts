// Least squares with an intercept, from centred cross-products: no T-by-k matrix is ever built.
import type { Matrix } from "ml-matrix";
import libraries from "../numeric/libraries.cjs";
import { mean, sumOfProducts } from "../numeric/sample-moments.js";

/** An eigenvalue of a correlation matrix, or a share of variance, below this counts as zero. */
const COLLINEAR = 1e-11;

export function symmetric(size: number, entry: (i: number, j: number) => number): Matrix {
  const { Matrix } = libraries.loadMatrices();
  const matrix = new Matrix(size, size);
  for (let i = 0; i < size; i++)
    for (let j = i; j < size; j++) {
      const value = entry(i, j);
      matrix.set(i, j, value).set(j, i, value);
    }
  return matrix;
}

/** Σ (a − mean a)(b − mean b) for every pair of columns. */
export function crossProducts(columns: Float64Array[]): Matrix {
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
export function lagCrossProducts(x: Float64Array, lags: number, others: Float64Array[] = []): Matrix {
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
  inverse: Matrix;
  rank: number;
  /** False for a column that is constant or a combination of the others. */
  identified: boolean[];
}

/** Inverts cross-products on the space they span. Scaling to correlations keeps units out of the rank. */
export function generalisedInverse(products: Matrix): GeneralisedInverse {
  const scales = products.diag().map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0));
  const correlations = symmetric(scales.length, (i, j) => products.get(i, j) * scales[i] * scales[j]);
  const { EigenvalueDecomposition } = libraries.loadMatrices();
  const eigen = new EigenvalueDecomposition(correlations, { assumeSymmetric: true });
  const values = eigen.realEigenvalues;
  const vectors = eigen.eigenvectorMatrix.to2DArray();
  const kept = [...values.keys()].filter((k) => values[k] > COLLINEAR);
  const overKept = (term: (k: number) => number): number => kept.reduce((sum, k) => sum + term(k), 0);
  return {
    inverse: symmetric(
      scales.length,
      (i, j) => scales[i] * scales[j] * overKept((k) => (vectors[i][k] * vectors[j][k]) / values[k]),
    ),
    rank: kept.length,
    identified: vectors.map((loadings) => overKept((k) => loadings[k] ** 2) > 1 - 1e-8),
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
export function regress(products: Matrix, rows: number): Regression {
  const last = products.rows - 1;
  const { inverse, rank, identified } = generalisedInverse(products.subMatrix(1, last, 1, last));
  const withResponse = products.subMatrix(1, last, 0, 0);
  const slopes = inverse.mmul(withResponse);
  const total = products.get(0, 0);
  const explained = Math.max(0, Math.min(total, slopes.dot(withResponse)));
  const residualDegrees = rows - rank - 1;
  const residualVariance = (total - explained) / residualDegrees;
  return {
    slopes: slopes.to1DArray(),
    standardErrors: inverse.diag().map((entry) => Math.sqrt(residualVariance * entry)),
    rank,
    identified,
    total,
    explained,
    residualVariance,
    residualDegrees,
    exact: total - explained <= COLLINEAR * total,
  };
}
