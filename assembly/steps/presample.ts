// What comes before the first observation of a stepwise pass. The sample moments are those of the residuals without
// the variance's term in the mean, so they move only with the slots before OMEGA.
import * as layout from "../layout";
import { DELTA, MAX_LAG, OMEGA, POWER, PRESAMPLE, SHAPE } from "../layout";
import * as jet from "../math/jet";
import { isScaled } from "../mean/scale";
import { set } from "../memory/access";
import { count, input, setOutput, setting, slot, varianceLags } from "../memory/model";
import { length, sizeSlopes } from "../memory/workspace";
import { levelOf } from "../variance/bounds";
import { recursion } from "../variance/recursion";
import { startMean, stepResidual, stepScale } from "./mean";
import { levelAt, MEAN_SIGN_JET, MEAN_SIZE_JET, MEAN_SQUARE_JET, SCALED_JET } from "./rings";
import { signAt, single, sizeAt, SPARE_JET } from "./rings";

/** Sets the three jets of the moments, with derivatives up to `order`. */
export function computeMoments(order: i32): void {
  const meanSquare = single(MEAN_SQUARE_JET);
  const meanSize = single(MEAN_SIZE_JET);
  const share = 1 / (length() as f64);
  const ownNews = recursion.averagesNews && (input(POWER) != 2 || count(layout.GAMMA) > 0);
  for (let index = MEAN_SQUARE_JET; index <= MEAN_SIGN_JET; index++) jet.setConstant(single(index), 0);
  jet.carryUpTo(order, slot(OMEGA));
  startMean();
  for (let t = 0; t < length(); t++) {
    if (isScaled()) stepScale(t);
    const e = stepResidual(t, 0);
    jet.addProduct(meanSquare, e, e);
    if (!ownNews) continue;
    recursion.stepNews(t, e, 0);
    jet.addScaled(meanSize, share, sizeAt(t));
    if (count(layout.GAMMA) > 0) jet.addScaled(single(MEAN_SIGN_JET), share, signAt(t));
  }
  jet.carryUpTo(order, slot(SHAPE));
  jet.setScaled(meanSquare, share, meanSquare);
  if (!ownNews) jet.setScaled(meanSize, 1, meanSquare);
  setOutput(layout.MEAN_SQUARE, jet.value(meanSquare));
  setOutput(layout.MEAN_SIZE, jet.value(meanSize));
  for (let k = 0; k < slot(layout.SLOT_COUNT); k++)
    set(sizeSlopes, k, k < jet.variables ? jet.slope(meanSize, k) : 0);
}

/** The level before the sample, which under "first" is also that of the first few observations. */
export function setPresampleLevel(v: usize): void {
  const from = setting(PRESAMPLE);
  if (recursion.inLogs) jet.setLog(v, single(MEAN_SQUARE_JET));
  else if (from == layout.FROM_BACKCAST) jet.setConstant(v, input(layout.BACKCAST));
  else if (from == layout.FROM_FIRST) jet.setScaled(v, 1, single(MEAN_SIZE_JET));
  else {
    const logSquare = single(SPARE_JET);
    jet.setLog(logSquare, single(MEAN_SQUARE_JET));
    jet.setConstant(v, 0);
    if (count(DELTA) > 0) jet.addTerm(v, 0.5, slot(DELTA), logSquare);
    else jet.addScaled(v, input(POWER) / 2, logSquare);
    jet.setExponential(v, 1, v, Math.exp(jet.value(v)));
  }
}

/** Fills the rings of the level and the news for the lags before the sample. */
export function startVariance(): void {
  const from = setting(PRESAMPLE);
  for (let t = -varianceLags(); t < 0; t++) {
    if (from == layout.FROM_HISTORY) {
      const h = input(layout.PAST_VARIANCES + MAX_LAG + t);
      jet.setConstant(levelAt(t), levelOf(h));
      jet.setConstant(single(SCALED_JET), input(layout.PAST_SCALED_RESIDUALS + MAX_LAG + t));
      recursion.stepNews(t, single(SCALED_JET), 1 / Math.sqrt(h));
      continue;
    }
    setPresampleLevel(levelAt(t));
    const backcast = from == layout.FROM_BACKCAST;
    jet.setScaled(sizeAt(t), recursion.inLogs ? 0 : 1, backcast ? levelAt(t) : single(MEAN_SIZE_JET));
    jet.setScaled(signAt(t), backcast ? 0.5 : 1, backcast ? levelAt(t) : single(MEAN_SIGN_JET));
  }
}
