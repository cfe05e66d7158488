// The entry garch-wasm/study: Monte Carlo studies on worker threads.

export { estimatesCsv } from "./csv.js";
export { presetNames, presetStudy } from "./presets/index.js";
export { runStudy, type StudyOptions, type RunOptions } from "./run.js";
export { studySummary } from "./tables.js";
export type {
  CellResult,
  Progress,
  QuantitySummary,
  Study,
  StudyResult,
  BiasDistribution,
  Coverage,
  EstimatorSummary,
  Inference,
  StudyDesign,
  StudyEstimator,
  StudyIntervals,
} from "./types.js";
