// Dense linear algebra on doubles. Squares are stored row by row, and a stride is in bytes.
import { add, addMul, both, total } from "../math/vector";

/** So many columns stay in the cache while all others pass by. */
const TILE: usize = 16;

export function dot(x: usize, y: usize, count: usize): f64 {
  let even = both(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 32 <= 8 * count; at += 32) {
    even = addMul(even, v128.load(x + at), v128.load(y + at));
    odd = addMul(odd, v128.load(x + at, 16), v128.load(y + at, 16));
  }
  let sum = total(add(even, odd));
  for (; at < 8 * count; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** out += factor·x */
export function addScaled(out: usize, factor: f64, x: usize, count: usize): void {
  const factors = both(factor);
  let at: usize = 0;
  for (; at + 32 <= 8 * count; at += 32) {
    v128.store(out + at, addMul(v128.load(out + at), factors, v128.load(x + at)));
    v128.store(out + at, addMul(v128.load(out + at, 16), factors, v128.load(x + at, 16)), 16);
  }
  for (; at < 8 * count; at += 8) store<f64>(out + at, load<f64>(out + at) + factor * load<f64>(x + at));
}

/** out = factor·XX′, for n columns X. */
export function crossProducts(
  out: usize,
  factor: f64,
  x: usize,
  n: usize,
  length: usize,
  stride: usize,
): void {
  for (let tile: usize = 0; tile < n; tile += TILE)
    for (let i = tile; i < n; i++)
      for (let j = tile; j < min(tile + TILE, i + 1); j++) {
        const product = factor * dot(x + i * stride, x + j * stride, length);
        store<f64>(out + 8 * (i * n + j), product);
        store<f64>(out + 8 * (j * n + i), product);
      }
}

/** out += M·X, for n columns X. */
export function addProduct(
  out: usize,
  matrix: usize,
  x: usize,
  n: usize,
  length: usize,
  stride: usize,
): void {
  for (let tile: usize = 0; tile < n; tile += TILE)
    for (let i: usize = 0; i < n; i++)
      for (let j = tile; j < min(tile + TILE, n); j++)
        addScaled(out + i * stride, load<f64>(matrix + 8 * (i * n + j)), x + j * stride, length);
}

/** Solves L·x = b in place, for the first `count` unknowns. */
export function solveLower(factor: usize, n: usize, x: usize, count: usize): void {
  for (let j: usize = 0; j < count; j++) {
    const row = factor + 8 * j * n;
    store<f64>(x + 8 * j, (load<f64>(x + 8 * j) - dot(row, x, j)) / load<f64>(row + 8 * j));
  }
}

/** The lower Cholesky factor, in place. Returns the rows done: fewer than n if a pivot fell to `tolerance` of its entry. */
export function cholesky(matrix: usize, n: usize, tolerance: f64): usize {
  for (let i: usize = 0; i < n; i++) {
    const row = matrix + 8 * i * n;
    solveLower(matrix, n, row, i);
    const entry = load<f64>(row + 8 * i);
    const pivot = entry - dot(row, row, i);
    if (!(pivot > tolerance * entry && pivot > 0)) return i;
    store<f64>(row + 8 * i, Math.sqrt(pivot));
  }
  return n;
}
