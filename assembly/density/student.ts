// The Student base with ν degrees of freedom: g = −((ν + 1)/2)·log(1 + x²).
// With w = 1/(1 + x²):   F = −(ν + 1)·w,   G = 2·F·w,   S = −log(1 + x²)/2,   FS = −w.
import { affine, fill, sumLogs } from "../math/column";
import { SHAPE } from "../layout";
import { VALUE_ONLY } from "../memory/local";
import { parameter } from "../memory/model";
import { both, div, mul } from "../math/vector";
import { bytes, PAIR, read, set, write } from "../memory/access";
import { logs } from "../math/vector-math";
import { F, FS, G, LOG_KERNEL, POWER_X, S, SHAPE_CURVATURE } from "./base";

export function evaluate(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  const nu = parameter(SHAPE);
  affine(POWER_X, 1, 1, x2, n);
  const sumOfLogs = sumLogs(POWER_X, n);
  if (order != VALUE_ONLY) {
    for (let t: usize = 0; t < bytes(n); t += PAIR) {
      const minusW = div(both(-1), read(POWER_X + t));
      const f = mul(both(nu + 1), minusW);
      write(FS + t, minusW);
      write(F + t, f);
      write(G + t, mul(mul(both(-2), minusW), f));
    }
    set(SHAPE_CURVATURE, 0, 0);
    // When only the sum of S matters, its mean saves a logarithm per observation.
    if (eachScore) {
      logs(S, POWER_X, n);
      affine(S, 0, -0.5, S, n);
      affine(LOG_KERNEL, 0, nu + 1, S, n);
    } else fill(S, (-0.5 * sumOfLogs) / (n as f64), n);
  }
  return -0.5 * (nu + 1) * sumOfLogs;
}

export function depthAt(x: f64): f64 {
  return 0.5 * (parameter(SHAPE) + 1) * Math.log1p(x * x);
}

export function reachAt(depth: f64): f64 {
  return Math.sqrt(Math.expm1((2 * depth) / (parameter(SHAPE) + 1)));
}
