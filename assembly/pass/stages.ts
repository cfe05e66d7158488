// One pass over the series, a block at a time: mean, variance, criterion, accumulation.
//
// The Hessian is exact without second-order recursions. A backward sweep finds the adjoint of every
// level and residual; each step's own curvature, weighted by its adjoint, then joins the local second
// derivatives, and first-order tangents carry them all to the parameters.
import { column } from "../memory/arena";
import { clear, copy } from "../math/column";
import { addMeasureSlopes, addMeasureTerms } from "../variance/measurement";
import { countsLogVariance, evaluateCriterion, useExpectedCurvature } from "./criterion";
import * as layout from "../layout";
import { BLOCK, SLOT_COUNT, WITH_EXPECTATION } from "../layout";
import { WITH_HESSIAN, WITH_OUTER_PRODUCT, WITH_SCORES } from "../layout";
import { clearSecondDerivatives, FIRST_ORDER, l_e, l_s, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import * as matrices from "./matrices";
import * as mean from "../mean/arma";
import { output, setOutput, setting, slot } from "../memory/model";
import * as scale from "../mean/scale";
import { computeInfluence } from "../variance/level";
import { addSquareCurvature, computeMeanSquare } from "../variance/mean-square";
import { recursion } from "../variance/recursion";
import { bytes } from "../memory/access";
import * as workspace from "../memory/workspace";
import { length, scoreColumns } from "../memory/workspace";

function isMeasured(): bool {
  return recursion.measured && countsLogVariance();
}

function sumCriterion(): f64 {
  let value: f64 = 0;
  for (let start = 0; start < length(); start += BLOCK)
    value += evaluateCriterion(VALUE_ONLY, false, false, start, min(BLOCK, length() - start));
  return value;
}

function computeAdjoints(): void {
  const ofResiduals = scale.isScaled() ? workspace.newsAdjoints : workspace.residualAdjoints;
  if (scale.isScaled()) clear(workspace.residualAdjoints, length());
  for (let start = 0; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    evaluateCriterion(FIRST_ORDER, false, false, start, n);
    if (isMeasured()) addMeasureSlopes(start, n);
    copy(workspace.levelAdjoints + bytes(start), l_s, n);
    if (mean.hasCurvedResiduals()) copy(ofResiduals + bytes(start), l_e, n);
  }
  recursion.propagateAdjoints();
  if (scale.isScaled()) scale.unscaleAdjoints();
  if (mean.hasCurvedResiduals()) mean.propagateResidualAdjoints();
}

/** Keeps the block's scores, which are in `scoreColumns`, and their outer product, as far as they are wanted. */
export function recordScores(wanted: i32, start: i32, n: i32): void {
  const slots = slot(SLOT_COUNT);
  if (wanted & WITH_SCORES)
    for (let k = 0; k < slots; k++) copy(workspace.scoreSeries(k) + bytes(start), column(scoreColumns, k), n);
  if (wanted & WITH_OUTER_PRODUCT) {
    if (setting(layout.TARGETED)) computeInfluence(column(scoreColumns, slots), start, n);
    matrices.accumulateOuterProduct(slots + setting(layout.TARGETED), n);
  }
}

function differentiate(wanted: i32): f64 {
  const slots = slot(SLOT_COUNT);
  const expected = (wanted & WITH_EXPECTATION) != 0;
  const observed = (wanted & WITH_HESSIAN) != 0 && !expected;
  const eachScore = (wanted & (WITH_OUTER_PRODUCT | WITH_SCORES)) != 0;
  matrices.clearMatrices();
  if (wanted & WITH_OUTER_PRODUCT) clear(workspace.outerProduct, (slots + 1) * (slots + 1));
  clear(workspace.squareSlopes, slots);
  clear(workspace.presampleSlopes, slots);
  recursion.prepareTangents();
  if (observed) computeAdjoints();

  let value: f64 = 0;
  for (let start = 0; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    mean.computeResidualTangents(start, n);
    const D = recursion.computeTangents(start, n);
    value += evaluateCriterion(observed ? SECOND_ORDER : FIRST_ORDER, true, eachScore, start, n);
    if (isMeasured()) addMeasureSlopes(start, n);
    scale.shiftToDensity(D, start, n);
    matrices.accumulateGradient(D, n);
    if (eachScore) matrices.computeScores(D, n);
    if (expected) useExpectedCurvature(start, n);
    if (isMeasured()) addMeasureTerms(wanted, start, n);
    if (eachScore) recordScores(wanted, start, n);
    // Under scale regressors the density and the recursion see different tangents, so each is summed alone.
    const apart = observed && scale.isScaled();
    if (expected || apart) matrices.accumulateHessian(D, n);
    if (apart) clearSecondDerivatives(n);
    scale.shiftToRecursion(D, start, n);
    if (observed) {
      recursion.addCurvatures(start, n);
      addSquareCurvature(n);
      mean.addMeanCurvature(start, n);
      scale.addScaleCurvature(start, n);
      matrices.accumulateHessian(D, n);
    }
  }
  matrices.finishHessian();
  if (wanted & WITH_OUTER_PRODUCT) matrices.mirror(workspace.outerProduct, slots + 1);
  return value;
}

export function runStages(wanted: i32): f64 {
  mean.computeResiduals();
  computeMeanSquare();
  const sumLogVariance = recursion.filter();
  if (!isFinite(sumLogVariance)) return NaN;
  setOutput(layout.MEAN_LOG_VARIANCE, sumLogVariance / (length() as f64));
  const value = wanted == 0 ? sumCriterion() : differentiate(wanted);
  if (!countsLogVariance()) return value;
  return (
    value -
    0.5 * (sumLogVariance + (scale.isScaled() ? scale.sumLogScales : 0)) +
    output(layout.MEASUREMENT) -
    output(layout.PENALTY)
  );
}
