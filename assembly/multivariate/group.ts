// The log-density of a group of dates, less its constant, and its slopes. With u = z·√diag Q and v = Q⁻¹u:
//
//   ℓ = −½·log(det Q / Π diag Q) + f(u′v),   f(m) = −m/2  or  −(ν + N)/2·log(1 + m/(ν − 2)),   w = −2·f′
//   ∂ℓ/∂Q = ½·(w·vv′ − Q⁻¹) + ½·diag((1 − w·u·v)/q),   ∂ℓ/∂z = −w·v·√diag Q
//
// Where Q is not scaled, u = z and the terms in its diagonal fall away.
import { logs } from "../math/vector-math";
import { add, addMul, both, div, mul, sub, total } from "../math/vector";
import { addTo, ENTRY, MINUS_ONES, ONES, reduce, rowOf, triangle, ZEROS } from "./lanes";
import { LANES } from "./layout";
import { scaled, shape } from "./model";

let n: usize = 0;
/** The Cholesky factor L, until `differentiate` puts ∂ℓ/∂Q in its place. */
export let triangular: usize = 0;
/** The transpose of L⁻¹, as a square. */
let inverse: usize = 0;
/** An entry for each series: 1/diag L, √diag Q, u, y = L⁻¹u and v. */
let reciprocals: usize = 0;
let roots: usize = 0;
let u: usize = 0;
let y: usize = 0;
let v: usize = 0;

const SPARE = memory.data(8 * LANES, 16);
const PRODUCT = memory.data(8 * LANES, 16);
const LOG_DETERMINANT = memory.data(8 * LANES, 16);
const DISTANCE = memory.data(8 * LANES, 16);
const WEIGHT = memory.data(8 * LANES, 16);
const HALF = memory.data(8 * LANES, 16);

/** Lays the work out from `at`, and returns its end. */
export function placeGroup(at: usize, series: usize): usize {
  n = series;
  triangular = at;
  inverse = triangular + triangle(n) * ENTRY;
  reciprocals = inverse + n * n * ENTRY;
  roots = reciprocals + n * ENTRY;
  u = roots + n * ENTRY;
  y = u + n * ENTRY;
  v = y + n * ENTRY;
  return v + n * ENTRY;
}

function factorise(q: usize, z: usize, stride: usize): void {
  for (let p: usize = 0; p < ENTRY; p += 16) {
    v128.store(PRODUCT + p, both(1));
    v128.store(LOG_DETERMINANT + p, both(0));
  }
  for (let i: usize = 0; i < n; i++) {
    const row = rowOf(triangular, i);
    const given = rowOf(q, i);
    const own = i * ENTRY;
    for (let j: usize = 0; j < i; j++)
      reduce(row + j * ENTRY, given + j * ENTRY, row, rowOf(triangular, j), j, reciprocals + j * ENTRY);
    reduce(SPARE, given + own, row, row, i, ONES);
    for (let p: usize = 0; p < ENTRY; p += 16) {
      const pivot = v128.load(SPARE + p);
      const diagonal = scaled ? v128.load(given + own + p) : both(1);
      const root = f64x2.sqrt(diagonal);
      v128.store(reciprocals + own + p, div(both(1), f64x2.sqrt(pivot)));
      v128.store(roots + own + p, root);
      v128.store(u + own + p, mul(v128.load(z + i * stride + p), root));
      v128.store(PRODUCT + p, mul(v128.load(PRODUCT + p), div(pivot, diagonal)));
    }
    reduce(y + own, u + own, row, y, i, reciprocals + own);
    // Sixteen pivots cannot underflow together, so they share a logarithm.
    if ((i & 15) != 15 && i != n - 1) continue;
    logs(SPARE, PRODUCT, LANES);
    for (let p: usize = 0; p < ENTRY; p += 16) {
      addTo(LOG_DETERMINANT + p, v128.load(SPARE + p));
      v128.store(PRODUCT + p, both(1));
    }
  }
  reduce(DISTANCE, ZEROS, y, y, n, MINUS_ONES);
}

/** Adds each date's ℓ to `out`, and returns their slope in the shape. `counts` is 1 for a date and 0 for padding. */
export function evaluate(q: usize, z: usize, stride: usize, counts: usize, out: usize): f64 {
  factorise(q, z, stride);
  const power = both(shape + (n as f64));
  const spread = both(shape - 2);
  if (shape > 0) {
    for (let p: usize = 0; p < ENTRY; p += 16)
      v128.store(PRODUCT + p, add(both(1), div(v128.load(DISTANCE + p), spread)));
    logs(SPARE, PRODUCT, LANES);
  }
  let slope = both(0);
  for (let p: usize = 0; p < ENTRY; p += 16) {
    const half = mul(both(0.5), v128.load(counts + p));
    const distance = v128.load(DISTANCE + p);
    let loss = distance;
    let weight = both(1);
    if (shape > 0) {
      const logged = v128.load(SPARE + p);
      weight = div(power, add(spread, distance));
      // The table of logarithms would hide the NaN of a matrix that is not positive definite.
      loss = addMul(mul(power, logged), both(0), distance);
      slope = addMul(slope, half, sub(div(mul(weight, distance), spread), logged));
    }
    addTo(out + p, f64x2.neg(mul(half, add(v128.load(LOG_DETERMINANT + p), loss))));
    v128.store(WEIGHT + p, weight);
    v128.store(HALF + p, half);
  }
  return total(slope);
}

/** Entry (j, k) of the transpose of L⁻¹. */
function inverseAt(j: usize, k: usize): usize {
  return inverse + (j * n + k) * ENTRY;
}

/** After `evaluate`: leaves ∂ℓ/∂Q in `triangular`, and adds ∂ℓ/∂z to the columns at `dataSlope`. */
export function differentiate(dataSlope: usize, stride: usize): void {
  for (let j: usize = 0; j < n; j++) {
    const column = inverseAt(j, j);
    for (let p: usize = 0; p < ENTRY; p += 16) v128.store(column + p, v128.load(reciprocals + j * ENTRY + p));
    for (let i = j + 1; i < n; i++)
      reduce(
        inverseAt(j, i),
        ZEROS,
        rowOf(triangular, i) + j * ENTRY,
        column,
        i - j,
        reciprocals + i * ENTRY,
      );
    reduce(v + j * ENTRY, ZEROS, column, y + j * ENTRY, n - j, MINUS_ONES);
  }
  for (let i: usize = 0; i < n; i++) {
    const row = rowOf(triangular, i);
    const own = i * ENTRY;
    const w0 = mul(v128.load(WEIGHT), v128.load(v + own));
    const w1 = mul(v128.load(WEIGHT, 16), v128.load(v + own, 16));
    const w2 = mul(v128.load(WEIGHT, 32), v128.load(v + own, 32));
    const w3 = mul(v128.load(WEIGHT, 48), v128.load(v + own, 48));
    for (let j: usize = 0; j <= i; j++) {
      const out = row + j * ENTRY;
      const other = v + j * ENTRY;
      v128.store(out, mul(w0, v128.load(other)));
      v128.store(out, mul(w1, v128.load(other, 16)), 16);
      v128.store(out, mul(w2, v128.load(other, 32)), 32);
      v128.store(out, mul(w3, v128.load(other, 48)), 48);
      reduce(out, out, inverseAt(i, i), inverseAt(j, i), n - i, HALF);
    }
    for (let p: usize = 0; p < ENTRY; p += 16) {
      const weighted = mul(v128.load(WEIGHT + p), v128.load(v + own + p));
      const root = v128.load(roots + own + p);
      addTo(dataSlope + i * stride + p, f64x2.neg(mul(weighted, root)));
      if (!scaled) continue;
      const surprise = sub(both(1), mul(weighted, v128.load(u + own + p)));
      addTo(row + own + p, div(mul(v128.load(HALF + p), surprise), mul(root, root)));
    }
  }
}
