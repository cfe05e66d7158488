import { describe, expect, test } from "vitest";
import { presetNames, runStudy } from "../../dist/study.js";
import { DISTRIBUTION_NAMES } from "../../src/distribution/registry.js";
import { VARIANCE_TYPES } from "../../src/model/variance/registry.js";
import { simulate } from "../../src/index.js";
import { settled } from "./chromium.mjs";
import { download, set, workbenchOpener } from "./support.js";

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
  await page.$$eval("#design-editor, #design-json", (editors) => editors.forEach((own) => (own.open = true)));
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
      results.push(JSON.parse(await download(page, "#study-save-result")).cells);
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
    expect(await download(page, "#study-save-report")).toContain("Cell 4");
  });

  test("shows progress, ends its workers on cancel, and can run again", async () => {
    const page = await open({ view: "study" });
    await page.selectOption("#preset", "anatolyev-khrapov");
    await page.fill("#replications", "100000");
    await page.fill("#workers", "2");
    await page.click("#study-run");
    await expect
      .poll(() => page.getAttribute("#progress", "value").then(Number), { timeout: 60_000 })
      .toBeGreaterThan(0);
    await page.click("#study-cancel");
    expect(await settled(page, "study")).toBe("cancelled");
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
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

  test("has a form that edits the design, and remembers it", async () => {
    const page = await open({ view: "study" });
    const written = async () => JSON.parse(await page.inputValue("#design"));
    await page.click("#add-estimator");
    const edits = {
      "true-distribution": "t",
      "true-shape": "4, 8",
      length: "300",
      "estimator-3-name": "student",
      "estimator-3-distribution": "t",
      "estimator-3-targeting": true,
    };
    for (const [id, value] of Object.entries(edits)) await set(page, id, value);
    await page.getByRole("group", { name: "Estimator 2" }).getByText("Remove").click();
    const study = await written();
    expect(study).toMatchObject({ length: 300, seed: 1, model: { distribution: "t" } });
    expect(study.model.params).toEqual({ omega: 0.01, alpha1: 0.09, beta1: 0.9, shape: 4 });
    expect(study.vary).toEqual({ "model.params.shape": [4, 8] });
    expect(study.estimators).toEqual({
      qml: { mean: "zero" },
      student: { mean: "zero", distribution: "t", targeting: true },
    });
    await page.fill("#replications", "10");
    await page.click("#study-run");
    expect(await settled(page, "study")).toBe("done");
    expect(await page.textContent("#study-report .opening")).toMatch(
      /least mean squared error.*Most accurate for omega/,
    );
    await page.reload();
    expect(await written()).toEqual(study);
    expect(await page.inputValue("#true-shape")).toBe("4, 8");
  });

  test("the form gives every model and distribution parameters that can be simulated", async () => {
    const page = await open({ view: "study" });
    const model = async () => JSON.parse(await page.inputValue("#design")).model;
    for (const [field, names] of Object.entries({
      variance: VARIANCE_TYPES.toReversed(),
      distribution: DISTRIBUTION_NAMES,
    }))
      for (const name of names) {
        await page.selectOption(`#true-${field}`, name);
        await expect.poll(async () => (await model())[field], { timeout: 30_000 }).toBe(name);
        expect(simulate(await model(), { length: 500, seed: 1 }).returns.every(Number.isFinite), name).toBe(
          true,
        );
      }
  });

  test("says what is wrong with a design, beside the last good result", async () => {
    const page = await open({ view: "study" });
    await run(page, JSON.stringify(design));
    expect(await run(page, "{ seed: 1")).toBe("error");
    expect(await page.textContent("#study-error")).toContain("not valid JSON");
    expect(await run(page, JSON.stringify({ ...design, vary: { length: [-1] } }))).toBe("error");
    expect(await page.textContent("#study-error")).toContain("study.length is -1");
    await set(page, "true-alpha1", "a tenth");
    await page.click("#study-run");
    await settled(page, "study");
    expect(await page.textContent("#study-error")).toBe('“alpha1”: "a tenth" is not a number.');
    expect(await page.textContent("#study-report")).toContain("Quantiles: alpha1");
    expect(JSON.parse(await download(page, "#study-save-result")).cells).toHaveLength(4);
  });
});
