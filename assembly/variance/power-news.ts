// The news of the power family, P = |ε|^δ and N = P·1[ε < 0], with its derivatives for one block:
//
//   ∂P/∂ε = δ·P/ε      ∂²P/∂ε² = (δ − 1)·δ·P/ε²      ∂P/∂δ = P·log|ε|
//
// The slots before OMEGA (the mean parameters, then δ) are the ones that move the news.
import { column } from "../memory/arena";
import { addProduct, addScaled, affine, dot, fill, multiply, whereNegative } from "../math/column";
import { ALPHA, BLOCK, DELTA, GAMMA, OBSERVED_KINKS, OMEGA, POWER, SOFTENING } from "../layout";
import { l_ee, scratch } from "../memory/local";
import { addCrossTerms, addCurvature } from "../pass/matrices";
import { count, input, setting, slot } from "../memory/model";
import { addMul, both, div, firstOf, mul } from "../math/vector";
import { bytes, PAIR, read, write } from "../memory/access";
import { logSizes, powers, TINY, VectorMath } from "../math/vector-math";
import * as jet from "../math/jet";
import * as workspace from "../memory/workspace";
import { residualAdjoints, residuals, signTangents, sizeNews, sizeTangents } from "../memory/workspace";
import { signAt, sizeAt } from "../steps/rings";
import { carryNewsTangents, newsAdjoints } from "./level";

/** δ·P/ε², which gives both derivatives in ε. */
const ratio = memory.data(8 * (BLOCK + 8), 16);
const slope = memory.data(8 * (BLOCK + 8), 16);
const logSize = memory.data(8 * (BLOCK + 8), 16);
const adjoint = memory.data(8 * (BLOCK + 8), 16);

export function computeNews(start: i32, n: i32): void {
  const at = bytes(start);
  powers(sizeNews + at, residuals + at, input(POWER), n);
  if (count(GAMMA) > 0) whereNegative(workspace.signNews + at, residuals + at, sizeNews + at, n);
}

/** The same for one observation, on jets. */
export function stepNews(t: i32, e: usize, _: f64): void {
  const size = sizeAt(t);
  const delta = input(POWER);
  const x = jet.value(e);
  if (delta == 2 && count(DELTA) == 0) jet.setSquare(size, e);
  else {
    const log = delta == 1 && count(DELTA) == 0 ? 0 : firstOf(VectorMath.log(both(abs(x) + TINY)));
    const P = delta == 1 ? abs(x) : firstOf(VectorMath.exp(delta, both(log)));
    const ratio = (delta * P) / (x * x + input(SOFTENING));
    jet.apply(size, e, P, ratio * x, isCurved() ? (delta - 1) * ratio : 0);
    if (count(DELTA) > 0)
      jet.addDependence(size, slot(DELTA), P * log, P * log * log, ratio * x * (1 / delta + log), e);
  }
  if (count(GAMMA) > 0) jet.setScaled(signAt(t), x < 0 ? 1 : 0, size);
}

/** Below δ = 2 the residual nearest zero would swamp ∂²P/∂ε², whose part in the Hessian is zero on average. */
function isCurved(): bool {
  return input(POWER) >= 2 || setting(OBSERVED_KINKS) != 0;
}

function computeSlope(start: i32, n: i32): void {
  const delta = input(POWER);
  const e = residuals + bytes(start);
  const size = sizeNews + bytes(start);
  const softening = both(input(SOFTENING));
  if (delta == 2) fill(ratio, 2, n);
  else
    for (let t: usize = 0; t < bytes(n); t += PAIR)
      write(ratio + t, div(mul(both(delta), read(size + t)), addMul(softening, read(e + t), read(e + t))));
  multiply(slope, ratio, e, n);
}

export function computeNewsTangents(start: i32, n: i32): void {
  const at = bytes(start);
  if (start > 0) carryNewsTangents(slot(OMEGA));
  if (slot(DELTA) > 0) computeSlope(start, n);
  for (let k = 0; k < slot(DELTA); k++)
    multiply(column(sizeTangents, k), slope, column(workspace.residualTangents, k), n);
  if (count(DELTA) > 0) {
    logSizes(logSize, residuals + at, n);
    multiply(column(sizeTangents, slot(DELTA)), sizeNews + at, logSize, n);
  }
  if (count(GAMMA) > 0)
    for (let k = 0; k < slot(OMEGA); k++)
      whereNegative(column(signTangents, k), residuals + at, column(sizeTangents, k), n);
}

/** The adjoint of P, through P and N. The two constants come from the sample means of P and N. */
function computeAdjoint(ofMeanSize: f64, ofMeanSign: f64, start: i32, n: i32): void {
  newsAdjoints(adjoint, ofMeanSize, ALPHA, start, n);
  if (count(GAMMA) == 0) return;
  newsAdjoints(scratch, ofMeanSign, GAMMA, start, n);
  whereNegative(scratch, residuals + bytes(start), scratch, n);
  addScaled(adjoint, 1, scratch, n);
}

export function propagateNewsAdjoints(ofMeanSize: f64, ofMeanSign: f64, start: i32, n: i32): void {
  computeAdjoint(ofMeanSize, ofMeanSign, start, n);
  computeSlope(start, n);
  addProduct(residualAdjoints + bytes(start), 1, adjoint, slope, n);
}

/** Follows `computeNewsTangents` for the same block. */
export function addNewsCurvature(ofMeanSize: f64, ofMeanSign: f64, start: i32, n: i32): void {
  if (slot(OMEGA) == 0) return;
  const delta = input(POWER);
  computeAdjoint(ofMeanSize, ofMeanSign, start, n);
  if (slot(DELTA) > 0 && isCurved()) addProduct(l_ee, delta - 1, adjoint, ratio, n);
  if (count(DELTA) == 0) return;
  affine(scratch, 1 / delta, 1, logSize, n);
  multiply(scratch, scratch, adjoint, n);
  addCrossTerms(slot(DELTA), scratch, sizeTangents, slot(DELTA), n);
  multiply(scratch, adjoint, logSize, n);
  addCurvature(slot(DELTA), slot(DELTA), dot(scratch, column(sizeTangents, slot(DELTA)), n));
}
