// One pass over the series, an observation at a time, on jets. It serves where the stages cannot: with the variance
// in the mean, each residual waits for its own variance. A recursion needs no more than its news to run here.
//
// With D = ∂s/∂θ and E = ∂ε/∂θ taken from the jets, ../pass/matrices does the rest, but for Σ l_s·∂²s + l_e·∂²ε.
import * as layout from "../layout";
import { ALPHA, BETA, DELTA, GAMMA, LAMBDA } from "../layout";
import { OMEGA, POWER, SHAPE, SLOT_COUNT, VARIANCE_REGRESSOR } from "../layout";
import * as jet from "../math/jet";
import * as workspace from "../memory/workspace";
import * as matrices from "../pass/matrices";
import { clear } from "../math/column";
import { both, firstOf } from "../math/vector";
import { LARGEST_LOG, VectorMath } from "../math/vector-math";
import { hasCurvedResiduals } from "../mean/arma";
import { setRisk } from "../mean/premium";
import { isScaled } from "../mean/scale";
import { get, increase, set } from "../memory/access";
import { column } from "../memory/arena";
import { FIRST_ORDER, l_e, l_s, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { count, input, output, OUTPUTS, parameter } from "../memory/model";
import { residualSlots, setOutput, setting, slot } from "../memory/model";
import { length } from "../memory/workspace";
import { countsLogVariance, evaluateCriterion, useExpectedCurvature } from "../pass/criterion";
import { recordScores } from "../pass/stages";
import { bound, raiseCeiling, startBounds } from "../variance/bounds";
import { firstRecursive } from "../variance/level";
import { recursion } from "../variance/recursion";
import { startMean, stepResidual, stepScale } from "./mean";
import { computeMoments, setPresampleLevel, startVariance } from "./presample";
import { CURVATURE_JET, INTERCEPT_JET, levelAt, LOG_SCALE_JET, logVarianceAt } from "./rings";
import { MEAN_SIZE_JET, measurementAt, residualAt, RUN, signAt } from "./rings";
import { single, sizeAt, SPARE_JET } from "./rings";

/** Whether the Hessian of this pass is the expected one. */
export let inExpectation = false;
let sumLogVariance: f64 = 0;
let sumLogScale: f64 = 0;

function stepLevel(t: i32): void {
  const v = levelAt(t);
  jet.setScaled(v, 1, single(INTERCEPT_JET));
  for (let j = 0; j < count(VARIANCE_REGRESSOR); j++)
    jet.addParameter(v, get(workspace.varianceRegressor(j), t), slot(VARIANCE_REGRESSOR) + j);
  for (let i = 0; i < count(ALPHA); i++) jet.addTerm(v, 1, slot(ALPHA) + i, sizeAt(t - 1 - i));
  for (let i = 0; i < count(GAMMA); i++) jet.addTerm(v, 1, slot(GAMMA) + i, signAt(t - 1 - i));
  for (let j = 0; j < count(BETA); j++) jet.addTerm(v, 1, slot(BETA) + j, levelAt(t - 1 - j));
  if (setting(layout.TRUNCATION) > 0) recursion.addMemory(v, t);
}

/** Sets s = log h, which is v or (2/δ)·log v, and returns 1/σ. */
function stepLogVariance(s: usize, v: usize): f64 {
  const level = jet.value(v);
  const delta = input(POWER);
  if (recursion.inLogs) jet.setScaled(s, 1, v);
  else {
    const log = (2 / delta) * firstOf(VectorMath.log(both(level)));
    const slope = 2 / (delta * level);
    jet.apply(s, v, log, slope, -slope / level);
    if (count(DELTA) > 0)
      jet.addDependence(s, slot(DELTA), -log / delta, (2 * log) / (delta * delta), -slope / delta, v);
    else if (delta == 2) return Math.sqrt(slope);
  }
  return firstOf(VectorMath.exp(-0.5, both(jet.value(s))));
}

/** False if the variance is not positive and finite. */
function step(t: i32, first: i32): bool {
  const v = levelAt(t);
  const s = logVarianceAt(t);
  if (t < first) setPresampleLevel(v);
  else stepLevel(t);
  if (setting(layout.BOUNDED)) set(v, 0, bound(jet.value(v)));
  const level = jet.value(v);
  if (!(recursion.inLogs ? abs(level) < LARGEST_LOG : level > 0 && level < Infinity)) return false;
  const precision = stepLogVariance(s, v);
  sumLogVariance += jet.value(s);
  let w: f64 = 1;
  if (isScaled()) {
    stepScale(t);
    jet.addScaled(s, 1, single(LOG_SCALE_JET));
    sumLogScale += jet.value(single(LOG_SCALE_JET));
    w = get(workspace.inverseScales, t);
  }
  const g = count(LAMBDA) > 0 ? single(SPARE_JET) : 0;
  if (g) setRisk(g, s, 1 / (precision * w));
  const e = stepResidual(t, g);
  if (setting(layout.BOUNDED)) {
    // The premium is left out, or a variance that runs away would raise its own ceiling.
    const move = jet.value(e) + (g ? w * parameter(LAMBDA) * jet.value(g) : 0);
    raiseCeiling(layout.CEILING_PER_SQUARE * move * move);
  }
  recursion.stepNews(t, e, precision);
  set(workspace.residuals, t, jet.value(e));
  set(workspace.levels, t, level);
  set(workspace.precisions, t, precision);
  set(workspace.sizeNews, t, jet.value(sizeAt(t)));
  set(workspace.signNews, t, jet.value(signAt(t)));
  return true;
}

/** Copies the slopes of a run of jets into the tables of tangents, and weighs their second derivatives. */
function gather(start: i32, n: i32): void {
  const D = workspace.logVarianceTangents;
  const E = workspace.residualTangents;
  for (let t = 0, all = slot(SHAPE), moving = residualSlots(); t < n; t++) {
    const s = logVarianceAt(t);
    const e = residualAt(t);
    const w = isScaled() ? get(workspace.inverseScales, start + t) : 1;
    for (let k = 0; k < all; k++) set(column(D, k), t, jet.slope(s, k));
    for (let k = 0; k < moving; k++) set(column(E, k), t, w * jet.slope(e, k));
    if (jet.rows == 0) continue;
    jet.addScaled(single(CURVATURE_JET), get(l_s, t), s);
    if (count(LAMBDA) > 0 || hasCurvedResiduals()) jet.addScaled(single(CURVATURE_JET), w * get(l_e, t), e);
  }
}

/** Adds a run's likelihood of the realized measure to the output, the derivatives and the scores. */
function addMeasurements(eachScore: bool, n: i32): void {
  for (let t = 0; t < n; t++) {
    const term = measurementAt(t);
    increase(OUTPUTS, layout.MEASUREMENT, jet.value(term));
    for (let k = 0; k < jet.variables; k++) {
      increase(workspace.gradient, k, jet.slope(term, k));
      if (eachScore) increase(column(workspace.scoreColumns, k), t, jet.slope(term, k));
    }
    if (jet.rows > 0) jet.addScaled(single(CURVATURE_JET), 1, term);
  }
}

/** The criterion of a run of observations, whose derivatives it adds. */
function finishRun(wanted: i32, order: i32, start: i32, n: i32): f64 {
  const D = workspace.logVarianceTangents;
  const eachScore = (wanted & (layout.WITH_OUTER_PRODUCT | layout.WITH_SCORES)) != 0;
  const value = evaluateCriterion(order, true, eachScore, start, n);
  if (order != VALUE_ONLY) {
    gather(start, n);
    matrices.accumulateGradient(D, n);
  }
  if (eachScore) matrices.computeScores(D, n);
  if (recursion.measured && countsLogVariance()) addMeasurements(eachScore, n);
  if (eachScore) recordScores(wanted, start, n);
  if (inExpectation) useExpectedCurvature(start, n);
  if (inExpectation || order == SECOND_ORDER) matrices.accumulateHessian(D, n);
  return value;
}

function sweep(wanted: i32, order: i32): f64 {
  const slots = slot(SLOT_COUNT);
  const intercept = single(INTERCEPT_JET);
  matrices.clearMatrices();
  clear(workspace.outerProduct, (slots + 1) * (slots + 1));
  jet.setConstant(single(CURVATURE_JET), 0);
  jet.setConstant(intercept, 0);
  if (setting(layout.TARGETED)) jet.addTerm(intercept, 1, slot(OMEGA), single(MEAN_SIZE_JET));
  else jet.addParameter(intercept, 1, slot(OMEGA));
  startMean();
  startVariance();
  recursion.startSweep(order);
  if (setting(layout.BOUNDED)) startBounds();
  sumLogVariance = sumLogScale = 0;
  let value: f64 = 0;
  for (let start = 0, first = firstRecursive(); start < length(); start += RUN) {
    const n = min(RUN, length() - start);
    for (let t = start; t < start + n; t++) if (!step(t, first)) return NaN;
    value += finishRun(wanted, order, start, n);
  }
  return value;
}

export function runSteps(wanted: i32): f64 {
  inExpectation = (wanted & layout.WITH_EXPECTATION) != 0;
  const order =
    wanted & layout.WITH_HESSIAN && !inExpectation ? SECOND_ORDER : wanted == 0 ? VALUE_ONLY : FIRST_ORDER;
  jet.carryUpTo(order, slot(SHAPE));
  computeMoments(order);
  let value: f64;
  do value = sweep(wanted, order);
  while (isFinite(value) && recursion.wantsAnotherSweep());
  matrices.addJetCurvature(single(CURVATURE_JET));
  matrices.finishHessian();
  matrices.mirror(workspace.outerProduct, slot(SLOT_COUNT) + 1);
  setOutput(layout.MEAN_LOG_VARIANCE, sumLogVariance / (length() as f64));
  if (!countsLogVariance()) return value;
  return value - (sumLogVariance + sumLogScale) / 2 + output(layout.MEASUREMENT) - output(layout.PENALTY);
}
