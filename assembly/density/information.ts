// The expected second derivatives of one observation's log-likelihood, in the local coordinates z, s = log h
// and the shapes. They are −E[score·score′], by double-exponential quadrature on each side of the mode, and
// the nodes go through the density stage as one block of observations.
import { affine, dot, fill, multiply } from "../math/column";
import { BASE, MAX_SHAPES, MODE, NORMAL } from "../layout";
import { FIRST_ORDER, l_e, l_s, l_shape, ofShape } from "../memory/local";
import { input, setting, shapeCount } from "../memory/model";
import { both, mul } from "../math/vector";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import { exponentials } from "../math/vector-math";
import { LOG_KERNEL } from "./base";
import { isSymmetricBase } from "./index";
import { evaluateDensity } from "./two-piece";

const LOCALS = 2 + MAX_SHAPES;
const EXPECTED = memory.data(8 * LOCALS * LOCALS, 16);
const NODES = 160;
const DISTANCES = memory.data(8 * NODES, 16);
const ROOT_WEIGHTS = memory.data(8 * NODES, 16);
const ONES = memory.data(8 * NODES, 16);
const z = memory.data(8 * NODES, 16);
const roots = memory.data(8 * NODES, 16);
/** Where g is below this a node has no weight, and its score may have overflowed. */
const NEGLIGIBLE: f64 = -200;

// Distances exp((π/2)·sinh u) for u from −3.3 in steps of 1/13, as pairs of left and right.
fill(ONES, 1, NODES);
for (let i = 0; i < NODES; i++) {
  const growth = Math.exp(((i >> 1) as f64) / 13 - 3.3);
  const distance = Math.exp((Math.PI / 4) * (growth - 1 / growth));
  set(DISTANCES, i, i & 1 ? distance : -distance);
  set(ROOT_WEIGHTS, i, Math.sqrt(distance * (growth + 1 / growth)));
}

/** For j ≤ i. */
export function expected(i: i32, j: i32): f64 {
  return get(EXPECTED, i * LOCALS + j);
}

function scoreOf(local: i32): usize {
  return local == 0 ? l_e : local == 1 ? l_s : ofShape(l_shape, local - 2);
}

export function computeInformation(): void {
  const locals = 2 + shapeCount();
  if (setting(BASE) == NORMAL && locals == 2) {
    set(EXPECTED, 0, -1);
    set(EXPECTED, LOCALS, 0);
    set(EXPECTED, LOCALS + 1, -0.5);
    return;
  }
  // An asymmetric base is smooth, and its origin may lie far from its mass.
  affine(z, isSymmetricBase() ? input(MODE) : 0, 1, DISTANCES, NODES);
  evaluateDensity(z, ONES, FIRST_ORDER, true, true, NODES);
  exponentials(roots, 0.5, LOG_KERNEL, NODES);
  multiply(roots, roots, ROOT_WEIGHTS, NODES);
  const mass = dot(roots, roots, NODES);
  for (let i = 0; i < locals; i++) {
    const score = scoreOf(i);
    for (let t: usize = 0; t < bytes(NODES); t += PAIR)
      write(
        score + t,
        v128.and(f64x2.gt(read(LOG_KERNEL + t), both(NEGLIGIBLE)), mul(read(score + t), read(roots + t))),
      );
    for (let j = 0; j <= i; j++) set(EXPECTED, i * LOCALS + j, -dot(score, scoreOf(j), NODES) / mass);
  }
}
