// EGARCH, with v = log h and z = ε·exp(−v/2):
//
//   v[t] = omega + c′x[t] + Σ alpha_i·(|z[t−i]| − centre) + Σ gamma_i·z[t−i] + Σ beta_j·v[t−j]
//
// The news depends on v, so tangents follow a recursion with moving coefficients:
//   ∂z = ∂ε/σ − z·∂v/2,   feedback_i[t] = beta_i − (alpha_i·|z[t−i]| + gamma_i·z[t−i])/2.
import { column } from "../memory/arena";
import { addProduct, addScaled, affine, clear, copy, fill, multiply, sum } from "../math/column";
import { is, No, Yes } from "../math/flag";
import * as layout from "../layout";
import * as jet from "../math/jet";
import { ALPHA, BETA, BLOCK, DELTA, GAMMA, MAX_LAG, OWN, PRESAMPLE, SHAPE } from "../layout";
import { l_se, l_ss, scratch } from "../memory/local";
import { hasCurvedResiduals } from "../mean/arma";
import { count, input, output, parameter, parameters, setting, slot, varianceLags } from "../memory/model";
import { both, firstOf } from "../math/vector";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import { LARGEST_LOG, powers, VectorMath } from "../math/vector-math";
import * as workspace from "../memory/workspace";
import { length, levelAdjoints, levels, precisions, signNews, sizeNews } from "../memory/workspace";
import { signAt, sizeAt } from "../steps/rings";
import { bound, raiseCeiling, startBounds } from "./bounds";
import * as invertibility from "./invertibility";
import * as level from "./level";
import * as meanSquare from "./mean-square";
import { recursion } from "./recursion";

/** The sign of z, which is the slope of |z|. */
const signs = memory.data(8 * (BLOCK + 8), 16);
const zAdjoints = memory.data(8 * (BLOCK + 8), 16);

function setNews(t: i32, z: f64): void {
  set(sizeNews, t, abs(z) - parameter(OWN));
  set(signNews, t, z);
}

function setPresample(): void {
  if (setting(PRESAMPLE) == layout.FROM_HISTORY) {
    for (let t = -varianceLags(); t < 0; t++) {
      const h = input(layout.PAST_VARIANCES + MAX_LAG + t);
      set(levels, t, Math.log(h));
      setNews(t, get(workspace.residuals, t) / Math.sqrt(h));
    }
    return;
  }
  level.fillPresample(levels, Math.log(output(layout.MEAN_SQUARE)));
  workspace.clearPast(sizeNews);
  workspace.clearPast(signNews);
}

/** False if a variance leaves the range of a double. */
function recurse<Bounded>(): bool {
  const first = level.firstRecursive();
  const alpha = parameter(ALPHA);
  const gamma = parameter(GAMMA);
  const beta = parameter(BETA);
  const centre = parameter(OWN);
  const lags = varianceLags();
  // The first lag stays in registers, since each observation waits for the one before it.
  let v = count(BETA) > 0 ? get(levels, -1) : 0;
  let latestNews = alpha * get(sizeNews, -1) + gamma * get(signNews, -1);
  let inRange = true;
  if (is<Bounded>()) startBounds();
  for (let t = 0, n = length(); t < n; t++) {
    let older = get(levels, t);
    for (let i = 1; i < lags && t >= first; i++) {
      if (i < count(BETA)) older += get(parameters(BETA), i) * get(levels, t - 1 - i);
      if (i < count(ALPHA))
        older +=
          get(parameters(ALPHA), i) * get(sizeNews, t - 1 - i) +
          get(parameters(GAMMA), i) * get(signNews, t - 1 - i);
    }
    v = t < first ? older : older + beta * v + latestNews;
    const e = get(workspace.residuals, t);
    if (is<Bounded>()) {
      v = bound(v);
      raiseCeiling(layout.CEILING_PER_SQUARE * e * e);
    }
    const precision = firstOf(VectorMath.exp(-0.5, both(v)));
    latestNews = (alpha * abs(e) + gamma * e) * precision - alpha * centre;
    set(levels, t, v);
    set(precisions, t, precision);
    set(sizeNews, t, abs(e * precision) - centre);
    set(signNews, t, e * precision);
    if (!(abs(v) < LARGEST_LOG)) inRange = false;
  }
  return inRange;
}

function filter(): f64 {
  level.startLevels(parameter(layout.OMEGA));
  setPresample();
  if (!(setting(layout.BOUNDED) ? recurse<Yes>() : recurse<No>())) return NaN;
  invertibility.measureGrowth();
  return sum(levels, length());
}

function prepareTangents(): void {
  meanSquare.computeSquareSlopes();
  for (let k = 0; k < slot(DELTA); k++) set(workspace.presampleSlopes, k, meanSquare.logSquareSlope(k));
  for (let k = 0; k < slot(SHAPE); k++) level.fillPresampleNews(k, 0, 0);
}

/** Feedback through news of the same block only: that of earlier blocks is in the news tangents' history. */
function computeFeedback(start: i32, n: i32): void {
  for (let i = 1; i <= varianceLags(); i++) {
    const feedback = column(workspace.lagColumns, i - 1);
    const alpha = parameter(ALPHA, i - 1);
    fill(feedback, parameter(BETA, i - 1), n);
    if (i > count(ALPHA) || i >= n) continue;
    const later = feedback + bytes(i);
    const fixed = parameter(BETA, i - 1) - (alpha * parameter(OWN)) / 2;
    affine(later, fixed, -alpha / 2, sizeNews + bytes(start), n - i);
    addScaled(later, -parameter(GAMMA, i - 1) / 2, signNews + bytes(start), n - i);
  }
}

function computeSigns(z: usize, n: i32): void {
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const x = read(z + t);
    write(signs + t, v128.and(f64x2.ne(x, both(0)), v128.or(both(1), v128.and(x, both(-0.0)))));
  }
}

/** The tangent of |z| − centre, from that of z. */
function computeSizeTangent(k: i32, n: i32): void {
  const size = column(workspace.sizeTangents, k);
  multiply(size, signs, column(workspace.signTangents, k), n);
  if (k == slot(OWN)) affine(size, -1, 1, size, n);
}

function computeTangents(start: i32, n: i32): usize {
  const z = signNews + bytes(start);
  if (start > 0) level.carryNewsTangents(slot(SHAPE));
  computeSigns(z, n);
  computeFeedback(start, n);
  for (let k = 0; k < slot(SHAPE); k++) {
    const tangent = column(workspace.levelTangents, k);
    const zTangent = column(workspace.signTangents, k);
    // The news with v held still drives the recursion; v's own part is added once it is known.
    if (k < slot(DELTA))
      multiply(zTangent, precisions + bytes(start), column(workspace.residualTangents, k), n);
    else clear(zTangent, n);
    computeSizeTangent(k, n);
    level.startLevelTangent(k, level.interceptSlope(k), start, n);
    level.addNews(tangent, column(workspace.sizeTangents, k), zTangent, n);
    if (start == 0) {
      clear(tangent - bytes(varianceLags()), varianceLags());
      level.presampleLevelTangent(k);
    }
    level.recurseWithFeedback(tangent, start, n);
    addProduct(zTangent, -0.5, z, tangent, n);
    computeSizeTangent(k, n);
  }
  if (invertibility.multiplier > 0) invertibility.addGrowthSlopes(start, n);
  return workspace.levelTangents;
}

function computeZAdjoints(start: i32, n: i32): void {
  computeSigns(signNews + bytes(start), n);
  level.newsAdjoints(scratch, 0, ALPHA, start, n);
  level.newsAdjoints(zAdjoints, 0, GAMMA, start, n);
  addProduct(zAdjoints, 1, signs, scratch, n);
  if (invertibility.multiplier > 0) invertibility.addGrowthAdjoints(zAdjoints, start, n);
}

/** The penalty acts on each v through its own z. */
function addPenaltyAdjoints(first: i32): void {
  for (let start = first; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    clear(zAdjoints, n + 1);
    invertibility.addGrowthAdjoints(zAdjoints, start, n);
    addProduct(levelAdjoints + bytes(start), -0.5, zAdjoints, signNews + bytes(start), n);
  }
}

function propagateAdjoints(): void {
  const first = level.firstRecursive();
  const lags = varianceLags();
  const alpha = parameter(ALPHA);
  const gamma = parameter(GAMMA);
  const beta = parameter(BETA);
  if (invertibility.multiplier > 0) addPenaltyAdjoints(first);
  workspace.clearFuture(levelAdjoints);
  let next: f64 = 0;
  for (let t = length() - 1; t >= first; t--) {
    const z = get(signNews, t);
    let adjoint = get(levelAdjoints, t);
    for (let i = 1; i < lags; i++) {
      const feedback = parameter(BETA, i) - (parameter(ALPHA, i) * abs(z) + parameter(GAMMA, i) * z) / 2;
      adjoint += feedback * get(levelAdjoints, t + 1 + i);
    }
    set(levelAdjoints, t, (next = adjoint + (beta - (alpha * abs(z) + gamma * z) / 2) * next));
  }
  // Under "first", the pre-sample level also acts through the first few z.
  let ofPresample = level.takePresampleAdjoint();
  computeZAdjoints(0, first);
  for (let t = 0; t < first; t++) ofPresample -= (get(zAdjoints, t) * get(signNews, t)) / 2;
  meanSquare.propagateLogSquareAdjoint(ofPresample);

  for (let start = 0; hasCurvedResiduals() && start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    computeZAdjoints(start, n);
    addProduct(workspace.residualAdjoints + bytes(start), 1, zAdjoints, precisions + bytes(start), n);
  }
}

/** ∂²z/∂v² = z/4 and ∂²z/∂v∂ε = −1/(2σ). The kink of |z| has an adjoint of zero on average. */
function addCurvatures(start: i32, n: i32): void {
  level.addLevelCurvature(slot(SHAPE), start, n);
  computeZAdjoints(start, n);
  addProduct(l_ss, 0.25, zAdjoints, signNews + bytes(start), n);
  addProduct(l_se, -0.5, zAdjoints, precisions + bytes(start), n);
  if (invertibility.multiplier > 0) invertibility.addGrowthCurvature(start, n);
}

function stepNews(t: i32, e: usize, precision: f64): void {
  const z = signAt(t);
  level.standardise(z, t, e, precision);
  jet.setScaled(sizeAt(t), Math.sign(jet.value(z)), z);
  invertibility.stepGrowth(sizeAt(t), z);
  jet.addParameter(sizeAt(t), -1, slot(OWN));
}

function computeNews(size: usize, sign: usize, z: usize, n: i32): void {
  powers(size, z, 1, n);
  affine(size, -parameter(OWN), 1, size, n);
  copy(sign, z, n);
}

export function use(): void {
  recursion.define(stepNews, computeNews);
  recursion.stage(filter, prepareTangents, computeTangents, propagateAdjoints, addCurvatures);
  recursion.wantsAnotherSweep = invertibility.wantsAnotherSweep;
  recursion.inLogs = true;
}
