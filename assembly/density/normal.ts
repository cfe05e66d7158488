// The normal base: g = −x²/2.
import { affine, fill, sum } from "../math/column";
import { VALUE_ONLY } from "../memory/local";
import { F, G, LOG_KERNEL } from "./base";

export function evaluate(x2: usize, order: i32, eachScore: bool, n: i32): f64 {
  if (order != VALUE_ONLY) {
    fill(F, -1, n + 1);
    fill(G, -2, n + 1);
  }
  if (eachScore) affine(LOG_KERNEL, 0, -0.5, x2, n);
  return -0.5 * sum(x2, n);
}

export function depthAt(x: f64): f64 {
  return 0.5 * x * x;
}

export function reachAt(depth: f64): f64 {
  return Math.sqrt(2 * depth);
}
