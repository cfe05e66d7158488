// Results go to standard output, messages to standard error, and files appear whole or not at all.
import { closeSync, fstatSync, fsyncSync, openSync, realpathSync, renameSync, rmSync } from "node:fs";
import { statSync, writeFileSync, type Stats } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileError, withFlagRemedies } from "./errors.js";

const BATCH_LENGTH = 1 << 16;

/** Writes a result and a line end to standard output. */
export function print(text: string): void {
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

/** Indented JSON in which a series takes one line. It comes in pieces, as one string could be too long. */
function* jsonPieces(value: unknown, indent: string): Generator<string> {
  if (ArrayBuffer.isView(value)) return yield JSON.stringify(Array.from(value as Float64Array));
  const isList = Array.isArray(value);
  if (
    typeof value !== "object" ||
    value === null ||
    (isList && value.every((item) => typeof item !== "object"))
  )
    return yield JSON.stringify(value) ?? "null";
  const entries = Object.entries(value).filter(([, item]) => isList || item !== undefined);
  yield isList ? "[" : "{";
  for (const [i, [key, item]] of entries.entries()) {
    yield `${i > 0 ? "," : ""}\n${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}`;
    yield* jsonPieces(item, `${indent}  `);
  }
  yield `${entries.length > 0 ? `\n${indent}` : ""}${isList ? "]" : "}"}`;
}

/** Joins small pieces of text, since every write has its cost. */
export function* batches(pieces: Iterable<string>): Generator<string> {
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}

/** Writes a value as JSON. Typed arrays become plain lists, and numbers that are not finite become null. */
export function printJson(value: unknown): void {
  for (const batch of batches(jsonPieces(value, ""))) process.stdout.write(batch);
  process.stdout.write("\n");
}

/** Writes a message to standard error. Control characters from a user's file do not reach the terminal. */
export function note(text: string): void {
  process.stderr.write(`${text.replace(/[^\P{Cc}\n]/gu, " ")}\n`);
}

export function warn(messages: readonly string[]): void {
  for (const message of messages) note(`Warning: ${withFlagRemedies(message)}`);
}

/** A file being written. It takes the place of its path on `commit`; `discard` leaves the path as it was. */
export interface Draft {
  write(text: string): void;
  commit(): void;
  discard(): void;
}

function isOpenAs(descriptor: number, file: Stats | undefined): boolean {
  if (!file?.isFile()) return false;
  const { dev, ino } = fstatSync(descriptor);
  return dev === file.dev && ino === file.ino;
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
  // A file that the shell has opened for us, as /dev/stdout may be, is written where the shell left off.
  const own = [1, 2].find((number) => isOpenAs(number, existing));
  if (own !== undefined)
    return {
      write: (text) => void (own === 1 ? process.stdout : process.stderr).write(text),
      commit() {},
      discard() {},
    };
  // A pipe, a device or another open file cannot be replaced by renaming, and a link should keep pointing at its file.
  const direct = existing !== undefined && (!existing.isFile() || /^\/(dev|proc\/[^/]+)\/fd\//.test(path));
  const target = existing && !direct ? realpathSync(path) : path;
  const scratch = direct ? path : join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  let descriptor: number | undefined = attempt(() => openSync(scratch, direct ? "a" : "w", existing?.mode));
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    write: (text) => attempt(() => writeFileSync(descriptor!, text)),
    commit() {
      // Otherwise a power cut could leave the name on an empty file.
      if (!direct) attempt(() => fsyncSync(descriptor!));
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
