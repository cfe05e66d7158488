// Several series at once: conditional correlations, and the portfolios made from them.
export { testConstantCorrelation, type ConstantCorrelationOptions } from "./constant-test.js";
export { fitMultivariate, type MultivariateOptions } from "./estimate/fit.js";
export {
  forecastMultivariate,
  type MultivariateForecast,
  type FutureOptions,
  type MultivariateForecastOptions,
} from "./forecast.js";
export { portfolioRisk, type PortfolioOptions, type PortfolioRisk } from "./portfolio/risk.js";
export {
  rollingPortfolio,
  type RollingPortfolio,
  type RollingPortfolioOptions,
} from "./portfolio/rolling.js";
export {
  hedgeRatios,
  minimumVarianceWeights,
  type Weights,
  type CovarianceOptions,
  type HedgeOptions,
} from "./portfolio/weights.js";
export type { MultivariateFit, LikelihoodName, SeriesByName, TargetName } from "./result.js";
export { deserializeMultivariate, serializeMultivariate } from "./saved.js";
export {
  simulateMultivariate,
  type MultivariateModel,
  type MultivariateSimulation,
  type MultivariateSimulateOptions,
} from "./simulate.js";
export { correlationAt, covarianceAt } from "./state.js";
export { updateMultivariate, type MultivariateUpdateOptions } from "./update.js";
export type { DynamicsName, JointName } from "./dynamics.js";
export type { MarginOptions } from "./margins.js";
export type { ByJointParameter } from "../input/parameter-names.js";
