// How studies scale: threads against processes, and memory against the amount simulated.
// Every run has a fresh process, so that none inherits another's compiled code or heap.
import { execFile } from "node:child_process";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { columnsOf, type Table } from "../../src/display/table.js";

const ENTRY = pathToFileURL("dist/study.js").href;

const STUDY = {
  seed: 1,
  burnIn: 100,
  model: {
    mean: "zero",
    distribution: "skew-t",
    params: { omega: 0.01, alpha1: 0.09, beta1: 0.9, shape: 5, skew: 0 },
  },
  estimators: { qml: { mean: "zero" }, vte: { mean: "zero", targeting: true } },
};

/** Per thread: enough for start-up and warm-up to be a small part. */
const REPLICATIONS = 8000;
const ROUNDS = 3;

interface Run {
  seconds: number;
  megabytes: number;
}

async function runAlone(replications: number, length: number, workers: number): Promise<Run> {
  const program = `
    import { runStudy } from ${JSON.stringify(ENTRY)};
    let peak = 0;
    const onProgress = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    const study = ${JSON.stringify({ ...STUDY, replications, length })};
    const { timing } = await runStudy(study, { workers: ${workers}, onProgress });
    console.log(JSON.stringify({ seconds: timing.seconds, megabytes: peak / 2 ** 20 }));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program]);
  return JSON.parse(stdout) as Run;
}

/** Replications a second, at the best of some rounds. The two set-ups take turns, so both meet the same noise. */
async function throughputs(): Promise<{ threads: number; processes: number }> {
  const best = { threads: 0, processes: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const together = await runAlone(2 * REPLICATIONS, 2000, 2);
    const apart = await Promise.all([runAlone(REPLICATIONS, 2000, 1), runAlone(REPLICATIONS, 2000, 1)]);
    best.threads = Math.max(best.threads, (2 * REPLICATIONS) / together.seconds);
    best.processes = Math.max(
      best.processes,
      REPLICATIONS / apart[0].seconds + REPLICATIONS / apart[1].seconds,
    );
  }
  return best;
}

export async function study(): Promise<Table> {
  const { threads, processes } = await throughputs();
  const rows = [
    { label: "Study at T = 2000, two workers", value: `${threads.toFixed(0)} replications/s` },
    { label: "The same in two independent processes", value: `${processes.toFixed(0)} replications/s` },
    { label: "Workers' share of that throughput", value: `${((100 * threads) / processes).toFixed(0)}%` },
  ];
  const replications = 1000;
  for (const length of [500, 5000, 50_000]) {
    const { megabytes } = await runAlone(replications, length, 2);
    const paths = (8 * replications * length) / 2 ** 20;
    rows.push({
      label: `Peak memory, ${replications} paths of ${length} (${paths.toFixed(0)} MB of returns)`,
      value: `${megabytes.toFixed(0)} MB`,
    });
  }
  return {
    title: "Studies",
    columns: columnsOf(["Measure", "Value"]),
    rows: rows.map(({ label, value }) => [label, value]),
  };
}
