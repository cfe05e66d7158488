// The pass for the commonest models, GARCH(1,1) and GJR(1,1) with a zero or constant mean.
// It gives what the stages give, from three sweeps that keep their work in registers.
import { isSymmetricBase } from "../density/index";
import { affine, sum } from "../math/column";
import { expected } from "../density/information";
import * as layout from "../layout";
import { LOG_CONSTANT, LOG_SLOPE_RIGHT, MU, SHAPE } from "../layout";
import { FIRST_ORDER, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { addCurvature, clearMatrices, finishHessian } from "../pass/matrices";
import {
  count,
  curvatureIn,
  input,
  parameter,
  setOutput,
  setting,
  shapeCount,
  slopeIn,
  slot,
} from "../memory/model";
import { bytes, get, increase } from "../memory/access";
import { crossTerms, gradient, length, levels } from "../memory/workspace";
import { recursion } from "../variance/recursion";
import { evaluateAsymmetric } from "./asymmetric";
import { sweepBackward } from "./backward";
import { No, Yes } from "../math/flag";
import { sweepForward } from "./forward";
import { l_h, l_he, l_hShape, Sums } from "./local";
import { prepareRecursion } from "./recursion";
import { evaluateSymmetric } from "./symmetric";
import { addTangentProducts } from "./tangents";

export function isFused(): bool {
  const presample = setting(layout.PRESAMPLE);
  return (
    recursion.fusable &&
    input(layout.POWER) == 2 &&
    slot(layout.OMEGA) == count(MU) &&
    shapeCount() <= 2 &&
    count(layout.ALPHA) == 1 &&
    count(layout.BETA) == 1 &&
    count(layout.VARIANCE_REGRESSOR) == 0 &&
    (presample == layout.FROM_SAMPLE || presample == layout.FROM_BACKCAST) &&
    setting(layout.CRITERION) == layout.LIKELIHOOD &&
    !setting(layout.BOUNDED) &&
    !setting(layout.STAGED_ONLY)
  );
}

function evaluateSymmetricErrors(order: i32): void {
  const base = setting(layout.BASE);
  if (base == layout.NORMAL && order == SECOND_ORDER) sweepForward<Yes, No, Yes>();
  else if (base == layout.NORMAL) sweepForward<Yes, No, No>();
  else if (base == layout.STUDENT && order != SECOND_ORDER) {
    sweepForward<No, Yes, No>();
    // g is proportional to ν + 1.
    increase(gradient, slot(SHAPE), Sums.kernel / (parameter(SHAPE) + 1));
  } else {
    sweepForward<No, No, No>();
    evaluateSymmetric(order);
  }
}

/** The derivative, at an entry of the jets, that a shape has through the density's scale and constant. */
function throughScale(entry: i32): f64 {
  return input(LOG_SLOPE_RIGHT + entry) * Sums.stretch + input(LOG_CONSTANT + entry) * (length() as f64);
}

/** The terms in the shapes alone, as far as they come through a symmetric density's scale and constant. */
function addScaleTerms(order: i32): void {
  for (let i = 0; i < count(SHAPE); i++) {
    increase(gradient, slot(SHAPE) + i, throughScale(slopeIn(i)));
    for (let j = 0; j <= i && order == SECOND_ORDER; j++)
      addCurvature(slot(SHAPE) + i, slot(SHAPE) + j, throughScale(curvatureIn(i, j)));
  }
}

/** From the second derivatives in ./local. */
function addHessian(): void {
  addTangentProducts<No>();
  if (count(MU) > 0) addCurvature(slot(MU), slot(MU), Sums.l_ee);
  for (let i = 0; i < shapeCount(); i++)
    sweepBackward<No>(crossTerms + bytes((slot(SHAPE) + i) * slot(layout.SLOT_COUNT)), l_hShape(i));
  finishHessian();
}

/** Given the past, l_hh averages E[l_ss]/h², and likewise for the rest; under symmetry, l_hε averages 0. */
function addExpectedHessian(): void {
  const n = length();
  const inverses = l_he();
  if (count(MU) > 0) addCurvature(slot(MU), slot(MU), expected(0, 0) * sum(inverses, n));
  for (let i = 0; i < count(SHAPE); i++) {
    const k = slot(SHAPE) + i;
    affine(l_hShape(i), 0, expected(2 + i, 1), inverses, n);
    sweepBackward<No>(crossTerms + bytes(k * slot(layout.SLOT_COUNT)), l_hShape(i));
    for (let j = 0; j <= i; j++) addCurvature(k, slot(SHAPE) + j, (n as f64) * expected(2 + i, 2 + j));
  }
  addTangentProducts<Yes>();
  finishHessian();
}

export function runFused(wanted: i32): f64 {
  const expectation = (wanted & layout.WITH_EXPECTATION) != 0;
  const order =
    wanted & layout.WITH_HESSIAN && !expectation ? SECOND_ORDER : wanted == 0 ? VALUE_ONLY : FIRST_ORDER;
  prepareRecursion();
  clearMatrices();
  const symmetric = isSymmetricBase() && count(layout.SKEW) == 0;
  let logDensity: f64;
  if (symmetric) {
    evaluateSymmetricErrors(order);
    addScaleTerms(order);
    logDensity = Sums.kernel + (length() as f64) * input(LOG_CONSTANT);
  } else {
    sweepForward<No, No, No>();
    logDensity = evaluateAsymmetric(order, expectation);
  }
  setOutput(layout.MEAN_LOG_VARIANCE, Sums.logVariance / (length() as f64));
  if (order == SECOND_ORDER) sweepBackward<Yes>(gradient, l_h());
  if (order == FIRST_ORDER) sweepBackward<No>(gradient, l_h());
  if (count(MU) > 0) increase(gradient, slot(MU), -Sums.l_e);
  if (expectation && symmetric) addExpectedHessian();
  else if (expectation || order == SECOND_ORDER) addHessian();
  // An overflow of h leaves no trace in the mantissas of the product, but it lasts to the end.
  if (!isFinite(get(levels, length() - 1))) return NaN;
  return logDensity - 0.5 * Sums.logVariance;
}
