// Many short paths from one origin, for forecasts and risk. A column holds one step of a block of paths, so
// the recursions of ./path run across paths, two at a time, and no step waits for another.
import { computePremiums } from "../mean/premium";
import { addProduct, addScaled, affine, clamp, clear, copy, dot, fill, multiply, sum } from "../math/column";
import * as layout from "../layout";
import { ALPHA, AR, BETA, BLOCK, GAMMA, MA } from "../layout";
import { scratch } from "../memory/local";
import { count, input, longestLag, parameter, setting } from "../memory/model";
import { drawInnovations } from "../random/innovations";
import * as paths from "./path";
import { DEVIATION, LEVEL, pathAddress, RESIDUAL, sigma } from "./path";
import { SIGN, SIZE, STATE_COLUMNS, stateAt, z } from "./path";
import { levelOf } from "../variance/bounds";
import { recursion } from "../variance/recursion";
import { bytes, get, increase } from "../memory/access";
import { exponentials, powers } from "../math/vector-math";

function returnToOrigin(n: i32): void {
  const lags = longestLag();
  for (let k = 0; k < STATE_COLUMNS; k++)
    for (let i = 0; i < lags; i++) fill(stateAt(k, i - lags), get(paths.originOf(k), i), n);
}

/** v += Σ θ_i·news[t−i], where the power family's news is that of z and so is weighed by its level. */
function addNews(v: usize, group: i32, news: i32, step: i32, n: i32): void {
  for (let i = 1; i <= count(group); i++)
    if (!recursion.inLogs)
      addProduct(v, parameter(group, i - 1), stateAt(news, step - i), stateAt(LEVEL, step - i), n);
    else addScaled(v, parameter(group, i - 1), stateAt(news, step - i), n);
}

function advanceVolatility(step: i32, floor: f64, ceiling: f64, n: i32): void {
  const v = stateAt(LEVEL, step);
  fill(v, parameter(layout.OMEGA) + get(pathAddress(layout.PATH_LEVEL_EFFECTS), step), n);
  addNews(v, ALPHA, SIZE, step, n);
  addNews(v, GAMMA, SIGN, step, n);
  for (let j = 1; j <= count(BETA); j++) addScaled(v, parameter(BETA, j - 1), stateAt(LEVEL, step - j), n);
  if (recursion.remembers) recursion.advanceAcross(step, n);
  if (setting(layout.BOUNDED)) clamp(v, floor, ceiling, n);
  if (!recursion.inLogs) powers(sigma, v, 1 / input(layout.POWER), n);
  else exponentials(sigma, 0.5, v, n);
  const scale = get(pathAddress(layout.PATH_SCALE_EFFECTS), step);
  if (scale != 1) affine(sigma, 0, scale, sigma, n);
}

/** Returns the column of u = y − mu − x′b. */
function advanceMean(step: i32, n: i32): usize {
  const e = stateAt(RESIDUAL, step);
  multiply(e, sigma, z, n);
  if (count(AR) + count(MA) == 0) return e;
  const u = stateAt(DEVIATION, step);
  copy(u, e, n);
  for (let j = 1; j <= count(MA); j++) addScaled(u, parameter(MA, j - 1), stateAt(RESIDUAL, step - j), n);
  for (let i = 1; i <= count(AR); i++) addScaled(u, parameter(AR, i - 1), stateAt(DEVIATION, step - i), n);
  return u;
}

/** Adds a step's premium to the totals T. The premiums so far, M, have added cov(M, 2T − M) to T's variance. */
function addPremiums(totals: usize, step: i32, n: i32): void {
  const M = paths.premiums;
  if (step == 0) clear(M, n + 1);
  computePremiums(scratch, sigma, n);
  increase(pathAddress(layout.PATH_PREMIUM_SUMS), step, sum(scratch, n));
  addScaled(totals, 1, scratch, n);
  addScaled(M, 1, scratch, n);
  affine(scratch, -sum(M, n) / (n as f64), 1, M, n);
  increase(pathAddress(layout.PATH_PREMIUM_SPREADS), step, 2 * dot(scratch, totals, n) - dot(scratch, M, n));
}

/**
 * Runs `total` paths of `length` steps. Leaves each one's summed return, adds to the sums of h and h² by step,
 * and keeps the h of the first `kept` paths, step after step, or else their totals, which hold all of the drift from the start.
 */
export function summarisePaths(total: i32, length: i32, kept: i32, keepsTotals: bool): void {
  const floor = levelOf(input(layout.VARIANCE_FLOOR));
  const ceiling = levelOf(input(layout.VARIANCE_CEILING));
  const drift = (length as f64) * parameter(layout.MU) + sum(pathAddress(layout.PATH_MEAN_EFFECTS), length);
  for (let first = 0; first < total; first += BLOCK) {
    const n = min(BLOCK, total - first);
    const totals = pathAddress(layout.PATH_TOTALS) + bytes(first);
    fill(totals, drift, n);
    returnToOrigin(n);
    for (let step = 0; step < length; step++) {
      advanceVolatility(step, floor, ceiling, n);
      multiply(scratch, sigma, sigma, n);
      increase(pathAddress(layout.PATH_VARIANCE_SUMS), step, sum(scratch, n));
      increase(pathAddress(layout.PATH_VARIANCE_SQUARES), step, dot(scratch, scratch, n));
      const record = pathAddress(layout.PATH_KEPT) + bytes(step * kept + first);
      if (first < kept && !keepsTotals) copy(record, scratch, min(n, kept - first));
      drawInnovations(z, n);
      if (recursion.inLogs) clamp(z, -layout.LARGEST_ERROR, layout.LARGEST_ERROR, n);
      recursion.computeNews(stateAt(SIZE, step), stateAt(SIGN, step), z, n);
      addScaled(totals, 1, advanceMean(step, n), n);
      if (count(layout.LAMBDA) > 0) addPremiums(totals, step, n);
      if (first < kept && keepsTotals) copy(record, totals, min(n, kept - first));
    }
  }
}
