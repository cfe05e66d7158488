// Eigenvalues and vectors of a symmetric matrix: Householder's reflections make it tridiagonal, and implicit QL steps
// with Wilkinson's shift make that diagonal (Golub and Van Loan, section 8.3). Vectors are rows, so every loop is contiguous.
import { both, mix } from "../math/vector";
import { addScaled, dot } from "./algebra";

function at(vector: usize, i: i32): f64 {
  return load<f64>(vector + 8 * (i as usize));
}

function put(vector: usize, i: i32, value: f64): void {
  store<f64>(vector + 8 * (i as usize), value);
}

/** Leaves each reflection I − vv′ in the row that it cleared, right of the diagonal. */
function tridiagonalise(matrix: usize, n: usize, diagonal: usize, off: usize, work: usize): void {
  for (let k: usize = 0; k < n; k++) {
    const v = matrix + 8 * (k * n + k + 1);
    const m = n - k - 1;
    store<f64>(diagonal + 8 * k, load<f64>(v - 8));
    store<f64>(off + 8 * k, 0);
    const norm = Math.sqrt(dot(v, v, m));
    if (norm == 0) continue;
    const head = load<f64>(v);
    const image = -copysign(norm, head);
    store<f64>(off + 8 * k, image);
    store<f64>(v, head - image);
    const scale = 1 / Math.sqrt(norm * (norm + abs(head)));
    for (let i: usize = 0; i < m; i++) store<f64>(v + 8 * i, scale * load<f64>(v + 8 * i));
    // The rest becomes A − vw′ − wv′, with w = Av − (v′Av/2)·v.
    for (let i: usize = 0; i < m; i++) store<f64>(work + 8 * i, dot(v + 8 * n * (i + 1), v, m));
    addScaled(work, -dot(work, v, m) / 2, v, m);
    for (let i: usize = 0; i < m; i++) {
      const row = v + 8 * n * (i + 1);
      addScaled(row, -load<f64>(v + 8 * i), work, m);
      addScaled(row, -load<f64>(work + 8 * i), v, m);
    }
  }
}

function multiplyReflections(out: usize, matrix: usize, n: usize): void {
  for (let i: usize = 0; i < n; i++) store<f64>(out + 8 * i * (n + 1), 1);
  for (let k = n - 1; k-- > 0;) {
    const v = matrix + 8 * (k * n + k + 1);
    for (let i = k + 1; i < n; i++) {
      const row = out + 8 * (i * n + k + 1);
      addScaled(row, -dot(row, v, n - k - 1), v, n - k - 1);
    }
  }
}

/** Turns a row and the next. */
function rotate(row: usize, n: usize, cosine: f64, sine: f64): void {
  const next = row + 8 * n;
  const c = both(cosine);
  const s = both(sine);
  const minus = both(-sine);
  let p: usize = 0;
  for (; p + 16 <= 8 * n; p += 16) {
    const x = v128.load(row + p);
    const y = v128.load(next + p);
    v128.store(row + p, mix(c, x, minus, y));
    v128.store(next + p, mix(s, x, c, y));
  }
  if (p == 8 * n) return;
  const x = load<f64>(row + p);
  store<f64>(row + p, cosine * x - sine * load<f64>(next + p));
  store<f64>(next + p, sine * x + cosine * load<f64>(next + p));
}

/** One step on rows `top` to `bottom`, which chases a bulge upwards. */
function sweep(d: usize, e: usize, top: i32, bottom: i32, vectors: usize, n: usize): void {
  const ratio = (at(d, top + 1) - at(d, top)) / (2 * at(e, top));
  let lead = at(d, bottom) - at(d, top) + at(e, top) / (ratio + copysign(Math.hypot(ratio, 1), ratio));
  let sine: f64 = 1;
  let cosine: f64 = 1;
  let moved: f64 = 0;
  for (let i = bottom - 1; i >= top; i--) {
    const bulge = sine * at(e, i);
    const kept = cosine * at(e, i);
    const radius = Math.hypot(bulge, lead);
    put(e, i + 1, radius);
    sine = radius == 0 ? 0 : bulge / radius;
    cosine = radius == 0 ? 1 : lead / radius;
    const below = at(d, i + 1) - moved;
    const turn = (at(d, i) - below) * sine + 2 * cosine * kept;
    moved = sine * turn;
    put(d, i + 1, below + moved);
    lead = cosine * turn - kept;
    if (vectors) rotate(vectors + 8 * n * (i as usize), n, cosine, sine);
  }
  put(d, top, at(d, top) - moved);
  put(e, top, lead);
  put(e, bottom, 0);
}

/** Destroys the matrix. `vectors` is a square of zeros, or 0 if none are wanted. `work` holds 2n doubles. */
export function eigen(matrix: usize, n: usize, values: usize, vectors: usize, work: usize): void {
  tridiagonalise(matrix, n, values, work, work + 8 * n);
  if (vectors) multiplyReflections(vectors, matrix, n);
  const size = n as i32;
  let norm: f64 = 0;
  for (let i = 0; i < size; i++) norm = max(norm, abs(at(values, i)) + abs(at(work, i)));
  for (let top = 0; top < size; top++)
    // Convergence is cubic, so the limit is met only by a matrix that holds NaN.
    for (let step = 0; step < 100; step++) {
      let bottom = top;
      while (bottom < size - 1 && abs(at(work, bottom)) > f64.EPSILON * norm) bottom++;
      if (bottom == top) break;
      sweep(values, work, top, bottom, vectors, n);
    }
}
