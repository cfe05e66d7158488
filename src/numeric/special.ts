// Special functions. Unlike Math.exp, Math.log and Math.pow, these give the same bits in every engine,
// so whatever feeds a seeded simulation is computed with them.
import { kernel } from "../kernel/wasm.js";

export { default as betainc } from "@stdlib/math-base-special-betainc";
export { default as digamma } from "@stdlib/math-base-special-digamma";
export { default as erfc } from "@stdlib/math-base-special-erfc";
export { default as gammainc } from "@stdlib/math-base-special-gammainc";
export { default as gammaln } from "@stdlib/math-base-special-gammaln";
export { default as trigamma } from "@stdlib/math-base-special-trigamma";

export function exp(x: number): number {
  return kernel().exp(x);
}

export function ln(x: number): number {
  return kernel().log(x);
}

export function pow(x: number, y: number): number {
  return kernel().pow(x, y);
}
