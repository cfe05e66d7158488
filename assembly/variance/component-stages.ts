// The component model's stages. The level v, and τ in `signNews`, follow one linear system of two equations. So do
// their tangents, with other drivers, and their adjoints, backwards.
import * as layout from "../layout";
import { ALPHA, BETA, GAMMA, OWN, SHAPE } from "../layout";
import * as workspace from "../memory/workspace";
import * as level from "./level";
import * as squares from "./squares";
import { addProduct, addScaled, affine, clear, copy, divide, multiply, sum, sumLogs } from "../math/column";
import { is, No, Yes } from "../math/flag";
import { add, addMul, both, firstOf, mix, pair, secondOf } from "../math/vector";
import { inverseRoots } from "../math/vector-math";
import { hasCurvedResiduals } from "../mean/arma";
import { bytes, DOUBLE, get, set } from "../memory/access";
import { column, reserveSeries, STRIDE } from "../memory/arena";
import { l_ee, l_s, l_ss, scratch } from "../memory/local";
import { input, ownPast, parameter, setting, slot } from "../memory/model";
import { length, levelAdjoints, levels, residuals, signNews, sizeNews } from "../memory/workspace";
import { addCrossTerms } from "../pass/matrices";
import { bound } from "./bounds";

let tauAdjoints: usize = 0;

export function reserveStages(length: i32): void {
  tauAdjoints = reserveSeries(length);
}

/**
 * v and τ enter with their drivers, from `first` on, and leave as the solution. Each step waits for the last, so a
 * second system, `other` bytes further on, is solved in the same time.
 */
function recurse<Bounded>(v: usize, tau: usize, other: usize, first: i32, n: i32): void {
  const beta = both(parameter(BETA));
  const gamma = both(parameter(GAMMA));
  const minusA = both(-parameter(OWN, 0));
  const b = both(parameter(OWN, 1));
  let lastV = pair(get(v, first - 1), get(v + other, first - 1));
  let lastTau = pair(get(tau, first - 1), get(tau + other, first - 1));
  for (let t = first; t < n; t++) {
    const next = addMul(addMul(pair(get(v, t), get(v + other, t)), gamma, lastTau), beta, lastV);
    lastTau = addMul(addMul(pair(get(tau, t), get(tau + other, t)), minusA, lastV), b, lastTau);
    lastV = is<Bounded>() ? both(bound(firstOf(next))) : next;
    set(v, t, firstOf(lastV));
    set(v + other, t, secondOf(lastV));
    set(tau, t, firstOf(lastTau));
    set(tau + other, t, secondOf(lastTau));
  }
}

/** Adds the part of both drivers that comes from the squares, or from their tangents. */
function addSquares(v: usize, tau: usize, size: usize, first: i32, n: i32): void {
  addScaled(v + bytes(first), parameter(ALPHA), size + bytes(first - 1), n - first);
  addScaled(tau + bytes(first), parameter(OWN, 0), size + bytes(first - 1), n - first);
}

export function filter(): f64 {
  const n = length();
  const first = level.firstRecursive();
  squares.startFilter();
  if (setting(layout.PRESAMPLE) == layout.FROM_HISTORY) {
    set(levels, -1, input(layout.PAST_VARIANCES + layout.MAX_LAG - 1));
    set(sizeNews, -1, get(residuals, -1) * get(residuals, -1));
    set(signNews, -1, get(ownPast(1), 0));
  }
  multiply(sizeNews, residuals, residuals, n);
  clear(signNews, n);
  addSquares(levels, signNews, sizeNews, first, n);
  if (setting(layout.BOUNDED)) recurse<Yes>(levels, signNews, 0, first, n);
  else recurse<No>(levels, signNews, 0, first, n);
  inverseRoots(workspace.precisions, levels, n);
  return sumLogs(levels, n);
}

export function computeTangents(start: i32, n: i32): usize {
  const first = level.firstRecursiveIn(start);
  const before = bytes(start + first - 1);
  if (start > 0) level.carryNewsTangents(slot(SHAPE));
  for (let k = 0; k < slot(SHAPE); k++) {
    const v = column(workspace.levelTangents, k);
    const tau = column(workspace.signTangents, k);
    squares.startNewsTangents(k, start, n);
    level.startLevelTangent(k, level.interceptSlope(k), start, n);
    if (k < slot(layout.DELTA)) addSquares(v, tau, column(workspace.sizeTangents, k), first, n);
    if (k == slot(OWN) + 1) copy(tau + bytes(first), signNews + before, n - first);
    if (k == slot(OWN)) {
      copy(tau + bytes(first), sizeNews + before, n - first);
      addScaled(tau + bytes(first), -1, levels + before, n - first);
    }
    if (start == 0) level.presampleLevelTangent(k);
    if (k & 1) recurse<No>(v - STRIDE, tau - STRIDE, STRIDE, first, n);
    else if (k == slot(SHAPE) - 1) recurse<No>(v, tau, 0, first, n);
  }
  multiply(scratch, workspace.precisions + bytes(start), workspace.precisions + bytes(start), n);
  for (let k = 0; k < slot(SHAPE); k++)
    multiply(column(workspace.logVarianceTangents, k), column(workspace.levelTangents, k), scratch, n);
  return workspace.logVarianceTangents;
}

/** The adjoint of ε² for a block. */
function computeSquareAdjoints(start: i32, n: i32): void {
  level.newsAdjoints(scratch, 0, ALPHA, start, n);
  addScaled(scratch, parameter(OWN, 0), tauAdjoints + bytes(start + 1), n);
}

export function propagateAdjoints(): void {
  const first = level.firstRecursive();
  const ofLevel = pair(parameter(BETA), parameter(GAMMA));
  const ofTau = pair(-parameter(OWN, 0), parameter(OWN, 1));
  divide(levelAdjoints, levelAdjoints, levels, length());
  workspace.clearFuture(levelAdjoints);
  workspace.clearFuture(tauAdjoints);
  let next = both(0);
  for (let t = length() - 1; t >= max(first - 1, 0); t--) {
    next = add(
      pair(get(levelAdjoints, t), 0),
      mix(ofLevel, both(firstOf(next)), ofTau, both(secondOf(next))),
    );
    set(levelAdjoints, t, firstOf(next));
    set(tauAdjoints, t, secondOf(next));
  }
  const ofFirst = sum(levelAdjoints, first);
  clear(levelAdjoints, first);
  clear(tauAdjoints, first);
  squares.propagatePresampleAdjoint(ofFirst);
  for (let start = 0; hasCurvedResiduals() && start < length(); start += layout.BLOCK) {
    const n = min(layout.BLOCK, length() - start);
    computeSquareAdjoints(start, n);
    addProduct(workspace.residualAdjoints + bytes(start), 2, scratch, residuals + bytes(start), n);
  }
}

export function addCurvatures(start: i32, n: i32): void {
  const adjoints = tauAdjoints + bytes(start);
  level.addLevelCurvature(slot(SHAPE), start, n);
  addCrossTerms(slot(OWN), adjoints, workspace.sizeTangents - DOUBLE, slot(layout.DELTA), n);
  addCrossTerms(slot(OWN) + 1, adjoints, workspace.signTangents - DOUBLE, slot(SHAPE), n);
  affine(scratch, 0, -1, adjoints, n);
  addCrossTerms(slot(OWN), scratch, workspace.levelTangents - DOUBLE, slot(SHAPE), n);
  addScaled(l_ss, -1, l_s, n);
  computeSquareAdjoints(start, n);
  addScaled(l_ee, 2, scratch, n);
}
