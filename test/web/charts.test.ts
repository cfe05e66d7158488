import { describe, expect, test } from "vitest";
import { fit } from "../../src/index.js";
import { readSeries } from "../../src/io/index.js";
import { choose, example, upload, workbenchOpener } from "./support.js";

const open = workbenchOpener();
const { returns, dates } = await readSeries(example("dow.csv"));
const { conditionalVariance } = fit(returns, { distribution: "t" });

const charts = (page) => page.locator("#fit-report .chart");
const readouts = (page, index) => charts(page).nth(index).locator(".readout b").allTextContents();
const period = (page) =>
  page.locator("#fit-report .range input").evaluateAll((ends) => ends.map(({ value }) => value));

async function plotArea(page) {
  const area = charts(page).first().locator(".u-over");
  await area.scrollIntoViewIfNeeded();
  return area.boundingBox();
}

describe("the charts through time", () => {
  test("take the whole width, and both read out the day under the pointer", async () => {
    const page = await open({ viewport: { width: 1366, height: 768 }, timezoneId: "America/Los_Angeles" });
    const { x, y, width } = await plotArea(page);
    expect(width).toBeGreaterThan(880);
    await page.mouse.move(x + width / 2, y + 50);
    const [date, value] = await readouts(page, 0);
    expect(date).toMatch(/^198[45]-/);
    const t = dates.indexOf(date);
    expect(value / returns[t]).toBeCloseTo(1, 2);
    const [sameDate, volatility] = await readouts(page, 1);
    expect(sameDate).toBe(date);
    expect(Number(volatility)).toBeCloseTo(Math.sqrt(252 * conditionalVariance[t]), 1);
  });

  test("zoom by dragging, by dates and by buttons, and keep their period for the next model", async () => {
    const page = await open();
    const whole = [dates[0], dates.at(-1)];
    const { x, y, width } = await plotArea(page);
    await page.mouse.move(x + 0.72 * width, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 0.85 * width, y + 50, { steps: 3 });
    await page.mouse.up();
    expect((await period(page)).map((date) => date.slice(0, 4))).toEqual(["1987", "1988"]);
    await page.mouse.dblclick(x + 100, y + 50);
    expect(await period(page)).toEqual(whole);

    await page.getByLabel("Show to").pressSequentially("12311987");
    await page.getByLabel("Show to").blur();
    expect(await period(page)).toEqual([dates[0], "1987-12-31"]);
    await page.getByLabel("Show from").fill("1987-10-01");
    await page.getByLabel("Show to").fill("1987-10-19");
    await choose(page, { variance: "gjr" });
    expect(await period(page)).toEqual(["1987-10-01", "1987-10-19"]);
    await page.mouse.move(0, 0);
    await page.click("#fit-report button:text('Last year')");
    expect(await period(page)).toEqual(["1988-12-28", "1989-12-29"]);
    await page.click("#fit-report button:text('All')");
    expect(await period(page)).toEqual(whole);
  });

  test("move and zoom by keyboard, and count observations where there are no dates", async () => {
    const page = await open();
    const slider = page.getByRole("slider").first();
    await slider.focus();
    for (const key of ["Home", "PageUp", "ArrowRight", "+"]) await page.keyboard.press(key);
    expect(await slider.getAttribute("aria-valuetext")).toContain(
      `${dates[21]}, Return ${returns[21].toPrecision(4)}`,
    );
    expect((await readouts(page, 1))[0]).toBe(dates[21]);
    expect((await period(page))[1]).toMatch(/^1985/);
    await upload(page, "plain.txt", returns.slice(0, 300).join("\n"));
    expect(await period(page)).toEqual(["1", "300"]);
    expect((await readouts(page, 0))[0]).toBe("Observation 300");
  });
});
