// Ledoit and Wolf's (2022) quadratic-inverse shrinkage. It keeps a matrix's eigenvectors, and draws each eigenvalue
// towards its neighbours by as much as sampling noise has spread them.
import { eigen, type Square } from "../../kernel/multivariate/index.js";
import { meanOf, sumOf } from "../../numeric/matrix.js";
import { diagonalOf, fromEigen, withDiagonal } from "../square.js";

/** An eigenvalue of a correlation matrix below this is zero but for rounding. */
const NIL = 1e-10;

/** `values` fall, and `count` is the sample's degrees of freedom. */
export function shrinkEigenvalues(values: Float64Array, count: number): Float64Array {
  const ratio = values.length / count;
  const width = (Math.min(ratio ** 2, ratio ** -2) / values.length) ** 0.35;
  const inverses = values
    .slice(0, count)
    .filter((value) => value > NIL)
    .map((value) => 1 / value);
  const shrunk = values.map((_, i) => {
    if (i >= inverses.length) return ratio > 1 ? 1 / ((ratio - 1) * meanOf(inverses)) : 0;
    const own = inverses[i];
    // The smoothed Stein shrinker, and its conjugate.
    let [stein, conjugate] = [0, 0];
    for (const other of inverses) {
      const weight = other / ((other - own) ** 2 + (width * other) ** 2) / inverses.length;
      stein += weight * (other - own);
      conjugate += weight * width * other;
    }
    const share = Math.min(ratio, 1);
    return 1 / (own * ((1 - share + share * stein) ** 2 + (share * conjugate) ** 2));
  });
  const scale = sumOf(values) / sumOf(shrunk);
  return shrunk.map((value) => value * scale);
}

/** Shrinks the correlations, and keeps the variances. The mean has taken one degree of freedom. */
export function shrink(matrix: Square, observations: number): Square {
  const { values, vectors } = eigen(withDiagonal(matrix));
  const order = [...values.keys()].sort((i, j) => values[j] - values[i]);
  const shrunk = shrinkEigenvalues(
    Float64Array.from(order, (i) => values[i]),
    observations - 1,
  );
  return withDiagonal(
    fromEigen(
      shrunk,
      order.map((i) => vectors[i]),
    ),
    diagonalOf(matrix),
  );
}
