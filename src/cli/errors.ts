// What goes wrong at the command line, and the exit code that says so.
import { GarchError } from "../input/error.js";

export const EXIT = { bug: 1, badInput: 2, failedFit: 3 } as const;

const REASONS: Record<string, string> = {
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

/** An error of the file system in plain words. Anything else is passed on as it is. */
export function fileError(error: unknown, action: "read" | "write", path: string): unknown {
  if (!(error instanceof Error) || !("syscall" in error)) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  const missing = action === "read" ? "there is no such file" : "its folder does not exist";
  const reason = code === "ENOENT" ? missing : (REASONS[code] ?? error.message);
  return new GarchError(
    action === "read" ? "unreadable-file" : "invalid-option",
    `Cannot ${action} ${JSON.stringify(path)}: ${reason}.`,
    { cause: error },
  );
}
