// What the kernel exports. src/kernel is its only caller.
import { computeInformation } from "./density/information";
import { computeOuterProduct, hasFusedOuterProduct } from "./fused/outer-product";
import { isFused, runFused } from "./fused/pass";
import * as layout from "./layout";
import { BOUNDED_COUNT, PENALTY, WITH_EXPECTATION, WITH_HESSIAN, WITH_SCORES } from "./layout";
import { setOutput } from "./memory/model";
import { runStages } from "./pass/stages";
import { hasSinglePass, runSingle } from "./single/pass";
import { runSteps } from "./steps/pass";
import { isStepwise } from "./steps/rings";

export { studentMoments } from "./density/student-moments";
export { logScaledBessel } from "./math/bessel";
export { nextWord } from "./random/generator";
export { seedInnovations } from "./random/innovations";
export { restoreUnits, scaleReturns, scanReturns, summariseResiduals } from "./pass/series";
export {
  advancePath,
  drawErrors,
  openPaths,
  pathAddress,
  returnToOrigin,
  setOrigin,
  setRestingOrigin,
} from "./simulation/path";
export { evaluateRoot, prepareRoots } from "./screen/roots";
export { evaluateTrials, prepareTrials, trialsAddress } from "./screen/trials";
export { replayPool } from "./random/innovations";
export { summarisePaths } from "./simulation/outlook";
export * from "./variance/index";
export { addressOf, openWorkspace } from "./memory/workspace";

/** The criterion at the current parameters, with whatever `wanted` asks for; NaN if a variance is invalid. */
export function pass(wanted: i32): f64 {
  setOutput(PENALTY, 0);
  setOutput(BOUNDED_COUNT, 0);
  setOutput(layout.MEASUREMENT, 0);
  const approximate = (wanted & layout.MAY_APPROXIMATE) != 0 && !isStepwise() && hasSinglePass();
  setOutput(layout.APPROXIMATED, approximate ? 1 : 0);
  if (approximate) return runSingle(wanted);
  if (wanted & WITH_EXPECTATION) computeInformation();
  if (isStepwise()) return runSteps(wanted);
  if (!isFused()) return runStages(wanted);
  const scored = (wanted & (layout.WITH_OUTER_PRODUCT | WITH_SCORES)) != 0;
  if (scored && hasFusedOuterProduct() && !(wanted & WITH_SCORES)) computeOuterProduct();
  else if (scored) runStages(wanted & ~(WITH_HESSIAN | WITH_EXPECTATION));
  return runFused(wanted);
}

// These give the same bits in every engine, which JavaScript's own functions need not.
export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

export function pow(x: f64, y: f64): f64 {
  return Math.pow(x, y);
}
