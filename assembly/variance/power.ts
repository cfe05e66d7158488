// The power family in threshold form, with v = σ^δ:
//
//   v[t] = omega + c′x[t] + Σ (alpha_i + gamma_i·1[ε[t−i] < 0])·|ε[t−i]|^δ + Σ beta_j·v[t−j]
//
// GARCH, GJR and IGARCH have δ = 2. APARCH's α·(|ε| − γε)^δ is the same with alpha = α(1 − γ)^δ and
// alpha + gamma = α(1 + γ)^δ. Under targeting the intercept is omega·mean(|ε|^δ).
import { column } from "../memory/arena";
import { addProduct, addScaled, affine, clear, dot } from "../math/column";
import { fill, multiply, sum, sumLogs, whereNegative } from "../math/column";
import * as layout from "../layout";
import { ALPHA, BETA, BLOCK, DELTA, GAMMA, MAX_LAG, MEAN_SIZE, OMEGA, POWER, PRESAMPLE } from "../layout";
import { l_s, l_ss, scratch } from "../memory/local";
import { addCrossTerm, addCrossTerms, addCurvature } from "../pass/matrices";
import { computeResidualTangents, hasCurvedResiduals } from "../mean/arma";
import { count, input, INPUTS, output, parameter } from "../memory/model";
import { parameters, setOutput, setting, slot } from "../memory/model";
import { recurseBackward, recurseForward } from "../math/recursion";
import { both, div, mul } from "../math/vector";
import { bytes, get, increase, PAIR, read, set, write } from "../memory/access";
import { exponentials, inverseRoots, logs, powers } from "../math/vector-math";
import * as workspace from "../memory/workspace";
import { length, levelAdjoints, levels, precisions, sizeSlopes } from "../memory/workspace";
import { bound, startBounds } from "./bounds";
import * as level from "./level";
import * as meanSquare from "./mean-square";
import { recursion } from "./recursion";
import * as news from "./power-news";

/** log v for the block, when δ is estimated. */
const logLevel = memory.data(8 * (BLOCK + 8), 16);

let presampleLevel: f64 = 0;
// The adjoints of mean(P) and mean(N), per observation.
let meanSizeAdjoint: f64 = 0;
let meanSignAdjoint: f64 = 0;

function setPresample(): void {
  const from = setting(PRESAMPLE);
  if (from == layout.FROM_HISTORY) {
    news.computeNews(-MAX_LAG, MAX_LAG);
    powers(levels - bytes(MAX_LAG), INPUTS + bytes(layout.PAST_VARIANCES), input(POWER) / 2, MAX_LAG);
    return;
  }
  const backcast = from == layout.FROM_BACKCAST;
  const size = backcast ? input(layout.BACKCAST) : output(MEAN_SIZE);
  presampleLevel = from == layout.FROM_SAMPLE ? Math.pow(output(layout.MEAN_SQUARE), input(POWER) / 2) : size;
  level.fillPresample(levels, presampleLevel);
  fill(workspace.sizeNews - bytes(count(ALPHA)), size, count(ALPHA));
  if (count(GAMMA) == 0) return;
  const sign = backcast ? size / 2 : sum(workspace.signNews, length()) / (length() as f64);
  fill(workspace.signNews - bytes(count(GAMMA)), sign, count(GAMMA));
}

function recurseBounded(first: i32): void {
  startBounds();
  for (let t = first; t < length(); t++) {
    let v = get(levels, t);
    for (let j = 1; j <= count(BETA); j++) v += parameter(BETA, j - 1) * get(levels, t - j);
    set(levels, t, bound(v));
  }
}

function filter(): f64 {
  const n = length();
  const delta = input(POWER);
  news.computeNews(0, n);
  setOutput(MEAN_SIZE, sum(workspace.sizeNews, n) / (n as f64));
  level.startLevels(parameter(OMEGA) * (setting(layout.TARGETED) ? output(MEAN_SIZE) : 1));
  setPresample();
  const first = level.firstRecursive();
  const at = bytes(first);
  level.addNews(levels + at, workspace.sizeNews + at, workspace.signNews + at, n - first);
  if (setting(layout.BOUNDED)) recurseBounded(first);
  else recurseForward(levels + at, parameters(BETA), count(BETA), 1, n - first);

  if (delta == 2) inverseRoots(precisions, levels, n);
  else if (delta == 1)
    for (let t: usize = 0; t < bytes(n); t += PAIR) write(precisions + t, div(both(1), read(levels + t)));
  else {
    logs(precisions, levels, n);
    exponentials(precisions, -1 / delta, precisions, n);
  }
  return (2 / delta) * sumLogs(levels, n);
}

/** ∂ log v0 / ∂θ_k for v0 = (s²)^(δ/2). */
function logPresampleSlope(k: i32): f64 {
  if (k < slot(DELTA)) return (input(POWER) / 2) * meanSquare.logSquareSlope(k);
  return Math.log(output(layout.MEAN_SQUARE)) / 2;
}

/** The slopes of the sample moments, which every tangent needs before it can start. */
function prepareTangents(): void {
  const shocks = slot(OMEGA);
  const share = 1 / (length() as f64);
  clear(sizeSlopes, slot(layout.SLOT_COUNT));
  clear(workspace.signSlopes, shocks);
  for (let start = 0; shocks > 0 && start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    computeResidualTangents(start, n);
    news.computeNewsTangents(start, n);
    meanSquare.accumulateSquareSlopes(start, n);
    for (let k = 0; k < shocks; k++) {
      increase(sizeSlopes, k, share * sum(column(workspace.sizeTangents, k), n));
      if (count(GAMMA) > 0)
        increase(workspace.signSlopes, k, share * sum(column(workspace.signTangents, k), n));
    }
  }
  const from = setting(PRESAMPLE);
  const moves = from == layout.FROM_SAMPLE;
  for (let k = 0; k < shocks; k++) {
    if (moves) set(workspace.presampleSlopes, k, presampleLevel * logPresampleSlope(k));
    if (from == layout.FROM_FIRST) set(workspace.presampleSlopes, k, get(sizeSlopes, k));
    level.fillPresampleNews(k, moves ? get(sizeSlopes, k) : 0, moves ? get(workspace.signSlopes, k) : 0);
  }
}

/** out = x·∂s/∂v = x·2/(δ·v) */
function perLevel(out: usize, x: usize, v: usize, n: i32): void {
  const factor = both(2 / input(POWER));
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(out + t, div(mul(factor, read(x + t)), read(v + t)));
}

/** Returns the table of ∂s/∂θ, where s = (2/δ)·log v. */
function computeTangents(start: i32, n: i32): usize {
  const first = level.firstRecursiveIn(start);
  news.computeNewsTangents(start, n);
  fill(scratch, 1, n);
  perLevel(scratch, scratch, levels + bytes(start), n);
  for (let k = 0; k < slot(layout.SHAPE); k++) {
    const tangent = column(workspace.levelTangents, k);
    level.startLevelTangent(k, level.interceptSlope(k), start, n);
    if (k < slot(OMEGA))
      level.addNews(tangent, column(workspace.sizeTangents, k), column(workspace.signTangents, k), n);
    if (start == 0) level.presampleLevelTangent(k);
    recurseForward(tangent + bytes(first), parameters(BETA), count(BETA), 1, n - first);
    multiply(column(workspace.logVarianceTangents, k), tangent, scratch, n);
  }
  if (count(DELTA) > 0) {
    logs(logLevel, levels + bytes(start), n);
    const ofDelta = column(workspace.logVarianceTangents, slot(DELTA));
    addScaled(ofDelta, -2 / (input(POWER) * input(POWER)), logLevel, n);
  }
  return workspace.logVarianceTangents;
}

/** The curvature of v0 = exp((δ/2)·log s²), given its adjoint. */
function propagatePresampleAdjoint(adjoint: f64): void {
  const ofLog = adjoint * presampleLevel;
  meanSquare.propagateLogSquareAdjoint((ofLog * input(POWER)) / 2);
  if (adjoint == 0) return;
  for (let i = 0; i < slot(OMEGA); i++) {
    for (let j = 0; j <= i; j++) addCurvature(i, j, ofLog * logPresampleSlope(i) * logPresampleSlope(j));
    if (count(DELTA) > 0 && i < slot(DELTA))
      addCrossTerm(slot(DELTA), i, (ofLog * meanSquare.logSquareSlope(i)) / 2);
  }
}

function propagateAdjoints(): void {
  const n = length();
  const first = level.firstRecursive();
  const from = setting(PRESAMPLE);
  perLevel(levelAdjoints, levelAdjoints, levels, n);
  const direct = first > 0 ? get(levelAdjoints, first - 1) : 0;
  workspace.clearFuture(levelAdjoints);
  recurseBackward(levelAdjoints + bytes(first), parameters(BETA), count(BETA), 1, n - first);
  set(levelAdjoints, first - 1, direct);

  const ofPresample = level.takePresampleAdjoint();
  const sample = from == layout.FROM_SAMPLE;
  propagatePresampleAdjoint(sample ? ofPresample : 0);
  const ofMeanSize = sample ? level.adjointBefore(0, ALPHA) : from == layout.FROM_FIRST ? ofPresample : 0;
  meanSizeAdjoint = (ofMeanSize + level.propagateTargetAdjoint()) / (n as f64);
  meanSignAdjoint = sample ? level.adjointBefore(0, GAMMA) / (n as f64) : 0;
  for (let start = 0; hasCurvedResiduals() && start < n; start += BLOCK)
    news.propagateNewsAdjoints(meanSizeAdjoint, meanSignAdjoint, start, min(BLOCK, n - start));
}

/**
 * With D = ∂s/∂θ, d the unit vector of δ, and L = log v:
 *   ∂²s = (2/δ)·∂²v/v − (δ/2)·D·D′ − ((1 + L)/δ)·(D·d′ + d·D′) − (2L²/δ³)·d·d′
 */
function addCurvatures(start: i32, n: i32): void {
  const delta = input(POWER);
  level.addLevelCurvature(slot(OMEGA), start, n);
  news.addNewsCurvature(meanSizeAdjoint, meanSignAdjoint, start, n);
  addScaled(l_ss, -delta / 2, l_s, n);
  if (count(DELTA) == 0) return;
  affine(scratch, 0, -1 / delta, l_s, n);
  addProduct(scratch, -1 / delta, l_s, logLevel, n);
  addCrossTerms(slot(DELTA), scratch, workspace.logVarianceTangents, slot(layout.SHAPE), n);
  multiply(scratch, l_s, logLevel, n);
  addCurvature(slot(DELTA), slot(DELTA), (-2 * dot(scratch, logLevel, n)) / (delta * delta * delta));
}

function computeNews(size: usize, sign: usize, z: usize, n: i32): void {
  powers(size, z, input(POWER), n);
  whereNegative(sign, z, size, n);
}

export function use(): void {
  recursion.define(news.stepNews, computeNews);
  recursion.stage(filter, prepareTangents, computeTangents, propagateAdjoints, addCurvatures);
  recursion.fusable = recursion.averagesNews = true;
}
