// The kernel without its handles, for timing a pass alone and for standing in for it. It runs on what was loaded last.
import * as layout from "../../assembly/layout.js";
import { locate } from "../../src/kernel/structure.js";
import { heap, kernel } from "../../src/kernel/wasm.js";

export { layout };
export const CURVATURE = layout.WITH_GRADIENT | layout.WITH_HESSIAN;

export function pass(wanted: number): number {
  return kernel().pass(wanted);
}

export function view(array: number, length: number): Float64Array {
  return heap().subarray(locate(array), locate(array) + length);
}
