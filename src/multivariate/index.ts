// Several series at once: conditional correlations, and the portfolios made from them.
export { testConstantCorrelation } from "./constant-test.js";
export { fitMultivariate, type MultivariateOptions } from "./estimate/fit.js";
export { forecastMultivariate, type MultivariateForecast } from "./forecast.js";
export { portfolioRisk, type PortfolioOptions, type PortfolioRisk } from "./portfolio/risk.js";
export {
  rollingPortfolio,
  type RollingPortfolio,
  type RollingPortfolioOptions,
} from "./portfolio/rolling.js";
export { hedgeRatios, minimumVarianceWeights, type Weights } from "./portfolio/weights.js";
export type { MultivariateFit } from "./result.js";
export { deserializeMultivariate, serializeMultivariate } from "./saved.js";
export { simulateMultivariate, type MultivariateModel, type MultivariateSimulation } from "./simulate.js";
export { correlationAt, covarianceAt } from "./state.js";
export { updateMultivariate } from "./update.js";
