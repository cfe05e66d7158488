// Any symmetric base in the fused pass, block by block. With q = x² = b²·ε²/h, ℓ = log b and the base's
// columns F, G, S and FS (see density/base), and with C_i = FS_i + ℓ_i·G for each shape parameter:
//
//   l_h = −(1 + F·q)/(2h)      l_hh = (2 + 2F·q + G·q)/(4h²)      l_hi = −C_i·q/(2h)
//   l_ε = F·b²·ε/h             l_hε = −G·b²·ε/(2h²)               l_εi = C_i·b²·ε/h
//   l_i = S_i + ℓ_i·F·q        l_εε = (G − F)·b²/h                l_ij = S_ij + (ℓ_i·C_j + ℓ_j·FS_i)·q + ℓ_ij·F·q
import { sum } from "../math/column";
import { F, FS, G, S, SHAPE_CURVATURE } from "../density/base";
import { evaluateBase } from "../density/index";
import * as layout from "../layout";
import { BLOCK, LOG_SLOPE_RIGHT, MU, SHAPE } from "../layout";
import { ofShape, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { addCurvature } from "../pass/matrices";
import { count, input, parameter, setting, slopeIn, slot } from "../memory/model";
import { add, addMul, both, mul, sub, total } from "../math/vector";
import { bytes, get, increase, PAIR, read, set, write } from "../memory/access";
import { gradient, length, returns } from "../memory/workspace";
import { l_h, l_he, l_hh, l_hShape, Sums } from "./local";

function firstDerivatives(b2: f64, at: usize, n: i32): void {
  const y = returns + at;
  const squares = l_hh() + at;
  const inverses = l_he() + at;
  const out = l_h() + at;
  const mu = both(parameter(MU));
  let stretches = both(0);
  let shifts = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const stretch = mul(read(F + t), read(squares + t));
    stretches = add(stretches, stretch);
    shifts = addMul(shifts, mul(read(F + t), read(inverses + t)), sub(read(y + t), mu));
    write(out + t, mul(mul(both(-0.5), read(inverses + t)), add(both(1), stretch)));
  }
  Sums.stretch += total(stretches);
  Sums.l_e += b2 * total(shifts);
  for (let i = 0; i < count(SHAPE); i++) increase(gradient, slot(SHAPE) + i, sum(ofShape(S, i), n));
}

function shapeDerivatives(i: i32, b2: f64, at: usize, n: i32): void {
  const y = returns + at;
  const squares = l_hh() + at;
  const inverses = l_he() + at;
  const out = l_hShape(i) + at;
  const direct = ofShape(FS, i);
  const mu = both(parameter(MU));
  const ell = input(LOG_SLOPE_RIGHT + slopeIn(i));
  let ofDirect = both(0);
  let ofWhole = both(0);
  let shifts = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const C = addMul(read(direct + t), both(ell), read(G + t));
    const stretch = mul(C, read(squares + t));
    ofDirect = addMul(ofDirect, read(direct + t), read(squares + t));
    ofWhole = add(ofWhole, stretch);
    shifts = addMul(shifts, mul(C, read(inverses + t)), sub(read(y + t), mu));
    write(out + t, mul(mul(both(-0.5), read(inverses + t)), stretch));
  }
  const k = slot(SHAPE) + i;
  if (count(MU) > 0) addCurvature(k, slot(MU), -b2 * total(shifts));
  for (let j = 0; j < count(SHAPE); j++) {
    const other = input(LOG_SLOPE_RIGHT + slopeIn(j));
    if (j <= i) addCurvature(k, slot(SHAPE) + j, get(SHAPE_CURVATURE, i + j) + other * total(ofWhole));
    if (j >= i) addCurvature(slot(SHAPE) + j, k, other * total(ofDirect));
  }
}

function secondDerivatives(b2: f64, at: usize, n: i32): void {
  const y = returns + at;
  const curvatures = l_hh() + at;
  const crosses = l_he() + at;
  const mu = both(parameter(MU));
  const expected = both(input(layout.KINK_CURVATURE));
  const kinked = input(layout.KINK_CURVATURE) != 0 && !setting(layout.OBSERVED_KINKS);
  let bends = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const f = read(F + t);
    const g = read(G + t);
    const inverse = read(crosses + t);
    const inverseSquare = mul(inverse, inverse);
    bends = addMul(bends, kinked ? expected : sub(g, f), inverse);
    const bend = addMul(both(0.5), addMul(mul(both(0.5), f), both(0.25), g), read(curvatures + t));
    write(curvatures + t, mul(bend, inverseSquare));
    write(crosses + t, mul(mul(both(-0.5 * b2), g), mul(sub(read(y + t), mu), inverseSquare)));
  }
  Sums.l_ee += b2 * total(bends);
}

/** Follows a forward sweep that stopped at q and 1/h. Leaves out the shapes' terms in Σ F·q and in the constant. */
export function evaluateSymmetric(order: i32): void {
  const b2 = Math.exp(2 * input(LOG_SLOPE_RIGHT));
  Sums.kernel = Sums.stretch = Sums.l_e = Sums.l_ee = 0;
  set(l_he(), length(), 0);
  for (let start = 0; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    const at = bytes(start);
    Sums.kernel += evaluateBase(l_hh() + at, order, false, n);
    if (order != VALUE_ONLY) firstDerivatives(b2, at, n);
    if (order != SECOND_ORDER) continue;
    for (let i = 0; i < count(SHAPE); i++) shapeDerivatives(i, b2, at, n);
    secondDerivatives(b2, at, n);
  }
}
