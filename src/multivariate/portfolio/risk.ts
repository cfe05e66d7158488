// A portfolio's value at risk and expected shortfall, and each series' part of them. Its return is Σ weight·return.
import * as v from "valibot";
import { percent } from "../../display/numbers.js";
import { ERROR_FAMILIES } from "../../distribution/registry.js";
import { GarchError, type Warning } from "../../input/error.js";
import { fields, parse } from "../../input/options.js";
import type { Square } from "../../kernel/multivariate/index.js";
import { addScaled, meanOf, sumOf } from "../../numeric/matrix.js";
import { sumOfProducts, variance } from "../../numeric/sample-moments.js";
import { lawLosses, quantileError, sampleLosses, tailRank, type Losses } from "../../risk/losses.js";
import { outlookFields } from "../../risk/outlook.js";
import { levelSchema } from "../../risk/value-at-risk.js";
import { JOINT_PARAMETERS } from "../dynamics.js";
import { futureFields, outlookOf, type FutureOptions } from "../forecast.js";
import { MOST_VALUES } from "../input.js";
import { byName, checkResult, type MultivariateFit } from "../result.js";
import { simulatorOf } from "../simulate.js";
import { times } from "../square.js";
import { weightsOf, type Weights } from "./weights.js";

/** The options of `portfolioRisk`. */
export interface PortfolioOptions extends FutureOptions {
  /** The default is `"equal"`. */
  weights?: Weights;
  /** The tail probability, or the confidence. The default is 0.01. */
  level?: number;
  /** Above 1, the risk is that of the summed returns, and is simulated. The default is 1. */
  horizon?: number;
  /** The default is 100,000 for a few series, and fewer for many. */
  paths?: number;
  /** The default is 0, so that the same result always gives the same figures. */
  seed?: number;
}

/** The result of `portfolioRisk`, in the units of the returns times those of the weights. */
export interface PortfolioRisk extends Losses {
  weights: Record<string, number>;
  level: number;
  horizon: number;
  mean: number;
  volatility: number;
  /** Each weight times the slope of the value at risk in it. They sum to `valueAtRisk`. */
  contributions: Record<string, number>;
  /** The same for `expectedShortfall`. */
  shortfallContributions: Record<string, number>;
  /** Null when nothing was simulated. The error is that of `valueAtRisk`. */
  paths: number | null;
  simulationError: number | null;
  warnings: Warning[];
}

type Figures = Omit<PortfolioRisk, "weights" | "level" | "horizon" | "warnings">;

const { horizon, paths, seed } = outlookFields;
const schema = fields({
  weights: v.optional(v.unknown(), "equal"),
  level: v.optional(levelSchema, 0.01),
  horizon,
  paths,
  seed,
  ...futureFields,
});

/** A step of a path costs about N·(N + 100). The paths are as many as this allows, within these counts. */
const [EFFORT, FEWEST_PATHS, MOST_PATHS] = [1e9, 2000, 100_000];
const BATCH_VALUES = 2e6;

/** Any portfolio of joint normal or t errors has the same law, so the losses are multiples of its volatility. */
export function lossesPerVolatility({ distribution, params }: MultivariateFit, level: number): Losses {
  return lawLosses(
    ERROR_FAMILIES[distribution].law(JOINT_PARAMETERS[distribution].map((name) => params[name])),
    level,
  );
}

export function oneStepRisk(
  names: readonly string[],
  weights: Float64Array,
  means: number[],
  covariance: Square,
  unit: Losses,
): Figures {
  const covariances = times(covariance, weights);
  const volatility = Math.sqrt(sumOfProducts(covariances, weights));
  const [risks, shortfalls] = [unit.valueAtRisk, unit.expectedShortfall].map((multiple) =>
    weights.map((weight, i) => weight && weight * ((multiple * covariances[i]) / volatility - means[i])),
  );
  return {
    mean: sumOfProducts(weights, Float64Array.from(means)),
    volatility,
    valueAtRisk: sumOf(risks),
    expectedShortfall: sumOf(shortfalls),
    contributions: byName(names, risks),
    shortfallContributions: byName(names, shortfalls),
    paths: null,
    simulationError: null,
  };
}

/** For each series, its summed return on every path. */
function simulateTotals(
  result: MultivariateFit,
  { horizon = 1, seed = 0, ...given }: PortfolioOptions,
): Float64Array[] {
  const n = result.names.length;
  const {
    paths = Math.round(Math.min(Math.max(EFFORT / (horizon * n * (n + 100)), FEWEST_PATHS), MOST_PATHS)),
  } = given;
  if (paths * n > 5 * MOST_VALUES)
    throw new GarchError(
      "invalid-option",
      `options.paths is ${paths}, but ${n} series have room for ${Math.floor((5 * MOST_VALUES) / n)}.`,
    );
  const { draw } = simulatorOf(result, given);
  const totals = result.names.map(() => new Float64Array(paths));
  const batch = Math.ceil(BATCH_VALUES / (n * horizon));
  for (let stream = 0; stream < paths; stream += batch)
    draw({ seed, stream, paths: Math.min(batch, paths - stream), length: horizon }).forEach((returns, i) => {
      for (let at = 0; at < returns.length; at++) totals[i][stream + Math.floor(at / horizon)] += returns[at];
    });
  return totals;
}

function outcomesOf(weights: Float64Array, totals: readonly Float64Array[]): Float64Array {
  const outcomes = new Float64Array(totals[0].length);
  totals.forEach((own, i) => addScaled(outcomes, weights[i], own));
  return outcomes;
}

function simulatedRisk(
  names: readonly string[],
  weights: Float64Array,
  totals: readonly Float64Array[],
  level: number,
): Figures {
  const outcomes = outcomesOf(weights, totals);
  const rank = tailRank(outcomes.length, level);
  const order = Int32Array.from(outcomes.keys()).sort((p, q) => outcomes[p] - outcomes[q]);
  const losses = sampleLosses(outcomes.slice(), level);
  const mean = meanOf(outcomes);
  const means = totals.map(meanOf);
  // A series' part is its mean loss on these paths. What they miss of the whole is shared in proportion.
  const partsOf = (loss: number, paths: Int32Array): Record<string, number> => {
    const gaps = totals.map(
      (own, i) => weights[i] * (means[i] - meanOf(Float64Array.from(paths, (path) => own[path]))),
    );
    const scale = (loss + mean) / sumOf(gaps);
    return byName(
      names,
      gaps.map((gap, i) => scale * gap - weights[i] * means[i]),
    );
  };
  return {
    mean,
    volatility: Math.sqrt(variance(outcomes)),
    ...losses,
    contributions: partsOf(losses.valueAtRisk, order.subarray(rank >> 1, 2 * rank + 1)),
    shortfallContributions: partsOf(losses.expectedShortfall, order.subarray(0, rank + 1)),
    paths: outcomes.length,
    simulationError: quantileError(outcomes, level),
  };
}

/** Such a share of the variance from one path makes the mean of any tail a matter of the seed. */
const FREAK = 0.1;

function freakWarnings(weights: Float64Array, totals: readonly Float64Array[]): Warning[] {
  const outcomes = outcomesOf(weights, totals);
  const largest = outcomes.reduce((most, own) => Math.max(most, own * own), 0);
  if (largest < FREAK * sumOfProducts(outcomes, outcomes)) return [];
  const message = `One of ${outcomes.length} paths holds ${percent(largest / sumOfProducts(outcomes, outcomes), 2)} of the variance over this horizon, as happens with EGARCH or very heavy tails. Use the value at risk, but not that horizon's volatility, mean, expected shortfall or contributions.`;
  return [{ code: "freak-paths", message }];
}

/** The risk at several levels, from the same paths. */
export function risksAt(
  result: MultivariateFit,
  levels: readonly number[],
  options: PortfolioOptions,
): PortfolioRisk[] {
  const given = parse(schema, options);
  const { names } = checkResult(result);
  const { horizon } = given;
  const firstStep = Object.entries(given.margins ?? {}).map(([name, own]) => [
    name,
    Object.fromEntries(Object.entries(own).map(([option, columns]) => [option, firstValues(columns)])),
  ]);
  const { mean, covariance, warnings } = outlookOf(result, 1, { margins: Object.fromEntries(firstStep) });
  const weights = weightsOf(given.weights, names, () => covariance[0]);
  const totals = horizon > 1 ? simulateTotals(result, { ...given, weights: undefined }) : undefined;
  if (totals) warnings.push(...freakWarnings(weights, totals));
  return levels.map((own) => {
    const level = parse(levelSchema, own, "options.level");
    const figures = totals
      ? simulatedRisk(names, weights, totals, level)
      : oneStepRisk(names, weights, mean[0], covariance[0], lossesPerVolatility(result, level));
    return { weights: byName(names, weights), level, horizon, ...figures, warnings };
  });
}

function firstValues(columns: Record<string, ArrayLike<number>> = {}): Record<string, number[]> {
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [values?.[0]]]));
}

/**
 * A portfolio's value at risk and expected shortfall from the end of a result, as positive losses, with each series'
 * contribution. One step ahead they are exact, and over several they come from seeded paths.
 * @example portfolioRisk(result, { weights: { GE: 0.6, XOM: 0.4 }, level: 0.01 }).contributions
 */
export function portfolioRisk(result: MultivariateFit, options: PortfolioOptions = {}): PortfolioRisk {
  return risksAt(result, [parse(schema, options).level], options)[0];
}
