import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, onTestFinished, test } from "vitest";
import { contests } from "../../bench/against-twin.js";
import { inControlTerms } from "../../src/web/controls/terms.js";
import { CLI } from "../cli/support.js";
import { dow } from "../support/data.js";
import { settled } from "./chromium.mjs";
import { workbenchOpener } from "./support.js";

const open = workbenchOpener();

async function serve() {
  const server = spawn(process.execPath, [CLI, "web"]);
  onTestFinished(() => void server.kill());
  const [line] = await once(server.stdout, "data");
  return { server, url: String(line).trim() };
}

describe("the page", () => {
  test("times every contest", async () => {
    const page = await open({ view: "benchmark" });
    await page.click("#benchmark-run");
    expect(await settled(page, "benchmark")).toBe("done");
    const timings = await page.$$eval("#timings tr", (rows) =>
      rows.map((row) => JSON.parse(row.dataset.timing)),
    );
    expect(timings.map(({ name }) => name)).toEqual(contests(Float64Array.from(dow)).map(({ name }) => name));
    for (const { kernel, twin, speedUp } of timings) expect(speedUp * kernel).toBeCloseTo(twin);
  });

  test("follows the colour scheme", async () => {
    const page = await open();
    const red = () => page.evaluate(() => Number(getComputedStyle(document.body).color.match(/\d+/)[0]));
    expect(await red()).toBeLessThan(60);
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await red()).toBeGreaterThan(200);
  });

  test("names controls in place of flags, but not inside quoted names", () => {
    const scene = { task: "fit", subject: "series", values: {}, reads: true };
    expect(
      inControlTerms('"--kind" is odd. Check --skip-rows and --nothing, or pass --kind prices.', scene),
    ).toBe('"--kind" is odd. Check “Skip rows” and --nothing, or choose “Kind: Prices”.');
    expect(inControlTerms('Set zeros to "skip".', scene)).toBe("Set “Zeros: Skip as days without a trade”.");
  });
});

describe("garch web", () => {
  test("serves the page and nothing else on loopback, until it is stopped", async () => {
    const { server, url } = await serve();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await open({ url })).textContent("#fit-report h1")).toContain("Dow Jones");
    expect((await fetch(`${url}cli.js`)).status).toBe(404);
    expect((await fetch(url, { method: "POST" })).status).toBe(405);
    server.kill("SIGINT");
    expect(await once(server, "exit")).toEqual([0, null]);
  });

  test("serves a page whose policy refuses a request even to its own server", async () => {
    const { url } = await serve();
    const page = await (await open()).context().browser().newPage();
    await page.goto(url);
    expect(
      await page.evaluate(() =>
        fetch("/").then(
          () => "sent",
          () => "refused",
        ),
      ),
    ).toBe("refused");
  });

  test("refuses a port that is taken or impossible", async () => {
    const { port } = new URL((await serve()).url);
    for (const [value, message] of [
      [port, "it is in use"],
      ["70000", "from 0 to 65535"],
    ]) {
      const { status, stderr } = spawnSync(process.execPath, [CLI, "web", "--port", value], {
        encoding: "utf8",
      });
      expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    }
  });
});
