// Uses every entry of an installed copy, and prints what it found. The arguments are "import" or "require",
// and a JSON file with a study and the simulations to repeat.
/* global console, process */
const { readFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");

const [loader, settingsFile] = process.argv.slice(2);
const load = async (name) => (loader === "import" ? import(name) : require(name));
const example = (name) => readFileSync(`node_modules/garch-wasm/examples/${name}.csv`);

/** Counts the kernels that are compiled. */
let kernels = 0;
globalThis.WebAssembly.Module = new Proxy(globalThis.WebAssembly.Module, {
  construct: (Module, args) => (kernels++, new Module(...args)),
});

async function main() {
  const { study, simulations } = JSON.parse(readFileSync(settingsFile, "utf8"));
  const { fit, GarchError, simulate } = await load("garch-wasm");
  const { readSeries } = await load("garch-wasm/io");
  const { fitMultivariate } = await load("garch-wasm/multivariate");
  const { fitReport, reportTables } = await load("garch-wasm/report");
  const { runStudy } = await load("garch-wasm/study");
  const { startWorker } = await load("garch-wasm/queue");

  const result = fit((await readSeries(gzipSync(example("dow")))).returns);
  const { cells } = await runStudy(study, { workers: 2 });
  const refusals = [readSeries, fitMultivariate, fitReport, runStudy, startWorker].map(async (call) =>
    call({}),
  );
  return {
    params: result.params,
    benchmark: fit((await readSeries(example("dem2gbp"))).returns).params,
    draws: simulations.map(({ model, options, last }) => [
      ...simulate(model, options).returns.slice(-last.length),
    ]),
    ownErrors: (await Promise.allSettled(refusals)).map(
      ({ reason }) => reason instanceof GarchError && reason.constructor === GarchError,
    ),
    plots: fitReport(result).includes("<svg"),
    table: reportTables(result, "csv").estimates.includes("omega,"),
    fits: cells[0].estimators.qml.quantities.alpha1.count,
    portfolio: fitMultivariate({ a: result.residuals, b: result.residuals.toReversed() }).names,
    kernels,
  };
}

// A study that cannot find its worker file only warns.
process.on("warning", () => (process.exitCode = 1));
main().then((found) => console.log(JSON.stringify(found)));
