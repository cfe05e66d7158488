// The density stage. Every distribution is a base g, shifted and stretched on each side of its mode m:
//
//   log f(z) = constant + g(x),   x = b·(z − m),   b = exp(ℓ) with one ℓ on each side.
//
// Writing x = exp(r)·d, with r = ℓ − s/2 and d = ε − m·σ, splits each derivative into a stretch, which
// is always smooth, and a shift, whose curvature is unbounded where g has a kink:
//
//   g_r = F·x²    g_d = b·F·x    g_rr = G·x²    g_rd = b·G·x    g_dd = b²·(G − F), or b²·E[g″]
import { clear } from "../math/column";
import * as layout from "../layout";
import { BLOCK, LOG_CONSTANT, LOG_SLOPE_LEFT, LOG_SLOPE_RIGHT, MODE, SHAPE } from "../layout";
import { FIRST_ORDER, l_e, l_ee, l_eShape, l_s, l_se } from "../memory/local";
import { l_shape, l_ss, l_sShape, ofShape, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { addCurvature } from "../pass/matrices";
import { count, curvatureIn, input, setting, shapeCount, slopeIn, slot } from "../memory/model";
import { add, addMul, both, ifNegative, mix, mul, sub, total } from "../math/vector";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import { F, FS, G, S, SHAPE_CURVATURE, X } from "./base";
import { evaluateBase } from "./index";

const COLUMN = 8 * (BLOCK + 8);
const X2 = memory.data(COLUMN, 16);
const slopes = memory.data(COLUMN, 16);
const g_r = memory.data(COLUMN, 16);
const g_d = memory.data(COLUMN, 16);
const g_dd = memory.data(COLUMN, 16);
/** The derivatives of g_r and g_d in the shape parameter at hand. */
const g_rShape = memory.data(COLUMN, 16);
const g_dShape = memory.data(COLUMN, 16);

/** A value that differs by side is kept as its value on the right and the step to the left. */
function rightSide(entry: i32): v128 {
  return both(input(LOG_SLOPE_RIGHT + entry));
}

function leftStep(entry: i32): v128 {
  return both(input(LOG_SLOPE_LEFT + entry) - input(LOG_SLOPE_RIGHT + entry));
}

function bySide(x: v128, right: v128, step: v128): v128 {
  return add(right, ifNegative(x, step));
}

function standardise(e: usize, precision: usize, n: i32): void {
  const right = Math.exp(input(LOG_SLOPE_RIGHT));
  const step = Math.exp(input(LOG_SLOPE_LEFT)) - right;
  const mode = both(input(MODE));
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const offset = sub(mul(read(e + t), read(precision + t)), mode);
    const b = bySide(offset, both(right), both(step));
    write(slopes + t, b);
    const x = mul(b, offset);
    write(X + t, x);
    write(X2 + t, mul(x, x));
  }
  set(X, n, 0);
  set(X2, n, 0);
  set(slopes, n, 0);
}

function firstDerivatives(precision: usize, n: i32): void {
  const mode = both(input(MODE));
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const fx = mul(read(F + t), read(X + t));
    const stretch = mul(fx, read(X + t));
    const shift = mul(fx, read(slopes + t));
    write(g_r + t, stretch);
    write(g_d + t, shift);
    write(l_s + t, mul(both(-0.5), addMul(add(both(1), stretch), mode, shift)));
    write(l_e + t, mul(shift, read(precision + t)));
  }
}

function secondDerivatives(precision: usize, n: i32): void {
  const mode = both(input(MODE));
  const expected = both(input(layout.KINK_CURVATURE));
  const kinked = input(layout.KINK_CURVATURE) != 0 && !setting(layout.OBSERVED_KINKS);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const b = read(slopes + t);
    const p = read(precision + t);
    const gx = mul(read(G + t), read(X + t));
    const rd = mul(gx, b);
    const dd = mul(mul(b, b), kinked ? expected : sub(read(G + t), read(F + t)));
    const stretch = mix(gx, read(X + t), mode, rd);
    const shift = addMul(rd, mode, dd);
    write(g_dd + t, dd);
    write(l_ss + t, mul(both(0.25), addMul(stretch, mode, sub(shift, read(g_d + t)))));
    write(l_se + t, mul(mul(both(-0.5), shift), p));
    write(l_ee + t, mul(dd, mul(p, p)));
  }
}

function shapeScore(i: i32, n: i32): void {
  const right = rightSide(slopeIn(i));
  const step = leftStep(slopeIn(i));
  const d_i = both(-input(MODE + slopeIn(i)));
  const constant = both(input(LOG_CONSTANT + slopeIn(i)));
  const out = ofShape(l_shape, i);
  const direct = ofShape(S, i);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const r_i = bySide(read(X + t), right, step);
    write(out + t, add(mix(r_i, read(g_r + t), d_i, read(g_d + t)), add(read(direct + t), constant)));
  }
}

function shapeCrossDerivatives(i: i32, precision: usize, n: i32): void {
  const right = rightSide(slopeIn(i));
  const step = leftStep(slopeIn(i));
  const d_i = both(-input(MODE + slopeIn(i)));
  const mode = both(input(MODE));
  const direct = ofShape(FS, i);
  const withS = ofShape(l_sShape, i);
  const withE = ofShape(l_eShape, i);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const x = read(X + t);
    const gx = mul(read(G + t), x);
    const common = mix(bySide(x, right, step), gx, read(direct + t), x);
    const stretch = mix(common, x, d_i, mul(gx, read(slopes + t)));
    const shift = mix(common, read(slopes + t), d_i, read(g_dd + t));
    write(g_rShape + t, stretch);
    write(g_dShape + t, shift);
    write(withS + t, mul(both(0.5), sub(mul(d_i, read(g_d + t)), addMul(stretch, mode, shift))));
    write(withE + t, mul(shift, read(precision + t)));
  }
}

/** Σ ∂²l/∂shape_i∂shape_j; follows `shapeCrossDerivatives(i)`. */
function shapeCurvature(i: i32, j: i32, n: i32): f64 {
  const right_i = rightSide(slopeIn(i));
  const step_i = leftStep(slopeIn(i));
  const right_j = rightSide(slopeIn(j));
  const step_j = leftStep(slopeIn(j));
  const right_ij = rightSide(curvatureIn(i, j));
  const step_ij = leftStep(curvatureIn(i, j));
  const d_i = both(-input(MODE + slopeIn(i)));
  const d_j = both(-input(MODE + slopeIn(j)));
  const d_ij = both(-input(MODE + curvatureIn(i, j)));
  const direct = ofShape(FS, j);
  let sum = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const x = read(X + t);
    const moved = mix(bySide(x, right_j, step_j), read(g_rShape + t), d_j, read(g_dShape + t));
    const reshaped = mul(mul(read(direct + t), x), mix(bySide(x, right_i, step_i), x, d_i, read(slopes + t)));
    const bent = mix(bySide(x, right_ij, step_ij), read(g_r + t), d_ij, read(g_d + t));
    sum = add(sum, add(add(moved, reshaped), bent));
  }
  const ofBase = i < count(SHAPE) ? get(SHAPE_CURVATURE, i + j) : 0;
  return total(sum) + ofBase + (n as f64) * input(LOG_CONSTANT + curvatureIn(i, j));
}

/** Returns Σ log f(z) and fills the local derivatives of log f(z) − s/2 up to `order`. */
export function evaluateDensity(
  e: usize,
  precision: usize,
  order: i32,
  withShapes: bool,
  eachScore: bool,
  n: i32,
): f64 {
  standardise(e, precision, n);
  const value = evaluateBase(X2, order, eachScore, n) + (n as f64) * input(LOG_CONSTANT);
  if (order == VALUE_ONLY) return value;
  firstDerivatives(precision, n);
  if (order == SECOND_ORDER) secondDerivatives(precision, n);
  if (!withShapes) return value;

  if (count(layout.SKEW) > 0) {
    clear(ofShape(S, count(SHAPE)), n + 1);
    clear(ofShape(FS, count(SHAPE)), n + 1);
  }
  for (let i = 0; i < shapeCount(); i++) {
    shapeScore(i, n);
    if (order == FIRST_ORDER) continue;
    shapeCrossDerivatives(i, precision, n);
    for (let j = 0; j <= i; j++) addCurvature(slot(SHAPE) + i, slot(SHAPE) + j, shapeCurvature(i, j, n));
  }
  return value;
}
