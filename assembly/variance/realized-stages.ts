// Realized GARCH's stages. The news P = log x − xi − phi·v feeds back on the level with constant coefficients, so
// the level, its tangents and its adjoints all recurse with beta_j − alpha_j·phi.
import * as layout from "../layout";
import { ALPHA, BETA, BLOCK, MAX_LAG, OWN, SHAPE } from "../layout";
import * as workspace from "../memory/workspace";
import * as level from "./level";
import * as meanSquare from "./mean-square";
import { addScaled, affine, copy, dot, fill, sum } from "../math/column";
import { recurseBackward, recurseForward } from "../math/recursion";
import { exponentials, LARGEST_LOG } from "../math/vector-math";
import { bytes, get, increase, set } from "../memory/access";
import { column } from "../memory/arena";
import { scratch } from "../memory/local";
import { count, input, output, OUTPUTS, ownPast, parameter, setting, slot } from "../memory/model";
import { length, levelAdjoints, levels, sizeNews } from "../memory/workspace";
import { addCrossTerms } from "../pass/matrices";
import { evaluateMeasure, PHI, XI } from "./measurement";

const feedback = memory.data(8 * MAX_LAG, 16);

export function filter(): f64 {
  const n = length();
  const lags = count(BETA);
  const first = level.firstRecursive();
  const past = sizeNews - bytes(lags);
  level.startLevels(parameter(layout.OMEGA));
  level.fillPresample(levels, Math.log(output(layout.MEAN_SQUARE)));
  fill(past, sum(workspace.logMeasures(), n) / (n as f64), lags);
  for (let i = 0; i < lags; i++) {
    set(feedback, i, parameter(BETA, i) - parameter(ALPHA, i) * parameter(OWN, PHI));
    if (setting(layout.PRESAMPLE) != layout.FROM_HISTORY) continue;
    set(past, i, get(ownPast(lags), i));
    set(levels, i - lags, Math.log(input(layout.PAST_VARIANCES + MAX_LAG - lags + i)));
  }
  copy(sizeNews, workspace.logMeasures(), n);
  affine(past, -parameter(OWN, XI), 1, past, n + lags);
  level.addNews(levels + bytes(first), sizeNews + bytes(first), 0, n - first);
  recurseForward(levels + bytes(first), feedback, lags, 1, n - first);
  addScaled(past, -parameter(OWN, PHI), levels - bytes(lags), n + lags);
  exponentials(workspace.precisions, -0.5, levels, n);
  if (!(dot(levels, levels, n) < LARGEST_LOG * LARGEST_LOG * (n as f64))) return NaN;
  for (let start = 0; start < n; start += BLOCK)
    increase(OUTPUTS, layout.MEASUREMENT, evaluateMeasure(start, min(BLOCK, n - start)));
  return sum(levels, n);
}

export function prepareTangents(): void {
  meanSquare.computeSquareSlopes();
  for (let k = 0; k < slot(layout.DELTA); k++)
    set(workspace.presampleSlopes, k, meanSquare.logSquareSlope(k));
}

export function computeTangents(start: i32, n: i32): usize {
  const first = level.firstRecursiveIn(start);
  const back = bytes(count(ALPHA));
  for (let k = 0; k < slot(SHAPE); k++) {
    const tangent = column(workspace.levelTangents, k);
    const size = column(workspace.sizeTangents, k);
    // The news with v held still drives the recursion; v's own part is added once it is known.
    affine(
      size - back,
      k == slot(OWN) + XI ? -1 : 0,
      k == slot(OWN) + PHI ? -1 : 0,
      levels + bytes(start) - back,
      n + count(ALPHA),
    );
    level.startLevelTangent(k, level.interceptSlope(k), start, n);
    if (k >= slot(OWN)) level.addNews(tangent, size, 0, n);
    if (start == 0) level.presampleLevelTangent(k);
    if (k > slot(OWN) + PHI) continue;
    recurseForward(tangent + bytes(first), feedback, count(BETA), 1, n - first);
    addScaled(size - back, -parameter(OWN, PHI), tangent - back, n + count(ALPHA));
  }
  return workspace.levelTangents;
}

export function propagateAdjoints(): void {
  const first = level.firstRecursive();
  const direct = first > 0 ? get(levelAdjoints, first - 1) : 0;
  workspace.clearFuture(levelAdjoints);
  recurseBackward(levelAdjoints + bytes(first), feedback, count(BETA), 1, length() - first);
  set(levelAdjoints, first - 1, direct);
  meanSquare.propagateLogSquareAdjoint(
    level.takePresampleAdjoint() - parameter(OWN, PHI) * level.adjointBefore(first, ALPHA),
  );
}

export function addCurvatures(start: i32, n: i32): void {
  level.addLevelCurvature(slot(SHAPE), start, n);
  for (let i = 1; i <= count(ALPHA); i++) {
    affine(scratch, 0, -parameter(ALPHA, i - 1), levelAdjoints + bytes(start), n);
    addCrossTerms(slot(OWN) + PHI, scratch, workspace.levelTangents - bytes(i), slot(SHAPE), n);
  }
}
