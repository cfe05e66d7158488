// The generalized error base with exponent ν: g = −P, where P = |x|^ν.
// With L = log|x|:   F = −ν·P/x²,   G = ν·F,   S = −P·L,   FS = −(1 + ν·L)·P/x²,   ∂²g/∂ν² = −P·L².
import { affine, sum } from "../math/column";
import { SHAPE, SOFTENING } from "../layout";
import { FIRST_ORDER, VALUE_ONLY } from "../memory/local";
import { input, parameter } from "../memory/model";
import { add, addMul, both, div, mul, total } from "../math/vector";
import { bytes, PAIR, read, set, write } from "../memory/access";
import { exponentials, logSquares } from "../math/vector-math";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, S, SHAPE_CURVATURE } from "./base";

export function evaluate(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  const nu = both(parameter(SHAPE));
  logSquares(LOG_X, x2, n);
  exponentials(POWER_X, parameter(SHAPE) / 2, LOG_X, n);
  if (order != VALUE_ONLY) {
    const softening = both(input(SOFTENING));
    let curvature = both(0);
    for (let t: usize = 0; t < bytes(n); t += PAIR) {
      const L = mul(both(0.5), read(LOG_X + t));
      const g = f64x2.neg(read(POWER_X + t));
      const ratio = div(g, add(softening, read(x2 + t)));
      const f = mul(nu, ratio);
      const s = mul(g, L);
      write(F + t, f);
      write(S + t, s);
      if (order == FIRST_ORDER) continue;
      write(G + t, mul(nu, f));
      write(FS + t, addMul(ratio, f, L));
      curvature = addMul(curvature, s, L);
    }
    set(SHAPE_CURVATURE, 0, total(curvature));
  }
  if (eachScore) affine(LOG_KERNEL, 0, -1, POWER_X, n);
  return -sum(POWER_X, n);
}

export function depthAt(x: f64): f64 {
  return Math.pow(x, parameter(SHAPE));
}

export function reachAt(depth: f64): f64 {
  return Math.pow(depth, 1 / parameter(SHAPE));
}
