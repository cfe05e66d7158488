// Runs a planned study on any executor. Nothing here or below it needs Node.
import type { Chunk } from "./chunk.js";
import { Ledger, type Batch } from "./ledger.js";
import type { StudyPlan } from "./plan.js";
import type { Progress, StudyResult } from "./types.js";

/** Whatever runs chunks: threads, Web Workers or a queue. Whoever opened it closes it. */
export interface Executor {
  /** How many chunks to keep under way. */
  concurrency: number;
  /** Resolves to what `runChunk` returns. */
  run(chunk: Chunk): Promise<Float64Array>;
}

/** A lasting record of finished work. */
export interface Journal {
  read(): AsyncIterable<Batch>;
  write(batch: Batch): void;
}

/** How to follow and to stop a run, and what to keep of it. */
export interface ExecutionOptions {
  /** Called at the start and after every chunk. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Keeps every replication's estimates in the result, as `estimatesCsv` needs. The default is false. */
  keepEstimates?: boolean;
}

/** The pace is taken from the first finished chunk on, since workers are slow to start. */
function progressMeter(ledger: Ledger, started: number): () => Progress {
  const resumed = ledger.completed;
  let mark: { time: number; workLeft: number } | undefined;
  return () => {
    const { completed, total, workLeft } = ledger;
    const time = performance.now();
    if (completed > resumed) mark ??= { time, workLeft };
    const pace = mark && mark.workLeft > workLeft ? (time - mark.time) / (mark.workLeft - workLeft) : null;
    const remainingSeconds = completed === total ? 0 : pace === null ? null : (pace * workLeft) / 1000;
    return { completed, total, elapsedSeconds: (time - started) / 1000, remainingSeconds };
  };
}

/** Keeps several tasks under way until none is left. After a failure or an abort, nothing more is taken in. */
async function drain<Task, Outcome>(
  tasks: Iterator<Task>,
  { lanes, signal }: { lanes: number; signal: AbortSignal | undefined },
  start: (task: Task) => Promise<Outcome>,
  finish: (task: Task, outcome: Outcome) => void,
): Promise<void> {
  let stopped = false;
  let abort = (): void => {};
  const aborted = new Promise<never>((_, reject) => (abort = () => reject(signal?.reason)));
  const lane = async (): Promise<void> => {
    for (let next = tasks.next(); !next.done; next = tasks.next()) {
      const outcome = await start(next.value);
      if (stopped || signal?.aborted) return;
      finish(next.value, outcome);
    }
  };
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    await Promise.race([aborted, Promise.all(Array.from({ length: lanes }, lane))]);
  } finally {
    stopped = true;
    signal?.removeEventListener("abort", abort);
  }
}

/** With a journal, only what it lacks is computed. */
export async function executeStudy(
  { study, cells }: StudyPlan,
  executor: Executor,
  { onProgress, signal, keepEstimates = false }: ExecutionOptions = {},
  journal?: Journal,
): Promise<StudyResult> {
  const started = performance.now();
  const ledger = new Ledger(cells, keepEstimates);
  for await (const batch of journal?.read() ?? []) {
    signal?.throwIfAborted();
    if (ledger.fits(batch)) ledger.add(batch);
  }
  const resumed = ledger.completed;
  const progress = progressMeter(ledger, started);
  onProgress?.(progress());
  await drain(
    ledger.missing(),
    { lanes: executor.concurrency, signal },
    ({ chunk }) => executor.run(chunk),
    ({ cell, chunk: { first, count } }, rows) => {
      if (rows.length !== count * cells[cell].width)
        throw new Error(`A worker returned ${rows.length} values for ${count} rows of ${cells[cell].width}.`);
      journal?.write({ cell, first, rows });
      ledger.add({ cell, first, rows });
      onProgress?.(progress());
    },
  );
  const seconds = (performance.now() - started) / 1000;
  const replicationsPerSecond = ledger.total > resumed ? (ledger.total - resumed) / seconds : 0;
  return { study, cells: ledger.results, timing: { seconds, replicationsPerSecond, resumed } };
}
