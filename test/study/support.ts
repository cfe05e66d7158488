// Threads load built files, so the tests that start any run against dist/ and need `npm run build` first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { runChunk } from "../../src/study/chunk.js";
import { runOn } from "../../src/study/run.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export const study = {
  seed: 3,
  replications: 12,
  length: 400,
  burnIn: 50,
  model: { mean: "zero", distribution: "t", params: { omega: 0.1, alpha1: 0.2, beta1: 0.7, shape: 7 } },
  estimators: { qml: { mean: "zero" }, vte: { mean: "zero", targeting: true } },
};

/** Runs the source in this thread. `run` may stand in for the executor's. */
export function runHere(source, options = {}, run = async (chunk) => runChunk(chunk)) {
  return runOn(async () => ({ concurrency: 3, run, close: async () => {} }), source, options);
}

export const untimed = (result) => ({ ...result, timing: undefined });

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "garch-study-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A Node process that ends with the test at the latest. */
export function startNode(args, options = {}) {
  const child = spawn(process.execPath, args, options);
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

export const startGarch = (...args) => startNode([join(ROOT, "dist/cli.js"), ...args]);

export const garch = (...args) => startGarch(...args).ended;
