// What is maximised, observation by observation, as a function of ε and s = log h. Besides the
// log-likelihood there are the criteria of the regression estimators, with given weights w:
//
//   MEAN_SQUARES         l = −w·ε²/2
//   VARIANCE_SQUARES     l = −w·(ε² − h)²/2
//   TANGENT_LIKELIHOOD   l = −s/2 − m·z − n·z²/2, the likelihood with −f′/f replaced by m + n·z
import { affine, clear, fill, multiply, sum } from "../math/column";
import { expected } from "../density/information";
import { evaluateDensity } from "../density/two-piece";
import * as layout from "../layout";
import { CRITERION, SHAPE } from "../layout";
import { l_e, l_ee, l_eShape, l_s, l_se, l_shape, l_ss, l_sShape, ofShape, scratch } from "../memory/local";
import { addCurvature } from "./matrices";
import { setting, shapeCount, slot } from "../memory/model";
import { bytes, get, set } from "../memory/access";
import { precisions, residuals, tangentSlopes, weights } from "../memory/workspace";

function setSlopes(t: i32, value: f64, s: f64, e: f64): void {
  set(scratch, t, value);
  set(l_s, t, s);
  set(l_e, t, e);
}

function setCurves(t: i32, ss: f64, se: f64, ee: f64): void {
  set(l_ss, t, ss);
  set(l_se, t, se);
  set(l_ee, t, ee);
}

function evaluateRegression(criterion: i32, start: i32, n: i32): f64 {
  for (let t = 0; t < n; t++) {
    const e = get(residuals, start + t);
    const precision = get(precisions, start + t);
    const w = get(weights, start + t);
    if (criterion == layout.MEAN_SQUARES) {
      setSlopes(t, -0.5 * w * e * e, 0, -w * e);
      setCurves(t, 0, 0, -w);
    } else if (criterion == layout.VARIANCE_SQUARES) {
      const h = 1 / (precision * precision);
      const miss = e * e - h;
      setSlopes(t, -0.5 * w * miss * miss, w * miss * h, -2 * w * miss * e);
      setCurves(t, w * (miss - h) * h, 2 * w * e * h, -2 * w * (miss + 2 * e * e));
    } else {
      const z = e * precision;
      const slope = get(tangentSlopes, start + t);
      const psi = w + slope * z;
      const bend = psi + slope * z;
      setSlopes(t, -0.5 * z * (w + psi), 0.5 * (z * psi - 1), -psi * precision);
      setCurves(t, -0.25 * z * bend, 0.5 * bend * precision, -slope * precision * precision);
    }
  }
  for (let i = 0; i < shapeCount(); i++) {
    clear(ofShape(l_shape, i), n);
    clear(ofShape(l_sShape, i), n);
    clear(ofShape(l_eShape, i), n);
  }
  return sum(scratch, n);
}

/** The block's criterion, without the −s/2 terms, and its local derivatives up to `order`. */
export function evaluateCriterion(order: i32, withShapes: bool, eachScore: bool, start: i32, n: i32): f64 {
  const criterion = setting(CRITERION);
  if (criterion != layout.LIKELIHOOD) return evaluateRegression(criterion, start, n);
  const at = bytes(start);
  return evaluateDensity(residuals + at, precisions + at, order, withShapes, eachScore, n);
}

export function countsLogVariance(): bool {
  return setting(CRITERION) == layout.LIKELIHOOD || setting(CRITERION) == layout.TANGENT_LIKELIHOOD;
}

/** Replaces the local second derivatives with their expectations given the past. */
export function useExpectedCurvature(start: i32, n: i32): void {
  const precision = precisions + bytes(start);
  const criterion = setting(CRITERION);
  if (criterion == layout.MEAN_SQUARES) return;
  if (criterion == layout.VARIANCE_SQUARES) {
    for (let t = 0; t < n; t++) {
      const inverse = get(precision, t) * get(precision, t);
      set(l_ss, t, -get(weights, start + t) / (inverse * inverse));
    }
    clear(l_se, n);
    clear(l_ee, n);
    return;
  }
  affine(l_ee, 0, expected(0, 0), precision, n);
  multiply(l_ee, l_ee, precision, n);
  affine(l_se, 0, expected(1, 0), precision, n);
  fill(l_ss, expected(1, 1), n);
  for (let i = 0; i < shapeCount(); i++) {
    affine(ofShape(l_eShape, i), 0, expected(2 + i, 0), precision, n);
    fill(ofShape(l_sShape, i), expected(2 + i, 1), n);
    for (let j = 0; j <= i; j++)
      addCurvature(slot(SHAPE) + i, slot(SHAPE) + j, (n as f64) * expected(2 + i, 2 + j));
  }
}
