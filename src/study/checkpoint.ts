// The checkpoint file. Its first line is JSON: the format, its version, the study and the seed. Each further
// line is "cell first rows checksum". Lines are only ever appended, so a kill can tear only the last one,
// and a line whose checksum fails is passed over and computed again. From version 2 the checksum covers the first line
// too, so that a record of another study fails it. A file of version 1 goes on in its own form.
import { createHash } from "node:crypto";
import {
  appendFileSync,
  closeSync,
  createReadStream,
  existsSync,
  openSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";
import { GarchError } from "../input/error.js";
import { isRecord } from "../input/options.js";
import { decodeRows, encodeRows } from "./base64.js";
import type { Journal } from "./execute.js";
import { lock } from "./lock.js";
import { planStoppably, type StudyPlan } from "./plan.js";
import type { Study } from "./types.js";

const CHECKPOINT_VERSION = 2;
const SIGNATURE = '{"format":"garch-wasm checkpoint",';

export interface Checkpoint extends Journal {
  /** With the file's seed, if the study left its own open. */
  plan: StudyPlan;
  close(): void;
}

function refusal(path: string, problem: string): GarchError {
  return new GarchError("invalid-checkpoint", `${path} ${problem} It was left as it is.`);
}

function fileFailure(path: string, cause: unknown): GarchError {
  if (cause instanceof GarchError) return cause;
  const reason = (cause as Error).message;
  return new GarchError("invalid-checkpoint", `Cannot use ${path} as a checkpoint: ${reason}`, { cause });
}

function checksum(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** The header up to its seed, which a study without one does not know yet. */
function headerOpening({ study }: StudyPlan, version = CHECKPOINT_VERSION): string {
  const unseeded = JSON.stringify({ ...study, seed: undefined });
  return `${SIGNATURE}"version":${version},"study":${unseeded},"seed":`;
}

/** The first line with its end, if it has one. Reading stops early in a file of another kind. */
async function firstLine(path: string): Promise<Buffer> {
  let start = Buffer.alloc(0);
  for await (const piece of existsSync(path) ? createReadStream(path) : []) {
    start = Buffer.concat([start, piece as Buffer]);
    if (start.includes("\n")) return start.subarray(0, start.indexOf("\n") + 1);
    if (!start.includes(SIGNATURE)) break;
  }
  return start;
}

/** Whether `line` is all that a run of this study wrote before it was killed within its header. */
function isTornHeader(line: Buffer, plan: StudyPlan, seeded: boolean, version: number): boolean {
  const known = Buffer.from(headerOpening(plan, version) + (seeded ? `${plan.study.seed}}` : ""));
  const shared = Math.min(line.length, known.length);
  const agrees = line.subarray(0, shared).equals(known.subarray(0, shared));
  return agrees && /^\d*$/.test(line.subarray(shared).toString());
}

async function readHeader(
  path: string,
  line: string,
  signal?: AbortSignal,
): Promise<{ saved: StudyPlan; version: number }> {
  if (!line.startsWith(SIGNATURE)) throw refusal(path, "is not a checkpoint. Name a new file.");
  const version = Number(/^"version":(\d+)/.exec(line.slice(SIGNATURE.length))?.[1]);
  if (version > CHECKPOINT_VERSION)
    throw refusal(
      path,
      `is a checkpoint of version ${version}, but this garch-wasm reads up to ${CHECKPOINT_VERSION}. Upgrade garch-wasm.`,
    );
  try {
    const { study, seed } = JSON.parse(line) as { study: Study; seed: number };
    if (isRecord(study) && typeof seed === "number")
      return { saved: await planStoppably(study, { seed }, signal), version };
  } catch {
    signal?.throwIfAborted();
    // Whatever is wrong with the line, the remedy is the same.
  }
  throw refusal(path, "has a damaged first line, so its study is unknown. Name a new file.");
}

/** Titles, labels and the order of fields do not matter; the order of cells and estimators does. */
function essence({ cells }: StudyPlan): unknown {
  return cells.map(({ settings }) => ({ ...settings, estimators: Object.entries(settings.estimators) }));
}

/** `salt` goes into the checksum of every record. */
interface Resumed {
  plan: StudyPlan;
  salt: string;
}

async function resumedFrom(
  path: string,
  plan: StudyPlan,
  seeded: boolean,
  signal?: AbortSignal,
): Promise<Resumed | undefined> {
  const line = await firstLine(path);
  if ([1, CHECKPOINT_VERSION].some((version) => isTornHeader(line, plan, seeded, version))) return undefined;
  const header = line.toString().trimEnd();
  const { saved, version } = await readHeader(path, header, signal);
  const wanted = seeded ? plan : await planStoppably(plan.study, { seed: saved.study.seed }, signal);
  if (isDeepStrictEqual(essence(saved), essence(wanted)))
    return { plan: wanted, salt: version === 1 ? "" : checksum(header) };
  throw refusal(path, "is the checkpoint of a different study. Run that study, or name a new file.");
}

function started(path: string, plan: StudyPlan): Resumed {
  const header = `${headerOpening(plan)}${plan.study.seed}}`;
  writeFileSync(path, header);
  return { plan, salt: checksum(header) };
}

/** Returns the way to release it. A folder that allows no new file allows no lock, and the records' checksums must do. */
async function locked(path: string): Promise<() => void> {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) throw refusal(path, "is no ordinary file, so it cannot be a checkpoint.");
  const outcome = await lock(status ? realpathSync(path) : path).catch((error: NodeJS.ErrnoException) => {
    if (status && ["EACCES", "EPERM", "EROFS"].includes(error.code!)) return { release: () => {} };
    throw error;
  });
  if ("release" in outcome) return outcome.release;
  throw refusal(
    path,
    `is in use by another run (${outcome.holder}). Wait for that to end, or name a new file.`,
  );
}

function journalOf(path: string, descriptor: number, salt: string): Journal {
  return {
    async *read() {
      const input = createReadStream(path);
      try {
        for await (const line of createInterface({ input, crlfDelay: Infinity })) {
          const [cell, first, rows, sum] = line.split(" ");
          if (sum === checksum(`${salt}${cell} ${first} ${rows}`))
            yield { cell: Number(cell), first: Number(first), rows: decodeRows(rows) };
        }
      } finally {
        input.destroy();
      }
    },
    write({ cell, first, rows }) {
      const record = `${cell} ${first} ${encodeRows(rows)}`;
      try {
        // The line end goes first, so that a record never continues a torn one.
        appendFileSync(descriptor, `\n${record} ${checksum(salt + record)}`);
      } catch (error) {
        throw fileFailure(path, error);
      }
    },
  };
}

/** Starts the file or goes on with it. `seeded` says whether the plan's seed is the user's choice. */
export async function openCheckpoint(
  path: string,
  wanted: StudyPlan,
  seeded: boolean,
  signal?: AbortSignal,
): Promise<Checkpoint> {
  let release = (): void => {};
  try {
    release = await locked(path);
    const { plan, salt } = (await resumedFrom(path, wanted, seeded, signal)) ?? started(path, wanted);
    const descriptor = openSync(path, "a");
    return { ...journalOf(path, descriptor, salt), plan, close: () => (release(), closeSync(descriptor)) };
  } catch (error) {
    release();
    signal?.throwIfAborted();
    throw fileFailure(path, error);
  }
}
