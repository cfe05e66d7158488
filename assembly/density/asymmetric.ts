// A smooth base g with two shapes that is not even, and so reads x itself. It writes g, its slopes S, and plain
// derivatives in x: g′ into F, g″ into G, and each shape's ∂g′ into FS. These functions do what ./base asks beyond that.
import { addScaled, divide, sum } from "../math/column";
import { addMul, both } from "../math/vector";
import { logs } from "../math/vector-math";
import { bytes, PAIR, read, set, write } from "../memory/access";
import { ofShape, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { F, FS, G, LOG_KERNEL, LOG_X, POWER_X, X } from "./base";

/** So that it can divide, an x this close to 0 is moved out to it. */
const NEAR_ZERO: f64 = 1e-9;

/** Leaves √(1 + x²) in POWER_X and its log in LOG_X. */
export function prepare(n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const x = v128.bitselect(both(NEAR_ZERO), read(X + t), f64x2.lt(f64x2.abs(read(X + t)), both(NEAR_ZERO)));
    write(X + t, x);
    write(POWER_X + t, f64x2.sqrt(addMul(both(1), x, x)));
  }
  logs(LOG_X, POWER_X, n);
}

/** Returns Σ g. */
export function finish(order: i32, n: i32): f64 {
  if (order != VALUE_ONLY) divide(F, F, X, n);
  if (order == SECOND_ORDER) addScaled(G, 1, F, n);
  for (let i = 0; i < 2 && order == SECOND_ORDER; i++) {
    divide(ofShape(FS, i), ofShape(FS, i), X, n);
    set(ofShape(FS, i), n, 0);
  }
  set(X, n, 0);
  set(F, n, 0);
  set(G, n, 0);
  return sum(LOG_KERNEL, n);
}
