// The workbench's worker: its own jobs, and those that time the kernel against its pure-JavaScript twin.
import { expose } from "comlink";
import { contests, type Contest } from "./against-twin.js";
import { readSeries } from "../src/io/index.js";
import { median } from "../src/io/series/median.js";
import { jobs, type Jobs, type Timing } from "../src/web/worker/jobs.js";

/** Long enough for the browser to optimise both sides. */
const WARM_UP_MILLISECONDS = 250;
/** Browsers blur their clocks by up to a millisecond, so a round is much longer than that. */
const ROUND_MILLISECONDS = 40;
const ROUNDS = 9;

let entries: Contest[] = [];

/** Calls come in doubling batches, since reading the clock can cost as much as a short call. */
function millisecondsPerCall(work: () => unknown, duration: number): number {
  const started = performance.now();
  for (let calls = 0, batch = 1; ;) {
    for (let i = 0; i < batch; i++) work();
    calls += batch;
    const elapsed = performance.now() - started;
    if (elapsed >= duration) return elapsed / calls;
    if (elapsed < duration / 8) batch *= 2;
  }
}

async function listContests(file: string): Promise<string[]> {
  entries = contests((await readSeries(file)).returns);
  return entries.map(({ name }) => name);
}

function timeContest(index: number): Timing {
  const { name, size, goal, ...contest } = entries[index];
  contest.prepare();
  const sides = [contest.kernel, contest.twin];
  for (const side of sides) millisecondsPerCall(side, WARM_UP_MILLISECONDS);
  // The sides take turns, so that other load on the machine falls on both.
  const rounds = Array.from({ length: ROUNDS }, () =>
    sides.map((side) => (1e6 * millisecondsPerCall(side, ROUND_MILLISECONDS)) / size),
  );
  const [kernel, twin] = sides.map((_, side) => median(Float64Array.from(rounds, (round) => round[side])));
  return { name, size, goal, kernel, twin, speedUp: twin / kernel };
}

expose({ ...jobs, listContests, timeContest } satisfies Jobs);
