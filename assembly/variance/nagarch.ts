// NAGARCH, multiplied out, with v = h and the news P = ε² and N = ε·σ:
//
//   v[t] = omega + c′x[t] + Σ alpha_i·P[t−i] + Σ gamma_i·N[t−i] + Σ beta_j·v[t−j]
//
// N depends on v: ∂N = σ·∂ε + z·∂v/2, so tangents and adjoints feed back through beta_i + gamma_i·z[t−i]/2.
// Before the sample, P and v are s² and N is 0. There are at least as many betas as alphas.
import { ALPHA, BETA, BLOCK, DELTA, GAMMA, SHAPE } from "../layout";
import * as layout from "../layout";
import * as jet from "../math/jet";
import { addProduct, addScaled, copy, fill, multiply, sumLogs } from "../math/column";
import { bytes, get, increase, set } from "../memory/access";
import { hasCurvedResiduals } from "../mean/arma";
import { column } from "../memory/arena";
import { l_ee, l_s, l_se, l_ss, scratch } from "../memory/local";
import { count, input, parameter, setting, slot } from "../memory/model";
import * as workspace from "../memory/workspace";
import { length, levelAdjoints, levels, precisions } from "../memory/workspace";
import { residuals, signNews, sizeNews } from "../memory/workspace";
import { levelAt, signAt, single, sizeAt, SPARE_JET } from "../steps/rings";
import { bound } from "./bounds";
import * as level from "./level";
import { recursion } from "./recursion";
import * as squares from "./squares";

/** For the block. */
const z = memory.data(8 * (BLOCK + 8), 16);
const sigma = memory.data(8 * (BLOCK + 8), 16);

function setStep(t: i32, v: f64): void {
  const e = get(residuals, t);
  set(levels, t, v);
  set(sizeNews, t, e * e);
  set(signNews, t, e * Math.sqrt(v));
}

function filter(): f64 {
  const bounded = setting(layout.BOUNDED) != 0;
  squares.startFilter();
  if (setting(layout.PRESAMPLE) == layout.FROM_HISTORY)
    for (let t = -count(BETA); t < 0; t++) setStep(t, input(layout.PAST_VARIANCES + layout.MAX_LAG + t));
  for (let t = 0, first = level.firstRecursive(), n = length(); t < n; t++) {
    let v = get(levels, t);
    for (let i = 0; i < count(BETA) && t >= first; i++) {
      v += parameter(BETA, i) * get(levels, t - 1 - i);
      if (i < count(ALPHA))
        v += parameter(ALPHA, i) * get(sizeNews, t - 1 - i) + parameter(GAMMA, i) * get(signNews, t - 1 - i);
    }
    setStep(t, bounded ? bound(v) : v);
    set(precisions, t, 1 / Math.sqrt(get(levels, t)));
  }
  return sumLogs(levels, length());
}

function computeTangents(start: i32, n: i32): usize {
  const at = bytes(start);
  if (start > 0) level.carryNewsTangents(slot(SHAPE));
  multiply(z, residuals + at, precisions + at, n);
  multiply(sigma, levels + at, precisions + at, n);
  multiply(scratch, precisions + at, precisions + at, n);
  // Feedback through the news of earlier blocks is in the history of its tangents.
  for (let i = 1; i <= count(BETA); i++) {
    const feedback = column(workspace.lagColumns, i - 1);
    fill(feedback, parameter(BETA, i - 1), n);
    if (i < n) addScaled(feedback + bytes(i), parameter(GAMMA, i - 1) / 2, z, n - i);
  }
  for (let k = 0; k < slot(SHAPE); k++) {
    const tangent = column(workspace.levelTangents, k);
    const size = column(workspace.sizeTangents, k);
    const sign = column(workspace.signTangents, k);
    squares.startNewsTangents(k, start, n);
    if (k < slot(DELTA)) multiply(sign, sigma, column(workspace.residualTangents, k), n);
    level.startLevelTangent(k, level.interceptSlope(k), start, n);
    level.addNews(tangent, size, sign, n);
    if (start == 0) level.presampleLevelTangent(k);
    level.recurseWithFeedback(tangent, start, n);
    addProduct(sign, 0.5, z, tangent, n);
    multiply(column(workspace.logVarianceTangents, k), tangent, scratch, n);
  }
  return workspace.logVarianceTangents;
}

function propagateAdjoints(): void {
  const first = level.firstRecursive();
  workspace.clearFuture(levelAdjoints);
  let ofSquare: f64 = 0;
  for (let t = length() - 1; t >= 0; t--) {
    const e = get(residuals, t);
    const precision = get(precisions, t);
    let ofLevel = get(levelAdjoints, t) * precision * precision;
    let ofResidual: f64 = 0;
    for (let i = 0; i < count(BETA); i++) {
      const later = get(levelAdjoints, t + 1 + i);
      ofLevel += (parameter(BETA, i) + (parameter(GAMMA, i) * e * precision) / 2) * later;
      ofResidual += (2 * parameter(ALPHA, i) * e + parameter(GAMMA, i) / precision) * later;
    }
    // The first few levels are s² itself.
    if (t < first) ofSquare += ofLevel;
    set(levelAdjoints, t, t < first ? 0 : ofLevel);
    if (hasCurvedResiduals()) increase(workspace.residualAdjoints, t, ofResidual);
  }
  squares.propagatePresampleAdjoint(ofSquare);
}

/** With D = ∂v/v and E = ∂ε: log v adds −D·D′, P adds 2·E·E′, and N adds σ·(D·E′ + E·D′)/2 − N·D·D′/4. */
function addCurvatures(start: i32, n: i32): void {
  level.addLevelCurvature(slot(SHAPE), start, n);
  addScaled(l_ss, -1, l_s, n);
  level.newsAdjoints(scratch, 0, GAMMA, start, n);
  addProduct(l_ss, -0.25, scratch, signNews + bytes(start), n);
  addProduct(l_se, 0.5, scratch, sigma, n);
  level.newsAdjoints(scratch, 0, ALPHA, start, n);
  addScaled(l_ee, 2, scratch, n);
}

function stepNews(t: i32, e: usize, precision: f64): void {
  const root = single(SPARE_JET);
  jet.apply(root, levelAt(t), 1 / precision, precision / 2, (-precision * precision * precision) / 4);
  jet.setSquare(sizeAt(t), e);
  jet.setConstant(signAt(t), 0);
  jet.addProduct(signAt(t), e, root);
}

function computeNews(size: usize, sign: usize, errors: usize, n: i32): void {
  multiply(size, errors, errors, n);
  copy(sign, errors, n);
}

export function use(): void {
  recursion.define(stepNews, computeNews);
  recursion.stage(filter, squares.prepareTangents, computeTangents, propagateAdjoints, addCurvatures);
}
