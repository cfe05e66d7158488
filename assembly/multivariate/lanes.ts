// An entry holds one number for each date of a group. Matrices of entries are lower triangles, row by row.
import { addMul, both, mul, sub } from "../math/vector";
import { LANES } from "./layout";

export const ENTRY: usize = 8 * LANES;

export const ZEROS = memory.data<f64>([0, 0, 0, 0, 0, 0, 0, 0], 16);
export const ONES = memory.data<f64>([1, 1, 1, 1, 1, 1, 1, 1], 16);
export const MINUS_ONES = memory.data<f64>([-1, -1, -1, -1, -1, -1, -1, -1], 16);

/** The count of entries above row i. */
export function triangle(i: usize): usize {
  return (i * (i + 1)) >> 1;
}

export function rowOf(matrix: usize, i: usize): usize {
  return matrix + triangle(i) * ENTRY;
}

/** out = (start − Σ x[k]·y[k])·factor, over `count` entries. Every step of a factorisation has this form. */
export function reduce(out: usize, start: usize, x: usize, y: usize, count: usize, factor: usize): void {
  let s0 = both(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = x + count * ENTRY; x < end; x += ENTRY, y += ENTRY) {
    s0 = addMul(s0, v128.load(x), v128.load(y));
    s1 = addMul(s1, v128.load(x, 16), v128.load(y, 16));
    s2 = addMul(s2, v128.load(x, 32), v128.load(y, 32));
    s3 = addMul(s3, v128.load(x, 48), v128.load(y, 48));
  }
  v128.store(out, mul(sub(v128.load(start), s0), v128.load(factor)));
  v128.store(out, mul(sub(v128.load(start, 16), s1), v128.load(factor, 16)), 16);
  v128.store(out, mul(sub(v128.load(start, 32), s2), v128.load(factor, 32)), 32);
  v128.store(out, mul(sub(v128.load(start, 48), s3), v128.load(factor, 48)), 48);
}

export function addTo(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}
