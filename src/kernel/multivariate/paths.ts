// Paths of correlated standardised returns.
import { cholesky, sizeOf, type Square } from "./algebra.js";
import { columnsAt, kernel, reserve, reserveFor, scoped, setModel, view } from "./memory.js";
import type { Coefficients, Form } from "./memory.js";

export interface Draws {
  seed: number;
  /** Of the first path. */
  stream: number;
  paths: number;
  length: number;
}

/**
 * A function that gives a column for each series, path after path. Null unless the first Q and the intercept are
 * positive definite.
 */
export function pathDrawer(
  form: Form,
  coefficients: Coefficients,
  origin: Square,
  intercept: Square,
): ((draws: Draws) => Float64Array[]) | null {
  const n = sizeOf(origin);
  const [first, second] = [origin, intercept].map((matrix) => cholesky(matrix));
  if (first.rows < n || second.rows < n) return null;
  return ({ seed, stream, paths, length }) =>
    scoped(() => {
      const out = reserve(n * paths * length);
      const work = reserveFor((at) => kernel().placePaths(at, n));
      [origin, first.factor, intercept, second.factor].forEach((square, i) =>
        view(work + 8 * i * n * n, n * n).set(square),
      );
      setModel(coefficients, form);
      for (let path = 0; path < paths; path++)
        kernel().drawPath(
          seed,
          stream + path,
          out + 8 * path * length,
          length,
          8 * paths * length,
          form.corrected,
        );
      return columnsAt(out, n, paths * length);
    });
}
