import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { fit } from "../../src/index.js";
import { dow } from "../support/data.js";
import {
  install,
  INSTALL_TIMEOUT,
  MODEL,
  pack,
  repository,
  ROOT,
  run,
  scratchFolder,
  tool,
  writeFiles,
} from "./support.js";

const DOW = "node_modules/garch-wasm/examples/dow.csv";
const study = { seed: 1, replications: 8, length: 300, model: MODEL, estimators: { qml: {} } };

/** Uses every entry. `load` is the expression that loads one. */
const program = (load) => `(async () => {
  const { fit } = ${load("garch-wasm")};
  const { readSeries } = ${load("garch-wasm/io")};
  const { fitMultivariate } = ${load("garch-wasm/multivariate")};
  const { fitReport } = ${load("garch-wasm/report")};
  const { runStudy } = ${load("garch-wasm/study")};
  const { startWorker } = ${load("garch-wasm/queue")};
  const result = fit((await readSeries(${load("node:fs")}.readFileSync("${DOW}"))).returns);
  const { cells } = await runStudy(${JSON.stringify(study)}, { workers: 2 });
  console.log(JSON.stringify({
    params: result.params,
    plots: fitReport(result).includes("<svg"),
    fits: cells[0].estimators.qml.quantities.alpha1.count,
    queue: typeof startWorker,
    portfolio: fitMultivariate({ a: result.residuals, b: result.residuals.toReversed() }).names,
  }));
})();`;

const TYPED = `import { fit, type Fit } from "garch-wasm";
import { readSeries } from "garch-wasm/io";
import { startWorker } from "garch-wasm/queue";
import { fitReport } from "garch-wasm/report";
import { runStudy } from "garch-wasm/study";

const result: Fit = fit([1, 2], { variance: "gjr" });
export const uses: [number, string, Promise<{ returns: Float64Array }>, Promise<{ cells: object[] }>, object] =
  [result.aic, fitReport(result), readSeries(""), runStudy(""), startWorker];
// @ts-expect-error There is no such model, which types that had decayed to any would not notice.
fit([1, 2], { variance: "no-such-model" });`;

describe.each([
  ["npm pack", pack],
  ["a git URL", repository],
])("installed from %s", (_, sourceIn) => {
  const folder = scratchFolder();
  const app = join(folder, "app");
  const { params } = fit(dow);
  beforeAll(() => install(app, sourceIn(folder)), INSTALL_TIMEOUT);

  test.each([
    ["import", "use.mjs", (name) => `(await import("${name}"))`],
    ["require", "use.cjs", (name) => `require("${name}")`],
  ])("%s loads every entry, and a study runs on workers", (_, file, load) => {
    writeFiles(app, { [file]: program(load) });
    expect(JSON.parse(run(app, "node", file))).toEqual({
      params,
      plots: true,
      fits: 8,
      queue: "function",
      portfolio: ["a", "b"],
    });
  });

  test.each([
    ["node16", "node16", ["typed.mts", "typed.cts"]],
    ["bundler", "esnext", ["typed.ts"]],
  ])("the types hold under %s resolution", (resolution, module, files) => {
    writeFiles(app, Object.fromEntries(files.map((file) => [file, TYPED])));
    const flags = `--noEmit --strict --target es2022 --module ${module} --moduleResolution ${resolution}`;
    expect(run(app, tool("tsc"), ...flags.split(" "), ...files)).toBe("");
  });

  test("npx garch fits a file and runs a study", () => {
    const garch = (...args) => JSON.parse(run(app, "npx", "--no", "--", "garch", ...args, "--json"));
    expect(garch("fit", DOW).params).toEqual(params);
    writeFiles(app, { "study.json": JSON.stringify(study) });
    expect(garch("study", "study.json", "--workers", "2").cells[0].replications).toBe(8);
  });

  test("the workbench and the notices come along, and the queue's peers do not", () => {
    const paths = ["garch-wasm/dist/web/index.html", "garch-wasm/dist/THIRD-PARTY-NOTICES.txt", "bullmq"];
    expect(paths.map((path) => existsSync(join(app, "node_modules", path)))).toEqual([true, true, false]);
  });
});

test("the lockfile names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
