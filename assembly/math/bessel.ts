// W(ℓ) = log(exp(y)·K₁(y)) at y = exp(ℓ), to about 1e-13, by quintic Hermite interpolation in a table.
//
// exp(y)·K₁(y) = ∫ exp(−c)·cosh t dt over t > 0, with c = y·(cosh t − 1), on which the trapezoid rule converges
// exponentially. With that integrand as a weight, W′ = −E[c] and W″ = Var[c] − E[c].
import { bytes, get, set } from "../memory/access";

const PER_UNIT: f64 = 16;
/** Below the table's first ℓ lies no allowed shape. Beyond its last, W falls by half of ℓ. */
const FIRST: f64 = -6;
const CELLS = 640;
/** Six coefficients a cell. The first three of each are W, W′ and W″/2 at its start, with ℓ counted in cells. */
const TABLE = memory.data(8 * 6 * (CELLS + 1), 16);

let isBuilt = false;
/** W′ and W″ at the last ℓ. */
export let slope: f64 = 0;
export let curve: f64 = 0;

function integrate(cell: usize, y: f64): void {
  const step = 1 / Math.sqrt(20 + 4 * y);
  let mass: f64 = 0.5;
  let first: f64 = 0;
  let second: f64 = 0;
  for (let t = step, c: f64 = 0; c < 50; t += step) {
    const growth = Math.expm1(t);
    const excess = (growth * growth) / (2 + 2 * growth);
    c = y * excess;
    const weight = Math.exp(-c) * (1 + excess);
    mass += weight;
    first += weight * c;
    second += weight * c * c;
  }
  const mean = first / mass;
  set(cell, 0, Math.log(step * mass));
  set(cell, 1, -mean / PER_UNIT);
  set(cell, 2, (second / mass - mean * mean - mean) / (2 * PER_UNIT * PER_UNIT));
}

function build(): void {
  for (let i = 0; i <= CELLS; i++) integrate(TABLE + bytes(6 * i), Math.exp(FIRST + (i as f64) / PER_UNIT));
  for (let cell = TABLE; cell < TABLE + bytes(6 * CELLS); cell += bytes(6)) {
    // What the quadratic misses at the cell's end: in value, in slope and in half the curvature.
    const a = get(cell, 6) - get(cell, 0) - get(cell, 1) - get(cell, 2);
    const b = get(cell, 7) - get(cell, 1) - 2 * get(cell, 2);
    const c = get(cell, 8) - get(cell, 2);
    set(cell, 3, 10 * a - 4 * b + c);
    set(cell, 4, -15 * a + 7 * b - 2 * c);
    set(cell, 5, 6 * a - 3 * b + c);
  }
  isBuilt = true;
}

export function logScaledBessel(ell: f64): f64 {
  if (!isBuilt) build();
  const place = (ell - FIRST) * PER_UNIT;
  const index = place < CELLS ? max(place as i32, 0) : CELLS;
  const cell = TABLE + bytes(6 * index);
  const u = place - (index as f64);
  // Horner's rule, for the value and for both derivatives.
  let value = get(cell, 5);
  let first: f64 = 0;
  let second: f64 = 0;
  for (let k = 4; k >= 0; k--) {
    second = second * u + first;
    first = first * u + value;
    value = value * u + get(cell, k);
  }
  slope = first * PER_UNIT;
  curve = 2 * second * PER_UNIT * PER_UNIT;
  return value;
}
