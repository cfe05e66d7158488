import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { DOW, smokeTests } from "./smoke.js";
import {
  install,
  INSTALL_TIMEOUT,
  pack,
  repository,
  ROOT,
  run,
  scratchFolder,
  tool,
  writeFiles,
} from "./support.js";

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
  beforeAll(() => install(app, sourceIn(folder)), INSTALL_TIMEOUT);

  smokeTests(app, process.execPath);

  test.each([
    ["node16", "node16", ["typed.mts", "typed.cts"]],
    ["bundler", "esnext", ["typed.ts"]],
  ])("the types hold under %s resolution", (resolution, module, files) => {
    writeFiles(app, Object.fromEntries(files.map((file) => [file, TYPED])));
    const flags = `--noEmit --strict --target es2022 --module ${module} --moduleResolution ${resolution}`;
    expect(run(app, tool("tsc"), ...flags.split(" "), ...files)).toBe("");
  });

  test("npx finds the command", () => {
    expect(JSON.parse(run(app, "npx", "--no", "--", "garch", "fit", DOW, "--json")).status).toBe("converged");
  });

  test("the install takes under 12 MB of disk", () => {
    const kibibytes = parseInt(run(app, "du", "-sk", "node_modules"));
    expect(kibibytes * 1024).toBeLessThan(12e6);
  });

  test("the workbench and the notices come along, and the queue's peers do not", () => {
    const paths = ["garch-wasm/dist/web/index.html", "garch-wasm/dist/THIRD-PARTY-NOTICES.txt", "bullmq"];
    expect(paths.map((path) => existsSync(join(app, "node_modules", path)))).toEqual([true, true, false]);
  });
});

test("the lockfile names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
