// The root entry. It stays small and free of Node modules.

export { GarchError, type GarchErrorCode, type Warning as ResultWarning } from "./input/error.js";
export type { AnyWarning as Warning } from "./input/error.js";
export type { Params } from "./input/parameters.js";
export type { ByEstimate, ByParameter, ByQuantity, ByShape } from "./input/parameter-names.js";
export type { Seeding } from "./input/seed.js";
export type {
  FileWarningCode,
  ModelWarningCode,
  MultivariateWarningCode,
  ReportWarningCode,
  UpdateWarningCode,
  WarningCode,
} from "./input/warning-codes.js";

export { distribution, type Distribution, type SampleOptions } from "./distribution/distribution.js";
export type { DistributionName } from "./distribution/registry.js";

export {
  moments,
  newsImpact,
  type Moments,
  type NewsImpact,
  type NewsImpactOptions,
} from "./result/moments.js";
export type {
  Model,
  ModelOptions,
  FullModel,
  InMean,
  MeanOption,
  Presample,
  VarianceOption,
  Zeros,
} from "./model/options.js";
export type { ColumnOptions, Columns, RegressorOptions, Regressors } from "./model/regressors.js";
export type { VarianceType } from "./model/variance/registry.js";
export type { Filtered } from "./result/filtered.js";

export type { CandidateGrid } from "./estimate/compare/candidates.js";
export {
  compare,
  type Comparison,
  type Candidate,
  type CompareOptions,
  type Criterion,
  type LikelihoodRatio,
} from "./estimate/compare/compare.js";
export { filter } from "./result/filter.js";
export { fit } from "./estimate/fit.js";
export type { FitOptions } from "./estimate/options.js";
export type { IntervalOptions } from "./estimate/intervals/options.js";
export type {
  Fit,
  Bootstrap,
  ConfidenceInterval,
  CovarianceName,
  IntervalMethod,
  Method,
  Status,
} from "./result/fit.js";
export { fittedSeries, type FittedSeries } from "./result/fitted-series.js";
export { deserialize, serialize } from "./result/saved.js";
export { summary } from "./result/summary.js";
export { update } from "./result/update.js";
export type { DataSource, Kind, Unit } from "./result/source.js";

export {
  simulate,
  type SimulateOptions,
  type Simulation,
  type SimulateErrorsOptions,
} from "./simulate/simulate.js";

export { adf, type AdfOptions } from "./diagnostics/adf.js";
export { archLM, type ArchLMOptions } from "./diagnostics/arch-lm.js";
export { describe, type Description } from "./diagnostics/describe.js";
export { diagnose, signBias, type Diagnostics } from "./diagnostics/diagnose.js";
export { jarqueBera } from "./diagnostics/jarque-bera.js";
export { kpss, type KpssOptions } from "./diagnostics/kpss.js";
export { ljungBox, type LjungBoxOptions } from "./diagnostics/ljung-box.js";
export { phillipsPerron, type PhillipsPerronOptions } from "./diagnostics/phillips-perron.js";
export { tailIndex, type TailIndex, type TailIndexOptions } from "./diagnostics/tail-index.js";
export type { TestResult, LaggedTestResult } from "./diagnostics/test-result.js";
export type { Nyblom } from "./diagnostics/nyblom.js";
export type { SignBias } from "./diagnostics/sign-bias.js";
export type { Trend } from "./diagnostics/trend.js";

export { backtest, type Backtest, type LevelBacktest } from "./risk/backtest.js";
export {
  compareForecasts,
  modelConfidenceSet,
  type ConfidenceSet,
  type ConfidenceSetOptions,
  type ForecastComparison,
  type LossComparison,
} from "./risk/compare-forecasts.js";
export { forecast, type Forecast, type ForecastOptions } from "./risk/forecast.js";
export { predictionIntervals, type Prediction, type PredictionOptions } from "./risk/prediction.js";
export {
  rollingForecast,
  type RollingForecast,
  type RollingOptions,
  type RollingRow,
} from "./risk/rolling.js";
export {
  longRunValueAtRisk,
  valueAtRisk,
  type Risk,
  type RiskOptions,
  type LongRunRisk,
  type LongRunRiskOptions,
} from "./risk/value-at-risk.js";
export type { Breach, CoverageTests, TrafficLight } from "./risk/level-tests.js";
export type { Losses, Side } from "./risk/losses.js";
export type { OutlookOptions, Provenance } from "./risk/outlook.js";
export type { OwnBacktest, OwnForecasts } from "./risk/own-backtest.js";
