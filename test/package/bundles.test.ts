// What the package costs in a user's bundle, and what it prints when an error goes uncaught.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { install, INSTALL_TIMEOUT, pack, run, scratchFolder, writeFiles } from "./support.js";

const folder = scratchFolder();
const app = join(folder, "app");
const dist = join(app, "node_modules/garch-wasm/dist");
beforeAll(() => install(app, pack(folder)), INSTALL_TIMEOUT);

const BUNDLERS = {
  esbuild: async (entry) =>
    buildSync({ entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false })
      .outputFiles[0].text,
  Vite: async (entry) => {
    const options = { write: false, rolldownOptions: { input: entry } };
    return (await build({ root: app, logLevel: "error", build: options })).output[0].code;
  },
};

/** A WebAssembly module opens with these bytes. */
const kernelsIn = (code) => code.split("0061736d01000000").length - 1;

describe.each(Object.keys(BUNDLERS))("bundled by %s", (bundler) => {
  /** The bundle of a program, and what it prints. */
  async function bundled(program) {
    writeFiles(app, { "main.js": program });
    const code = await BUNDLERS[bundler](join(app, "main.js"));
    writeFiles(folder, { "bundle.mjs": code });
    return { code, printed: run(folder, "node", "bundle.mjs").trim() };
  }
  const SERIES = "Array.from({ length: 300 }, (_, t) => Math.sin(t * t))";

  test("GarchError alone is under 1 kB gzipped", async () => {
    const { code, printed } = await bundled(
      `import { GarchError } from "garch-wasm"; console.log(new GarchError("invalid-data", "").code);`,
    );
    expect(printed).toBe("invalid-data");
    expect(gzipSync(code).length).toBeLessThan(1000);
  });

  test("a test of a series needs no kernel", async () => {
    const { code, printed } = await bundled(
      `import { ljungBox } from "garch-wasm"; console.log(ljungBox(${SERIES}).lags);`,
    );
    expect([printed, kernelsIn(code)]).toEqual(["10", 0]);
  });

  test("fit and fitReport hold the kernel once", async () => {
    const { code, printed } = await bundled(`import { fit } from "garch-wasm";
      import { fitReport } from "garch-wasm/report";
      console.log(fitReport(fit(${SERIES})).includes("<svg"));`);
    expect([printed, kernelsIn(code)]).toEqual(["true", 1]);
  });
});

describe("an uncaught GarchError", () => {
  function printedBy(file, loading) {
    writeFiles(app, { [file]: `${loading}; fit([1, 2]);` });
    const { stderr } = spawnSync(process.execPath, [file], { cwd: app, encoding: "utf8" });
    expect(stderr).toMatch(/GarchError\]?: returns has 2 observations/);
    expect(stderr.length).toBeLessThan(2000);
    return stderr;
  }

  test.each([
    ["thrown.mjs", `import { fit } from "garch-wasm"`],
    ["thrown.cjs", `const { fit } = require("garch-wasm")`],
  ])("in %s is short, and names its functions", (file, loading) => {
    expect(printedBy(file, loading)).toMatch(/throw new GarchError\(.*at checkLength .*at (Object\.)?fit /s);
  });

  test("is short in the single file too", () => {
    printedBy("thrown.mjs", `import { fit } from "./node_modules/garch-wasm/dist/index.js"`);
    printedBy("thrown.cjs", `const { fit } = require("./node_modules/garch-wasm/dist/index.cjs")`);
  });

  test("is on a short line wherever it is thrown", () => {
    const throwing = readdirSync(dist)
      .filter((file) => /\.c?js$/.test(file))
      .flatMap((file) => readFileSync(join(dist, file), "utf8").split("\n"))
      .filter((line) => /\bthrow\b/.test(line));
    expect(throwing.length).toBeGreaterThan(100);
    expect(Math.max(...throwing.map(({ length }) => length))).toBeLessThan(1000);
  });
});
