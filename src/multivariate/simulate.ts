// Paths of several series: correlated errors from the kernel, which each margin turns into returns.
import * as v from "valibot";
import { GarchError, refuseCombination } from "../input/error.js";
import { expected, fields, finite, integer, parse } from "../input/options.js";
import { impossible, readParams, requireParams } from "../input/parameters.js";
import { chooseSeed, seedingFields, type Seeding } from "../input/seed.js";
import type { ByJointParameter } from "../input/parameter-names.js";
import { pathDrawer, type Draws, type Square } from "../kernel/multivariate/index.js";
import type { Model } from "../model/options.js";
import type { Filtered } from "../result/filtered.js";
import { simulate } from "../simulate/simulate.js";
import { checkRanges, coefficientsOf, DYNAMICS, jointFields, parameterNames } from "./dynamics.js";
import { impliedFalls } from "./estimate/targets.js";
import { futureFields, type FutureOptions } from "./forecast.js";
import { checkCount, checkNames, entryOf, forSeries, MOST_VALUES, recordSchema } from "./input.js";
import { constantModel } from "./margins.js";
import { byName, isMultivariate, marginsOf, type MultivariateFit } from "./result.js";
import { diagonalOf, withDiagonal } from "./square.js";
import { interceptOf, stateAt } from "./state.js";

/** A model to simulate from. */
export interface MultivariateModel extends Partial<Pick<MultivariateFit, "dynamics" | "distribution">> {
  /** `a`, `b`, `g` and `shape`, as far as the model has them. */
  params: ByJointParameter;
  /** The long-run correlations, or in BEKK the covariances, as rows. */
  target: readonly ArrayLike<number>[];
  /** Each series' model, in the order of the rows. Their errors are the joint ones, whatever they name. */
  margins?: Record<string, Model>;
  /** In BEKK, in place of margins. */
  means?: Record<string, number>;
}

/** Simulated returns by name, one path after another: step t of path i is at `i * length + t`. */
export interface MultivariateSimulation {
  returns: Record<string, Float64Array>;
  length: number;
  paths: number;
  seed: number;
  stream: number;
}

interface Origin extends Pick<MultivariateFit, "names" | "dynamics" | "params" | "targets"> {
  margins: (Model | Filtered)[];
  q: Square;
}

const modelSchema = fields({
  ...jointFields,
  params: v.unknown(),
  target: v.array(
    v.custom<ArrayLike<number>>((row) => Array.isArray(row) || ArrayBuffer.isView(row), expected("a row")),
    expected("a list of rows"),
  ),
  margins: v.optional(recordSchema),
  means: v.optional(recordSchema),
});
const schema = fields({
  length: integer(1),
  burnIn: v.optional(integer(0), 0),
  paths: v.optional(integer(1), 1),
  ...seedingFields,
  ...futureFields,
});

function originOfModel(model: MultivariateModel): Origin {
  const {
    dynamics,
    distribution,
    target: rows,
    margins,
    means,
    ...given
  } = parse(modelSchema, model, "model");
  const form = DYNAMICS[dynamics];
  const parameters = parameterNames(dynamics, distribution);
  const params = readParams(given.params, parameters, "model.params");
  requireParams(params, parameters, "model.params");
  checkRanges(params, "model.params");
  if (form.scaled ? !margins || means : !means || margins)
    refuseCombination(
      `${form.label} needs model.${form.scaled ? "margins, and takes no means" : "means, and takes no margins"}.`,
    );
  const names = Object.keys((margins ?? means)!);
  const n = names.length;
  checkCount(n);
  const matches = (row: ArrayLike<number>, i: number): boolean =>
    row.length === n &&
    row[i] > 0 &&
    rows.every((other, j) => Math.abs(row[j] - other[i]) <= 1e-12 * Math.abs(row[j]));
  if (rows.length !== n || !rows.every(matches))
    impossible(`model.target must be a symmetric matrix of ${n} rows, with a positive diagonal.`);
  const square = new Float64Array(n * n);
  rows.forEach((row, i) => square.set(row, i * n));
  const [target, variances] = [withDiagonal(square), diagonalOf(square)];
  return {
    ...{ names, dynamics, params, q: target },
    targets: { target, negativeTarget: form.asymmetric ? impliedFalls(target) : undefined },
    margins: names.map((name, i) =>
      means
        ? constantModel(parse(finite, means[name], `model.means.${name}`), variances[i])
        : (margins![name] as Model),
    ),
  };
}

/** A function that gives each series' returns, path after path. */
export function simulatorOf(
  source: MultivariateFit | MultivariateModel,
  { margins: future = {} }: FutureOptions,
): { names: string[]; draw(draws: Draws, burnIn?: number): Float64Array[] } {
  const { names, dynamics, params, targets, margins, q } = isMultivariate(source)
    ? { ...source, margins: marginsOf(source), q: stateAt(source, source.observations) }
    : originOfModel(source);
  checkNames(future, names, "options.margins");
  const coefficients = coefficientsOf(params);
  const drawErrors =
    pathDrawer(DYNAMICS[dynamics], coefficients, q, interceptOf(targets, coefficients)) ??
    impossible("The target is not positive definite, or g is too large for it.");
  return {
    names,
    draw: ({ seed, stream, paths, length }, burnIn = 0) =>
      drawErrors({ seed, stream, paths, length: length + burnIn }).map((errors, i) =>
        forSeries(names[i], () => {
          // Only a realized measure draws noise of its own, which must differ between the series.
          const own = { seed: (seed + i + 1) % 2 ** 53, stream };
          return simulate(margins[i], { ...entryOf(future, names[i]), errors, length, burnIn, paths, ...own })
            .returns;
        }),
      ),
  };
}

/** The options of `simulateMultivariate`. */
export interface MultivariateSimulateOptions extends Seeding, FutureOptions {
  /** Steps per path. */
  length: number;
  /** Steps that are made first and thrown away. The default is 0. */
  burnIn?: number;
  /** The default is 1. */
  paths?: number;
}

/**
 * Simulates returns. A model starts at its long-run level, and a result goes on from its last state. Path i is the
 * one that stream `stream + i` gives alone.
 * @example simulateMultivariate(result, { length: 10, paths: 1000, seed: 1 }).returns.GE
 */
export function simulateMultivariate(
  source: MultivariateFit | MultivariateModel,
  options: MultivariateSimulateOptions,
): MultivariateSimulation {
  const { length, burnIn, paths, seed = chooseSeed(), stream, ...future } = parse(schema, options);
  const { names, draw } = simulatorOf(source, future);
  if (names.length * paths * (length + burnIn) > 5 * MOST_VALUES)
    throw new GarchError(
      "invalid-option",
      "Series × paths × length is above the limit of 50 million. Simulate in several calls, with other streams.",
    );
  return {
    returns: byName(names, draw({ seed, stream, paths, length }, burnIn)),
    length,
    paths,
    seed,
    stream,
  };
}
