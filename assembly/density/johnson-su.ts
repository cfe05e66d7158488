// Johnson's SU base, x = sinh((N + γ)/δ) for a standard normal N. With q = √(1 + x²) and A = asinh x:
//
//   N = δ·A − γ,   g = −log q − N²/2,   g′ = −(x/q + δ·N)/q,   g″ = (x² − 1)/q⁴ + δ·(N·x/q − δ)/q²
import { BLOCK, SHAPE } from "../layout";
import { dot, sum } from "../math/column";
import { add, both, div, mul, sub } from "../math/vector";
import { exponentials, VectorMath } from "../math/vector-math";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import { FIRST_ORDER, ofShape, VALUE_ONLY } from "../memory/local";
import { parameter } from "../memory/model";
import { drawBatch } from "../random/ziggurat";
import { finish, prepare } from "./asymmetric";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, S, SHAPE_CURVATURE, X } from "./base";

const A = memory.data(8 * (BLOCK + 8), 16);

export function evaluate(order: i32, n: i32): f64 {
  const delta = parameter(SHAPE, 0);
  const gamma = parameter(SHAPE, 1);
  prepare(n);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const size = VectorMath.log(add(f64x2.abs(read(X + t)), read(POWER_X + t)));
    write(A + t, v128.bitselect(read(X + t), size, both(-0.0)));
  }
  for (let t = 0; t < n; t++) {
    const N = delta * get(A, t) - gamma;
    set(LOG_KERNEL, t, -get(LOG_X, t) - (N * N) / 2);
    if (order == VALUE_ONLY) continue;
    const perQ = 1 / get(POWER_X, t);
    const ratio = get(X, t) * perQ;
    set(F, t, -(ratio + delta * N) * perQ);
    set(S, t, -N * get(A, t));
    set(ofShape(S, 1), t, N);
    if (order == FIRST_ORDER) continue;
    set(G, t, (2 * ratio * ratio - 1 + delta * (N * ratio - delta)) * perQ * perQ);
    set(FS, t, -(N + delta * get(A, t)) * perQ);
    set(ofShape(FS, 1), t, delta * perQ);
  }
  set(SHAPE_CURVATURE, 0, -dot(A, A, n));
  set(SHAPE_CURVATURE, 1, sum(A, n));
  set(SHAPE_CURVATURE, 2, -(n as f64));
  return finish(order, n);
}

export function draw(out: usize): void {
  drawBatch(out, parameter(SHAPE, 1), 1);
  exponentials(out, 1 / parameter(SHAPE, 0), out, BLOCK);
  for (let at = out; at < out + bytes(BLOCK); at += PAIR)
    write(at, mul(both(0.5), sub(read(at), div(both(1), read(at)))));
}
