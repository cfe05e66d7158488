import { describe, expect, test } from "vitest";
import { presetNames, runStudy } from "../../dist/study.js";
import { settled } from "./chromium.mjs";
import { download, workbenchOpener } from "./support.js";

const open = workbenchOpener();

const design = {
  seed: 7,
  replications: 24,
  length: 500,
  model: { mean: "zero", distribution: "t", params: { omega: 0.1, alpha1: 0.1, beta1: 0.8, shape: 6 } },
  estimators: { qml: { mean: "zero" }, vte: { mean: "zero", targeting: true } },
  vary: { length: [300, 400, 500, 600] },
};

async function run(page, text, workers = 2) {
  await page.locator("#design-editor").evaluate((editor) => (editor.open = true));
  await page.fill("#design", text);
  await page.fill("#workers", String(workers));
  await page.click("#study-run");
  return settled(page, "study");
}

describe("the study view", () => {
  test("runs an edited design to Node's result, on any number of workers", async () => {
    const page = await open({ view: "study" });
    const results = [];
    for (const workers of [1, 3]) {
      expect(await run(page, JSON.stringify(design), workers)).toBe("done");
      results.push(JSON.parse(await download(page, "#save-study-result")).cells);
    }
    expect(results[1]).toEqual(results[0]);
    for (const [i, cell] of (await runStudy(design, { workers: 1 })).cells.entries()) {
      expect(results[0][i].replications).toBe(design.replications);
      expect(results[0][i].historicalVariance.mean).toBeCloseTo(cell.historicalVariance.mean, 12);
      const alpha = ({ estimators }) => estimators.vte.quantities.alpha1.mean;
      expect(alpha(results[0][i])).toBeCloseTo(alpha(cell), 7);
    }
    expect(await page.textContent("#study-report")).toContain("Quantiles: alpha1");
    await page.click("summary:text('Cell 2')");
    await page.waitForSelector("details[open] figcaption:has-text('Density: alpha1')");
    expect(await download(page, "#save-study-report")).toContain("Cell 4");
  });

  test("shows progress, ends its workers on cancel, and can run again", async () => {
    const page = await open({ view: "study" });
    const before = page.workers().length;
    await page.selectOption("#preset", "anatolyev-khrapov");
    await page.fill("#replications", "100000");
    await page.fill("#workers", "2");
    await page.click("#study-run");
    await expect
      .poll(() => page.getAttribute("#progress", "value").then(Number), { timeout: 60_000 })
      .toBeGreaterThan(0);
    await page.click("#study-cancel");
    expect(await settled(page, "study")).toBe("cancelled");
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(before);
    expect(await run(page, JSON.stringify(design))).toBe("done");
  });

  test("runs every preset", async () => {
    const page = await open({ view: "study" });
    await page.fill("#replications", "3");
    for (const name of presetNames) {
      await page.selectOption("#preset", name);
      await page.click("#study-run");
      expect(await settled(page, "study"), name).toBe("done");
      expect(await page.locator("#study-report svg").count(), name).toBeGreaterThan(0);
    }
  });

  test("says what is wrong with a design", async () => {
    const page = await open({ view: "study" });
    expect(await run(page, "{ seed: 1")).toBe("error");
    expect(await page.textContent("#study-error")).toContain("not valid JSON");
    expect(await run(page, JSON.stringify({ ...design, vary: { length: [-1] } }))).toBe("error");
    expect(await page.textContent("#study-error")).toContain("study.length is -1");
  });
});
