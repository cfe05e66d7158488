// The fused pass under normal errors again, in single precision, for the early steps of a search. It gives the value,
// the gradient and a Hessian in half the time, and no series.
import { hasNormalErrors } from "../density/index";
import { isFused } from "../fused/pass";
import { omegaFactor, omegaFactorSlope, prepareRecursion } from "../fused/recursion";
import * as layout from "../layout";
import { ALPHA, BETA, GAMMA, MU, OMEGA } from "../layout";
import { No, Yes } from "../math/flag";
import { four } from "../math/single";
import { increase } from "../memory/access";
import { count, input, parameter, setSetting, setting, slot } from "../memory/model";
import { integerAt, setVector, singleAt } from "../memory/vectors";
import { gradient, length } from "../memory/workspace";
import { addCurvature, clearMatrices, finishHessian } from "../pass/matrices";
import * as at from "./memory";
import { centre, COEFFICIENTS, cutIntoSegments, segmentLength, STATE, SUMS } from "./memory";
import { startSegments } from "./start";
import { sweep } from "./sweep";

/** A return this many times 1/(1 − beta) steps back weighs under 2e-8 of the last, and is left out of a start. */
const FORGOTTEN: f64 = 18;
const GROUPS = memory.data<i32>([MU, OMEGA, ALPHA, GAMMA, BETA]);

function groupOf(index: i32): i32 {
  return load<i32>(GROUPS + 4 * index);
}

export function hasSinglePass(): bool {
  return isFused() && hasNormalErrors();
}

function setCoefficients(): void {
  const omega = parameter(OMEGA);
  for (let i = at.A; i <= at.B; i++) setVector(COEFFICIENTS, i, four(parameter(groupOf(i))));
  setVector(COEFFICIENTS, at.M, four(parameter(MU) - centre()));
  setVector(COEFFICIENTS, at.O, four(omega * omegaFactor));
  setVector(COEFFICIENTS, at.OMEGA_FACTOR, four(omegaFactor));
  setVector(COEFFICIENTS, at.INTERCEPT_SLOPE, four(omega * omegaFactorSlope));
  setVector(COEFFICIENTS, at.INTERCEPT_CURVE, four(setting(layout.TARGETED) ? 2 * omega : 0));
}

function sweepModel<Summing, Observed>(from: i32): void {
  if (count(GAMMA) > 0) sweep<Summing, Observed, Yes, Yes>(from);
  else if (count(MU) > 0) sweep<Summing, Observed, Yes, No>(from);
  else sweep<Summing, Observed, No, No>(from);
}

function sweepSegments(observed: bool): void {
  // A first sweep over the end of each segment tells where the next one starts.
  const steps = segmentLength();
  const from = steps - (min(FORGOTTEN / max(1 - parameter(BETA), 0), steps as f64) as i32);
  memory.fill(STATE, 0, 16 * at.STATE_SIZE);
  sweepModel<No, Yes>(from);
  startSegments();
  if (observed) sweepModel<Yes, Yes>(0);
  else sweepModel<Yes, No>(0);
}

function total(sum: i32): f64 {
  let result: f64 = 0;
  for (let lane = 0; lane < 4; lane++) result += singleAt(SUMS, sum, lane);
  return result;
}

function addDerivatives(observed: bool): void {
  for (let i = at.M; i <= at.B; i++) {
    const row = groupOf(i);
    if (count(row) == 0) continue;
    increase(gradient, slot(row), total(at.GRADIENT + i));
    for (let j = at.M; j <= i; j++) {
      const column = groupOf(j);
      if (count(column) > 0) addCurvature(slot(row), slot(column), total(at.HESSIAN + 5 * i + j));
    }
  }
  if (count(MU) == 0) return;
  increase(gradient, slot(MU), total(at.SHIFTS));
  addCurvature(slot(MU), slot(MU), -total(at.INVERSES));
  // Under targeting, ∂²h/∂omega∂mu is a multiple of ∂h/∂omega.
  if (observed)
    addCurvature(slot(OMEGA), slot(MU), (omegaFactorSlope / omegaFactor) * total(at.GRADIENT + at.O));
}

export function runSingle(wanted: i32): f64 {
  if (!setting(layout.SEGMENTED)) cutIntoSegments();
  setSetting(layout.SEGMENTED, 1);
  prepareRecursion();
  const observed = !(wanted & layout.WITH_EXPECTATION);
  setCoefficients();
  sweepSegments(observed);
  clearMatrices();
  addDerivatives(observed);
  finishHessian();

  let mantissas: f64 = 1;
  let exponents: f64 = 0;
  for (let lane = 0; lane < 4; lane++) {
    mantissas *= singleAt(SUMS, at.MANTISSAS, lane);
    exponents += integerAt(SUMS, at.EXPONENTS, lane);
  }
  // A step that does not count has h = 1 and q = 0.
  const steps = (4 * segmentLength()) as f64;
  const logVariance = Math.log(mantissas) + Math.LN2 * (exponents - 127 * steps);
  return (length() as f64) * input(layout.LOG_CONSTANT) - 0.5 * (logVariance + total(at.SURPRISES) + steps);
}
