// The long-run matrices, which are estimated by moments and not by the likelihood.
import { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { cholesky, crossProducts, eigen, sizeOf, solveLower } from "../../kernel/multivariate/index.js";
import type { Columns, Form, Square, Targets } from "../../kernel/multivariate/index.js";
import { quoted } from "../input.js";
import { diagonalOf, solveUpper, transposed, withDiagonal } from "../square.js";
import { shrink } from "./shrinkage.js";

/** A series that the others explain to all but this share of its variance is one of their combinations. */
const SINGULAR = 1e-7;

export function fallsOf(z: Columns): Float64Array[] {
  return z.map((column) => column.map((value) => Math.min(value, 0)));
}

/** E[nn′] of errors with these correlations, for the normal and the t alike. */
export function impliedFalls(target: Square): Square {
  const unit = withDiagonal(target).map((r) => (r * Math.acos(-r) + Math.sqrt(1 - r * r)) / (2 * Math.PI));
  return withDiagonal(
    unit,
    diagonalOf(target).map((variance) => variance / 2),
  );
}

function checkDistinct(moments: Square, names: readonly string[]): void {
  const n = names.length;
  const at = withDiagonal(moments).findIndex((r, k) => k % (n + 1) !== 0 && 1 - r * r < SINGULAR);
  if (at >= 0)
    throw new GarchError(
      "invalid-data",
      `${show(names[Math.floor(at / n)])} and ${show(names[at % n])} are the same series, but for sign or scale. Leave one out.`,
    );
}

function checkRegular(target: Square, names: readonly string[]): void {
  const n = names.length;
  const { factor, rows } = cholesky(target, SINGULAR);
  if (rows === n) return;
  const loadings = solveUpper(factor, factor.slice(rows * n, rows * n + rows));
  const parts = names.slice(0, rows).filter((_, i) => Math.abs(loadings[i]) > 1e-3);
  throw new GarchError(
    "invalid-data",
    `The target is singular: ${show(names[rows])} is a combination of ${quoted(parts)}. Leave one of them out.`,
  );
}

export function targetsOf(news: Columns, names: readonly string[], form: Form, shrinks: boolean): Targets {
  const [{ length }] = news;
  const moments = crossProducts(news, 1 / length);
  checkDistinct(moments, names);
  const own = shrinks ? shrink(moments, length) : moments;
  const target = form.corrected ? withDiagonal(own) : own;
  checkRegular(target, names);
  if (!form.asymmetric) return { target };
  // The sample's N̄ is as noisy as its Q̄, and beside a shrunk Q̄ would leave g no room.
  return {
    target,
    negativeTarget: shrinks ? impliedFalls(target) : crossProducts(fallsOf(news), 1 / length),
  };
}

/** δ, the largest eigenvalue of Q̄⁻¹·N̄. The intercept is positive definite while a + b + δ·g < 1. */
export function fallWeightOf({ target, negativeTarget }: Targets): number {
  if (!negativeTarget) return 0;
  const [n, { factor }] = [sizeOf(target), cholesky(target)];
  const rows = Array.from({ length: n }, (_, i) => negativeTarget.subarray(i * n, (i + 1) * n));
  const whitened = new Float64Array(n * n);
  solveLower(factor, transposed(solveLower(factor, rows))).forEach((row, i) => whitened.set(row, i * n));
  return Math.max(...eigen(whitened, false).values);
}
