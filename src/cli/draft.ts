// Files that appear whole or not at all.
import { closeSync, fchmodSync, fchownSync, fstatSync, fsyncSync, lstatSync, openSync } from "node:fs";
import { readlinkSync, realpathSync, renameSync, rmSync, statSync, writeFileSync, type Stats } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileError } from "./errors.js";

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

/** Where a path's links lead, even if no file is there yet. Call it after `statSync`, which refuses a loop. */
export function targetOf(path: string): string {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

/** A pipe, a device or a file that is already open cannot be replaced by renaming. */
export function isWrittenInPlace(path: string, existing: Stats | undefined): boolean {
  const isOpen =
    /^\/(dev|proc\/[^/]+)\/fd\//.test(path) || [1, 2].some((number) => isOpenAs(number, existing));
  return existing !== undefined && (!existing.isFile() || isOpen);
}

/** The umask would narrow the mode, and only some users may give a file away. */
function inherit(descriptor: number, { mode, uid, gid }: Stats): void {
  for (const change of [() => fchownSync(descriptor, uid, gid), () => fchmodSync(descriptor, mode)])
    try {
      change();
    } catch {
      // Not every file system has owners and modes.
    }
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
  const direct = isWrittenInPlace(path, existing);
  const target = direct ? path : attempt(() => targetOf(path));
  const scratch = direct ? path : join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  let descriptor: number | undefined = attempt(() => openSync(scratch, direct ? "a" : "w", existing?.mode));
  if (existing && !direct) inherit(descriptor, existing);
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
