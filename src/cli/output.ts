// Results go to standard output, and messages to standard error.
import { EXIT } from "./errors.js";
import { withFlagRemedies } from "../request/errors.js";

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

/** An address that was typed in the wrong place gets quoted back, and may hold a password. */
export function withoutPasswords(text: string): string {
  return text.replace(
    /(\w:\/{1,3}[^\s:/@]*:)(?:.*@|(?!\d+\b)[^\s"']+)/g,
    (whole, opening: string) => `${opening}***${whole.endsWith("@") ? "@" : ""}`,
  );
}

let hasFilesToWrite = false;

/** From here on, a reader that stops listening does not end the command. */
export function outlastReader(): void {
  hasFilesToWrite = true;
}

export function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may stop listening, which is no fault.
  if (error.code !== "EPIPE" && error.code !== "ERR_STREAM_DESTROYED") {
    note(`error: Cannot write the output: ${error.message}.`);
    process.exitCode = EXIT.badInput;
  }
  if (!hasFilesToWrite) process.exit();
}

/** Writes a message to standard error. Control characters from a user's file do not reach the terminal. */
export function note(text: string): void {
  process.stderr.write(`${withoutPasswords(text).replace(/[^\P{Cc}\n]/gu, " ")}\n`);
}

export function warn(messages: readonly string[]): void {
  for (const message of messages) note(`Warning: ${withFlagRemedies(message)}`);
}
