import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { columnsOf, type Table } from "../../src/display/table.js";
import { duration } from "../measure.js";

/** Prices by the minute, with thousands separators in quotes. */
function priceFile(rows: number): string {
  const lines = Array.from({ length: rows }, (_, t) => {
    const time = new Date(Date.UTC(2020, 0, 1, 0, t)).toISOString().slice(0, 19);
    return `${time},"1,${(500 + 100 * Math.sin(t / 500) + Math.sin(t * t)).toFixed(2)}",${t % 977}`;
  });
  return `Date,Close,Volume\n${lines.join("\n")}\n`;
}

/** The seconds, and the rise of the peak memory in bytes, in a new process. */
function readIn(file: string): number[] {
  const program = `import { readFileSync } from "node:fs"; import { readSeries } from "./dist/io.js";
    const [start, baseline] = [performance.now(), process.resourceUsage().maxRSS];
    await readSeries(readFileSync(process.argv[1]));
    console.log((performance.now() - start) / 1000, 1024 * (process.resourceUsage().maxRSS - baseline));`;
  return execFileSync(process.execPath, ["--input-type=module", "-e", program, file], { encoding: "utf8" })
    .split(" ")
    .map(Number);
}

function reading(folder: string): Table {
  const file = join(folder, "prices.csv");
  const rows = [1e5, 1e6].map((length) => {
    writeFileSync(file, priceFile(length));
    const [[seconds, bytes]] = [1, 2, 3].map(() => readIn(file)).sort((a, b) => a[0] - b[0]);
    return [length.toLocaleString("en"), duration(seconds), `${(bytes / 2 ** 20).toFixed(0)} MB`];
  });
  return {
    title: "Reading a CSV of times, prices and volumes",
    columns: columnsOf(["Rows", "Time", "Peak memory"], 0),
    rows,
  };
}

function refusing(folder: string): Table {
  const csv = Buffer.alloc(11e6 * 18, "2024-01-02,101.25\n");
  const inputs = {
    "CSV of 11 million rows": csv,
    "The same in gzip": gzipSync(csv, { level: 1 }),
    "JSON of 11 million values": `[${"0.125,".repeat(11e6)}1]`,
    "gzip of 300 MB": gzipSync(Buffer.alloc(3e8, "1"), { level: 1 }),
  };
  const rows = Object.entries(inputs).map(([name, contents]) => {
    writeFileSync(join(folder, "input"), contents);
    const start = performance.now();
    const { status } = spawnSync(process.execPath, [
      "--max-old-space-size=256",
      "dist/cli.js",
      "fit",
      join(folder, "input"),
    ]);
    return [name, status === 2 ? duration((performance.now() - start) / 1000) : "not refused"];
  });
  return {
    title: "Refusing input past a limit, in a heap of 256 MB",
    columns: columnsOf(["Input", "Time"]),
    rows,
  };
}

export function files(): Table[] {
  const folder = mkdtempSync(join(tmpdir(), "garch-bench-"));
  try {
    return [reading(folder), refusing(folder)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
