// Linear algebra for up to thousands of series.
import { columnsAt, kernel, reserve, scoped, setModel, store, view, type Coefficients } from "./memory.js";

/** N × N, row by row. */
export type Square = Float64Array;
export type Columns = readonly Float64Array[];

export function sizeOf({ length }: Square): number {
  return Math.round(Math.sqrt(length));
}

/** factor·Σ x[t]·x[t]′ */
export function crossProducts(columns: Columns, factor = 1): Square {
  const [n, { length }] = [columns.length, columns[0]];
  return scoped(() => {
    const out = reserve(n * n);
    kernel().crossProducts(out, factor, store(columns), n, length, 8 * length);
    return view(out, n * n).slice();
  });
}

/** M·x[t] for every date. */
export function transform(matrix: Square, columns: Columns): Float64Array[] {
  const [n, { length }] = [columns.length, columns[0]];
  return scoped(() => {
    const out = reserve(n * length);
    kernel().addProduct(out, store([matrix]), store(columns), n, length, 8 * length);
    return columnsAt(out, n, length);
  });
}

/** The lower factor, good for its first `rows`. There are fewer than N if a pivot fell to `tolerance` of its entry. */
export function cholesky(matrix: Square, tolerance = 0): { factor: Square; rows: number } {
  return scoped(() => {
    const at = store([matrix]);
    const rows = kernel().cholesky(at, sizeOf(matrix), tolerance);
    return { factor: view(at, matrix.length).slice(), rows };
  });
}

/** L⁻¹·x for each vector. */
export function solveLower(factor: Square, vectors: Columns): Float64Array[] {
  const n = sizeOf(factor);
  return scoped(() => {
    const [lower, at] = [store([factor]), store(vectors)];
    vectors.forEach((_, i) => kernel().solveLower(lower, n, at + 8 * n * i, n));
    return columnsAt(at, vectors.length, n);
  });
}

/** Of a symmetric matrix, in no particular order. Without `withVectors` there are none. */
export function eigen(matrix: Square, withVectors = true): { values: Float64Array; vectors: Float64Array[] } {
  const n = sizeOf(matrix);
  return scoped(() => {
    const [values, vectors] = [reserve(n), withVectors ? reserve(n * n) : 0];
    kernel().eigen(store([matrix]), n, values, vectors, reserve(2 * n));
    return { values: view(values, n).slice(), vectors: withVectors ? columnsAt(vectors, n, n) : [] };
  });
}

/** Aielli's z·√q. */
export function correctedNews(z: Columns, coefficients: Coefficients): Float64Array[] {
  setModel(coefficients, { scaled: true, corrected: true, asymmetric: false });
  return z.map((column) =>
    scoped(() => {
      const at = store([column]);
      kernel().correctNews(at, at, column.length);
      return view(at, column.length).slice();
    }),
  );
}
