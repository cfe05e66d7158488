import type { Density } from "./structure.js";
import { heap, indexOf, kernel } from "./wasm.js";

/** E|z|^δ and E[|z|^δ·1[z < 0]] of a two-piece Student density, for δ below ν. It disturbs no series or path. */
export function studentMoments(
  density: Density,
  nu: number,
  delta: number,
): [whole: number, negative: number] {
  const { exp } = kernel();
  const { mode, logSlopeLeft, logSlopeRight, logConstant } = density;
  const at = indexOf(
    kernel().studentMoments(nu, mode.value, exp(logSlopeLeft.value), exp(logSlopeRight.value), delta),
  );
  const factor = exp(logConstant.value);
  return [factor * (heap()[at] + heap()[at + 1]), factor * heap()[at]];
}
