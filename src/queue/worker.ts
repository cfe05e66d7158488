// The side that computes: it takes chunks from the queue, runs them on threads and writes the replies.
import type { Job } from "bullmq";
import * as v from "valibot";
import type { GarchError } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import { encodeRows } from "../study/base64.js";
import { failureOf } from "../study/chunk.js";
import type { Executor } from "../study/execute.js";
import { openPool, workersField } from "../study/pool.js";
import { callback } from "../study/run.js";
import { readAddress, unavailable } from "./address.js";
import { connect, keepAlive, loadBullMQ } from "./connection.js";
import { ENGINE, QUEUE_NAME, repliesKey, type Reply, type Task } from "./protocol.js";

/** The options of `startWorker`. */
export interface WorkerOptions {
  /** The Redis server, as `redis://HOST`. There is no default. */
  queue: string;
  /** Threads. The default is one per core. */
  workers?: number;
  /** Hears of trouble with Redis after the start. The worker keeps trying to connect again. */
  onError?: (error: GarchError) => void;
}

/** A running worker. It keeps the process alive until it is closed. */
export interface QueueWorker {
  /** The server's address, without user or password. */
  address: string;
  /** Stops at once. Other workers take over the chunks that it had started. */
  close(): Promise<void>;
}

/** Chunks run on threads, so locks are renewed on time and can be short: a dead worker's are soon free. */
const RECOVERY = { lockDuration: 4000, stalledInterval: 2000, maxStalledCount: 25 };
/** Replies that nobody collects, since their run was killed, are dropped after this. */
const REPLY_SECONDS = 86_400;

const optionsSchema = fields({
  queue: v.optional(v.unknown()),
  workers: workersField,
  onError: callback<WorkerOptions["onError"]>(),
});

async function outcomeOf({ engine, chunk }: Task, pool: Executor): Promise<Reply["outcome"]> {
  if (engine !== ENGINE)
    return {
      code: "queue-unavailable",
      message: `A worker has garch-wasm ${ENGINE}, but the study runs on ${engine}. Use one version on every machine.`,
    };
  return pool.run(chunk).then((rows) => ({ rows: encodeRows(rows) }), failureOf);
}

/**
 * Attaches this machine to a Redis server, to compute chunks for any `runQueuedStudy` that uses it. Throws a
 * GarchError with the code `"queue-unavailable"` if Redis cannot be reached or bullmq is not installed.
 * @example const worker = await startWorker({ queue: "redis://HOST" }); // later: await worker.close()
 */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  // A bare address in place of the options must not be quoted back.
  const { queue, workers, onError } = parse(optionsSchema, typeof options === "object" ? options : {});
  const address = readAddress(queue);
  const { Worker } = await loadBullMQ();
  const connection = await connect(address, { maxRetriesPerRequest: null });
  const pool = await openPool(workers);
  let closing: Promise<void> | undefined;

  const compute = async ({ id = "", data }: Job<Task>): Promise<void> => {
    // Redis has evicted the job but not its place in the queue. Its run sends it again.
    if (!data.run) return;
    const reply: Reply = { job: id, outcome: await outcomeOf(data, pool) };
    // Closing cuts chunks short, which is no fault of theirs: their locks lapse and others run them.
    if (closing) return new Promise(() => {});
    const key = repliesKey(data.run);
    await Promise.all([connection.rpush(key, JSON.stringify(reply)), connection.expire(key, REPLY_SECONDS)]);
  };
  const worker = new Worker(QUEUE_NAME, compute, { connection, concurrency: pool.concurrency, ...RECOVERY });
  worker.on("error", (error) => closing ?? onError?.(unavailable(address, "Trouble with", error)));

  worker.on(
    "failed",
    (_, error) => closing ?? onError?.(unavailable(address, "Cannot write a reply to", error)),
  );
  const stopPinging = keepAlive(connection);

  const close = async (): Promise<void> => {
    stopPinging();
    await Promise.all([worker.close(true), pool.close()]);
    connection.disconnect();
  };
  return { address: address.shown, close: () => (closing ??= close()) };
}
