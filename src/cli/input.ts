// Files and standard input, as bytes.
import { createReadStream, fstatSync, readFileSync, statSync, type Stats } from "node:fs";
import { checkSize, MAX_FILE_BYTES, unreadable } from "../io/errors.js";
import { SAVED_OPENING, savedKindOf } from "../request/reading.js";
import { fileError } from "./errors.js";

export function statInput(path: string): Stats {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** A pipe tells no size, so it is counted as it comes. */
async function collect(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_FILE_BYTES) checkSize(size, "The input holds at least");
  }
  return Buffer.concat(chunks);
}

export async function readInput(path: string): Promise<Buffer> {
  const stats = statInput(path);
  checkSize(stats.size, "The file holds");
  if (path === "-" && process.stdin.isTTY)
    throw unreadable('"-" reads standard input, but nothing is piped in. Name a file instead.');
  try {
    if (path === "-") return await collect(process.stdin);
    return stats.isFile() ? readFileSync(path) : await collect(createReadStream(path));
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

export function isSavedFit(bytes: Buffer): boolean {
  return savedKindOf(bytes.toString("utf8", 0, SAVED_OPENING)) !== undefined;
}
