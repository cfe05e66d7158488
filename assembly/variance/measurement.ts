// The likelihood of a realized measure, for the stages. With s = log h and z = ε·exp(−s/2), each observation adds
//
//   m = −log(2π·sigmaU²)/2 − u²/(2·sigmaU²),   u = log x − xi − phi·s − tau1·z − tau2·(z² − 1)
//
// Like the density, that is a function of s and ε, so it joins the local derivatives, and of its own terms.
import * as layout from "../layout";
import { BLOCK, OWN, SHAPE } from "../layout";
import * as workspace from "../memory/workspace";
import { addProduct, addScaled, affine, clear, dot, fill, multiply, sum } from "../math/column";
import { bytes, get, increase } from "../memory/access";
import { column } from "../memory/arena";
import { l_e, l_ee, l_s, l_se, l_ss, ofShape, scratch } from "../memory/local";
import { parameter, slot } from "../memory/model";
import { addCrossTerms, addCurvature } from "../pass/matrices";

// The own terms.
export const XI = 0;
export const PHI = 1;
export const TAU1 = 2;
export const TAU2 = 3;
export const SIGMA = 4;

const COLUMN = 8 * (BLOCK + 8);
const z = memory.data(COLUMN, 16);
/** ∂m/∂u, and u's slopes in s and in ε. */
const m_u = memory.data(COLUMN, 16);
const u_s = memory.data(COLUMN, 16);
const u_e = memory.data(COLUMN, 16);
/** u's slopes in the first four own terms. */
const u_own = memory.data(SIGMA * COLUMN, 16);

export function logHeight(): f64 {
  return -Math.log(2 * Math.PI) / 2 - Math.log(parameter(OWN, SIGMA));
}

/** 1/sigmaU² */
export function precisionOfMeasure(): f64 {
  return 1 / (parameter(OWN, SIGMA) * parameter(OWN, SIGMA));
}

/** Follows the filter, which has left log x − xi − phi·s in `sizeNews`. Returns Σ m. */
export function evaluateMeasure(start: i32, n: i32): f64 {
  const at = bytes(start);
  multiply(z, workspace.residuals + at, workspace.precisions + at, n);
  affine(m_u, parameter(OWN, TAU2), 1, workspace.sizeNews + at, n);
  addScaled(m_u, -parameter(OWN, TAU1), z, n);
  addProduct(m_u, -parameter(OWN, TAU2), z, z, n);
  affine(m_u, 0, -precisionOfMeasure(), m_u, n);
  return (n as f64) * logHeight() - dot(m_u, m_u, n) / (2 * precisionOfMeasure());
}

export function addMeasureSlopes(start: i32, n: i32): void {
  evaluateMeasure(start, n);
  affine(u_e, -parameter(OWN, TAU1), -2 * parameter(OWN, TAU2), z, n);
  fill(u_s, -parameter(OWN, PHI), n);
  addProduct(u_s, -0.5, u_e, z, n);
  multiply(u_e, u_e, workspace.precisions + bytes(start), n);
  addProduct(l_s, 1, m_u, u_s, n);
  addProduct(l_e, 1, m_u, u_e, n);
}

function ofOwn(j: i32): usize {
  return ofShape(u_own, j);
}

/** Adds the own terms' gradient and scores. */
function addOwnSlopes(eachScore: bool, start: i32, n: i32): void {
  const sigma = parameter(OWN, SIGMA);
  fill(ofOwn(XI), -1, n);
  affine(ofOwn(PHI), 0, -1, workspace.levels + bytes(start), n);
  affine(ofOwn(TAU1), 0, -1, z, n);
  fill(ofOwn(TAU2), 1, n);
  addProduct(ofOwn(TAU2), -1, z, z, n);
  for (let j = 0; j <= SIGMA; j++) {
    multiply(scratch, m_u, j < SIGMA ? ofOwn(j) : m_u, n);
    if (j == SIGMA) affine(scratch, -1 / sigma, sigma, scratch, n);
    increase(workspace.gradient, slot(OWN) + j, sum(scratch, n));
    if (eachScore) addScaled(column(workspace.scoreColumns, slot(OWN) + j), 1, scratch, n);
  }
}

/** Adds ∂²m/∂θ_j∂s or ∂²m/∂θ_j∂ε, which is weight·u_x with what `scratch` holds, against that table of tangents. */
function addAcross(j: i32, u_x: usize, table: usize, slots: i32, n: i32): void {
  if (j < SIGMA) addProduct(scratch, -precisionOfMeasure(), ofOwn(j), u_x, n);
  else addProduct(scratch, -2 / parameter(OWN, SIGMA), m_u, u_x, n);
  addCrossTerms(slot(OWN) + j, scratch, table, slots, n);
}

/** Follows `addMeasureSlopes` and the local second derivatives. In expectation, the terms in ∂m/∂u drop out. */
export function addMeasureTerms(wanted: i32, start: i32, n: i32): void {
  addOwnSlopes((wanted & (layout.WITH_OUTER_PRODUCT | layout.WITH_SCORES)) != 0, start, n);
  if (!(wanted & layout.WITH_HESSIAN)) return;
  const k = precisionOfMeasure();
  const tau1 = parameter(OWN, TAU1);
  const tau2 = parameter(OWN, TAU2);
  const p = workspace.precisions + bytes(start);
  const expected = (wanted & layout.WITH_EXPECTATION) != 0;
  if (expected) clear(m_u, n + 1);
  for (let t = 0; t < n; t++) {
    const error = get(z, t);
    const m = get(m_u, t);
    increase(l_ss, t, -k * get(u_s, t) * get(u_s, t) - m * error * (tau1 / 4 + tau2 * error));
    increase(l_se, t, -k * get(u_s, t) * get(u_e, t) + m * get(p, t) * (tau1 / 2 + 2 * tau2 * error));
    increase(l_ee, t, -k * get(u_e, t) * get(u_e, t) - 2 * m * tau2 * get(p, t) * get(p, t));
  }
  for (let j = 0; j <= SIGMA; j++) {
    // ∂²u/∂θ_j∂s is −1, z/2 and z² for phi, tau1 and tau2, and ∂²u/∂θ_j∂ε is −1/σ and −2z/σ for the last two.
    affine(scratch, j == TAU1 ? 0.5 : 0, j == TAU2 ? 1 : 0, z, n);
    multiply(scratch, scratch, z, n);
    if (j == PHI) fill(scratch, -1, n);
    multiply(scratch, scratch, m_u, n);
    addAcross(j, u_s, workspace.levelTangents, slot(SHAPE), n);
    affine(scratch, j == TAU1 ? -1 : 0, j == TAU2 ? -2 : 0, z, n);
    multiply(scratch, scratch, p, n);
    multiply(scratch, scratch, m_u, n);
    addAcross(j, u_e, workspace.residualTangents, slot(layout.DELTA), n);
    for (let i = 0; i <= min(j, SIGMA - 1); i++) {
      const product = j < SIGMA ? -k * dot(ofOwn(i), ofOwn(j), n) : -2 * Math.sqrt(k) * dot(ofOwn(i), m_u, n);
      addCurvature(slot(OWN) + j, slot(OWN) + i, product);
    }
  }
  addCurvature(
    slot(OWN) + SIGMA,
    slot(OWN) + SIGMA,
    (expected ? -2 : 1) * k * (n as f64) - 3 * dot(m_u, m_u, n),
  );
}
