// What every variance family shares: a level v that is linear in its past and in two kinds of news,
//
//   v[t] = intercept + c′x[t] + Σ alpha_i·size[t−i] + Σ gamma_i·sign[t−i] + Σ beta_j·v[t−j].
//
// Before the sample (or, under "first", for its first few observations) v is a pre-sample level.
import { carry, column, STRIDE } from "../memory/arena";
import { addScaled, affine, clear, copy, fill, sum } from "../math/column";
import * as layout from "../layout";
import * as jet from "../math/jet";
import { ALPHA, BETA, FROM_FIRST, GAMMA, OMEGA, OWN, PRESAMPLE, SHAPE, VARIANCE_REGRESSOR } from "../layout";
import { addCrossTerm, addCrossTerms } from "../pass/matrices";
import { count, input, longestLag, output, parameter } from "../memory/model";
import { parameters, setting, slot, varianceLags } from "../memory/model";
import { recurseVarying, recurseVaryingPairs } from "../math/recursion";
import { bytes, get } from "../memory/access";
import * as workspace from "../memory/workspace";
import { length, levelAdjoints, levels, levelTangents, signNews, sizeNews } from "../memory/workspace";
import { levelAt, single, SPARE_JET } from "../steps/rings";

/** The first observation whose level comes from the recursion. */
export function firstRecursive(): i32 {
  return setting(PRESAMPLE) == FROM_FIRST ? min(longestLag(), length()) : 0;
}

/** The same, counted within the block at `start`. */
export function firstRecursiveIn(start: i32): i32 {
  return start == 0 ? firstRecursive() : 0;
}

export function startLevels(intercept: f64): void {
  fill(levels, intercept, length());
  for (let j = 0; j < count(VARIANCE_REGRESSOR); j++)
    addScaled(levels, parameter(VARIANCE_REGRESSOR, j), workspace.varianceRegressor(j), length());
}

/** Sets everything before the first recursive value of a level series, or of one of its tangents. */
export function fillPresample(series: usize, value: f64): void {
  fill(series - bytes(count(BETA)), value, count(BETA) + firstRecursive());
}

/** out += Σ alpha_i·size[t−i] + Σ gamma_i·sign[t−i] */
export function addNews(out: usize, size: usize, sign: usize, n: i32): void {
  for (let i = 1; i <= count(ALPHA); i++) addScaled(out, parameter(ALPHA, i - 1), size - bytes(i), n);
  for (let i = 1; i <= count(GAMMA); i++) addScaled(out, parameter(GAMMA, i - 1), sign - bytes(i), n);
}

/** out[t] = constant + Σ θ_i·λ[t+i]: the adjoint of the news that the group θ multiplies. */
export function newsAdjoints(out: usize, constant: f64, group: i32, start: i32, n: i32): void {
  affine(out, constant, parameter(group), levelAdjoints + bytes(start + 1), n);
  for (let i = 2; i <= count(group); i++)
    addScaled(out, parameter(group, i - 1), levelAdjoints + bytes(start + i), n);
}

/** Writes what θ_k multiplies in the recursion into its level tangent, which is then ready to recurse. */
export function startLevelTangent(k: i32, constant: f64, start: i32, n: i32): void {
  const tangent = column(levelTangents, k);
  const at = bytes(start);
  if (start > 0) carry(tangent, 1, count(BETA));
  if (k <= slot(OMEGA) || k >= slot(OWN)) fill(tangent, constant, n);
  else if (k < slot(GAMMA)) copy(tangent, sizeNews + at - bytes(k - slot(ALPHA) + 1), n);
  else if (k < slot(BETA)) copy(tangent, signNews + at - bytes(k - slot(GAMMA) + 1), n);
  else if (k < slot(VARIANCE_REGRESSOR)) copy(tangent, levels + at - bytes(k - slot(BETA) + 1), n);
  else copy(tangent, workspace.varianceRegressor(k - slot(VARIANCE_REGRESSOR)) + at, n);
}

export function fillPresampleNews(k: i32, size: f64, sign: f64): void {
  fill(column(workspace.sizeTangents, k) - bytes(count(ALPHA)), size, count(ALPHA));
  fill(column(workspace.signTangents, k) - bytes(count(GAMMA)), sign, count(GAMMA));
}

export function carryNewsTangents(slots: i32): void {
  carry(workspace.sizeTangents, slots, count(ALPHA));
  carry(workspace.signTangents, slots, count(GAMMA));
}

/** Under targeting the intercept is omega·mean(size). */
export function interceptSlope(k: i32): f64 {
  if (!setting(layout.TARGETED)) return k == slot(OMEGA) ? 1 : 0;
  return k == slot(OMEGA) ? output(layout.MEAN_SIZE) : parameter(OMEGA) * get(workspace.sizeSlopes, k);
}

/** Adds the curvature of that product, and returns what it adds to the adjoint of mean(size). */
export function propagateTargetAdjoint(): f64 {
  if (!setting(layout.TARGETED)) return 0;
  const adjoint = sum(levelAdjoints, length());
  for (let k = 0; k < slot(OMEGA); k++) addCrossTerm(slot(OMEGA), k, adjoint * get(workspace.sizeSlopes, k));
  return parameter(OMEGA) * adjoint;
}

/** Runs a block's tangent through the feedback in `lagColumns`, for news that depends on the level. */
export function recurseWithFeedback(tangent: usize, start: i32, n: i32): void {
  const first = firstRecursiveIn(start);
  const feedback = workspace.lagColumns + bytes(first);
  if (varianceLags() == 1) recurseVaryingPairs(tangent + bytes(first), feedback, n - first);
  else recurseVarying(tangent + bytes(first), feedback, STRIDE, varianceLags(), n - first);
}

export function presampleLevelTangent(k: i32): void {
  fillPresample(column(levelTangents, k), get(workspace.presampleSlopes, k));
}

/** Σ_i θ_i·Σ_{t<i} λ[first + t]: the adjoint of a constant that stands in for every lag before `first`. */
export function adjointBefore(first: i32, group: i32): f64 {
  let adjoint: f64 = 0;
  for (let i = 1; i <= count(group); i++)
    adjoint += get(parameters(group), i - 1) * sum(levelAdjoints + bytes(first), i);
  return adjoint;
}

/** The adjoint of the pre-sample level. Observations that just take that level then drop out of λ. */
export function takePresampleAdjoint(): f64 {
  const first = firstRecursive();
  const adjoint = sum(levelAdjoints, first) + adjointBefore(first, BETA);
  clear(levelAdjoints, first);
  return adjoint;
}

/** The curvature of alpha·size, gamma·sign and beta·v, when the news moves with the first `shocks` slots. */
export function addLevelCurvature(shocks: i32, start: i32, n: i32): void {
  const adjoints = levelAdjoints + bytes(start);
  for (let i = 1; i <= count(ALPHA); i++)
    addCrossTerms(slot(ALPHA) + i - 1, adjoints, workspace.sizeTangents - bytes(i), shocks, n);
  for (let i = 1; i <= count(GAMMA); i++)
    addCrossTerms(slot(GAMMA) + i - 1, adjoints, workspace.signTangents - bytes(i), shocks, n);
  for (let j = 1; j <= count(BETA); j++)
    addCrossTerms(slot(BETA) + j - 1, adjoints, levelTangents - bytes(j), slot(SHAPE), n);
}

/** z = e·exp(−v/2) on jets, for a level in logs. */
export function standardise(z: usize, t: i32, e: usize, precision: f64): void {
  jet.setExponential(single(SPARE_JET), -0.5, levelAt(t), precision);
  jet.setConstant(z, 0);
  jet.addProduct(z, e, single(SPARE_JET));
}

/** The martingale form of each observation's influence on mean(|ε|^δ). */
export function computeInfluence(out: usize, start: i32, n: i32): void {
  const at = bytes(start);
  affine(out, 0, input(layout.INFLUENCE_OF_SIZE), sizeNews + at, n);
  addScaled(out, input(layout.INFLUENCE_OF_LEVEL), levels + at, n);
  if (count(GAMMA) > 0) addScaled(out, input(layout.INFLUENCE_OF_SIGN), signNews + at, n);
}
