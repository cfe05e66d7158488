// Runs chunks on worker threads.
import { availableParallelism } from "node:os";
import * as v from "valibot";
import { integer } from "../input/options.js";
import { rowsOrThrow, type ChunkOutcome } from "./chunk.js";
import type { Executor } from "./execute.js";

export interface OpenExecutor extends Executor {
  /** Lets go of everything that would keep the process alive. */
  close(): Promise<void>;
}

export const workersField = v.optional(integer(1, 1024));

export async function openPool(workers = availableParallelism()): Promise<OpenExecutor> {
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    // Every built file lies in one folder, and a thread can load the ES module whatever its parent is.
    filename: new URL("./study-worker.js", import.meta.url).href,
    name: "attemptChunk",
    minThreads: workers,
    maxThreads: workers,
    // A thread has its next chunk at hand, so it never waits for this one.
    concurrentTasksPerWorker: 2,
    // The parent's flags, such as --input-type, may be invalid for a file.
    execArgv: [],
  });
  return {
    concurrency: 2 * workers,
    run: async (chunk) => rowsOrThrow((await pool.run(chunk)) as ChunkOutcome),
    close: () => pool.destroy(),
  };
}
