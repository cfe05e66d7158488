// E|z|^δ on each side of zero for a two-piece Student density, by the quadrature of src/numeric/quadrature.ts:
//
//   f(z) ∝ (1 + x²)^(−(ν + 1)/2),   x = b·(z − mode),   with one b on each side of the mode.
//
// A search needs these at every step, to keep APARCH's persistence below 1.
import { add, addMul, both, mul, total } from "../math/vector";
import { TINY, VectorMath } from "../math/vector-math";
import { bytes, PAIR, read, set } from "../memory/access";

// Each rule has its nodes and then its weights, with a spare node of no weight.
const TAIL_NODES = 114;
const INNER_NODES = 44;
const TAIL = memory.data(16 * TAIL_NODES, 16);
const INNER = memory.data(16 * INNER_NODES, 16);
/** The integrals below and above zero. */
const MOMENTS = memory.data(16, 8);
let isTabulated = false;

/** The nodes y = exp((π/2)·sinh u) of the half line, or y/(1 + y) of the unit interval, from u = −3.5. */
function tabulate(rule: usize, count: i32, step: f64, isInner: bool): void {
  for (let k = 0; k < count - 1; k++) {
    const up = Math.exp((k as f64) * step - 3.5);
    const y = Math.exp((Math.PI / 4) * (up - 1 / up));
    const shrink = isInner ? 1 / (1 + y) : 1;
    set(rule, k, y * shrink);
    set(rule, count + k, step * y * shrink * shrink * (Math.PI / 4) * (up + 1 / up));
  }
}

/** Over z = origin + scale·node, which lies on one side of both zero and the mode. */
function integrate(
  rule: usize,
  count: i32,
  origin: f64,
  scale: f64,
  mode: f64,
  b: f64,
  nu: f64,
  delta: f64,
): f64 {
  let sum = both(0);
  for (let at = rule; at < rule + bytes(count); at += PAIR) {
    const size = f64x2.abs(addMul(both(origin), both(scale), read(at)));
    const x = addMul(both(b * (origin - mode)), both(b * scale), read(at));
    const ofDensity = mul(both(-(nu + 1) / 2), VectorMath.log(addMul(both(1), x, x)));
    const exponent = addMul(ofDensity, both(delta), VectorMath.log(add(size, both(TINY))));
    sum = addMul(sum, read(at + bytes(count)), VectorMath.exp(1, exponent));
  }
  return abs(scale) * total(sum);
}

/** Returns the address of the two moments, which lack the density's constant. */
export function studentMoments(nu: f64, mode: f64, left: f64, right: f64, delta: f64): usize {
  if (!isTabulated) {
    tabulate(TAIL, TAIL_NODES, 1.0 / 14, false);
    tabulate(INNER, INNER_NODES, 1.0 / 6, true);
    isTabulated = true;
  }
  const between = integrate(INNER, INNER_NODES, 0, mode, mode, mode < 0 ? right : left, nu, delta);
  const below = integrate(TAIL, TAIL_NODES, min(mode, 0), -1, mode, left, nu, delta);
  const above = integrate(TAIL, TAIL_NODES, max(mode, 0), 1, mode, right, nu, delta);
  set(MOMENTS, 0, below + (mode < 0 ? between : 0));
  set(MOMENTS, 1, above + (mode < 0 ? 0 : between));
  return MOMENTS;
}
