import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { fit, simulate } from "../../src/index.js";
import { launchChromium } from "../web/chromium.mjs";
import { install, INSTALL_TIMEOUT, MODEL, pack, run, scratchFolder, tool, writeFiles } from "./support.js";

const folder = scratchFolder();
const app = join(folder, "app");
const SETTINGS = { length: 1000, seed: 42 };

beforeAll(() => install(app, pack(folder)), INSTALL_TIMEOUT);

/** A page that simulates and fits. `carry` is an expression that gives `draws` back. */
const page = (imports, carry) => `<!doctype html><script type="module">
${imports}
const draws = [...simulate(${JSON.stringify(MODEL)}, ${JSON.stringify(SETTINGS)}).returns];
Promise.resolve(${carry}).then((returns) => (window.outcome = { draws, params: fit(returns).params }));
</script>`;

/** Serves a folder of the app, and expects its page to draw what Node draws and to estimate the same. */
async function expectNodeResults(outDir) {
  const server = await preview({ root: app, build: { outDir }, preview: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const failure = new Promise((_, reject) => tab.on("pageerror", reject));
  const loaded = tab.goto(server.resolvedUrls.local[0]).then(() => tab.waitForFunction(() => window.outcome));
  const { draws, params } = await (await Promise.race([failure, loaded])).jsonValue();
  const { returns } = simulate(MODEL, SETTINGS);
  expect(draws).toEqual([...returns]);
  for (const [name, value] of Object.entries(fit(returns).params)) expect(params[name]).toBeCloseTo(value, 8);
}

test("a plain module script needs only the root entry's file", async () => {
  const site = join(app, "site");
  mkdirSync(site);
  copyFileSync(join(app, "node_modules/garch-wasm/dist/index.js"), join(site, "index.js"));
  writeFiles(site, { "index.html": page(`import { fit, simulate } from "./index.js";`, "draws") });
  await expectNodeResults("site");
});

test("a policy that forbids WebAssembly is named as the cause", async () => {
  const site = join(app, "strict");
  mkdirSync(site);
  copyFileSync(join(app, "node_modules/garch-wasm/dist/index.js"), join(site, "index.js"));
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'self' 'unsafe-inline'">`;
  writeFiles(site, {
    "index.html": page(`import { fit, simulate } from "./index.js";`, "draws").replace(
      "<script",
      `${policy}<script`,
    ),
  });
  await expect(expectNodeResults("strict")).rejects.toThrow("Add 'wasm-unsafe-eval'");
});

test("a Vite app needs no configuration and no .wasm file", async () => {
  const imports = `import { fit, simulate } from "garch-wasm"; import { readSeries } from "garch-wasm/io";`;
  const throughFile = `readSeries(new File([draws.join("\\n")], "draws.txt")).then(({ returns }) => returns)`;
  writeFiles(app, { "index.html": page(imports, throughFile) });
  run(app, tool("vite"), "build");
  expect(readdirSync(join(app, "dist/assets")).filter((file) => !file.endsWith(".js"))).toEqual([]);
  await expectNodeResults("dist");
});
