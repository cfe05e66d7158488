// Runs a study in Node: the options, the checkpoint and the executor's lifetime.
import * as v from "valibot";
import { expected, fields, flag, parse } from "../input/options.js";
import { openCheckpoint } from "./checkpoint.js";
import { executeStudy, type ExecutionOptions } from "./execute.js";
import { overrideFields, planStoppably, resolveStudy, type Overrides } from "./plan.js";
import { openPool, workersField, type OpenExecutor } from "./pool.js";
import type { Study, StudyResult } from "./types.js";

/** The options that `runStudy` and `runQueuedStudy` share. */
export interface RunOptions extends ExecutionOptions, Overrides {
  /** A file that records finished work. A run that finds it there goes on from it, to the same result. */
  checkpoint?: string;
}

/** The options of `runStudy`. */
export interface StudyOptions extends RunOptions {
  /** Threads. The default is one per core. The result does not depend on it. */
  workers?: number;
}

export function callback<T>(): v.OptionalSchema<v.GenericSchema<T>, undefined> {
  return v.optional(v.custom<T>((value) => typeof value === "function", expected("a function")));
}

export const runFields = {
  ...overrideFields,
  onProgress: callback<ExecutionOptions["onProgress"]>(),
  signal: v.optional(v.instance(AbortSignal, expected("an AbortSignal"))),
  keepEstimates: v.optional(flag),
  checkpoint: v.optional(
    v.custom<string>((path) => typeof path === "string" && path !== "", expected("the path of a file")),
  ),
};

const optionsSchema = fields({ ...runFields, workers: workersField });

/** Everything is checked before the executor is opened, and it is closed whatever happens. */
export async function runOn(
  open: () => Promise<OpenExecutor>,
  source: Study | string,
  options: RunOptions,
): Promise<StudyResult> {
  const study = resolveStudy(source, options);
  const plan = await planStoppably(study, {}, options.signal);
  options.signal?.throwIfAborted();
  const path = options.checkpoint;
  const checkpoint = path
    ? await openCheckpoint(path, plan, study.seed !== undefined, options.signal)
    : undefined;
  let executor: OpenExecutor | undefined;
  try {
    executor = await open();
    return await executeStudy(checkpoint?.plan ?? plan, executor, options, checkpoint);
  } finally {
    checkpoint?.close();
    await executor?.close();
  }
}

/**
 * Runs a Monte Carlo study, or a preset by its name, on worker threads. All but `timing` in the result is
 * the same to the last bit for any number of workers. A wrong study is refused before any work, with a
 * GarchError that gives the path of the field.
 * @example (await runStudy("anatolyev-khrapov", { replications: 100 })).cells[0].estimators.vte
 */
export async function runStudy(study: Study | string, options: StudyOptions = {}): Promise<StudyResult> {
  const { workers, ...rest } = parse(optionsSchema, options);
  return runOn(() => openPool(workers), study, rest);
}
