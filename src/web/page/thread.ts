// A Web Worker that starts when it is first needed, and can be stopped in the middle of a job.
import { wrap, type Remote } from "comlink";
import type { Jobs } from "../worker/jobs.js";
import { assets } from "./assets.js";

/** A page opened from disk may start workers from a blob, but not from another file. */
const SOURCE = URL.createObjectURL(new Blob([assets.worker], { type: "text/javascript" }));

/** Ends the calls of a thread that was stopped on purpose. It is no fault, and is never shown. */
export class Stopped extends Error {}

/** A new worker takes about so long to start and warm up, so a shorter wait for a busy one is cheaper. */
const PATIENCE_MILLISECONDS = 300;

export type Call = <T>(job: (jobs: Remote<Jobs>) => Promise<T>) => Promise<T>;

export class Thread {
  private running?: { worker: Worker; jobs: Remote<Jobs> };
  /** The way to fail each call that is under way, and its end. */
  private readonly waiting = new Map<(reason: Error) => void, Promise<unknown>>();

  /** How many calls are under way. */
  get load(): number {
    return this.waiting.size;
  }

  call<T>(job: (jobs: Remote<Jobs>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const { jobs } = (this.running ??= this.start());
      const end = job(jobs).finally(() => this.waiting.delete(reject));
      this.waiting.set(reject, end.then(resolve, reject));
    });
  }

  /** Fails the calls under way at once, and waits until the worker is free. One that stays busy is dropped. */
  async interrupt(): Promise<void> {
    const { running } = this;
    if (this.load === 0) return;
    for (const reject of this.waiting.keys()) reject(new Stopped());
    const abandoned = [...this.waiting.keys()];
    await Promise.race([
      Promise.all(this.waiting.values()),
      new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS)),
    ]);
    if (this.running === running && abandoned.some((call) => this.waiting.has(call))) this.stop();
  }

  /** Drops the worker with all that it holds. The next call starts a new one. */
  stop(reason: Error = new Stopped()): void {
    this.running?.worker.terminate();
    this.running = undefined;
    for (const reject of this.waiting.keys()) reject(reason);
    this.waiting.clear();
  }

  private start(): NonNullable<Thread["running"]> {
    const worker = new Worker(SOURCE);
    worker.onerror = ({ message }) => {
      if (this.running?.worker === worker)
        this.stop(new Error(message || "The browser would not start a Web Worker."));
    };
    return { worker, jobs: wrap<Jobs>(worker) };
  }
}
