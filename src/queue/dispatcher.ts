// The side that runs a study: it adds chunks to the queue and waits for the workers' replies.
import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { fields, parse } from "../input/options.js";
import { decodeRows } from "../study/base64.js";
import { rowsOrThrow, type Chunk } from "../study/chunk.js";
import type { OpenExecutor } from "../study/pool.js";
import { runFields, runOn, type RunOptions } from "../study/run.js";
import type { Study, StudyResult } from "../study/types.js";
import { readAddress, unavailable, type Address } from "./address.js";
import { connect, keepAlive, loadBullMQ } from "./connection.js";
import { ENGINE, QUEUE_NAME, repliesKey, type Reply, type Task } from "./protocol.js";

/** The options of `runQueuedStudy`: those of `runStudy`, with an address in place of `workers`. */
export interface QueuedStudyOptions extends RunOptions {
  /** The Redis server, as `redis://HOST`. There is no default. */
  queue: string;
}

/** A broken connection is made again for about two seconds. A reply that was lost with it is like any lost job. */
const RECONNECT = {
  retryStrategy: (attempt: number) => (attempt <= 8 ? 250 : null),
  maxRetriesPerRequest: null,
  commandTimeout: 20_000,
};
const POLL_SECONDS = 1;
/** After a failure, the server gets this long to take back the rest. */
const TIDY_MILLISECONDS = 2000;

/** A chunk may stall on a dying worker, or its reply may fail to be written. Running it again is harmless. */
const JOB_OPTIONS = { attempts: 3, backoff: 300, removeOnComplete: true, removeOnFail: { age: 3600 } };
/** A chunk is given up once it has been lost so often, or has failed in all its attempts so often. */
const [MOST_LOSSES, MOST_FAILURES] = [5, 2];

interface Pending {
  chunk: Chunk;
  settle(answer: Reply["outcome"] | Error): void;
  /** Its job was gone at the last look too. Until then, its reply may only be on its way. */
  missed: boolean;
  losses: number;
  failures: number;
}

class Dispatcher implements OpenExecutor {
  /** Enough for a hundred cores, and all that a killed run leaves in the queue. */
  readonly concurrency = 256;
  private readonly id = randomUUID();
  /** By the id of each one's latest job. */
  private readonly waiting = new Map<string, Pending>();
  private readonly stopPinging: () => void;
  private jobs = 0;
  private failure: Error | undefined;
  private closed = false;

  constructor(
    private readonly address: Address,
    private readonly queue: Queue<Task>,
    private readonly commands: Redis,
    private readonly listener: Redis,
  ) {
    // An error of a connection reaches the commands that it fails, once it cannot be made again.
    queue.on("error", () => {});
    this.stopPinging = keepAlive(commands);
    this.listen().catch(this.fail);
  }

  private readonly fail = (error: unknown): void => {
    const isRefusal = (error as Error).name === "ReplyError";
    this.failure ??=
      error instanceof GarchError
        ? error
        : unavailable(this.address, isRefusal ? "Cannot go on with" : "Lost", error);
    for (const { settle } of this.waiting.values()) settle(this.failure);
  };

  /** Whenever no reply has come for a while, it looks for the reason. */
  private async listen(): Promise<void> {
    while (!this.closed) {
      const [, text] = (await this.listener.blpop(repliesKey(this.id), POLL_SECONDS)) ?? [];
      if (text === undefined) await this.audit();
      else {
        const { job, outcome } = JSON.parse(text) as Reply;
        this.waiting.get(job)?.settle(outcome);
        this.waiting.delete(job);
      }
    }
  }

  private send(pending: Pending): void {
    if (this.closed) return;
    const jobId = `${this.id}-${this.jobs++}`;
    this.waiting.set(jobId, Object.assign(pending, { missed: false }));
    const task = { engine: ENGINE, run: this.id, chunk: pending.chunk };
    this.queue.add("chunk", task, { ...JOB_OPTIONS, jobId }).catch(this.fail);
  }

  /** Sends lost and failed chunks again. Throws if that is of no use. */
  private async audit(): Promise<void> {
    // A server that is full or read-only refuses this write, as it does the workers' replies.
    await this.commands.set(`${repliesKey(this.id)}:probe`, "", "PX", 100);
    const entries = [...this.waiting];
    const states = await Promise.all(entries.map(([jobId]) => this.queue.getJobState(jobId)));
    for (const [i, [jobId, pending]] of entries.entries()) {
      const [hasFailed, isGone] = [
        states[i] === "failed",
        states[i] === "unknown" || states[i] === "completed",
      ];
      if (!hasFailed && !(isGone && pending.missed)) {
        pending.missed = isGone;
        continue;
      }
      const reason = hasFailed ? (await this.queue.getJob(jobId))?.failedReason : undefined;
      if (hasFailed && ++pending.failures >= MOST_FAILURES)
        throw unavailable(this.address, "The workers keep failing on", new Error(reason));
      if (isGone && ++pending.losses >= MOST_LOSSES)
        throw unavailable(
          this.address,
          "Jobs keep vanishing from",
          new Error("set its maxmemory-policy to noeviction, or give it more memory"),
        );
      this.waiting.delete(jobId);
      this.queue.remove(jobId).catch(() => {});
      this.send(pending);
    }
  }

  async run(chunk: Chunk): Promise<Float64Array> {
    if (this.failure) throw this.failure;
    const answer = await new Promise<Reply["outcome"] | Error>((settle) =>
      this.send({ chunk, settle, missed: false, losses: 0, failures: 0 }),
    );
    if (answer instanceof Error) throw answer;
    return decodeRows(rowsOrThrow(answer));
  }

  /** Withdraws the chunks that nobody has started, as far as Redis is still there. */
  async close(): Promise<void> {
    this.closed = true;
    this.stopPinging();
    if (this.commands.status === "ready") {
      const withdrawn = Promise.allSettled([...this.waiting.keys()].map((job) => this.queue.remove(job)));
      const tidied = withdrawn.then(() =>
        Promise.allSettled([this.commands.del(repliesKey(this.id)), this.queue.close()]),
      );
      await (this.failure
        ? Promise.race([tidied, setTimeout(TIDY_MILLISECONDS, undefined, { ref: false })])
        : tidied);
    }
    this.listener.disconnect();
    this.commands.disconnect();
  }
}

async function openDispatcher(address: Address): Promise<OpenExecutor> {
  const { Queue } = await loadBullMQ();
  const commands = await connect(address, RECONNECT);
  const listener = await connect(address, RECONNECT).catch((error: unknown) => {
    commands.disconnect();
    throw error;
  });
  return new Dispatcher(address, new Queue(QUEUE_NAME, { connection: commands }), commands, listener);
}

const optionsSchema = fields({ ...runFields, queue: v.optional(v.unknown()) });

/**
 * Runs a study, or a preset by its name, on the workers that `startWorker` has attached to a Redis server,
 * and waits if there are none yet. The result equals that of `runStudy` to the last bit, but for `timing`.
 * Throws a GarchError with the code `"queue-unavailable"` if Redis cannot be reached, goes away or keeps losing the work.
 * @example await runQueuedStudy("pauly-kosater", { queue: "redis://HOST", checkpoint: "study.checkpoint" })
 */
export async function runQueuedStudy(
  study: Study | string,
  options: QueuedStudyOptions,
): Promise<StudyResult> {
  // A bare address in place of the options must not be quoted back.
  const { queue, ...rest } = parse(optionsSchema, typeof options === "object" ? options : {});
  const address = readAddress(queue);
  return runOn(() => openDispatcher(address), study, rest);
}
