// Runs the outside conformance suite, where there is one: node scripts/conformance.mjs AREA...
//
// One of its reference values is no maximum: on EUR/GBP it expects a GED shape of 0.722, where the likelihood
// peaks at 0.744. That failure is accepted only while the best fit at their shape is lower than ours.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const RUNNER = "../shared/conformance/run.mjs";
const OFF_THE_PEAK =
  /^FAIL GED on (real\/fx-eur_gbp) takes the regular maximum.*: shape is (\S+), expected (\S+)$/;

if (!existsSync(RUNNER)) {
  console.log(`Conformance was not checked: there is no ${RUNNER}.`);
  process.exit(0);
}
const { fit } = await import("../dist/index.js");

function isOffThePeak(line) {
  const [, name, ours, theirs] = OFF_THE_PEAK.exec(line) ?? [];
  if (name === undefined || Math.abs(ours / theirs - 1) > 0.031) return false;
  const returns = readFileSync(`../shared/data/${name}.csv`, "utf8").trim().split("\n").slice(1).map(Number);
  const heightAt = (shape) =>
    fit(returns, { distribution: "ged", fixed: { shape: Number(shape) } }).logLikelihood;
  return heightAt(ours) > heightAt(theirs) + 0.1;
}

const { stdout } = spawnSync(process.execPath, [RUNNER, ...process.argv.slice(2)], {
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
const lines = stdout.trim().split("\n");
const [passed, failed] = (/^(\d+) passed, (\d+) failed$/.exec(lines.at(-1)) ?? []).slice(1).map(Number);
const accepted = lines.filter(isOffThePeak).length;
console.log(lines.slice(0, passed ? -1 : undefined).join("\n"));
console.log(
  `Conformance: ${passed} checks pass and ${failed} fail, of which ${accepted} expect a lower likelihood.`,
);
process.exit(passed > 0 && failed === accepted ? 0 : 1);
