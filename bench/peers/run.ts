// Drivers for gretl and R. Each peer times its own calls, inside its own process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** The Debian packages that a peer needs, when it is not installed. */
export interface Missing {
  missing: string;
}

/** The seconds per call and what the peer found. */
export type PeerRun = { seconds: number; values: number[] } | Missing;

/** GARCH(1,1) fits of several series. */
export interface Fits {
  /** Seconds, by round and series. */
  rounds: number[][];
  /** By series: mu, omega, alpha and beta, which are NaN if the fit failed. */
  estimates: number[][];
}

/** Gives the numbers of the lines that start with a word, or undefined if the peer is not installed. */
function run(command: string, args: string[]): ((word: string) => number[][]) | undefined {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  if (
    error ||
    status === 127 ||
    /b-g\.gdt.*(not found|open)|open.*b-g\.gdt.*not/is.test(status ? stdout + stderr : "")
  )
    return undefined;
  return (word) => {
    const lines = stdout.split("\n").filter((line) => line.startsWith(`${word} `));
    if (lines.length === 0) throw new Error(`${command} gave no ${word}:\n${stdout}${stderr}`);
    return lines.map((line) => line.trim().split(/\s+/).slice(1).map(Number));
  };
}

function runOne(command: string, args: string[], missing: string): PeerRun {
  const read = run(command, args);
  if (!read) return { missing };
  const [[seconds, ...values]] = read("result");
  return { seconds, values };
}

function runMany(command: string, args: string[], missing: string): Fits | Missing {
  const read = run(command, args);
  return read ? { rounds: read("round"), estimates: read("estimates") } : { missing };
}

/** Lends a temporary file to some work. */
export function withFile<T>(name: string, contents: string | Uint8Array, work: (file: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "garch-bench-"));
  try {
    writeFileSync(join(folder, name), contents);
    return work(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runGretl(): PeerRun {
  return runOne("gretlcli", ["-b", resolve("bench/peers/gretl.inp")], "gretl and gretl-data");
}

export function runR(task: "tseries" | "fGarch" | "rged" | "rsstd", returns?: Float64Array): PeerRun {
  const missing = task === "tseries" ? "r-cran-tseries" : "r-cran-fgarch";
  const runOn = (...files: string[]): PeerRun =>
    runOne("Rscript", ["bench/peers/peers.R", task, ...files], missing);
  return returns ? withFile("returns.txt", returns.join("\n"), runOn) : runOn();
}

/** Fits each column of a CSV file, so many times over. */
export function gretlFits(file: string, rounds: number): Fits | Missing {
  const script = `set verbose off\nopen "${file}" --quiet\nscalar rounds = ${rounds}\n`;
  return withFile("stocks.inp", script + readFileSync("bench/peers/stocks.inp", "utf8"), (path) =>
    runMany("gretlcli", ["-b", path], "gretl"),
  );
}

/** Fits each column of a CSV file less its mean, so many times over. */
export function tseriesFits(file: string, rounds: number): Fits | Missing {
  return runMany("Rscript", ["bench/peers/stocks.R", file, String(rounds)], "r-cran-tseries");
}
