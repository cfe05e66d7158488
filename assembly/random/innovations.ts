// Standardised errors z. They are always made in whole batches, so the draws of a seed do not depend on
// how many are asked for, or in what portions.
//
//   symmetric:  z = x/b                  skewed:  z = mode ± |x|/b, on the left with probability (1 − λ)/2
//   mixture:    z = mode + x/b, plus a gap with probability `weight`
import { affine, copy } from "../column";
import { sampleBase } from "../density/index";
import { BLOCK, LOG_SLOPE_LEFT, LOG_SLOPE_RIGHT, MIXTURE_GAP, MIXTURE_WEIGHT, MODE, SKEW } from "../layout";
import { count, input, parameter } from "../model";
import { addMul, both, bytes, get, ifNegative, increase, PAIR, read, set, sub, write, add } from "../vector";
import { drawUniforms, nextUniform, seedGenerator } from "./generator";

const batch = memory.data(8 * (BLOCK + 2), 16);
const uniforms = memory.data(8 * BLOCK, 16);
let used = BLOCK;
/** When there is a pool of past errors, z is drawn from it instead. */
let pool: usize = 0;
let poolSize = 0;

export function seedInnovations(seed: f64, stream: f64): void {
  seedGenerator(seed, stream);
  used = BLOCK;
}

export function usePool(address: usize, size: i32): void {
  pool = address;
  poolSize = size;
}

function chooseSides(right: f64, left: f64): void {
  const threshold = both(-parameter(SKEW));
  const mode = both(input(MODE));
  drawUniforms(uniforms, BLOCK);
  for (let t: usize = 0; t < bytes(BLOCK); t += PAIR) {
    const scale = add(both(right), ifNegative(sub(read(uniforms + t), threshold), both(-left - right)));
    write(batch + t, addMul(mode, scale, f64x2.abs(read(batch + t))));
  }
}

function refill(): void {
  used = 0;
  if (poolSize > 0) {
    for (let t = 0; t < BLOCK; t++) set(batch, t, get(pool, (nextUniform() * (poolSize as f64)) as i32));
    return;
  }
  const right = Math.exp(-input(LOG_SLOPE_RIGHT));
  sampleBase(batch, BLOCK);
  if (count(SKEW) > 0) chooseSides(right, Math.exp(-input(LOG_SLOPE_LEFT)));
  else affine(batch, input(MODE), right, batch, BLOCK);
  if (input(MIXTURE_WEIGHT) > 0)
    for (let t = 0; t < BLOCK; t++)
      if (nextUniform() < input(MIXTURE_WEIGHT)) increase(batch, t, input(MIXTURE_GAP));
}

export function drawInnovations(out: usize, n: i32): void {
  while (n > 0) {
    if (used == BLOCK) refill();
    const taken = min(n, BLOCK - used);
    copy(out, batch + bytes(used), taken);
    used += taken;
    out += bytes(taken);
    n -= taken;
  }
}
