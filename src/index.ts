// The root entry. It stays small and free of Node modules.

export { GarchError, type GarchErrorCode, type Warning } from "./input/error.js";
export type { Params } from "./input/parameters.js";

export { distribution, type Distribution } from "./distribution/distribution.js";
export type { DistributionName } from "./distribution/registry.js";

export { moments, newsImpact, type Moments, type NewsImpact } from "./result/moments.js";
export type { Model, ModelOptions } from "./model/options.js";
export type { Filtered } from "./result/filtered.js";

export type { CandidateGrid } from "./estimate/compare/candidates.js";
export { compare, type Comparison } from "./estimate/compare/compare.js";
export { filter } from "./result/filter.js";
export { fit } from "./estimate/fit.js";
export type { FitOptions } from "./estimate/options.js";
export type { Fit } from "./result/fit.js";
export { fittedSeries, type FittedSeries } from "./result/fitted-series.js";
export { deserialize, serialize } from "./result/saved.js";
export { summary } from "./result/summary.js";
export { update } from "./result/update.js";

export { simulate, type SimulateOptions, type Simulation } from "./simulate/simulate.js";

export { adf } from "./diagnostics/adf.js";
export { archLM } from "./diagnostics/arch-lm.js";
export { describe, type Description } from "./diagnostics/describe.js";
export { diagnose, signBias, type Diagnostics } from "./diagnostics/diagnose.js";
export { jarqueBera } from "./diagnostics/jarque-bera.js";
export { kpss } from "./diagnostics/kpss.js";
export { ljungBox } from "./diagnostics/ljung-box.js";
export { phillipsPerron } from "./diagnostics/phillips-perron.js";
export { tailIndex } from "./diagnostics/tail-index.js";
export type { TestResult } from "./diagnostics/test-result.js";

export { backtest, type Backtest } from "./risk/backtest.js";
export { compareForecasts, modelConfidenceSet, type ConfidenceSet } from "./risk/compare-forecasts.js";
export { forecast, type Forecast, type ForecastOptions } from "./risk/forecast.js";
export { predictionIntervals, type Prediction } from "./risk/prediction.js";
export { rollingForecast, type RollingForecast, type RollingOptions } from "./risk/rolling.js";
export { longRunValueAtRisk, valueAtRisk, type Risk, type RiskOptions } from "./risk/value-at-risk.js";
