// What the kernel exports. src/kernel is its only caller.
export { nextWord } from "./random/generator";
export { seedInnovations } from "./random/innovations";
export { restoreUnits, scaleReturns, scanReturns, summariseResiduals } from "./series";
export {
  advancePath,
  drawErrors,
  openPaths,
  pathAddress,
  returnToOrigin,
  setOrigin,
  setRestingOrigin,
  summarisePaths,
} from "./simulation";
export { runStages as pass } from "./stages";
export { addressOf, openWorkspace } from "./workspace";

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
