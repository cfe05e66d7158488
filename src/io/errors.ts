import { GarchError } from "../input/error.js";

/** The largest file that is read, 256 MB. It also limits what a workbook or archive may unpack to. */
export const MAX_FILE_BYTES = 256 * 1024 * 1024;

export function unreadable(message: string, cause?: unknown): GarchError {
  return new GarchError("unreadable-file", message, cause === undefined ? undefined : { cause });
}

export function ambiguous(message: string): GarchError {
  return new GarchError("ambiguous-file", message);
}

/** Throws if `bytes` is over the limit. `subject` starts the message, as in "The file holds". */
export function checkSize(bytes: number, subject: string): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const megabytes = Math.ceil(bytes / 2 ** 20);
  throw new GarchError(
    "file-too-large",
    `${subject} ${megabytes} MB, but the limit is 256 MB. Keep only the rows and columns you need.`,
  );
}
