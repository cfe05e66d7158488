// The optimiser's linear algebra: a few small symmetric systems per pass, where a general matrix library
// would cost more than the pass. Matrices are square and stored row by row in plain arrays.

export type Matrix = number[];

/** Small arrays are copied from these, which is several times faster than filling them. */
const MOST_KEPT = 256;
const blanks = new Array<number[] | undefined>(MOST_KEPT + 1).fill(undefined);

export function zeros(length: number): number[] {
  const blank = blanks[length];
  if (blank) return blank.slice();
  const values: number[] = [];
  // −0 makes the array one of doubles from the start, so it is never converted later.
  for (let i = 0; i < length; i++) values.push(-0);
  if (length <= MOST_KEPT) blanks[length] = values.slice();
  return values;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function meanOf(values: ArrayLike<number>): number {
  return sumOf(values) / values.length;
}

export function multiply(matrix: Matrix, x: readonly number[]): number[] {
  const n = x.length;
  const product = zeros(n);
  // Column by column, since x is often a unit vector.
  for (let j = 0; j < n; j++) {
    const weight = x[j];
    for (let i = 0; weight !== 0 && i < n; i++) product[i] += matrix[i * n + j] * weight;
  }
  return product;
}

/** The matrix of a′·M·b over all pairs of `vectors`, for a symmetric M. */
export function congruence(matrix: Matrix, vectors: readonly number[][]): Matrix {
  const size = vectors.length;
  const result = zeros(size * size);
  for (let i = 0; i < size; i++) {
    const image = multiply(matrix, vectors[i]);
    for (let j = 0; j <= i; j++) result[i * size + j] = result[j * size + i] = dot(image, vectors[j]);
  }
  return result;
}

/** The lower Cholesky factor, or null if a pivot falls to `tolerance` of its diagonal entry. */
export function cholesky(matrix: Matrix, size: number, tolerance = 1e-13): Matrix | null {
  return factorise(matrix.slice(), size, tolerance);
}

/** The same, in place. */
export function factorise(factor: Matrix, size: number, tolerance = 1e-13): Matrix | null {
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) {
      let rest = factor[i * size + j];
      for (let k = 0; k < j; k++) rest -= factor[i * size + k] * factor[j * size + k];
      if (i > j) factor[i * size + j] = rest / factor[j * size + j];
      else if (rest > 0 && rest > tolerance * factor[i * size + i]) factor[i * size + i] = Math.sqrt(rest);
      else return null;
    }
  return factor;
}

/** Solves L·L′·x = b, in place if x is b. */
export function solve(factor: Matrix, b: readonly number[], x = b.slice(), size = b.length): number[] {
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) x[i] -= factor[i * size + k] * x[k];
    x[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) x[i] -= factor[k * size + i] * x[k];
    x[i] /= factor[i * size + i];
  }
  return x;
}

/** x's dot product with each of the vectors. */
export function project(vectors: readonly number[][], x: readonly number[]): number[] {
  return vectors.map((vector) => dot(vector, x));
}

/** Σ weight·vector */
export function combine(vectors: readonly number[][], weights: readonly number[], size: number): number[] {
  return zeros(size).map((_, at) => vectors.reduce((total, vector, i) => total + weights[i] * vector[at], 0));
}

export function unitVector(length: number, index: number): number[] {
  const vector = zeros(length);
  vector[index] = 1;
  return vector;
}

/** The rows and columns of an n-by-n matrix at `indices`. */
export function submatrix(matrix: Matrix, n: number, indices: readonly number[]): Matrix {
  const result: Matrix = [];
  for (const i of indices) for (const j of indices) result.push(matrix[i * n + j]);
  return result;
}

/** out += factor·x */
export function addScaled(out: Float64Array, factor: number, x: Float64Array): void {
  if (factor === 0) return;
  const { length } = out;
  for (let t = 0; t < length; t++) out[t] += factor * x[t];
}
