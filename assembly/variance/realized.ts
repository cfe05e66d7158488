// Realized GARCH, with v = log h and the measure x net of any scale regressors. The news is the measure's surprise:
//
//   v[t] = omega + c′x[t] + Σ alpha_i·P[t−i] + Σ beta_j·v[t−j]
//   P    = log x − xi − phi·v = tau1·z + tau2·(z² − 1) + u,   u normal with the deviation sigmaU
//
// Before the sample, log x is its sample mean.
import * as layout from "../layout";
import { OWN, PRESAMPLE, SCALE_REGRESSOR } from "../layout";
import * as stages from "./realized-stages";
import * as jet from "../math/jet";
import { addScaled, affine, sum } from "../math/column";
import { exponentials } from "../math/vector-math";
import { isScaled } from "../mean/scale";
import { get, set } from "../memory/access";
import { count, ownPast, parameter, setting, slot, varianceLags } from "../memory/model";
import { length, logMeasures, scaleRegressor } from "../memory/workspace";
import { countsLogVariance } from "../pass/criterion";
import { addCurvature, addSlopeProducts } from "../pass/matrices";
import { nextNoise } from "../random/generator";
import { inExpectation } from "../steps/pass";
import { levelAt, LOG_SCALE_JET, measurementAt, single, sizeAt, SPARE_JET } from "../steps/rings";
import { standardise } from "./level";
import { logHeight, PHI, precisionOfMeasure, SIGMA, TAU1, TAU2, XI } from "./measurement";
import { recursion } from "./recursion";

let height: f64 = 0;

function setSurprise(t: i32, logMeasure: f64): void {
  jet.setConstant(sizeAt(t), logMeasure);
  jet.addParameter(sizeAt(t), -1, slot(OWN) + XI);
  jet.addTerm(sizeAt(t), -1, slot(OWN) + PHI, levelAt(t));
}

function startSweep(_: i32): void {
  const n = length() as f64;
  height = logHeight();
  if (inExpectation && countsLogVariance())
    addCurvature(slot(OWN) + SIGMA, slot(OWN) + SIGMA, -2 * n * precisionOfMeasure());
  for (let t = -varianceLags(); t < 0 && setting(PRESAMPLE) != layout.FROM_HISTORY; t++) {
    setSurprise(t, sum(logMeasures(), length()) / n);
    for (let j = 0; j < count(SCALE_REGRESSOR); j++)
      jet.addParameter(sizeAt(t), -sum(scaleRegressor(j), length()) / n, slot(SCALE_REGRESSOR) + j);
  }
}

function stepNews(t: i32, e: usize, precision: f64): void {
  setSurprise(t, t < 0 ? get(ownPast(-t), 0) : get(logMeasures(), t));
  if (t < 0) return;
  if (isScaled()) jet.addScaled(sizeAt(t), -1, single(LOG_SCALE_JET));
  const z = single(SPARE_JET + 1);
  const u = single(SPARE_JET + 2);
  standardise(z, t, e, precision);
  jet.setScaled(u, 1, sizeAt(t));
  jet.addTerm(u, -1, slot(OWN) + TAU1, z);
  jet.apply(z, z, jet.value(z) * jet.value(z) - 1, 2 * jet.value(z), 2);
  jet.addTerm(u, -1, slot(OWN) + TAU2, z);

  const k = 1 / parameter(OWN, SIGMA);
  const r = k * jet.value(u);
  jet.apply(measurementAt(t), u, height - (r * r) / 2, -k * r, -k * k);
  jet.addDependence(
    measurementAt(t),
    slot(OWN) + SIGMA,
    k * (r * r - 1),
    k * k * (1 - 3 * r * r),
    2 * k * k * r,
    u,
  );
  if (inExpectation && countsLogVariance()) addSlopeProducts(-k * k, u);
}

function computeNews(size: usize, _: usize, z: usize, n: i32): void {
  for (let t = 0; t < n; t++) {
    const error = get(z, t);
    const leverage = parameter(OWN, TAU1) * error + parameter(OWN, TAU2) * (error * error - 1);
    set(size, t, leverage + parameter(OWN, SIGMA) * nextNoise());
  }
}

function recall(size: usize, _: usize, v: usize, lags: i32): void {
  for (let i = 0; i < lags; i++)
    set(size, i, get(ownPast(lags), i) - parameter(OWN, XI) - parameter(OWN, PHI) * get(v, i));
}

function computeMeasures(out: usize, v: usize, size: usize, n: i32): void {
  affine(out, parameter(OWN, XI), parameter(OWN, PHI), v, n);
  addScaled(out, 1, size, n);
  exponentials(out, 1, out, n);
}

export function use(): void {
  recursion.define(stepNews, computeNews);
  // Scale regressors enter the measure's equation too, which only the steps allow for.
  if (!isScaled())
    recursion.stage(
      stages.filter,
      stages.prepareTangents,
      stages.computeTangents,
      stages.propagateAdjoints,
      stages.addCurvatures,
    );
  recursion.inLogs = recursion.measured = true;
  recursion.startSweep = startSweep;
  recursion.recall = recall;
  recursion.computeMeasures = computeMeasures;
}
