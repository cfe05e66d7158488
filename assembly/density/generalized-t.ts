// The generalized t base: g = −k·log(1 + P), where P = |x|^p and k = q + 1/p.
// With L = log|x|, w = 1/(1 + P) and M = log(1 + P):
//
//   F = −k·p·P·w/x²      S_p = M/p² − k·P·w·L      FS_p = −(q + k·p·w·L)·P·w/x²
//   G = p·w·F            S_q = −M                  FS_q = −p·P·w/x²
//   ∂²g/∂p² = −2M/p³ + 2·P·w·L/p² − k·P·w²·L²      ∂²g/∂p∂q = −P·w·L
import { addScaled, affine, fill, sum, sumLogs } from "../math/column";
import { SHAPE, SOFTENING } from "../layout";
import { FIRST_ORDER, ofShape, VALUE_ONLY } from "../memory/local";
import { input, parameter } from "../memory/model";
import { add, addMul, both, div, mul, total } from "../math/vector";
import { bytes, increase, PAIR, read, set, write } from "../memory/access";
import { exponentials, logs, logSquares } from "../math/vector-math";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, S, SHAPE_CURVATURE } from "./base";

function exponent(): f64 {
  return parameter(SHAPE, 1) + 1 / parameter(SHAPE, 0);
}

export function evaluate(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  const p = parameter(SHAPE, 0);
  const q = parameter(SHAPE, 1);
  const k = exponent();
  const S_q = ofShape(S, 1);
  const FS_q = ofShape(FS, 1);
  logSquares(LOG_X, x2, n);
  exponentials(POWER_X, p / 2, LOG_X, n);
  affine(S_q, 1, 1, POWER_X, n);
  const sumM = sumLogs(S_q, n);
  if (order == VALUE_ONLY) return -k * sumM;

  const softening = both(input(SOFTENING));
  let curvature = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    // One division gives both w and P·w/x².
    const square = add(softening, read(x2 + t));
    const inverse = div(both(1), mul(square, read(S_q + t)));
    const w = mul(square, inverse);
    const ratio = mul(read(POWER_X + t), inverse);
    const f = mul(both(-k * p), ratio);
    const wL = mul(w, mul(both(0.5), read(LOG_X + t)));
    const shareL = mul(read(POWER_X + t), wL);
    write(F + t, f);
    write(S + t, mul(both(-k), shareL));
    if (order == FIRST_ORDER) continue;
    write(G + t, mul(mul(both(p), w), f));
    write(FS + t, addMul(mul(both(-q), ratio), f, wL));
    write(FS_q + t, mul(both(-p), ratio));
    curvature = addMul(curvature, shareL, wL);
  }
  if (order != FIRST_ORDER) {
    const sumShareL = -sum(S, n) / k;
    set(SHAPE_CURVATURE, 0, (2 * (sumShareL - sumM / p)) / (p * p) - k * total(curvature));
    set(SHAPE_CURVATURE, 1, -sumShareL);
    set(SHAPE_CURVATURE, 2, 0);
  }
  // When only the sums of S matter, adding the sum of M once saves a logarithm per observation.
  if (eachScore) {
    logs(S_q, S_q, n);
    affine(S_q, 0, -1, S_q, n);
    affine(LOG_KERNEL, 0, k, S_q, n);
    addScaled(S, -1 / (p * p), S_q, n);
  } else {
    fill(S_q, -sumM / (n as f64), n);
    increase(S, 0, sumM / (p * p));
  }
  return -k * sumM;
}

export function depthAt(x: f64): f64 {
  return exponent() * Math.log1p(Math.pow(x, parameter(SHAPE, 0)));
}

export function reachAt(depth: f64): f64 {
  return Math.pow(Math.expm1(depth / exponent()), 1 / parameter(SHAPE, 0));
}
