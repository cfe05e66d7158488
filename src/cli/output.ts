// Results go to standard output, messages to standard error, and files appear whole or not at all.
import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileError } from "./errors.js";

/** Writes a result and a line end to standard output. */
export function print(text: string): void {
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

/** Writes a value as JSON. Typed arrays become plain lists, and numbers that are not finite become null. */
export function printJson(value: unknown): void {
  const plain = (_key: string, item: unknown): unknown =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  print(JSON.stringify(value, plain, 2));
}

/** Writes a message to standard error. Control characters from a user's file do not reach the terminal. */
export function note(text: string): void {
  process.stderr.write(`${text.replace(/[^\P{Cc}\n]/gu, " ")}\n`);
}

/** A file being written. It takes the place of its path on `commit`; `discard` leaves the path as it was. */
export interface Draft {
  write(text: string): void;
  commit(): void;
  discard(): void;
}

export function openDraft(path: string): Draft {
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileError(error, "write", path);
    }
  };
  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  // A pipe or a device cannot be replaced by renaming, and a link should keep pointing at its file.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? realpathSync(path) : path;
  const scratch = direct ? path : join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  let descriptor: number | undefined = attempt(() => openSync(scratch, "w", existing?.mode));
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    write: (text) => attempt(() => writeFileSync(descriptor!, text)),
    commit() {
      attempt(close);
      if (!direct) attempt(() => renameSync(scratch, target));
    },
    discard() {
      close();
      if (!direct) rmSync(scratch, { force: true });
    },
  };
}

/** Writes a file so that a reader sees the old contents or the new ones, never a part. */
export function writeAtomically(path: string, text: string): void {
  const draft = openDraft(path);
  try {
    draft.write(text);
    draft.commit();
  } finally {
    draft.discard();
  }
}
