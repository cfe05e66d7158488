// What rugarch, arch and common usage call our options, values and parameters. Case and punctuation do not
// count, so a name that differs only in those (refit.every, hold_back, eGARCH, alpha[1]) needs no entry.

/** Our name, then theirs. A name of theirs may appear twice: the first of ours that is valid is meant. */
export const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  // The model
  ar: ["armaOrder", "lags"],
  constant: ["include.mean"],
  inMean: ["archm", "archpow"],
  arch: ["garchOrder", "p"],
  garch: ["q", "sGARCH"],
  type: ["model", "submodel", "vol", "o", "power"],
  mean: ["mean.model", "armaOrder", "include.mean", "archm", "lags", "ar", "ma", "hold_back"],
  variance: [
    "variance.model",
    "model",
    "submodel",
    "garchOrder",
    "vol",
    "volatility",
    "p",
    "o",
    "q",
    "power",
  ],
  distribution: ["distribution.model", "dist"],
  presample: ["rec.init", "backcast"],
  params: ["fixed.pars", "pars", "parameters"],
  meanRegressors: ["external.regressors", "mexsimdata", "external.forecasts", "mregfor", "x"],
  varianceRegressors: ["external.regressors", "vexsimdata", "vregfor"],
  realized: ["realizedVol", "realGARCH"],

  // Fitting
  targeting: ["variance.targeting"],
  stationary: ["stationarity"],
  fixed: ["fixed.pars"],
  start: ["start.pars", "starting_values"],
  covariance: ["cov_type"],
  sandwich: ["robust"],
  hessian: ["classic"],
  ml: ["mle", "qml", "qmle"],

  // Forecasts, simulations and backtests
  length: ["n.sim", "nobs"],
  horizon: ["n.ahead", "n.sim", "steps"],
  paths: ["m.sim", "simulations", "n.bootpred"],
  burnIn: ["n.start", "burn"],
  seed: ["rseed", "random_state"],
  window: ["window.size", "n.start"],
  scheme: ["refit.window"],
  rolling: ["moving"],
  expanding: ["recursive"],
  level: ["VaR.alpha", "alpha"],
  levels: ["VaR.alpha", "alpha"],
  auto: ["analytic"],
  historical: ["bootstrap"],
  errors: ["custom.dist"],
  linear: ["ct"],

  // Variance models
  gjr: ["gjrGARCH"],
  tgarch: ["fGARCH", "TARCH", "ZARCH"],
  tsgarch: ["AVGARCH", "AVARCH"],
  component: ["csGARCH"],
  figarch: ["fiGARCH"],
  ewma: ["RiskMetrics", "EWMAVariance"],
  nagarch: ["fGARCH"],

  // Distributions
  normal: ["norm", "gaussian"],
  t: ["std", "studentst", "studentt", "student"],
  ged: ["generalized error"],
  "skew-normal": ["snorm", "skewed normal"],
  "skew-t": ["sstd", "skewstudent", "skewed t"],
  "skew-ged": ["sged", "skewed ged"],
  "johnson-su": ["jsu"],

  // Parameters
  mu: ["Const"],
  shape: ["nu", "eta", "df"],
  skew: ["lambda"],
  lambda: ["archm", "kappa"],
  delta: ["power", "lambda"],
  gamma1: ["eta11", "eta21"],
  rho: ["eta11"],
  phi: ["eta21", "alpha1", "delta"],
  d: ["delta"],
  tau1: ["eta11"],
  tau2: ["eta21"],
  sigmaU: ["lambda"],
  beta1: ["lambda", "lam", "decay"],
  truncation: ["trunclag"],
};
