// What the kernel for several series exports. src/kernel/multivariate is its only caller, and owns its memory.
export { addProduct, addScaled, cholesky, crossProducts, dot, solveLower } from "./algebra";
export { correctNews, uncorrectSlopes } from "./corrected";
export { eigen } from "./eigen";
export { setModel } from "./model";
export { placePass, runSlopes, runValues, startPass } from "./pass";
export { drawPath, placePaths } from "./path";

export function firstFree(): usize {
  return __heap_base;
}
