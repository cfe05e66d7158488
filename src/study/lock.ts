// One run at a time on a file. A run puts an entry with its host and process into the folder FILE.lock, and goes ahead
// only if it then sees no other living entry. A dead entry is simply ignored, so two runs can never both take it over.
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

/** An entry is touched this often. One that has not been for a minute is dead, whichever host it is of. */
const [TOUCH_MILLISECONDS, STALE_MILLISECONDS] = [2000, 60_000];
/** Two runs that start together see each other, and both step back and try again. */
const [ATTEMPTS, MOST_WAIT_MILLISECONDS] = [5, 60];

/** This thread's own, to tell them from those of an earlier process with the same number. */
const held = new Set<string>();
const host = (): string => encodeURIComponent(hostname());
const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function isAlive(folder: string, entry: string): boolean {
  const touched = statSync(join(folder, entry), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const [number, where] = entry.split("@");
  if (held.has(entry)) return true;
  if (Date.now() - touched > STALE_MILLISECONDS) return false;
  if (where !== host()) return true;
  if (Number(number) === process.pid) return touched > performance.timeOrigin;
  try {
    return process.kill(Number(number), 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function withdraw(folder: string, entry: string): void {
  held.delete(entry);
  try {
    rmSync(join(folder, entry), { force: true });
    rmdirSync(folder);
  } catch {
    // Another run's entry is still there, or the folder is gone already.
  }
}

/** The living entries beside this one, once it is made; undefined if the folder was removed in between. */
function enter(folder: string, entry: string): string[] | undefined {
  try {
    mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  try {
    writeFileSync(join(folder, entry), "");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
  held.add(entry);
  const others = readdirSync(folder).filter((own) => own !== entry && /^\d+@[^@]*@[\w-]+$/.test(own));
  const living = others.filter((own) => isAlive(folder, own));
  for (const own of others) if (!living.includes(own)) rmSync(join(folder, own), { force: true });
  return living;
}

/** Gives the way to release the lock, or else says who holds it. */
export async function lock(path: string): Promise<{ release(): void } | { holder: string }> {
  const [folder, entry] = [`${path}.lock`, `${process.pid}@${host()}@${randomUUID()}`];
  let others: string[] | undefined;
  for (let attempt = 0; attempt < ATTEMPTS && others?.length !== 0; attempt++) {
    if (attempt > 0) await setTimeout(Math.random() * MOST_WAIT_MILLISECONDS);
    others = enter(folder, entry);
    if (others?.length !== 0) withdraw(folder, entry);
  }
  if (others?.length !== 0) {
    const [number, where] = others?.[0].split("@") ?? [];
    return { holder: others ? `process ${number} on ${where}` : "another process" };
  }
  const touch = (): void => {
    try {
      utimesSync(join(folder, entry), new Date(), new Date());
    } catch {
      // The records say which study they are of, so a lost lock can cost only repeated work.
    }
  };
  const timer = setInterval(touch, TOUCH_MILLISECONDS).unref();
  return { release: () => (clearInterval(timer), withdraw(folder, entry)) };
}
