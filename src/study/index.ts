// The entry garch-wasm/study: Monte Carlo studies on worker threads.

export { estimatesCsv } from "./csv.js";
export { presetNames, presetStudy } from "./presets/index.js";
export { runStudy, type StudyOptions } from "./run.js";
export { studySummary } from "./tables.js";
export type { CellResult, Progress, QuantitySummary, Study, StudyResult } from "./types.js";
