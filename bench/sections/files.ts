import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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

export function files(): Table {
  const folder = mkdtempSync(join(tmpdir(), "garch-bench-"));
  const file = join(folder, "prices.csv");
  const program = `import { readFileSync } from "node:fs"; import { readSeries } from "./dist/io.js";
    const [start, baseline] = [performance.now(), process.resourceUsage().maxRSS];
    await readSeries(readFileSync(process.argv[1]));
    console.log((performance.now() - start) / 1000, 1024 * (process.resourceUsage().maxRSS - baseline));`;
  const rows = [1e5, 1e6].map((length) => {
    writeFileSync(file, priceFile(length));
    const [seconds, bytes] = execFileSync(process.execPath, ["--input-type=module", "-e", program, file], {
      encoding: "utf8",
    })
      .split(" ")
      .map(Number);
    return [
      length.toLocaleString("en"),
      duration(seconds),
      duration(seconds / length),
      `${(bytes / 2 ** 20).toFixed(0)} MB`,
      (bytes / length).toFixed(0),
    ];
  });
  rmSync(folder, { recursive: true });
  return {
    title: "Reading a CSV of times, prices and volumes",
    columns: columnsOf(["Rows", "Time", "Per row", "Peak memory", "Bytes per row"], 0),
    rows,
  };
}
