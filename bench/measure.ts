// Timing on benchmark.js. Other work on a machine only ever adds time, so every side of a comparison,
// peers included, is given the time of its fastest batch.
import Benchmark from "benchmark";
import { readFileSync } from "node:fs";

/** Seconds per call. */
export function time(work: () => unknown, seconds = 0.6): number {
  // Binding hides the source, which benchmark.js would otherwise paste into a loop outside its scope.
  const benchmark = new Benchmark(work.bind(null), { minTime: 0.004, maxTime: seconds, minSamples: 3 }).run();
  if (benchmark.error) throw benchmark.error;
  return Math.min(...benchmark.stats.sample);
}

/** Times several in turns, so that all meet the same noise. */
export function timeInTurns(works: (() => unknown)[], seconds = 0.3, rounds = 4): number[] {
  const best = works.map(() => Infinity);
  for (let round = 0; round < rounds; round++)
    works.forEach((work, i) => (best[i] = Math.min(best[i], time(work, seconds))));
  return best;
}

export function duration(seconds: number): string {
  const [factor, unit] =
    seconds < 1e-6 ? [1e9, "ns"] : seconds < 1e-3 ? [1e6, "µs"] : seconds < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((seconds * factor).toPrecision(3))} ${unit}`;
}

export function ratio(value: number): string {
  return `${Number(value.toPrecision(3))}×`;
}

function readColumns(path: string): Float64Array[] {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return header.map((_, j) => Float64Array.from(rows, (row) => Number(row[j])));
}

const returnsOf = (closes: Float64Array): Float64Array =>
  closes.slice(1).map((close, t) => 100 * Math.log(close / closes[t]));

export const dow = returnsOf(readColumns("examples/dow.csv")[1]);
export const [dem2gbp] = readColumns("examples/dem2gbp.csv");
export const stocks = readColumns("test/fixtures/dow30.csv").slice(1).map(returnsOf);
