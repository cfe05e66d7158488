// Typed calls for simulation. All of them follow `setStructure` and then `openPaths`.
import { layout, setHistory, type History } from "./model.js";
import { heap, indexOf, kernel, requireMemory } from "./wasm.js";

/** Longer paths are made in portions of this many steps, so the kernel's memory stays small. */
export const PORTION = 16_384;

/** A live view, to be used before the next call into the kernel. */
export function pathView(array: number, length: number): Float64Array {
  const start = indexOf(kernel().pathAddress(array));
  return heap().subarray(start, start + length);
}

/**
 * Makes room for `length` steps a call, for the totals of a portion of paths, and for the variances of `kept`
 * paths. With a pool, errors are drawn from it.
 */
export function openPaths(length: number, kept = 0, pool: ArrayLike<number> = []): void {
  requireMemory(kernel().openPaths(length, pool.length, PORTION, kept));
  if (pool.length > 0) pathView(layout.PATH_POOL, pool.length).set(pool);
}

export function setOrigin(history: History): void {
  setHistory(history);
  kernel().setOrigin();
}

export function setRestingOrigin(level: number, size: number, sign: number): void {
  kernel().setRestingOrigin(level, size, sign);
}

export function startPath(seed: number, stream: number): void {
  kernel().seedInnovations(seed, stream);
  kernel().returnToOrigin();
}

export function advancePath(length: number, withEffects: boolean): void {
  kernel().advancePath(length, withEffects);
}

/** Fills `totals` with the summed returns of as many new paths, and keeps the variances of the first `kept`. */
export function summarisePaths(totals: Float64Array, length: number, kept = 0): void {
  for (let start = 0; start < totals.length; start += PORTION) {
    const paths = Math.min(PORTION, totals.length - start);
    kernel().summarisePaths(paths, length, start === 0 ? kept : 0);
    totals.set(pathView(layout.PATH_TOTALS, paths), start);
  }
}

/** Fills `out` with standardised errors. */
export function drawErrors(out: Float64Array): void {
  for (let start = 0; start < out.length; start += PORTION) {
    const length = Math.min(PORTION, out.length - start);
    kernel().drawErrors(length);
    out.set(pathView(layout.PATH_RETURNS, length), start);
  }
}
