// Output of any length in constant memory: the next piece is made only when the last has been taken.
import { setImmediate } from "node:timers/promises";
import { openDraft } from "./draft.js";
import { batches } from "./output.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

async function toFile(pieces: Iterable<string>, path: string): Promise<void> {
  const draft = openDraft(path);
  // The handler is gone once it has run, so raising the signal again ends the process in the usual way.
  const stop = (signal: NodeJS.Signals): void => {
    draft.discard();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    for (const batch of batches(pieces)) {
      draft.write(batch);
      await setImmediate();
    }
    draft.commit();
  } finally {
    draft.discard();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

/** Writes to a file, atomically, or without a path to standard output. */
export async function streamText(pieces: Iterable<string>, path: string | undefined): Promise<void> {
  if (path !== undefined) return toFile(pieces, path);
  for (const batch of batches(pieces)) {
    // A fault is reported by the stream's own error handler.
    const fault = await new Promise((resolve) => process.stdout.write(batch, resolve));
    if (fault) return;
  }
}
