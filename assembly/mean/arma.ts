// The mean equation:   u = y − mu − x′b,   ε[t] = u[t] − Σ ar_i·u[t−i] − Σ ma_j·ε[t−j].
// Pre-sample u and ε are zero, unless returns were held back or the series continues a known history.
// Reads `returns`; writes `deviations` (only with AR terms), the residuals and their tangents.
import { carry, column } from "../memory/arena";
import { addScaled, affine, clear, copy, dot, fill, sum } from "../math/column";
import * as layout from "../layout";
import { AR, FROM_HISTORY, HELD_BACK, MA, MAX_LAG, MEAN_REGRESSOR, MU, SCALE_REGRESSOR } from "../layout";
import { scratch } from "../memory/local";
import { addCrossTerm, addCrossTerms } from "../pass/matrices";
import { count, INPUTS, parameter, parameters, setting, slot } from "../memory/model";
import { recurseBackward, recurseForward } from "../math/recursion";
import { isScaled, scaleResiduals, scaleTangents } from "./scale";
import { bytes, increase } from "../memory/access";
import { clearFuture, clearPast } from "../memory/workspace";
import { deviations, length } from "../memory/workspace";
import { meanRegressor, residualAdjoints } from "../memory/workspace";
import { returns, unscaledResiduals as residuals } from "../memory/workspace";
import { unscaledTangents as residualTangents } from "../memory/workspace";

/** Whether the residuals have second derivatives, which their adjoints must weigh. */
export function hasCurvedResiduals(): bool {
  return count(AR) + count(MA) > 0 || isScaled();
}

/** How many values of u before the start move with the parameters. */
function heldBack(): i32 {
  return setting(HELD_BACK) * count(AR);
}

/** out = sign·(x[t] − Σ ar_i·x[t−i]) */
function removeAutoregression(out: usize, sign: f64, x: usize, n: i32): void {
  affine(out, 0, sign, x, n);
  for (let i = 1; i <= count(AR); i++) addScaled(out, -sign * parameter(AR, i - 1), x - bytes(i), n);
}

export function computeResiduals(): void {
  const n = length();
  if (setting(layout.PRESAMPLE) == FROM_HISTORY) {
    copy(deviations - bytes(MAX_LAG), INPUTS + bytes(layout.PAST_DEVIATIONS), MAX_LAG);
    copy(residuals - bytes(MAX_LAG), INPUTS + bytes(layout.PAST_RESIDUALS), MAX_LAG);
  } else {
    clearPast(deviations);
    clearPast(residuals);
  }
  const u = count(AR) > 0 ? deviations : residuals;
  const before = bytes(heldBack());
  affine(u - before, -parameter(MU), 1, returns - before, n + heldBack());
  for (let j = 0; j < count(MEAN_REGRESSOR); j++)
    addScaled(u - before, -parameter(MEAN_REGRESSOR, j), meanRegressor(j) - before, n + heldBack());
  if (count(AR) > 0) removeAutoregression(residuals, 1, u, n);
  recurseForward(residuals, parameters(MA), count(MA), -1, n);
  if (isScaled()) scaleResiduals();
}

/** ∂ε/∂θ for the block of n observations at `start`. Blocks must be taken in order. */
export function computeResidualTangents(start: i32, n: i32): void {
  const at = bytes(start);
  if (start > 0) carry(residualTangents, slot(SCALE_REGRESSOR), count(MA));
  for (let k = 0; k < slot(SCALE_REGRESSOR); k++) {
    const tangent = column(residualTangents, k);
    if (start == 0) clear(tangent - bytes(count(MA)), count(MA));
    if (k >= slot(MA)) affine(tangent, 0, -1, residuals + at - bytes(k - slot(MA) + 1), n);
    else if (k >= slot(AR)) affine(tangent, 0, -1, deviations + at - bytes(k - slot(AR) + 1), n);
    else if (k >= slot(MEAN_REGRESSOR))
      removeAutoregression(tangent, -1, meanRegressor(k - slot(MEAN_REGRESSOR)) + at, n);
    else {
      fill(tangent, sum(parameters(AR), count(AR)) - 1, n);
      // Lags that reach before the sample hold zero, not y − mu.
      for (let t = start; t < count(AR) - heldBack(); t++)
        increase(tangent, t, -sum(parameters(AR) + bytes(t), count(AR) - t));
    }
    recurseForward(tangent, parameters(MA), count(MA), -1, n);
  }
  if (isScaled()) scaleTangents(start, n);
}

/** Carries the residuals' adjoints back through the MA terms, and adds the curvature of ar·(mu + x′b). */
export function propagateResidualAdjoints(): void {
  const n = length();
  clearFuture(residualAdjoints);
  recurseBackward(residualAdjoints, parameters(MA), count(MA), -1, n);
  for (let i = 1; i <= min(count(AR), n); i++) {
    const k = slot(AR) + i - 1;
    const first = heldBack() > 0 ? 0 : i;
    const adjoints = residualAdjoints + bytes(first);
    if (count(MU) > 0) addCrossTerm(k, slot(MU), sum(adjoints, n - first));
    const lag = bytes(first - i);
    for (let j = 0; j < count(MEAN_REGRESSOR); j++)
      addCrossTerm(k, slot(MEAN_REGRESSOR) + j, dot(adjoints, meanRegressor(j) + lag, n - first));
  }
}

/** The curvature of −ma_j·ε[t−j]. */
export function addMeanCurvature(start: i32, n: i32): void {
  if (count(MA) == 0) return;
  affine(scratch, 0, -1, residualAdjoints + bytes(start), n);
  for (let j = 1; j <= count(MA); j++)
    addCrossTerms(slot(MA) + j - 1, scratch, residualTangents - bytes(j), slot(SCALE_REGRESSOR), n);
}
