import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import { dem2gbp } from "../support/data.js";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
export const DOW = fileURLToPath(new URL("../../examples/dow.csv", import.meta.url));

/** A scratch folder, and the built command running in it. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), "garch-cli-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const write = (name, text) => (writeFileSync(path(name), text), name);
  /** `line` is split at spaces, and DOW in it stands for the example file. */
  const run = (line, input = "") => {
    const args = line.split(" ").map((word) => (word === "DOW" ? DOW : word));
    return spawnSync(process.execPath, [CLI, ...args], {
      cwd: folder,
      input,
      encoding: "utf8",
      maxBuffer: 1e8,
    });
  };
  const json = (line, input?) => {
    const { status, stdout, stderr } = run(`${line} --json`, input);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return { folder, path, write, run, json };
}

export const rate = dem2gbp.map((_, t) => 1 + (t % 7) / 7);

/** DEM/GBP returns with a regressor, from row `start` to row `end`. */
export function withRate(start = 0, end = dem2gbp.length) {
  return ["return,rate", ...dem2gbp.map((value, t) => `${value},${rate[t]}`).slice(start, end)].join("\n");
}
