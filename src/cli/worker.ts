import { once } from "node:events";
import { Option } from "commander";
import { note } from "./output.js";
import type { Subcommand } from "./present.js";
import { interruptible } from "./study-interrupt.js";
import { workersFlag } from "./study.js";

/** A lost connection fails anew at every attempt, so trouble is reported only this often. */
const QUIET_MILLISECONDS = 30_000;

async function work(
  { queue, workers }: { queue: string; workers?: number },
  signal: AbortSignal,
): Promise<void> {
  const { startWorker } = await import("../queue/worker.js");
  let reported = -Infinity;
  const onError = ({ message }: Error): void => {
    if (performance.now() - reported < QUIET_MILLISECONDS) return;
    reported = performance.now();
    note(`Warning: ${message} Trying again.`);
  };
  const worker = await startWorker({ queue, workers, onError });
  note(`Waiting for work on ${worker.address}. Ctrl-C stops.`);
  if (!signal.aborted) await once(signal, "abort");
  await worker.close();
  note("Stopped.");
}

export const workerCommand: Subcommand = {
  name: "worker",
  description: "compute for studies that run with --queue, until stopped",
  options: [
    new Option("--queue <url>", "the Redis server, as redis://HOST").makeOptionMandatory(),
    workersFlag(),
  ],
  examples: [
    "garch worker --queue redis://HOST",
    "garch worker --queue rediss://:PASSWORD@HOST:6380 --workers 8",
  ],
  action: (flags: Parameters<typeof work>[0]) => interruptible((signal) => work(flags, signal)),
};
