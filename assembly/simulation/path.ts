// Sample paths. Given z, every model is a linear recursion, so a block is made stage by stage:
//
//   power family   v[t] = omega + Σ (beta_i + (alpha_i + gamma_i·1[z < 0])·|z[t−i]|^δ)·v[t−i]
//   EGARCH         v[t] = omega + Σ alpha_i·(|z[t−i]| − centre) + Σ gamma_i·z[t−i] + Σ beta_j·v[t−j]
//   mean           u[t] = ε[t] + Σ ma_j·ε[t−j] + Σ ar_i·u[t−i],   y = mu + u + lambda·g(h)
//
// The state is five columns with their history. Regressors arrive as their summed effect on y and on v,
// and as the factor by which they scale σ.
import { computePremiums } from "../mean/premium";
import { column, commit, releaseAll, reserve, reserveColumns, reserveSeries, STRIDE } from "../memory/arena";
import { addScaled, affine, clear, copy, fill, multiply } from "../math/column";
import * as layout from "../layout";
import { ALPHA, AR, BETA, BLOCK, GAMMA, MA, MAX_LAG, POWER } from "../layout";
import { scratch } from "../memory/local";
import { count, input, longestLag, ownPast } from "../memory/model";
import { parameter, parameters, setting, varianceLags } from "../memory/model";
import { GENERATOR_STATE } from "../random/generator";
import { drawInnovations, usePool } from "../random/innovations";
import { recurseInOrder, recurseVarying } from "../math/recursion";
import { levelOf } from "../variance/bounds";
import { recursion } from "../variance/recursion";
import { addNews } from "../variance/level";
import { bytes, get, set } from "../memory/access";
import { exponentials, powers } from "../math/vector-math";

// The state's columns. The news is that of z, not of ε.
export const SIZE = 0;
export const SIGN = 1;
export const LEVEL = 2;
export const RESIDUAL = 3;
export const DEVIATION = 4;
export const STATE_COLUMNS = 5;

/** One path takes the first five of these columns. Many paths at once take five for each lag and the present. */
export let state: usize;
/** The state's history at the start of a path. */
let origin: usize;
export let z: usize;
export let sigma: usize;
let coefficients: usize;
/** Of many paths: each one's summed premium. */
export let premiums: usize;
let isAtOrigin = false;
const arrays = memory.data(4 * layout.PATH_ARRAY_COUNT);

export function pathAddress(array: i32): usize {
  return array == layout.PATH_GENERATOR ? GENERATOR_STATE : load<usize>(arrays + 4 * (array as usize));
}

function place(array: i32, length: i32): void {
  store<usize>(arrays + 4 * (array as usize), reserveSeries(length));
}

/** Lays out the memory for paths of up to `length` steps a call; false when it does not fit. */
export function openPaths(length: i32, poolSize: i32, totals: i32, kept: i32): bool {
  releaseAll();
  state = reserveColumns(STATE_COLUMNS * (longestLag() + 1));
  origin = reserve(STATE_COLUMNS * MAX_LAG);
  z = reserveColumns(1);
  sigma = reserveColumns(1);
  premiums = reserveColumns(1);
  recursion.reserve(length);
  coefficients = reserveColumns(varianceLags());
  place(layout.PATH_RETURNS, length);
  place(layout.PATH_VARIANCES, length);
  place(layout.PATH_MEAN_EFFECTS, length);
  place(layout.PATH_LEVEL_EFFECTS, length);
  place(layout.PATH_SCALE_EFFECTS, length);
  place(layout.PATH_VARIANCE_SUMS, length);
  place(layout.PATH_VARIANCE_SQUARES, length);
  place(layout.PATH_PREMIUM_SUMS, length);
  place(layout.PATH_PREMIUM_SPREADS, length);
  place(layout.PATH_MEASURES, length);
  place(layout.PATH_POOL, poolSize);
  place(layout.PATH_TOTALS, totals);
  place(layout.PATH_KEPT, kept * length);
  usePool(pathAddress(layout.PATH_POOL), poolSize);
  return commit();
}

export function originOf(index: i32): usize {
  return origin + bytes(index * MAX_LAG);
}

/** Makes the origin from the PAST inputs. */
export function setOrigin(): void {
  const lags = longestLag();
  for (let i = 0; i < lags; i++) {
    const past = MAX_LAG - lags + i;
    const h = input(layout.PAST_VARIANCES + past);
    set(z, i, input(layout.PAST_SCALED_RESIDUALS + past) / Math.sqrt(h));
    set(originOf(LEVEL), i, levelOf(h));
    set(originOf(RESIDUAL), i, input(layout.PAST_RESIDUALS + past));
    set(originOf(DEVIATION), i, input(layout.PAST_DEVIATIONS + past));
  }
  recursion.computeNews(originOf(SIZE), originOf(SIGN), z, lags);
  recursion.recall(originOf(SIZE), originOf(SIGN), originOf(LEVEL), lags);
}

/** Makes an origin at rest: a level v, no past shock in the mean, and news of the given expectations. */
export function setRestingOrigin(v: f64, size: f64, sign: f64): void {
  clear(origin, STATE_COLUMNS * MAX_LAG);
  fill(originOf(SIZE), size, MAX_LAG);
  fill(originOf(SIGN), sign, MAX_LAG);
  fill(originOf(LEVEL), v, MAX_LAG);
  // Long memory is of squares at that level, and any other of no news.
  const remembered = max(setting(layout.TRUNCATION), 1);
  fill(ownPast(remembered), setting(layout.TRUNCATION) > 0 ? v : 0, remembered);
  if (recursion.remembers) recursion.recall(originOf(SIZE), originOf(SIGN), originOf(LEVEL), longestLag());
}

/** Of many paths, one of the state's columns at a step, which may be before the first. The steps take turns in a ring. */
export function stateAt(index: i32, step: i32): usize {
  const ring = longestLag() + 1;
  return column(state, index * ring + ((step + ring) % ring));
}

export function returnToOrigin(): void {
  const lags = longestLag();
  isAtOrigin = true;
  for (let k = 0; k < STATE_COLUMNS; k++)
    for (let i = 0; i < lags; i++) set(column(state, k), i - lags, get(originOf(k), i));
}

function advanceLevels(effects: usize, n: i32): void {
  const size = column(state, SIZE);
  const sign = column(state, SIGN);
  const v = column(state, LEVEL);
  recursion.computeNews(size, sign, z, n);
  if (effects) affine(v, parameter(layout.OMEGA), 1, effects, n);
  else fill(v, parameter(layout.OMEGA), n);
  if (recursion.inLogs) {
    addNews(v, size, sign, n);
    recurseInOrder(v, parameters(BETA), count(BETA), n);
    exponentials(sigma, 0.5, v, n);
    return;
  }
  for (let i = 1; i <= varianceLags() && !recursion.remembers; i++) {
    const coefficient = column(coefficients, i - 1);
    affine(coefficient, parameter(BETA, i - 1), parameter(ALPHA, i - 1), size - bytes(i), n);
    if (i <= count(GAMMA)) addScaled(coefficient, parameter(GAMMA, i - 1), sign - bytes(i), n);
  }
  if (recursion.remembers) recursion.advanceAlong(v, size, sign, isAtOrigin, n);
  else recurseVarying(v, coefficients, STRIDE, varianceLags(), n);
  isAtOrigin = false;
  powers(sigma, v, 1 / input(POWER), n);
  // Only regressors can push the level below zero, where there is no variance.
  for (let t = 0; effects && t < n; t++) if (get(v, t) <= 0) set(sigma, t, NaN);
}

/** Continues the path by `length` steps into PATH_RETURNS and PATH_VARIANCES. */
export function advancePath(length: i32, withEffects: bool): void {
  const e = column(state, RESIDUAL);
  const u = column(state, DEVIATION);
  const lags = longestLag();
  for (let start = 0; start < length; start += BLOCK) {
    const n = min(BLOCK, length - start);
    const at = bytes(start);
    const y = pathAddress(layout.PATH_RETURNS) + at;
    drawInnovations(z, n);
    advanceLevels(withEffects ? pathAddress(layout.PATH_LEVEL_EFFECTS) + at : 0, n);
    const scales = pathAddress(layout.PATH_SCALE_EFFECTS) + at;
    if (withEffects) multiply(sigma, sigma, scales, n);
    if (recursion.measured) {
      const x = pathAddress(layout.PATH_MEASURES) + at;
      recursion.computeMeasures(x, column(state, LEVEL), column(state, SIZE), n);
      for (let twice = 0; withEffects && twice < 2; twice++) multiply(x, x, scales, n);
    }
    multiply(pathAddress(layout.PATH_VARIANCES) + at, sigma, sigma, n);
    multiply(e, sigma, z, n);
    copy(u, e, n);
    for (let j = 1; j <= count(MA); j++) addScaled(u, parameter(MA, j - 1), e - bytes(j), n);
    recurseInOrder(u, parameters(AR), count(AR), n);
    affine(y, parameter(layout.MU), 1, u, n);
    if (withEffects) addScaled(y, 1, pathAddress(layout.PATH_MEAN_EFFECTS) + at, n);
    if (count(layout.LAMBDA) > 0) {
      computePremiums(scratch, sigma, n);
      addScaled(y, 1, scratch, n);
    }
    for (let k = 0; k < STATE_COLUMNS; k++)
      for (let t = -lags; t < 0; t++) set(column(state, k), t, get(column(state, k), n + t));
  }
}

/** Draws errors alone into PATH_RETURNS. */
export function drawErrors(length: i32): void {
  drawInnovations(pathAddress(layout.PATH_RETURNS), length);
}
