// The side that runs a study: it adds chunks to the queue and waits for the workers' replies.
import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import * as v from "valibot";
import { fields, parse } from "../input/options.js";
import { decodeRows } from "../study/base64.js";
import { rowsOrThrow, type Chunk } from "../study/chunk.js";
import type { OpenExecutor } from "../study/pool.js";
import { runFields, runOn, type RunOptions } from "../study/run.js";
import type { Study, StudyResult } from "../study/types.js";
import { readAddress, unavailable, type Address } from "./address.js";
import { connect, loadBullMQ } from "./connection.js";
import { ENGINE, QUEUE_NAME, repliesKey, type Reply, type Task } from "./protocol.js";

/** The options of `runQueuedStudy`: those of `runStudy`, with an address in place of `workers`. */
export interface QueuedStudyOptions extends RunOptions {
  /** The Redis server, as `redis://HOST`. There is no default. */
  queue: string;
}

/** A lost connection may have lost a reply, so it ends the run instead of being made again. */
const FAIL_FAST = { retryStrategy: () => null, commandTimeout: 20_000 };
const POLL_SECONDS = 5;

/** A chunk may stall on a dying worker, or its reply may fail to be written. Running it again is harmless. */
const JOB_OPTIONS = { attempts: 100, backoff: 1000, removeOnComplete: true, removeOnFail: true };

class Dispatcher implements OpenExecutor {
  /** Enough for a hundred cores, and all that a killed run leaves in the queue. */
  readonly concurrency = 256;
  private readonly id = randomUUID();
  private readonly waiting = new Map<string, (answer: Reply["outcome"] | Error) => void>();
  private jobs = 0;
  private failure: Error | undefined;

  constructor(
    private readonly address: Address,
    private readonly queue: Queue<Task>,
    private readonly commands: Redis,
    private readonly listener: Redis,
  ) {
    queue.on("error", this.fail);
    this.listen().catch(this.fail);
  }

  private readonly fail = (error: unknown): void => {
    this.failure ??= unavailable(this.address, "Lost", error);
    for (const answer of this.waiting.values()) answer(this.failure);
  };

  /** Until the connection closes. */
  private async listen(): Promise<never> {
    for (;;) {
      const [, text] = (await this.listener.blpop(repliesKey(this.id), POLL_SECONDS)) ?? [];
      if (text === undefined) continue;
      const { job, outcome } = JSON.parse(text) as Reply;
      this.waiting.get(job)?.(outcome);
      this.waiting.delete(job);
    }
  }

  async run(chunk: Chunk): Promise<Float64Array> {
    if (this.failure) throw this.failure;
    const jobId = `${this.id}-${this.jobs++}`;
    const answer = await new Promise<Reply["outcome"] | Error>((resolve) => {
      this.waiting.set(jobId, resolve);
      const task = { engine: ENGINE, run: this.id, chunk };
      this.queue.add("chunk", task, { ...JOB_OPTIONS, jobId }).catch(this.fail);
    });
    if (answer instanceof Error) throw answer;
    return decodeRows(rowsOrThrow(answer));
  }

  /** Withdraws the chunks that nobody has started, as far as Redis is still there. */
  async close(): Promise<void> {
    if (!this.failure) {
      await Promise.allSettled([...this.waiting.keys()].map((job) => this.queue.remove(job)));
      await Promise.allSettled([this.commands.del(repliesKey(this.id)), this.queue.close()]);
    }
    this.listener.disconnect();
    this.commands.disconnect();
  }
}

async function openDispatcher(address: Address): Promise<OpenExecutor> {
  const { Queue } = await loadBullMQ();
  const commands = await connect(address, FAIL_FAST);
  const listener = await connect(address, FAIL_FAST).catch((error: unknown) => {
    commands.disconnect();
    throw error;
  });
  return new Dispatcher(address, new Queue(QUEUE_NAME, { connection: commands }), commands, listener);
}

const optionsSchema = fields({ ...runFields, queue: v.optional(v.unknown()) });

/**
 * Runs a study, or a preset by its name, on the workers that `startWorker` has attached to a Redis server,
 * and waits if there are none yet. The result equals that of `runStudy` to the last bit, but for `timing`.
 * Throws a GarchError with the code `"queue-unavailable"` if Redis cannot be reached or goes away.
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
