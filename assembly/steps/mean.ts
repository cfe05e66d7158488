// One observation of the mean equation of ../mean/arma, on jets, with the variance's own term λ·g(h).
import * as layout from "../layout";
import { AR, LAMBDA, MA, MAX_LAG, MEAN_REGRESSOR, MU, SCALE_REGRESSOR } from "../layout";
import * as jet from "../math/jet";
import * as workspace from "../memory/workspace";
import { isScaled } from "../mean/scale";
import { get, set } from "../memory/access";
import { count, input, setting, slot } from "../memory/model";
import { deviationAt, LOG_SCALE_JET, residualAt, SCALED_JET, single, SPARE_JET } from "./rings";

/** Sets u = y − mu − x′b. */
function setDeviation(u: usize, t: i32): void {
  jet.setConstant(u, get(workspace.returns, t));
  if (count(MU) > 0) jet.addParameter(u, -1, slot(MU));
  for (let j = 0; j < count(MEAN_REGRESSOR); j++)
    jet.addParameter(u, -get(workspace.meanRegressor(j), t), slot(MEAN_REGRESSOR) + j);
}

export function startMean(): void {
  const known = setting(layout.PRESAMPLE) == layout.FROM_HISTORY;
  for (let t = -count(MA); t < 0; t++)
    jet.setConstant(residualAt(t), known ? input(layout.PAST_RESIDUALS + MAX_LAG + t) : 0);
  for (let t = -count(AR); t < 0; t++)
    if (setting(layout.HELD_BACK)) setDeviation(deviationAt(t), t);
    else jet.setConstant(deviationAt(t), known ? input(layout.PAST_DEVIATIONS + MAX_LAG + t) : 0);
}

/** Sets LOG_SCALE_JET and the observation's inverse scale. */
export function stepScale(t: i32): void {
  const logScale = single(LOG_SCALE_JET);
  jet.setConstant(logScale, 0);
  for (let j = 0; j < count(SCALE_REGRESSOR); j++)
    jet.addParameter(logScale, get(workspace.scaleRegressor(j), t), slot(SCALE_REGRESSOR) + j);
  set(workspace.inverseScales, t, Math.exp(-jet.value(logScale) / 2));
}

/** Returns the residual net of any scale regressors, after `stepScale`. `g` is the jet of g(h), or 0 to leave it out. */
export function stepResidual(t: i32, g: usize): usize {
  const e = residualAt(t);
  setDeviation(e, t);
  if (g) jet.addTerm(e, -1, slot(LAMBDA), g);
  if (count(AR) > 0) {
    jet.setScaled(deviationAt(t), 1, e);
    set(workspace.deviations, t, jet.value(e));
  }
  for (let i = 0; i < count(AR); i++) jet.addTerm(e, -1, slot(AR) + i, deviationAt(t - 1 - i));
  for (let j = 0; j < count(MA); j++) jet.addTerm(e, -1, slot(MA) + j, residualAt(t - 1 - j));
  if (!isScaled()) return e;
  const w = single(SPARE_JET + 1);
  jet.setExponential(w, -0.5, single(LOG_SCALE_JET), get(workspace.inverseScales, t));
  jet.setConstant(single(SCALED_JET), 0);
  jet.addProduct(single(SCALED_JET), e, w);
  return single(SCALED_JET);
}
