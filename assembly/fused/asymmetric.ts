// Skewed errors in the fused pass. The density stage gives each block's derivatives in s = log h, and
//
//   l_h = l_s/h      l_hh = (l_ss − l_s)/h²      l_hε = l_sε/h      l_hi = l_si/h  for a shape i.
//
// The expected l_hh has no term in l_s, which averages 0.
import { evaluateDensity } from "../density/two-piece";
import { BLOCK, MU, SHAPE } from "../layout";
import { addScaled, affine, multiply, sum } from "../math/column";
import { bytes, increase, PAIR, read, write } from "../memory/access";
import * as local from "../memory/local";
import { l_e, l_s, l_ss, ofShape, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { count, parameter, shapeCount, slot } from "../memory/model";
import { gradient, length, precisions, returns } from "../memory/workspace";
import { useExpectedCurvature } from "../pass/criterion";
import { addCurvature } from "../pass/matrices";
import { l_h, l_he, l_hh, l_hShape, Sums } from "./local";

const residuals = memory.data(8 * (BLOCK + 8), 16);
const inverses = memory.data(8 * (BLOCK + 8), 16);

function secondDerivatives(at: usize, n: i32): void {
  multiply(l_hh() + at, l_ss, inverses, n);
  multiply(l_hh() + at, l_hh() + at, inverses, n);
  multiply(l_he() + at, local.l_se, inverses, n);
  Sums.l_ee += sum(local.l_ee, n);
  for (let i = 0; i < shapeCount(); i++) {
    multiply(l_hShape(i) + at, ofShape(local.l_sShape, i), inverses, n);
    if (count(MU) > 0) addCurvature(slot(SHAPE) + i, slot(MU), -sum(ofShape(local.l_eShape, i), n));
  }
}

/** Follows a forward sweep that stopped at 1/h. Returns Σ log f(z), and adds every term in the shapes alone. */
export function evaluateAsymmetric(order: i32, expectation: bool): f64 {
  let value: f64 = 0;
  Sums.l_e = Sums.l_ee = 0;
  for (let start = 0; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    const at = bytes(start);
    // The sweep left 1/h where the density stage wants 1/σ.
    for (let t: usize = 0; t < bytes(n); t += PAIR) {
      write(inverses + t, read(precisions + at + t));
      write(precisions + at + t, f64x2.sqrt(read(inverses + t)));
    }
    affine(residuals, -parameter(MU), 1, returns + at, n);
    value += evaluateDensity(residuals, precisions + at, order, true, false, n);
    if (order == VALUE_ONLY) continue;
    multiply(l_h() + at, l_s, inverses, n);
    Sums.l_e += sum(l_e, n);
    for (let i = 0; i < shapeCount(); i++)
      increase(gradient, slot(SHAPE) + i, sum(ofShape(local.l_shape, i), n));
    if (expectation) useExpectedCurvature(start, n);
    else if (order == SECOND_ORDER) addScaled(l_ss, -1, l_s, n);
    else continue;
    secondDerivatives(at, n);
  }
  return value;
}
