// FIGARCH's stages. The variances are summed directly, so that each is exact whatever outlier follows it. Every
// derivative is a correlation of two long series, which Fourier transforms give far faster.
import * as layout from "../layout";
import { BLOCK, DELTA, OMEGA, OWN, PRESAMPLE, SHAPE, VARIANCE_REGRESSOR } from "../layout";
import * as jet from "../math/jet";
import * as workspace from "../memory/workspace";
import * as meanSquare from "./mean-square";
import { addProduct, addScaled, clear, copy, divide } from "../math/column";
import { dot, fill, multiply, sum, sumLogs } from "../math/column";
import { correlate, reserveCorrelation } from "../math/correlation";
import { addMul, both } from "../math/vector";
import { inverseRoots } from "../math/vector-math";
import { computeResidualTangents, hasCurvedResiduals } from "../mean/arma";
import { bytes, DOUBLE, get, PAIR, set, write } from "../memory/access";
import { column, reserve } from "../memory/arena";
import { FIRST_ORDER, l_ee, l_s, l_ss, scratch, SECOND_ORDER, VALUE_ONLY } from "../memory/local";
import { input, output, ownPast, parameter, setting, slot } from "../memory/model";
import { length, levels, residuals } from "../memory/workspace";
import { addCrossTerm, addJetCurvature } from "../pass/matrices";
import { bound, startBounds } from "./bounds";
import { computeWeights, lags, tails, weightAt, weights } from "./figarch-weights";
import { firstRecursive, startLevels } from "./level";

/** Series with room for L values on both sides. */
let series: usize = 0;
let seriesStride: usize = 0;
/** One value per lag. */
let byLag: usize = 0;
let weighted: usize = 0;

// The series: ε², its adjoint and the level's, then by slot the tangents of the level, and of ε².
const SQUARES = 0;
const SQUARE_ADJOINTS = 1;
const ADJOINTS = 2;
const TANGENTS = 3;

function seriesAt(index: i32): usize {
  return series + (index as usize) * seriesStride;
}

function squareTangents(k: i32): usize {
  return seriesAt(TANGENTS + slot(SHAPE) + k);
}

export function reserveStages(length: i32): void {
  const room = (length + 2 * lags() + 16) & ~7;
  seriesStride = bytes(room);
  series = reserve(room) + bytes(lags());
  for (let i = 1; i < TANGENTS + slot(SHAPE) + slot(DELTA); i++) reserve(room);
  byLag = reserve(lags());
  weighted = reserve(jet.room());
  reserveCorrelation(lags(), length);
}

/** Adds the weighted squares to eight levels at a time. Lags that reach only a constant pre-sample are summed at once. */
function addWeightedSquares(known: bool): void {
  const squares = seriesAt(SQUARES);
  for (let t = 0; t < length(); t += 8) {
    const reach = known ? lags() : min(t + 8, lags());
    let a = both(get(tails, reach) * get(squares, -1));
    let b = a;
    let c = a;
    let d = a;
    let at = squares + bytes(t - reach);
    for (
      let w = weights + bytes(lags() - reach), end = weights + bytes(lags());
      w < end;
      w += DOUBLE, at += DOUBLE
    ) {
      const weight = v128.load_splat<f64>(w);
      a = addMul(a, weight, v128.load(at));
      b = addMul(b, weight, v128.load(at, 16));
      c = addMul(c, weight, v128.load(at, 32));
      d = addMul(d, weight, v128.load(at, 48));
    }
    write(scratch, a);
    write(scratch + PAIR, b);
    write(scratch + 2 * PAIR, c);
    write(scratch + 3 * PAIR, d);
    addScaled(levels + bytes(t), 1, scratch, 8);
  }
}

export function filter(): f64 {
  const from = setting(PRESAMPLE);
  const presample = from == layout.FROM_BACKCAST ? input(layout.BACKCAST) : output(layout.MEAN_SQUARE);
  const past = seriesAt(SQUARES) - bytes(lags());
  computeWeights(VALUE_ONLY);
  if (from == layout.FROM_HISTORY) copy(past, ownPast(lags()), lags());
  else fill(past, presample, lags());
  multiply(seriesAt(SQUARES), residuals, residuals, length());
  startLevels(parameter(OMEGA));
  addWeightedSquares(from == layout.FROM_HISTORY);
  fill(levels, presample, firstRecursive());
  if (setting(layout.BOUNDED)) startBounds();
  for (let t = 0; setting(layout.BOUNDED) && t < length(); t++) set(levels, t, bound(get(levels, t)));
  inverseRoots(workspace.precisions, levels, length());
  return sumLogs(levels, length());
}

export function prepareTangents(): void {
  for (let start = 0; slot(DELTA) > 0 && start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    computeResidualTangents(start, n);
    meanSquare.accumulateSquareSlopes(start, n);
    for (let k = 0; k < slot(DELTA); k++) {
      const tangent = squareTangents(k) + bytes(start);
      clear(tangent, n + 1);
      addProduct(tangent, 2, residuals + bytes(start), column(workspace.residualTangents, k), n);
    }
  }
  computeWeights(FIRST_ORDER);
  for (let k = 0; k < slot(SHAPE); k++) {
    const tangent = seriesAt(TANGENTS + k);
    const ofPresample = setting(PRESAMPLE) == layout.FROM_BACKCAST ? 0 : get(workspace.squareSlopes, k);
    if (k < slot(DELTA)) {
      fill(squareTangents(k) - bytes(lags()), ofPresample, lags());
      correlate(tangent, weights, lags(), squareTangents(k) - bytes(lags()), length());
    } else if (k == slot(OMEGA)) fill(tangent, 1, length());
    else if (k < slot(OWN))
      copy(tangent, workspace.varianceRegressor(k - slot(VARIANCE_REGRESSOR)), length());
    else {
      for (let i = 0; i < lags(); i++) set(byLag, i, jet.slope(weightAt(lags() - i), k));
      correlate(tangent, byLag, lags(), seriesAt(SQUARES) - bytes(lags()), length());
    }
    fill(tangent, ofPresample, firstRecursive());
  }
}

export function computeTangents(start: i32, n: i32): usize {
  for (let k = 0; k < slot(SHAPE); k++)
    divide(
      column(workspace.logVarianceTangents, k),
      seriesAt(TANGENTS + k) + bytes(start),
      levels + bytes(start),
      n,
    );
  return workspace.logVarianceTangents;
}

/** Σ_t adjoint[t]·Σ_i λ[i]·x[t−i] as a jet, with the series x held still. */
function weigh(x: usize): usize {
  correlate(byLag, seriesAt(ADJOINTS), length(), x - bytes(lags()), lags());
  jet.setConstant(weighted, 0);
  for (let i = 0; i < lags(); i++) jet.addScaled(weighted, get(byLag, i), weightAt(lags() - i));
  return weighted;
}

export function propagateAdjoints(): void {
  const adjoints = seriesAt(ADJOINTS);
  divide(adjoints, workspace.levelAdjoints, levels, length());
  let ofPresample = sum(adjoints, firstRecursive());
  clear(adjoints, firstRecursive());
  clear(adjoints + bytes(length()), lags());
  ofPresample += dot(adjoints, tails, min(length(), lags()));
  meanSquare.propagateSquareAdjoint(setting(PRESAMPLE) == layout.FROM_BACKCAST ? 0 : ofPresample);

  for (let k = 0; k < slot(DELTA); k++) {
    const mixed = weigh(squareTangents(k));
    for (let j = slot(OWN); j < slot(SHAPE); j++) addCrossTerm(k, j, jet.slope(mixed, j));
  }
  computeWeights(SECOND_ORDER);
  addJetCurvature(weigh(seriesAt(SQUARES)));
  if (slot(DELTA) == 0) return;
  for (let i = 0; i < lags(); i++) set(byLag, i, get(weights, lags() - 1 - i));
  correlate(seriesAt(SQUARE_ADJOINTS), byLag, lags(), adjoints + DOUBLE, length());
  if (hasCurvedResiduals())
    addProduct(workspace.residualAdjoints, 2, seriesAt(SQUARE_ADJOINTS), residuals, length());
}

export function addCurvatures(start: i32, n: i32): void {
  addScaled(l_ss, -1, l_s, n);
  if (slot(DELTA) > 0) addScaled(l_ee, 2, seriesAt(SQUARE_ADJOINTS) + bytes(start), n);
}
