// Symmetric matrices: between the kernel's flat form and the rows that users get.
import {
  cholesky,
  crossProducts,
  eigen,
  sizeOf,
  solveLower,
  type Square,
} from "../kernel/multivariate/index.js";

export function rowsOf(matrix: Square): number[][] {
  const n = sizeOf(matrix);
  return Array.from({ length: n }, (_, i) => Array.from(matrix.subarray(i * n, (i + 1) * n)));
}

export function diagonalOf(matrix: Square): Float64Array {
  const n = sizeOf(matrix);
  return new Float64Array(n).map((_, i) => matrix[i * (n + 1)]);
}

/** The matrix with the same correlations and these variances, by default 1. */
export function withDiagonal(matrix: Square, variances?: ArrayLike<number>): Square {
  const n = sizeOf(matrix);
  const scales = diagonalOf(matrix).map((own, i) => Math.sqrt((variances?.[i] ?? 1) / own));
  const scaled = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) scaled[i * n + j] = matrix[i * n + j] * (scales[i] * scales[j]);
    scaled[i * (n + 1)] = variances?.[i] ?? 1;
  }
  return scaled;
}

/** Σ weight·matrix. An absent matrix counts as zero. */
export function mixture(...terms: [weight: number, matrix: Square | undefined][]): Square {
  const sum = new Float64Array(terms[0][1]!.length);
  for (const [weight, matrix] of terms)
    for (let at = 0; matrix && at < sum.length; at++) sum[at] += weight * matrix[at];
  return sum;
}

export function times(matrix: Square, x: ArrayLike<number>): Float64Array {
  const n = x.length;
  return new Float64Array(n).map((_, i) => {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += matrix[i * n + j] * x[j];
    return sum;
  });
}

export function transposed(rows: readonly ArrayLike<number>[]): Float64Array[] {
  return Array.from(rows[0], (_, j) => new Float64Array(rows.length).map((_, i) => rows[i][j]));
}

/** Σ value·vv′, for values that are not negative. */
export function fromEigen(values: ArrayLike<number>, vectors: readonly Float64Array[]): Square {
  const roots = Float64Array.from(values, Math.sqrt);
  return crossProducts(transposed(vectors).map((row) => row.map((x, k) => x * roots[k])));
}

/** The symmetric power. Eigenvalues that rounding took below zero count as zero. */
export function powerOf(matrix: Square, power: number): Square {
  const { values, vectors } = eigen(matrix);
  return fromEigen(
    values.map((value) => Math.max(value, 0) ** power),
    vectors,
  );
}

/** Solves L′·x = b in place, for a factor of N columns and as many unknowns as b has. */
export function solveUpper(factor: Square, x: Float64Array): Float64Array {
  const n = sizeOf(factor);
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= factor[i * (n + 1)];
    for (let j = 0; j < i; j++) x[j] -= factor[i * n + j] * x[i];
  }
  return x;
}

/** M⁻¹·x, for a positive definite M. */
export function solved(matrix: Square, x: Float64Array): Float64Array {
  const { factor } = cholesky(matrix);
  return solveUpper(factor, solveLower(factor, [x])[0]);
}
