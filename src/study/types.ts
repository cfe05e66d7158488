// A Monte Carlo study and its result, both plain data. A figure that does not exist or is not finite is
// null, so a result survives JSON unchanged.
import type { IntervalOptions } from "../estimate/intervals/options.js";
import type { FitOptions } from "../estimate/options.js";
import type { Model } from "../model/options.js";
import type { CovarianceName, IntervalMethod } from "../result/fit.js";

/** The options of `fit`, without regressors. A realized GARCH takes the measure that is simulated. */
export interface StudyEstimator extends Omit<
  FitOptions,
  "covariance" | "intervals" | "meanRegressors" | "varianceRegressors" | "scaleRegressors" | "realized"
> {
  /** One covariance estimator or several. The default is `"none"`. */
  covariance?: CovarianceName | CovarianceName[];
  /** One method of confidence intervals or several, whose coverage is measured. */
  intervals?: StudyIntervals | StudyIntervals[];
}

/** A method of confidence intervals, by its name or with its settings. */
export type StudyIntervals = IntervalMethod | Omit<IntervalOptions, "onProgress">;

/** A part of a study that is no product of the others: its own changes, and its own grid. */
export interface StudyDesign {
  /** For the labels of its cells. */
  name: string;
  /** New values by path, such as `{ "model.params.beta1": 0.8 }`. */
  set?: Record<string, unknown>;
  /** Lists of values by path, crossed with the study's own. */
  vary?: Record<string, unknown[]>;
}

/** A Monte Carlo study: simulate `model`, and fit every estimator to the same paths. */
export interface Study {
  /** Of the file format. Absent means 1. */
  version?: number;
  /** For the heading of its summary and report. */
  title?: string;
  /** Replication r of every cell is stream r of this seed. Without one, a seed is chosen and reported. */
  seed?: number;
  /** Paths per cell. */
  replications: number;
  /** Observations per path. */
  length: number;
  /** Steps that are simulated first and thrown away. The default is 0. */
  burnIn?: number;
  /** What is simulated. */
  model: Model;
  /** By a name of your choice. */
  estimators: Record<string, StudyEstimator>;
  /** Lists of values by path, such as `{ length: [500, 2000] }`. Every combination is one cell. */
  vary?: Record<string, unknown[]>;
  /** Each is crossed with `vary`. */
  designs?: StudyDesign[];
}

/** How the errors of an estimate are spread over the replications. */
export interface BiasDistribution {
  /** `"percent"` is 100·(estimate − truth)/|truth|; `"absolute"` is estimate − truth, for a truth of 0. */
  unit: "percent" | "absolute";
  quantiles: Record<"p5" | "p25" | "p50" | "p75" | "p95", number | null>;
  /** The Monte Carlo error of the median. */
  medianError: number | null;
  /**
   * A histogram of equal bins from `from` to `to`, which leave out far tails. Each height is the share of
   * all replications in its bin over the bin's width. Null when the errors hardly vary.
   */
  density: { from: number; to: number; heights: number[] } | null;
}

/** How well one covariance estimator measures the uncertainty of one parameter. */
export interface Inference {
  /** Replications in which the standard error exists. The other figures are over these. */
  count: number;
  /** The mean squared standard error, to be compared with the MSE. */
  meanVariance: number | null;
  /** The share of 95% normal intervals that hold the truth. */
  coverage: number | null;
  /** The share of estimates that differ from zero at the 5% level. */
  significant: number | null;
  monteCarloError: Record<"meanVariance" | "coverage" | "significant", number | null>;
}

/** How well one method's confidence intervals hold the truth. */
export interface Coverage {
  /** What it should be. */
  level: number;
  /** Replications whose fit did not fail. The other figures are over these. */
  count: number;
  /** The shares of intervals that hold the truth, that lie wholly below it, and wholly above it. */
  coverage: number | null;
  below: number | null;
  above: number | null;
  /** Null if half of the intervals are infinite. */
  medianWidth: number | null;
  monteCarloError: Record<"coverage", number | null>;
}

/** One estimated quantity over the replications of a cell. */
export interface QuantitySummary {
  /** Null where the simulated model has no such quantity, as for the t shape of normal errors. */
  truth: number | null;
  /** Replications with a finite estimate. The mean, bias and MSE are over these. */
  count: number;
  mean: number | null;
  bias: number | null;
  mse: number | null;
  /** That of the mean is also that of the bias. */
  monteCarloError: Record<"mean" | "mse", number | null>;
  /** Null without a truth. Infinite estimates count in the quantiles. */
  biasDistribution: BiasDistribution | null;
  /** By the name of each covariance estimator asked for. Only free parameters and a targeted variance have any. */
  inference: Record<string, Inference>;
  /** By each method asked for. The free parameters, the persistence and the long-run variance have them. */
  intervals?: Partial<Record<IntervalMethod, Coverage>>;
}

/** One estimator over the replications of a cell. Boundary and failed fits are in every statistic. */
export interface EstimatorSummary {
  converged: number;
  boundary: number;
  failed: number;
  /** Means over the replications. */
  logLikelihood: number | null;
  aic: number | null;
  bic: number | null;
  monteCarloError: Record<"logLikelihood" | "aic" | "bic", number | null>;
  /**
   * Each parameter, then `persistence` and `unconditionalVariance`, then `oneStepVaRBias` and
   * `longRunVaRBias`. Those two are the errors of the 5% value at risk, Q·(√ĥ − √h)/σ and Z·(σ̂ − σ)/σ in percent,
   * where σ is the true long-run volatility, and Q and Z are the 5% quantiles of the fitted errors and of the normal.
   * They are errors already, so their truth is 0.
   */
  quantities: Record<string, QuantitySummary>;
  /** With bootstrap intervals: those of 90% for the 5% value at risk of the return after each path. */
  valueAtRiskIntervals?: Coverage;
  /** With `keepEstimates`: one value per replication, by column. `status` indexes converged, boundary, failed. */
  estimates?: Record<string, Float64Array>;
}

/** One combination of the varied values. */
export interface CellResult {
  /** For headings, such as "shape = 5, length = 2000". */
  label: string;
  /** The name of its design, if the study has designs. */
  design: string | null;
  /** The varied values by path. */
  varied: Record<string, unknown>;
  model: Model;
  length: number;
  replications: number;
  estimators: Record<string, EstimatorSummary>;
  /** The sample variance of the returns, as a competitor for the long-run variance. */
  historicalVariance: QuantitySummary;
  /** With `keepEstimates`: the sample variance of each replication. */
  historicalVariances?: Float64Array;
}

/** Everything but `timing` depends on the study alone, to the last bit. */
export interface StudyResult {
  /** As it was run, with its version, seed and burn-in. */
  study: Study & { version: number; seed: number; burnIn: number };
  cells: CellResult[];
  timing: {
    seconds: number;
    /** Of the replications that this run computed. */
    replicationsPerSecond: number;
    /** Replications that came from a checkpoint. */
    resumed: number;
  };
}

/** How far a run has come, in replications over all cells. */
export interface Progress {
  completed: number;
  total: number;
  elapsedSeconds: number;
  /** Null until there is a pace to go by. */
  remainingSeconds: number | null;
}
