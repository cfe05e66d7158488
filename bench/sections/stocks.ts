// Default fits of 30 real stocks, whole and in short windows, beside gretl and R's tseries.
// Every side runs in a fresh process and times each of its fits there.
import { columnsOf, type Table } from "../../src/display/table.js";
import { filter, fit, type FitOptions } from "../../src/index.js";
import { duration, ratio, stocks as whole } from "../measure.js";
import { gretlFits, tseriesFits, withFile, type Fits, type Missing } from "../peers/run.js";
import { run } from "./processes.js";

const WINDOW = 500;
/** Processes for each side of a job. The sides take turns, so that all meet the same noise. */
const TURNS = 3;
/** Our rounds go on for this long, so that the later ones run optimised code. */
const SECONDS = 1.2;
const PEER_ROUNDS = 3;
/** A log-likelihood this far from ours is that of another maximum, or of none. */
const OTHER_MAXIMUM = 0.1;

const windows = whole.flatMap((returns) =>
  Array.from({ length: Math.floor(returns.length / WINDOW) }, (_, i) =>
    returns.slice(i * WINDOW, (i + 1) * WINDOW),
  ),
);

interface Job {
  name: string;
  series: Float64Array[];
  /** A job without options is GARCH(1,1) with normal errors, which the peers fit too. */
  options?: FitOptions;
  /** One round only, with nothing warmed up. */
  cold?: boolean;
}

const JOBS: Job[] = [
  { name: "GARCH, 2,528 days", series: whole },
  { name: "The same, first 30 fits of a process", series: whole, cold: true },
  { name: "GARCH, 500 days", series: windows },
  { name: "GJR-t, 500 days", series: windows, options: { variance: "gjr", distribution: "t" } },
  { name: "EGARCH-t, 500 days", series: windows, options: { variance: "egarch", distribution: "t" } },
  {
    name: "APARCH skew-t, 500 days",
    series: windows,
    options: { variance: "aparch", distribution: "skew-t" },
  },
  {
    name: "ARMA(1,1)-GARCH-t, 2,528 days",
    series: whole,
    options: { mean: { ar: 1, ma: 1 }, distribution: "t" },
  },
];

const PEERS = [
  { name: "gretl", fits: gretlFits, estimatesMean: true },
  { name: "tseries", fits: tseriesFits, estimatesMean: false },
];

function csvOf(series: Float64Array[]): string {
  const rows = Array.from(series[0], (_, t) => series.map((returns) => returns[t]));
  return [series.map((_, i) => `y${i}`), ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** Seconds, by round and series. The input is binary, so that reading it leaves the heap as it was. */
function ourRounds({ series, options = {}, cold }: Job): number[][] {
  const all = Float64Array.from(series.flatMap((returns) => [...returns]));
  const { length } = series[0];
  return withFile("returns", new Uint8Array(all.buffer), (file) =>
    JSON.parse(
      run(`import { readFileSync } from "node:fs";
      import { fit } from "./dist/root.js";
      const all = new Float64Array(new Uint8Array(readFileSync(${JSON.stringify(file)})).buffer);
      const series = Array.from({ length: ${series.length} }, (_, i) => all.slice(i * ${length}, (i + 1) * ${length}));
      const timeOf = (returns) => {
        const start = performance.now();
        fit(returns, ${JSON.stringify(options)});
        return Math.round(1e6 * (performance.now() - start)) / 1e9;
      };
      const [rounds, end] = [[], performance.now() + ${cold ? 0 : 1000 * SECONDS}];
      do rounds.push(series.map(timeOf));
      while (performance.now() < end || rounds.length < ${cold ? 1 : 2});
      console.log(JSON.stringify(rounds));`),
    ),
  );
}

/** Each series' least time, in rising order. They show which series are hard, and not when the machine paused. */
function leastTimes(rounds: number[][]): number[] {
  return rounds[0].map((_, i) => Math.min(...rounds.map((round) => round[i]))).sort((a, b) => a - b);
}

function meanTime(rounds: number[][]): number {
  const times = leastTimes(rounds);
  return times.reduce((sum, seconds) => sum + seconds, 0) / times.length;
}

function percentile99(rounds: number[][]): number {
  const times = leastTimes(rounds);
  return times[Math.ceil(0.99 * times.length) - 1];
}

function joined(turns: (Fits | Missing)[]): Fits | Missing {
  const [first] = turns;
  if ("missing" in first) return first;
  return { ...first, rounds: turns.flatMap((turn) => ("missing" in turn ? [] : turn.rounds)) };
}

function measure(job: Job): { job: Job; ours: number[][]; theirs: (Fits | Missing)[] } {
  const peers = job.options ? [] : PEERS;
  const turns = withFile("returns.csv", csvOf(job.series), (file) =>
    Array.from({ length: TURNS }, () => ({
      ours: ourRounds(job),
      theirs: peers.map(({ fits }) => fits(file, job.cold ? 1 : PEER_ROUNDS)),
    })),
  );
  return {
    job,
    ours: turns.flatMap(({ ours }) => ours),
    theirs: peers.map((_, i) => joined(turns.map(({ theirs }) => theirs[i]))),
  };
}

function timeCells(ours: number[][], theirs: Fits | Missing | undefined): string[] {
  if (!theirs) return ["", "", ""];
  if ("missing" in theirs) return [`needs ${theirs.missing}`, "", ""];
  const mean = meanTime(theirs.rounds);
  return [duration(mean), duration(percentile99(theirs.rounds)), ratio(mean / meanTime(ours))];
}

/** How many of a peer's fits fail, end below our maximum and end above it, all by our likelihood. */
function outcomeCells(series: Float64Array[], { estimates }: Fits, estimatesMean: boolean): string[] {
  const gaps = estimates.map(([mu, omega, alpha1, beta1], i) => {
    if (!(omega > 0 && alpha1 >= 0 && beta1 >= 0)) return NaN;
    const ours = fit(series[i], estimatesMean ? {} : { fixed: { mu } });
    return filter(series[i], { params: { mu, omega, alpha1, beta1 } }).logLikelihood - ours.logLikelihood;
  });
  return [Number.isNaN, (gap: number) => gap < -OTHER_MAXIMUM, (gap: number) => gap > OTHER_MAXIMUM].map(
    (isCounted) => String(gaps.filter(isCounted).length),
  );
}

export function* stocks(): Generator<Table> {
  const results = JOBS.map(measure);
  yield {
    title: "Real stocks: the mean time per fit with standard errors, and its 99th percentile",
    columns: columnsOf(["Fit", "Ours", "99th", ...PEERS.flatMap(({ name }) => [name, "99th", "Speed-up"])]),
    rows: results.map(({ job, ours, theirs }) => [
      job.name,
      duration(meanTime(ours)),
      duration(percentile99(ours)),
      ...PEERS.flatMap((_, i) => timeCells(ours, theirs[i])),
    ]),
  };
  yield {
    title: `The peers' fits without valid estimates, or over ${OTHER_MAXIMUM} in log-likelihood from ours`,
    columns: columnsOf(["Fit", "Peer", "Series", "No estimates", "Below ours", "Above ours"], 2),
    rows: results.flatMap(({ job: { name, series, cold }, theirs }) =>
      theirs.flatMap((fits, i) =>
        cold || "missing" in fits
          ? []
          : [
              [
                name,
                PEERS[i].name,
                String(series.length),
                ...outcomeCells(series, fits, PEERS[i].estimatesMean),
              ],
            ],
      ),
    ),
  };
}
