// log and exp of two doubles at a time, from tables of 256 entries and short series.
//
//   log(2^k·m) = k·log 2 + log c + log(1 + r),   r = m/c − 1,  c the centre of m's table cell
//   exp(x)     = 2^(n/256)·exp(r·log 2/256),     n + r = 256·x/log 2
//
// log errs by about 3e-16·max(1, |log x|) and exp, relative to its value, by about 3e-16·max(1, |x|).
import { add, addMul, both, div, mul, ROUNDER, sub } from "./vector";
import { bytes, PAIR, read, set, write } from "../memory/access";

const CELLS = 256;
/** Pairs (1/c, log c). */
const LOG_TABLE = memory.data(16 * CELLS, 16);
/** 2^(j/256). */
const EXP_TABLE = memory.data(8 * CELLS, 16);
const TWO_TO_52: f64 = 4503599627370496.0;
/** log 2/256, the step between cells of the exp table. */
const STEP: f64 = 0.6931471805599453 / 256;

for (let j = 0; j < CELLS; j++) {
  const inverse = 1 / (1 + ((j as f64) + 0.5) / CELLS);
  set(LOG_TABLE, 2 * j, inverse);
  set(LOG_TABLE, 2 * j + 1, -Math.log(inverse));
  set(EXP_TABLE, j, Math.exp((Math.LN2 * (j as f64)) / CELLS));
}

export class VectorMath {
  /** For positive, finite x. */
  @inline static log(x: v128): v128 {
    const cell = v128.and(i64x2.shr_u(x, 40), i64x2.splat((CELLS - 1) << 4));
    const first = read(LOG_TABLE + (i32x4.extract_lane(cell, 0) as usize));
    const second = read(LOG_TABLE + (i32x4.extract_lane(cell, 2) as usize));
    const k = sub(v128.or(i64x2.shr_u(x, 52), both(TWO_TO_52)), both(TWO_TO_52 + 1023));
    const m = v128.or(v128.and(x, i64x2.splat(0xfffffffffffff)), both(1));
    const r = sub(mul(m, v128.shuffle<f64>(first, second, 0, 2)), both(1));
    const r2 = mul(r, r);
    const series = addMul(addMul(both(-0.5), r, both(1.0 / 3)), r2, addMul(both(-0.25), r, both(0.2)));
    return add(addMul(v128.shuffle<f64>(first, second, 1, 3), k, both(Math.LN2)), addMul(r, r2, series));
  }

  /** exp(factor·x). The exponent is held within ±700, so the result is always positive and finite. */
  @inline static exp(factor: f64, x: v128): v128 {
    const steps = f64x2.pmin(f64x2.pmax(mul(both(factor / STEP), x), both(-700 / STEP)), both(700 / STEP));
    const rounded = add(both(ROUNDER), steps);
    const r = sub(steps, sub(rounded, both(ROUNDER)));
    const first = EXP_TABLE + bytes(i32x4.extract_lane(rounded, 0) & (CELLS - 1));
    const second = EXP_TABLE + bytes(i32x4.extract_lane(rounded, 2) & (CELLS - 1));
    const cell = v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1);
    const scale = i64x2.add(cell, i64x2.shl(i64x2.shr_u(rounded, 8), 52));
    const low = addMul(both(STEP), r, both((STEP * STEP) / 2));
    const high = addMul(both((STEP * STEP * STEP) / 6), r, both((STEP * STEP * STEP * STEP) / 24));
    return addMul(scale, mul(scale, r), addMul(low, mul(r, r), high));
  }
}

/** Far below any square that matters, yet its logarithm is finite. */
export const TINY: f64 = 1e-300;

/** Beyond this, an exponential is outside the range of a double. */
export const LARGEST_LOG: f64 = 700;

/** out = log x */
export function logs(out: usize, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, VectorMath.log(read(x + t)));
}

/** out = log |x|, finite at 0 too */
export function logSizes(out: usize, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, VectorMath.log(add(f64x2.abs(read(x + t)), both(TINY))));
}

/** out = log x for a square x, finite at 0 too */
export function logSquares(out: usize, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(out + t, VectorMath.log(f64x2.pmax(read(x + t), both(TINY))));
}

/** out = exp(factor·x) */
export function exponentials(out: usize, factor: f64, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, VectorMath.exp(factor, read(x + t)));
}

/** out = 1/√x */
export function inverseRoots(out: usize, x: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, f64x2.sqrt(div(both(1), read(x + t))));
}

/** out = |x|^power */
export function powers(out: usize, x: usize, power: f64, n: i32): void {
  if (power == 2)
    for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, mul(read(x + t), read(x + t)));
  else if (power == 1) for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, f64x2.abs(read(x + t)));
  else if (power == 0.5)
    for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, f64x2.sqrt(f64x2.abs(read(x + t))));
  else {
    logSizes(out, x, n);
    exponentials(out, power, out, n);
  }
}
