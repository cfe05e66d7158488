// Every view on a desk and on a phone: its layout, its keyboard, and what axe-core finds.
import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { settled } from "./chromium.mjs";
import { choose, DATA_VIEWS, example, upload, visit, workbenchOpener } from "./support.js";

const open = workbenchOpener();

const SCREENS = {
  desk: { viewport: { width: 1366, height: 768 }, colorScheme: "light" },
  phone: { viewport: { width: 340, height: 700 }, hasTouch: true, colorScheme: "dark" },
};

async function expectAccessible(page, about) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  expect(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    about,
  ).toEqual([]);
}

/** Nothing reaches past the screen, and on a phone no table past its place. */
async function expectToFit(page, about) {
  const { width } = page.viewportSize();
  expect(await page.evaluate(() => document.documentElement.scrollWidth), about).toBe(width);
  if (width > 600) return;
  const cut = await page.$$eval(".table > div", (frames) =>
    frames
      .filter((frame) => frame.scrollWidth > frame.clientWidth)
      .map((frame) => frame.previousSibling.textContent),
  );
  expect(cut, about).toEqual([]);
}

async function tabTo(page, selector, key = "Tab") {
  for (let presses = 0; presses < 90; presses++) {
    await page.keyboard.press(key);
    if (await page.locator(`${selector}:focus`).count()) return;
  }
  throw new Error(`${key} does not reach ${selector}.`);
}

const unfoldPanel = (page) => page.$$eval("#panel details", (all) => all.forEach((own) => (own.open = true)));

describe.each(Object.entries(SCREENS))("on a %s", (screen, options) => {
  const isPhone = screen === "phone";

  test("each view on the data opens on its result, fits, and has no serious fault", async () => {
    const page = await open(options);
    for (const view of DATA_VIEWS) {
      expect(await visit(page, view)).toBe("done");
      expect((await page.locator(`#${view}-report`).boundingBox()).y, view).toBeLessThan(200);
      await expectToFit(page, view);
      await page.click(`#${view}-show-code`);
      if (isPhone) await page.click("#panel-toggle");
      await unfoldPanel(page);
      await expectToFit(page, view);
      await expectAccessible(page, view);
      if (isPhone) await page.click("#panel-toggle");
    }
  });

  test("so do a portfolio and a refusal", async () => {
    const page = await open(options);
    await upload(page, "stocks.csv", example("stocks.csv"));
    if (isPhone) await page.click("#panel-toggle");
    expect(await choose(page, { weights: "NOPE=1" })).toBe("error");
    await page.evaluate(() => scrollTo(0, 1500));
    expect((await page.getByRole("alert").boundingBox()).y).toBeGreaterThan(0);
    await expectToFit(page, "portfolio");
    await expectAccessible(page, "portfolio");
  });

  test("the study and the benchmark fit, and have no serious fault", async () => {
    const page = await open({ ...options, view: "study" });
    await page.selectOption("#preset", "shittu-ibi");
    await expectToFit(page, "design");
    await expectAccessible(page, "design");
    await page.fill("#replications", "4");
    for (const view of ["study", "benchmark"]) {
      await visit(page, view);
      await page.click(`#${view}-run`);
      expect(await settled(page, view)).toBe("done");
      await expectToFit(page, view);
      await expectAccessible(page, view);
    }
  });

  test("every view works by keyboard alone", async () => {
    const page = await open(options);
    const goTo = async (view) => {
      await tabTo(page, `a[href='#${view}']`, "Shift+Tab");
      await page.keyboard.press("Enter");
      await page.waitForSelector(`#${view}-view`);
    };
    const expectResult = async (view, text) => {
      expect(await settled(page, view)).toBe("done");
      expect(await page.textContent(`#${view}-report`)).toContain(text);
    };
    const type = async (selector, text) => {
      await tabTo(page, selector);
      await page.keyboard.type(`${text}\n`);
    };
    if (isPhone) await type("#panel-toggle", "");
    await tabTo(page, "#file");
    await tabTo(page, "#variance");
    await page.keyboard.press("ArrowDown");
    await expectResult("fit", "GJR");
    await tabTo(page, "#fit-save-fit");
    await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    await goTo("forecast");
    await type("#horizon", "3");
    await expectResult("forecast", "3 periods");
    await goTo("compare");
    await tabTo(page, "#variances [value=tgarch]");
    await page.keyboard.press("Space");
    await expectResult("compare", "16 of 16");
    await goTo("backtest");
    await type("#window", "2000");
    await expectResult("backtest", "527 forecasts");
    if (isPhone) {
      await page.keyboard.press("Escape");
      expect(await page.isHidden("#window")).toBe(true);
    }
    for (const view of ["study", "benchmark"]) {
      await goTo(view);
      if (view === "study") await type("#replications", "100000");
      else await type("#benchmark-run", "");
      await page.waitForSelector(`#${view}-status:text-matches('Running|Timing')`);
      if (view === "study") await tabTo(page, "#study-cancel");
      await page.keyboard.press("Enter");
      expect(await settled(page, view)).toBe("cancelled");
    }
  });
});
