// The unit of work: a run of replications of one cell. A row depends on the cell's settings and on its
// replication's number alone, so it is the same however a study is cut up and wherever a chunk runs.
import { sumOfProducts } from "../numeric/sample-moments.js";
import { fitFigures, fitPlan } from "../estimate/fit-plan.js";
import { GarchError, type GarchErrorCode } from "../input/error.js";
import type { ResolvedModel } from "../model/resolve.js";
import { meanOf } from "../numeric/matrix.js";
import { simulate, type Simulation } from "../simulate/simulate.js";
import { planFor, prepareCell, STATUSES, type CellSettings, type Estimator } from "./cell.js";
import { intervalsOf } from "./intervals.js";
import { riskBiasAgainst } from "./risk-bias.js";
import { standardErrorsOf } from "./standard-errors.js";

/** Replications `first` to `first + count − 1` of a cell. It is plain data and needs nothing else to run. */
export interface Chunk {
  settings: CellSettings;
  first: number;
  count: number;
}

/** A chunk's rows or its error, in a form that survives the way back from a worker. */
export type ChunkOutcome<Rows = Float64Array> = { rows: Rows } | { code?: GarchErrorCode; message: string };

/** Paths are simulated together, to share the set-up, up to this many values, which stay in the cache. */
const BATCH_VALUES = 2 ** 15;

const FAULTS_OF_A_PATH: GarchErrorCode[] = ["invalid-data", "constant-series", "invalid-parameter"];

/** Null if a path is too wild to simulate or to fit, which counts as a failed fit and not as an error. */
function unlessWild<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof GarchError && FAULTS_OF_A_PATH.includes(error.code)) return null;
    throw error;
  }
}

type Path = Pick<Simulation, "returns" | "realized">;

/** Each path is good until the next is taken. */
function* pathsOf({ settings, first, count }: Chunk): Generator<Path | null> {
  const { model, length, burnIn, seed } = settings;
  const batch = Math.min(count, Math.ceil(BATCH_VALUES / length));
  const [returns, variances] = [new Float64Array(batch * length), new Float64Array(batch * length)];
  const draw = (stream: number, paths: number): Path | null => {
    const size = paths * length;
    const into = { returns: returns.subarray(0, size), conditionalVariance: variances.subarray(0, size) };
    return unlessWild(() => simulate(model, { length, burnIn, seed, stream, paths, into }));
  };
  for (let stream = first; stream < first + count; stream += batch) {
    const paths = Math.min(batch, first + count - stream);
    const together = draw(stream, paths);
    for (let from = 0; from < paths * length; from += length)
      yield together
        ? {
            returns: together.returns.subarray(from, from + length),
            realized: together.realized?.subarray(from, from + length),
          }
        : draw(stream + from / length, 1);
  }
}

/** The estimator's part of a row, in the order of its columns. */
function estimate(
  path: Path & { replication: number },
  estimator: Estimator,
  truth: ResolvedModel,
  riskBias: ReturnType<typeof riskBiasAgainst>,
): number[] {
  const [{ returns }, plan] = [path, planFor(estimator, path.realized)];
  const whole = estimator.intervals.length > 0 ? fitPlan(returns, plan) : undefined;
  const fit = whole ?? fitFigures(returns, plan);
  const values = [STATUSES.indexOf(fit.status), fit.logLikelihood, fit.aic, fit.bic];
  for (const name of estimator.parameters) values.push(fit.params[name]);
  values.push(fit.persistence, fit.unconditionalVariance, ...riskBias(estimator.plan.spec, fit));
  for (const errors of standardErrorsOf(returns, estimator, fit))
    for (const name of estimator.uncertain)
      values.push(errors[name === "unconditionalVariance" ? "target" : name] ?? NaN);
  if (whole) values.push(...intervalsOf(path, { ...estimator, plan }, whole, truth));
  return values;
}

/** One row per replication, one after another. A figure that does not exist is NaN. */
export function runChunk(chunk: Chunk): Float64Array {
  const { model, estimators, width } = prepareCell(chunk.settings);
  const riskBias = riskBiasAgainst(model);
  const rows = new Float64Array(chunk.count * width).fill(NaN);
  let at = 0;
  for (const path of pathsOf(chunk)) {
    if (path) {
      const { returns } = path;
      const centre = model.spec.mean.constant ? meanOf(returns) : 0;
      rows[at] = sumOfProducts(returns, returns, centre, centre) / returns.length;
    }
    const replication = chunk.first + at / width;
    for (const estimator of estimators) {
      const values = path && unlessWild(() => estimate({ ...path, replication }, estimator, model, riskBias));
      rows.set(values ?? [STATUSES.indexOf("failed")], at + estimator.offset);
    }
    at += width;
  }
  return rows;
}

export function failureOf(error: unknown): ChunkOutcome<never> {
  if (error instanceof GarchError) return { code: error.code, message: error.message };
  return { message: (error instanceof Error && error.stack) || String(error) };
}

/** `runChunk` for the worker's side of a boundary that would strip an error of its code. */
export function attemptChunk(chunk: Chunk): ChunkOutcome {
  try {
    return { rows: runChunk(chunk) };
  } catch (error) {
    return failureOf(error);
  }
}

export function rowsOrThrow<Rows>(outcome: ChunkOutcome<Rows>): Rows {
  if ("rows" in outcome) return outcome.rows;
  throw outcome.code ? new GarchError(outcome.code, outcome.message) : new Error(outcome.message);
}
