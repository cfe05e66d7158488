// Where future returns and prices will fall.
import * as v from "valibot";
import { coverageSchema } from "../estimate/intervals/options.js";
import type { Warning } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import { PORTION } from "../kernel/index.js";
import { lawOf } from "../model/terms.js";
import { orderStatistic } from "../numeric/order-statistic.js";
import type { Filtered } from "../result/filtered.js";
import type { ConfidenceInterval } from "../result/fit.js";
import { movedPrice } from "../result/source.js";
import { historicalErrors } from "../simulate/resample.js";
import { tailRank } from "./losses.js";
import { nextStep, outlookFields, outlookOf, outlookWarnings, provenanceOf } from "./outlook.js";
import { settingsFor, simulator } from "./outlook.js";
import type { Outlook, OutlookOptions, Provenance, Settings } from "./outlook.js";

/** The options of `predictionIntervals`. */
export interface PredictionOptions extends Omit<OutlookOptions, "intervalLevel"> {
  /** The chance that each interval holds, with the rest split evenly between the tails. The default is 0.95. */
  coverage?: number;
}

/** A lower and an upper end by step; index 0 is the next one. */
export interface Prediction extends Provenance {
  coverage: number;
  /** Of each step's return, and of the sum up to it. */
  returns: ConfidenceInterval[];
  cumulativeReturns: ConfidenceInterval[];
  /** Null unless the result's source has a last price. */
  prices: ConfidenceInterval[] | null;
  warnings: Warning[];
}

/** Every step of every path is kept, so there are as many of these paths as fit into so many values. */
const USUAL_PATHS = 100_000;
const USUAL_VALUES = 4e6;
const MOST_VALUES = 2e7;

const { intervalLevel, ...shared } = outlookFields;
const schema = fields({ ...shared, coverage: v.optional(coverageSchema, 0.95) });

function endsOf(outcomes: Float64Array, tail: number): ConfidenceInterval {
  const rank = tailRank(outcomes.length, tail);
  return [orderStatistic(outcomes, rank), orderStatistic(outcomes, outcomes.length - 1 - rank)];
}

/** The paths' summed returns up to each step. */
function runningTotals(outlook: Outlook, settings: Settings, paths: number): Float64Array[] {
  const { horizon, model, effects } = outlook;
  const kept = Math.min(paths, PORTION);
  const run = simulator(outlook, settings, kept, true);
  const totals = Array.from({ length: horizon }, () => new Float64Array(paths));
  for (let first = 0; first < paths; first += kept) {
    const count = Math.min(kept, paths - first);
    const byStep = run(count).kept;
    for (let [step, laterDrift] = [horizon - 1, 0]; step >= 0; step--) {
      for (let i = 0; i < count; i++) totals[step][first + i] = byStep[step * kept + i] - laterDrift;
      laterDrift += (model.params.mu ?? 0) + (effects.mean?.[step] ?? 0);
    }
  }
  return totals;
}

function nextEnds(outlook: Outlook, { historical }: Settings, tail: number): ConfidenceInterval {
  const { mean, variance } = nextStep(outlook);
  const law = lawOf(outlook.model);
  const [lower, upper] = historical
    ? endsOf(historicalErrors(outlook.result), tail)
    : [law.quantile(tail), law.quantile(1 - tail)];
  return [mean + Math.sqrt(variance) * lower, mean + Math.sqrt(variance) * upper];
}

/**
 * Intervals for the future returns of a result, their sums and the price. The first step's are exact, and the
 * others are quantiles of seeded paths.
 * @example predictionIntervals(result, { horizon: 10, coverage: 0.9 }).cumulativeReturns[9]
 */
export function predictionIntervals(result: Filtered, options: PredictionOptions = {}): Prediction {
  const given = parse(schema, options);
  const { horizon, coverage } = given;
  const outlook = outlookOf(result, horizon, given);
  const settings = settingsFor(result, given);
  const tail = (1 - coverage) / 2;
  const usual = Math.max(Math.min(USUAL_PATHS, USUAL_VALUES / horizon), 2 / tail);
  const paths = Math.floor(Math.min(given.paths ?? usual, MOST_VALUES / horizon));
  const totals = horizon > 1 ? runningTotals(outlook, settings, paths) : [];
  const first = nextEnds(outlook, settings, tail);
  // The steps' own returns are taken first, since finding a quantile reorders the paths.
  const later = totals.slice(1).map((own, step) =>
    endsOf(
      own.map((total, i) => total - totals[step][i]),
      tail,
    ),
  );
  const cumulativeReturns = [first, ...totals.slice(1).map((own) => endsOf(own, tail))];
  const { kind, lastPrice = null } = result.source ?? {};
  const priceAt = (total: number): number => movedPrice(kind!, lastPrice!, total);
  return {
    coverage,
    returns: [[...first], ...later],
    cumulativeReturns,
    prices: lastPrice === null ? null : cumulativeReturns.map(([low, high]) => [priceAt(low), priceAt(high)]),
    ...provenanceOf(settings, horizon > 1 ? paths : null),
    warnings: outlookWarnings(outlook, [nextStep(outlook).variance]),
  };
}
