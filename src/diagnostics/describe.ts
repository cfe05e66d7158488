import { GarchError } from "../input/error.js";
import { readVaryingSeries } from "../input/series.js";
import { adf } from "./adf.js";
import { archLM } from "./arch-lm.js";
import { jarqueBera } from "./jarque-bera.js";
import { kpss } from "./kpss.js";
import { ljungBox, ljungBoxOfSquares } from "./ljung-box.js";
import { magnitude, mean, median } from "../numeric/sample-moments.js";
import { skewnessAndKurtosis, standardise, variance } from "../numeric/sample-moments.js";
import { phillipsPerron } from "./phillips-perron.js";
import { tailIndex, type TailIndex } from "./tail-index.js";
import { untestable, type TestResult } from "./test-result.js";

/** The result of `describe`: the statistics and tests to read before fitting. */
export interface Description {
  observations: number;
  mean: number;
  median: number;
  /** With divisor T − 1. */
  standardDeviation: number;
  minimum: number;
  maximum: number;
  skewness: number;
  /** 3 for a normal distribution: not the excess. */
  kurtosis: number;
  /** Null if the extremes are all tied, so that there is no tail to measure. */
  tailIndex: TailIndex | null;
  tests: {
    jarqueBera: TestResult;
    adf: TestResult;
    phillipsPerronTau: TestResult;
    phillipsPerronAlpha: TestResult;
    kpss: TestResult;
    archLM: TestResult;
    ljungBox: TestResult;
    /** On the squared deviations from the mean. */
    ljungBoxSquares: TestResult;
  };
}

/** Null where one statistic refuses a series that the others can still describe. */
function unlessDegenerate<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof GarchError && error.code === "invalid-data") return null;
    throw error;
  }
}

function unitRootTest(compute: () => TestResult): TestResult {
  return unlessDegenerate(compute) ?? untestable("the series follows an exact pattern.");
}

/**
 * The statistics and tests to read before fitting, each with its default options.
 * Throws a GarchError unless `x` has at least 30 finite values that vary.
 * @example describe(returns).tests.archLM.verdict
 */
export function describe(x: ArrayLike<number>): Description {
  const series = readVaryingSeries(x, "x", 30);
  const observations = series.length;
  const unit = magnitude(series);
  const scaled = series.map((value) => value / unit);
  const z = standardise(series.slice());
  return {
    observations,
    mean: unit * mean(scaled),
    median: median(series),
    standardDeviation: unit * Math.sqrt((variance(scaled) * observations) / (observations - 1)),
    minimum: series.reduce((least, value) => Math.min(least, value)),
    maximum: series.reduce((most, value) => Math.max(most, value)),
    ...skewnessAndKurtosis(z),
    tailIndex: unlessDegenerate(() => tailIndex(x)),
    tests: {
      jarqueBera: jarqueBera(x),
      adf: unitRootTest(() => adf(x)),
      phillipsPerronTau: unitRootTest(() => phillipsPerron(x)),
      phillipsPerronAlpha: unitRootTest(() => phillipsPerron(x, { statistic: "alpha" })),
      kpss: kpss(x),
      archLM: archLM(x),
      ljungBox: ljungBox(x),
      ljungBoxSquares: ljungBoxOfSquares(z),
    },
  };
}
