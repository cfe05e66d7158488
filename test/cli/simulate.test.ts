import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { fit, serialize, simulate } from "../../src/index.js";
import { dem2gbp } from "../support/data.js";
import { CLI, workspace } from "./support.js";

const { folder, path, write, run, json } = workspace();
const model = {
  mean: "zero",
  distribution: "t",
  params: { omega: 0.01, alpha1: 0.09, beta1: 0.9, shape: 5 },
};
const file = write("model.json", JSON.stringify(model));
const column = (csv, index) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => Number(line.split(",")[index]));
const endless = (...args) =>
  spawn(process.execPath, [CLI, "simulate", file, "--length", "1e12", ...args], { cwd: folder });

test("flags give the library's draws, to the last of a long output", () => {
  const flags = "--distribution t --params omega=0.01,alpha1=0.09,beta1=0.9,shape=5 --burn-in 7 --stream 2";
  const { stdout } = run(`simulate ${flags} --length 50000 --seed 1`);
  const { returns } = simulate(model, { length: 50000, burnIn: 7, seed: 1, stream: 2 });
  expect(column(stdout, 1)).toEqual([...returns]);
});

test("reports the seed that it chose", () => {
  const { stderr } = run(`simulate ${file} --length 5 --output out.csv`);
  const { conditionalVariance } = simulate(model, { length: 5, seed: Number(/seed (\d+)/.exec(stderr)[1]) });
  expect(column(readFileSync(path("out.csv"), "utf8"), 2)).toEqual([...conditionalVariance]);
});

test("a saved fit goes on from its last state, on every path", () => {
  const result = fit(dem2gbp);
  const printed = json("simulate - --length 3 --paths 4", serialize(result));
  const { returns, conditionalVariance, ...rest } = simulate(result, {
    length: 3,
    paths: 4,
    seed: printed.seed,
  });
  expect(printed).toEqual({ ...rest, returns: [...returns], conditionalVariance: [...conditionalVariance] });
});

test("ends quietly when the pipe closes", async () => {
  const child = endless("--seed", "1");
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await once(child, "close")).toEqual([0, null]);
  expect(messages).toBe("Simulating 1 path of 1000000000000 with seed 1.\n");
});

test("an interrupted run leaves the old file and no other", async () => {
  const child = endless("--output", write("kept.csv", "old"));
  const drafts = () => readdirSync(folder).filter((name) => name.endsWith(".tmp"));
  try {
    await vi.waitUntil(() => drafts().length > 0, { timeout: 60_000 });
  } finally {
    child.kill("SIGINT");
  }
  await once(child, "close");
  expect(readFileSync(path("kept.csv"), "utf8")).toBe("old");
  expect(drafts()).toEqual([]);
});
