// Positions: given, equal, of least variance, or as a hedge.
import * as v from "valibot";
import { GarchError } from "../../input/error.js";
import { choice, fields, finite, isRecord, parse, show } from "../../input/options.js";
import type { Square } from "../../kernel/multivariate/index.js";
import { sumOf } from "../../numeric/matrix.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import { futureFields, outlookOf, type FutureOptions } from "../forecast.js";
import { checkNames, entryOf } from "../input.js";
import { byName, checkResult, type MultivariateFit } from "../result.js";
import { solved, times } from "../square.js";
import { covarianceSquare, indexOf } from "../state.js";

export const RULES = ["equal", "minimum-variance"] as const;
/** By name, where a series that is left out has 0 and a short position is negative; or a rule. */
export type Weights = Record<string, number> | (typeof RULES)[number];

/** Which period's covariance `minimumVarianceWeights` and `hedgeRatios` use. */
export interface CovarianceOptions extends FutureOptions {
  /** The index or date of a return. The default is the next one. */
  at?: number | string;
}

const whenFields = { at: v.optional(v.custom<number | string>(() => true)), ...futureFields };

/** H⁻¹·1, scaled to a sum of 1. */
function leastVariance(covariance: Square, n: number): Float64Array {
  const direction = solved(covariance, new Float64Array(n).fill(1));
  const sum = sumOf(direction);
  return direction.map((own) => own / sum);
}

export function weightsOf(
  given: unknown,
  names: readonly string[],
  covariance: () => Square,
  where = "options.weights",
): Float64Array {
  const n = names.length;
  if (typeof given === "string")
    return parse(choice(RULES), given, where) === "equal"
      ? new Float64Array(n).fill(1 / n)
      : leastVariance(covariance(), n);
  if (!isRecord(given))
    throw new GarchError(
      "invalid-option",
      `${where} is ${show(given)}, but must be "equal", "minimum-variance" or an object of weights by name.`,
    );
  checkNames(given, names, where);
  const weights = Float64Array.from(names, (name) =>
    parse(finite, entryOf(given, name) ?? 0, `${where}.${name}`),
  );
  if (weights.every((weight) => weight === 0))
    throw new GarchError("invalid-option", `${where} are all zero.`);
  return weights;
}

function covarianceWhen(result: MultivariateFit, { at, ...future }: CovarianceOptions): Square {
  return at === undefined
    ? outlookOf(checkResult(result), 1, future).covariance[0]
    : covarianceSquare(result, indexOf(result, at));
}

/**
 * The weights that sum to 1 and have the least variance. They may be negative.
 * @example minimumVarianceWeights(result).GE
 */
export function minimumVarianceWeights(
  result: MultivariateFit,
  options: CovarianceOptions = {},
): Record<string, number> {
  const covariance = covarianceWhen(result, parse(fields(whenFields), options));
  return byName(result.names, leastVariance(covariance, result.names.length));
}

/** The options of `hedgeRatios`. */
export interface HedgeOptions extends CovarianceOptions {
  /** The hedge: a series by its name, or a portfolio by its weights. */
  against: string | Record<string, number>;
}

/**
 * Each series' beta on another one, or on a portfolio given by its weights. That is also its hedge ratio: the amount
 * of the other to sell, for each unit held, that leaves the least variance.
 * @example hedgeRatios(result, { against: "XOM" }).GE
 */
export function hedgeRatios(result: MultivariateFit, options: HedgeOptions): Record<string, number> {
  const { against, ...when } = parse(fields({ against: v.unknown(), ...whenFields }), options);
  const covariance = covarianceWhen(result, when);
  const isSeries =
    typeof against === "string" &&
    (result.names.includes(against) || !RULES.some((rule) => rule === against));
  const weights = weightsOf(
    isSeries ? { [against]: 1 } : against,
    result.names,
    () => covariance,
    "options.against",
  );
  const covariances = times(covariance, weights);
  const variance = sumOfProducts(covariances, weights);
  return byName(
    result.names,
    covariances.map((own) => own / variance),
  );
}
