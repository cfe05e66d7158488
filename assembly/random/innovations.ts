// Standardised errors z = mode + x/b; a mixture adds its gap with probability `weight`. They are always made
// in whole batches, so the draws of a seed do not depend on how many are asked for, or in what portions.
import { drawAsymmetric, isSymmetricBase } from "../density/index";
import { affine, copy } from "../math/column";
import { BLOCK, LOG_SLOPE_RIGHT, MIXTURE_GAP, MIXTURE_WEIGHT, MODE, SKEW } from "../layout";
import { input, parameter } from "../memory/model";
import { bytes, get, increase, set } from "../memory/access";
import { nextUniform, seedGenerator } from "./generator";
import { drawBatch } from "./ziggurat";

const batch = memory.data(8 * BLOCK, 16);
let used = BLOCK;
/** When there is a pool of past errors, z is drawn from it instead. */
let pool: usize = 0;
let poolSize = 0;
/** Where the next errors lie, once they are to be taken in order. */
let next: usize = 0;

export function seedInnovations(seed: f64, stream: f64): void {
  seedGenerator(seed, stream);
  used = BLOCK;
}

export function usePool(address: usize, size: i32): void {
  pool = address;
  poolSize = size;
  next = 0;
}

/** The next errors are the pool's own, from its start. */
export function replayPool(): void {
  next = pool;
}

function fillBatch(out: usize): void {
  if (poolSize > 0) {
    for (let t = 0; t < BLOCK; t++) set(out, t, get(pool, (nextUniform() * (poolSize as f64)) as i32));
    return;
  }
  if (!isSymmetricBase()) {
    drawAsymmetric(out);
    affine(out, input(MODE), Math.exp(-input(LOG_SLOPE_RIGHT)), out, BLOCK);
    return;
  }
  // The ziggurat has stretched the right side by 1 + λ already.
  drawBatch(out, input(MODE), Math.exp(-input(LOG_SLOPE_RIGHT)) / (1 + parameter(SKEW)));
  if (input(MIXTURE_WEIGHT) > 0)
    for (let t = 0; t < BLOCK; t++)
      if (nextUniform() < input(MIXTURE_WEIGHT)) increase(out, t, input(MIXTURE_GAP));
}

export function drawInnovations(out: usize, n: i32): void {
  if (next) {
    memory.copy(out, next, bytes(n));
    next += bytes(n);
    return;
  }
  while (n > 0) {
    const taken = min(n, used == BLOCK ? BLOCK : BLOCK - used);
    if (taken == BLOCK) fillBatch(out);
    else {
      if (used == BLOCK) fillBatch(batch);
      used %= BLOCK;
      copy(out, batch + bytes(used), taken);
      used += taken;
    }
    out += bytes(taken);
    n -= taken;
  }
}
