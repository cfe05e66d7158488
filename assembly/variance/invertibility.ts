// EGARCH's news depends on its own variance, so an error in log h is multiplied at each step by
//
//   f[t] = Σβ − (Σα·|z[t]| + Σγ·z[t])/2,   and over the sample by exp(G),   G = Σ log |f[t]|.
//
// That is exact for one lag, and right in sign for more. Where G > 0 the filter never forgets its start and
// the likelihood is erratic (Wintenberger 2013), so estimation subtracts k·(G − limit)² beyond a limit.
// With m = 2k·(G − limit), that penalty's slope is m·∂G and its curvature m·∂²G + 2k·∂G·∂G′.
import { column } from "../memory/arena";
import { affine, clear, dot, multiply, sum, sumLogs } from "../math/column";
import * as layout from "../layout";
import * as jet from "../math/jet";
import { ALPHA, BETA, BLOCK, GAMMA, GROWTH_PENALTY, OWN, SHAPE } from "../layout";
import { scratch } from "../memory/local";
import { addCrossTerm, addCrossTerms, addCurvature, addSlopeProducts } from "../pass/matrices";
import { count, input, parameters, setOutput, setting, slot } from "../memory/model";
import { both, div, mix, sub } from "../math/vector";
import { bytes, get, increase, PAIR, read, set, write } from "../memory/access";
import * as workspace from "../memory/workspace";
import { growthSlopes, length, logVarianceTangents, signNews, signTangents } from "../memory/workspace";
import { CURVATURE_JET, OWN_JET, single, SPARE_JET } from "../steps/rings";

const feedback = memory.data(8 * (BLOCK + 8), 16);
/** m, which is 0 within the limit. */
export let multiplier: f64 = 0;

function totalOf(group: i32): f64 {
  return sum(parameters(group), count(group));
}

function computeFeedback(start: i32, n: i32): void {
  const z = signNews + bytes(start);
  const ofSize = both(totalOf(ALPHA) / 2);
  const ofSign = both(totalOf(GAMMA) / 2);
  const ofPast = both(totalOf(BETA));
  for (let t: usize = 0; t < bytes(n); t += PAIR)
    write(feedback + t, sub(ofPast, mix(ofSize, f64x2.abs(read(z + t)), ofSign, read(z + t))));
}

function computeInverseFeedback(start: i32, n: i32): void {
  computeFeedback(start, n);
  for (let t: usize = 0; t < bytes(n); t += PAIR) write(feedback + t, div(both(1), read(feedback + t)));
}

/** Follows the filter. */
export function measureGrowth(): void {
  multiplier = 0;
  if (!setting(layout.PENALISED)) return;
  let growth: f64 = 0;
  for (let start = 0; start < length(); start += BLOCK) {
    const n = min(BLOCK, length() - start);
    computeFeedback(start, n);
    multiply(feedback, feedback, feedback, n);
    growth += sumLogs(feedback, n) / 2;
  }
  const excess = max(growth - input(layout.GROWTH_LIMIT), 0);
  multiplier = 2 * GROWTH_PENALTY * excess;
  setOutput(layout.LOG_GROWTH, growth);
  setOutput(layout.PENALTY, GROWTH_PENALTY * excess * excess);
}

/** Adds −m·∂ log |f|/∂z to the block's `out`. */
export function addGrowthAdjoints(out: usize, start: i32, n: i32): void {
  const alpha = totalOf(ALPHA);
  const gamma = totalOf(GAMMA);
  computeInverseFeedback(start, n);
  const half = multiplier / 2;
  for (let t = 0; t < n; t++)
    increase(out, t, half * (alpha * Math.sign(get(signNews, start + t)) + gamma) * get(feedback, t));
}

/** Follows the block's tangents of z. Leaves ∂ log |f| in a table that EGARCH does not otherwise use. */
export function addGrowthSlopes(start: i32, n: i32): void {
  const alpha = totalOf(ALPHA);
  const gamma = totalOf(GAMMA);
  if (start == 0) clear(growthSlopes, slot(SHAPE));
  computeInverseFeedback(start, n);
  for (let k = 0; k < slot(SHAPE); k++) {
    const tangent = column(logVarianceTangents, k);
    for (let t = 0; t < n; t++) {
      const z = get(signNews, start + t);
      const own = k < slot(ALPHA) ? 0 : k < slot(GAMMA) ? -abs(z) / 2 : k < slot(BETA) ? -z / 2 : 1;
      const throughZ = (-(alpha * Math.sign(z) + gamma) / 2) * get(column(signTangents, k), t);
      set(tangent, t, (throughZ + (k < slot(layout.VARIANCE_REGRESSOR) ? own : 0)) * get(feedback, t));
    }
    increase(growthSlopes, k, sum(tangent, n));
  }
  if (start + n < length()) return;
  for (let k = 0; k < slot(SHAPE); k++) {
    increase(workspace.gradient, k, -multiplier * get(growthSlopes, k));
    for (let j = 0; j <= k; j++)
      addCurvature(k, j, -2 * GROWTH_PENALTY * get(growthSlopes, k) * get(growthSlopes, j));
  }
}

/** The block's part of −m·∂²G, but for the terms in ∂²z, which the adjoints of z carry. */
export function addGrowthCurvature(start: i32, n: i32): void {
  for (let k = 0; k < slot(SHAPE); k++)
    for (let j = 0; j <= k; j++)
      addCurvature(k, j, multiplier * dot(column(logVarianceTangents, k), column(logVarianceTangents, j), n));
  computeInverseFeedback(start, n);
  affine(scratch, 0, multiplier / 2, feedback, n);
  for (let i = 0; i < count(ALPHA); i++) {
    addCrossTerms(slot(GAMMA) + i, scratch, signTangents, slot(SHAPE), n);
    addCrossTerms(slot(ALPHA) + i, scratch, workspace.sizeTangents, slot(SHAPE), n);
    // The size tangents are those of |z| − centre.
    addCrossTerm(slot(ALPHA) + i, slot(OWN), sum(scratch, n));
  }
}

/** A stepwise pass that finds itself beyond the limit sweeps once more, to differentiate G. */
let isDifferentiating = false;

/** Adds log |f| to OWN_JET, from the jets of |z| and z. */
export function stepGrowth(size: usize, z: usize): void {
  if (!isDifferentiating) return;
  const f = single(SPARE_JET);
  jet.setConstant(f, 0);
  for (let j = 0; j < count(BETA); j++) jet.addParameter(f, 1, slot(BETA) + j);
  for (let i = 0; i < count(ALPHA); i++) {
    jet.addTerm(f, -0.5, slot(ALPHA) + i, size);
    jet.addTerm(f, -0.5, slot(GAMMA) + i, z);
  }
  jet.setLog(f, f);
  jet.addScaled(single(OWN_JET), 1, f);
}

export function wantsAnotherSweep(): bool {
  const growth = single(OWN_JET);
  if (!isDifferentiating) {
    measureGrowth();
    jet.setConstant(growth, 0);
    return (isDifferentiating = multiplier > 0 && jet.variables > 0);
  }
  for (let k = 0; k < jet.variables; k++) increase(workspace.gradient, k, -multiplier * jet.slope(growth, k));
  jet.addScaled(single(CURVATURE_JET), -multiplier, growth);
  addSlopeProducts(-2 * GROWTH_PENALTY, growth);
  return (isDifferentiating = false);
}
