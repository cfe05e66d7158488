// What passes through Redis. Chunks are jobs of one BullMQ queue. Each run has a list for the replies,
// because BullMQ's own events would keep thousands of chunks' rows in Redis after they were read.
import type { Chunk, ChunkOutcome } from "../study/chunk.js";

export { version as ENGINE } from "../../package.json";

export const QUEUE_NAME = "garch-wasm";

export interface Task {
  /** The version of garch-wasm. Another might differ in the last digits, so its workers decline. */
  engine: string;
  run: string;
  chunk: Chunk;
}

/** The rows are in base 64. */
export interface Reply {
  job: string;
  outcome: ChunkOutcome<string>;
}

export function repliesKey(run: string): string {
  return `${QUEUE_NAME}:replies:${run}`;
}
