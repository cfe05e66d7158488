import * as v from "valibot";
import { bufferSchema, outputBuffer } from "../input/buffer.js";
import { GarchError } from "../input/error.js";
import { fields, integer, parse } from "../input/options.js";
import { chooseSeed, seedingFields, type Seeding } from "../input/seed.js";
import { readSeries } from "../input/series.js";
import { PORTION } from "../kernel/index.js";
import type { Model } from "../model/options.js";
import { readRegressors, regressorFields, type RegressorOptions } from "../model/regressors.js";
import { resolveModel } from "../model/resolve.js";
import { isResult, pastOf, resolveResult, type Filtered } from "../result/filtered.js";
import { isDistributionFree } from "../result/fit.js";
import { effectsOf, explosion, openPaths, restOf } from "./paths.js";
import { historicalErrors } from "./resample.js";

/** The options of `simulate`. Regressors need one value per step, and are the same on every path. */
export interface SimulateOptions extends Seeding, RegressorOptions {
  /** Steps per path. */
  length: number;
  /** Steps that are made first and thrown away. The default is 0. */
  burnIn?: number;
  /** The default is 1. Path i is the one that stream `stream + i` gives alone. */
  paths?: number;
  /** Buffers of `paths × length` to fill, instead of new ones. */
  into?: { returns?: Float64Array; conditionalVariance?: Float64Array };
  /** Your own standardised errors z, in place of draws: path after path, each with its burn-in first. */
  errors?: ArrayLike<number>;
}

/** The options of `simulate` with your own errors, which tell the length. */
export type SimulateErrorsOptions = Partial<SimulateOptions> & {
  /** Standardised errors z: path after path, each with its burn-in first. */
  errors: ArrayLike<number>;
};

/** Simulated paths, one after another: step t of path i is at `i * length + t`. */
export interface Simulation {
  returns: Float64Array;
  conditionalVariance: Float64Array;
  /** The measure, in a realized GARCH. */
  realized?: Float64Array;
  length: number;
  paths: number;
  /** The seed that was used, given or not. */
  seed: number;
  stream: number;
}

/** A stretch of one path. Its arrays are views of the kernel's memory, good until the next portion. */
export interface Portion {
  path: number;
  start: number;
  returns: Float64Array;
  conditionalVariance: Float64Array;
  realized: Float64Array;
}

/** Two arrays of this many doubles take 4 GB. */
const MOST_VALUES = 2 ** 28;

const simulateSchema = fields({
  length: v.optional(integer(1)),
  errors: v.optional(v.custom<ArrayLike<number>>(() => true)),
  burnIn: v.optional(integer(0, MOST_VALUES), 0),
  paths: v.optional(integer(1), 1),
  into: v.optional(fields({ returns: bufferSchema, conditionalVariance: bufferSchema })),
  ...seedingFields,
  ...regressorFields,
});

function lengthOf(paths: number, burnIn: number, length?: number, errors?: Float64Array): number {
  if (!errors) {
    if (length === undefined) throw new GarchError("invalid-option", "options.length is missing.");
    return length;
  }
  const own = length ?? Math.max(Math.floor(errors.length / paths) - burnIn, 1);
  if (paths * (burnIn + own) === errors.length) return own;
  throw new GarchError(
    "invalid-option",
    `options.errors has ${errors.length} values, but paths × (burn-in + length) is ${paths} × (${burnIn} + ${own}).`,
  );
}

/**
 * The paths of `simulate` portion by portion, in constant memory. The kernel holds the path's state,
 * so it is an error to use it for anything else before the last portion is taken.
 */
export function simulatePortions(
  source: Model | Filtered,
  options: SimulateOptions | SimulateErrorsOptions,
): Omit<Simulation, keyof Portion> & { measured: boolean; portions: Iterable<Portion> } {
  const { burnIn, paths, seed = chooseSeed(), stream, ...given } = parse(simulateSchema, options);
  const errors = given.errors === undefined ? undefined : readSeries(given.errors, "options.errors", 1);
  const length = lengthOf(paths, burnIn, given.length, errors);
  const from = isResult(source) ? source : undefined;
  const model = isResult(source) ? resolveResult(source) : resolveModel(source);
  const effects = effectsOf(model, readRegressors(given, length, model.spec.regressors));

  function* portions(): Generator<Portion> {
    const origin = from ? pastOf(from, model) : restOf(model, effects);
    const residuals = from && isDistributionFree(from) ? historicalErrors(from) : undefined;
    const pool = errors?.subarray(0, PORTION) ?? residuals;
    const simulation = openPaths(model, {
      origin,
      pool,
      length: Math.min(Math.max(length, burnIn), PORTION),
    });
    let used = 0;
    const advance = (steps: number, start?: number): ReturnType<typeof simulation.advance> => {
      if (errors) simulation.replay(errors.subarray(used, (used += steps)));
      return simulation.advance(steps, effects, start);
    };
    for (let path = 0; path < paths; path++) {
      simulation.start(seed, stream + path);
      for (let left = burnIn; left > 0; left -= PORTION) advance(Math.min(left, PORTION));
      for (let start = 0; start < length; start += PORTION) {
        const steps = Math.min(length - start, PORTION);
        const { returns, conditionalVariance, realized } = advance(steps, start);
        // An overflow lasts to the end of the path, but a negative variance may pass.
        if (effects.level ? !returns.every(Number.isFinite) : !Number.isFinite(returns.at(-1)))
          throw explosion();
        yield { path, start, returns, conditionalVariance, realized };
      }
    }
  }
  return {
    length,
    paths,
    seed,
    stream,
    measured: model.spec.family.measurement !== undefined,
    portions: portions(),
  };
}

/**
 * Simulates returns. A model starts at its long-run level; a result of `fit`, `filter` or `update` goes on
 * from its last state, and a robust fit draws from its residuals. `seed` and `stream` fix the draws. Throws a GarchError if a path overflows.
 * @example simulate(result.model, { length: 2000, burnIn: 100, seed: 1 }).returns
 */
export function simulate(
  source: Model | Filtered,
  options: SimulateOptions | SimulateErrorsOptions,
): Simulation {
  const { length, paths, seed, stream, measured, portions } = simulatePortions(source, options);
  if (length * paths > MOST_VALUES)
    throw new GarchError(
      "invalid-option",
      `paths × length is ${length * paths}, but the limit is ${MOST_VALUES}. Simulate in several calls, with other streams.`,
    );
  const [returns, conditionalVariance] = (["returns", "conditionalVariance"] as const).map((name) =>
    outputBuffer(options.into?.[name], `options.into.${name}`, length * paths),
  );
  if (
    returns.buffer === conditionalVariance.buffer &&
    Math.abs(returns.byteOffset - conditionalVariance.byteOffset) < returns.byteLength
  )
    throw new GarchError(
      "invalid-option",
      "options.into.returns and options.into.conditionalVariance overlap. Give each its own memory.",
    );
  const realized = measured ? new Float64Array(length * paths) : undefined;
  for (const portion of portions) {
    realized?.set(portion.realized, portion.path * length + portion.start);
    returns.set(portion.returns, portion.path * length + portion.start);
    conditionalVariance.set(portion.conditionalVariance, portion.path * length + portion.start);
  }
  return { returns, conditionalVariance, ...(realized && { realized }), length, paths, seed, stream };
}
