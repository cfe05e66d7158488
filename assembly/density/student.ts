// The Student base with ν degrees of freedom: g = −((ν + 1)/2)·log(1 + x²).
// With w = 1/(1 + x²):   F = −(ν + 1)·w,   G = 2·F·w,   S = −log(1 + x²)/2,   FS = −w.
import { affine, combine, fill, sumLogs } from "../column";
import { SHAPE } from "../layout";
import { VALUE_ONLY } from "../local";
import { parameter } from "../model";
import { drawUniforms } from "../random/generator";
import { both, bytes, div, DOUBLE, mul, PAIR, read, set, sub, write } from "../vector";
import { exponentials, logs } from "../vector-math";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, S, SHAPE_CURVATURE } from "./base";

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

/** Bailey's (1994) polar method: x = u·√((w^(−2/ν) − 1)/w), for (u, v) in the unit disc and w = u² + v². */
export function sample(out: usize, n: i32): void {
  for (let done = 0; done < n;) {
    const m = (n - done + 1) & ~1;
    drawUniforms(F, m);
    drawUniforms(G, m);
    combine(G, F, F, G, G, m);
    let kept = bytes(done);
    for (let t: usize = 0; t < bytes(m); t += DOUBLE) {
      const w = load<f64>(G + t);
      store<f64>(out + kept, load<f64>(F + t));
      store<f64>(POWER_X + kept, w);
      kept += ((w < 1) as usize) * DOUBLE;
    }
    done = (kept / DOUBLE) as i32;
  }
  logs(LOG_X, POWER_X, n);
  exponentials(LOG_X, -2 / parameter(SHAPE), LOG_X, n);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const radius = div(f64x2.abs(sub(read(LOG_X + t), both(1))), read(POWER_X + t));
    write(out + t, mul(read(out + t), f64x2.sqrt(radius)));
  }
}
