// Runs the outside conformance suite, where there is one: node scripts/conformance.mjs AREA...
//
// Two of its references lie below the maximum of the likelihood. Each failure is accepted only while that can be shown.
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
const { fitMultivariate } = await import("../dist/multivariate.js");

/** For a GED fit of EUR/GBP the suite expects a shape of 0.722, but the likelihood peaks at 0.744. */
function isOffThePeak(line) {
  const [, name, ours, theirs] = OFF_THE_PEAK.exec(line) ?? [];
  if (name === undefined || Math.abs(ours / theirs - 1) > 0.031) return false;
  const returns = readFileSync(`../shared/data/${name}.csv`, "utf8").trim().split("\n").slice(1).map(Number);
  const heightAt = (shape) =>
    fit(returns, { distribution: "ged", fixed: { shape: Number(shape) } }).logLikelihood;
  return heightAt(ours) > heightAt(theirs) + 0.1;
}

/**
 * The suite's DCC of 20 stocks takes GM's GARCH at a local maximum (β = 0.918), whose log-likelihood is 0.02 below the
 * highest (β = 0.981). With GM held there, the panel must have the reference's likelihood.
 */
function isOnLowerMargin(line) {
  if (!line.startsWith('FAIL dow30, 20 series, {"dynamics":"dcc","likelihood":"composite"}: logLikelihood'))
    return false;
  const { panels } = JSON.parse(readFileSync("../shared/conformance/more-cases.json", "utf8"));
  const { columns, options, params, logLikelihood } = panels.find((own) =>
    line.includes(`${own.columns.length} series, ${JSON.stringify(own.options)}`),
  );
  const [names, ...rows] = readFileSync("../shared/data/dow30.csv", "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  const returnsOf = (j) => rows.slice(1).map((row, t) => 100 * Math.log(row[j] / rows[t][j]));
  const series = Object.fromEntries(columns.map((name) => [name, returnsOf(names.indexOf(name))]));
  const margins = { GM: { fixed: { beta1: 0.9183063 } } };
  const held = fitMultivariate(series, { ...options, margins, fixed: params });
  return (
    Math.abs(held.logLikelihood - logLikelihood) < 0.05 &&
    Math.abs(fitMultivariate(series, { ...options, margins }).params.b - params.b) < 3e-4 &&
    fit(series.GM).logLikelihood > held.margins.GM.logLikelihood + 0.01
  );
}

const { stdout } = spawnSync(process.execPath, [RUNNER, ...process.argv.slice(2)], {
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
const lines = stdout.trim().split("\n");
const [passed, failed] = (/^(\d+) passed, (\d+) failed$/.exec(lines.at(-1)) ?? []).slice(1).map(Number);
const accepted = lines.filter((line) => isOffThePeak(line) || isOnLowerMargin(line)).length;
console.log(lines.slice(0, passed ? -1 : undefined).join("\n"));
console.log(
  `Conformance: ${passed} checks pass and ${failed} fail, of which ${accepted} expect a lower likelihood.`,
);
process.exit(passed > 0 && failed === accepted ? 0 : 1);
