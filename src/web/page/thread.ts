// A Web Worker that starts when it is first needed, and can be stopped in the middle of a job.
import { wrap, type Remote } from "comlink";
import type { Jobs } from "../worker/jobs.js";
import { assets } from "./assets.js";

/** A page opened from disk may start workers from a blob, but not from another file. */
const SOURCE = URL.createObjectURL(new Blob([assets.worker], { type: "text/javascript" }));

/** Ends the calls of a thread that was stopped on purpose. It is no fault, and is never shown. */
export class Stopped extends Error {}

export class Thread {
  private running?: { worker: Worker; jobs: Remote<Jobs> };
  private readonly waiting = new Set<(reason: Error) => void>();

  /** How many calls are under way. */
  get load(): number {
    return this.waiting.size;
  }

  call<T>(job: (jobs: Remote<Jobs>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const { jobs } = (this.running ??= this.start());
      this.waiting.add(reject);
      job(jobs)
        .finally(() => this.waiting.delete(reject))
        .then(resolve, reject);
    });
  }

  /** Drops the worker with all that it holds. The next call starts a new one. */
  stop(reason: Error = new Stopped()): void {
    this.running?.worker.terminate();
    this.running = undefined;
    for (const reject of this.waiting) reject(reason);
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
