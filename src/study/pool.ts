// Runs chunks on worker threads.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import * as v from "valibot";
import { integer } from "../input/options.js";
import { rowsOrThrow, runChunk, type ChunkOutcome } from "./chunk.js";
import type { Executor } from "./execute.js";

export interface OpenExecutor extends Executor {
  /** Lets go of everything that would keep the process alive. */
  close(): Promise<void>;
}

export const workersField = v.optional(integer(1, 1024));

/** Every built file lies in one folder, and a thread can load the ES module whatever its parent is. A bundler leaves it behind. */
function workerFile(): string | undefined {
  const name = "./study-worker.js";
  const url = URL.canParse(name, import.meta.url) ? new URL(name, import.meta.url) : undefined;
  return url?.protocol === "file:" && existsSync(url) ? url.href : undefined;
}

function callingThread(): OpenExecutor {
  process.emitWarning(
    "garch-wasm cannot find its worker file, as happens when it is bundled, so the study runs on this thread alone. Mark garch-wasm as external to use every core.",
  );
  // The pause lets signals and timers in between chunks.
  return { concurrency: 1, run: (chunk) => setImmediate(chunk).then(runChunk), close: async () => {} };
}

export async function openPool(workers = availableParallelism()): Promise<OpenExecutor> {
  const filename = workerFile();
  if (!filename) return callingThread();
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    filename,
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
