import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, settled, WORKBENCH } from "./chromium.mjs";

export const DATA_VIEWS = ["fit", "forecast", "compare", "backtest"];

export const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

/** One browser for a test file. Every page that it opens must end without an error or a network request. */
export function workbenchOpener() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()), 60_000);
  afterAll(() => browser?.close());
  return async ({ url = WORKBENCH, view = "fit", ...options } = {}) => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
    const faults = [];
    context.on("request", (request) => {
      const address = request.url();
      if (!address.startsWith(url) && !/^(blob|data):/.test(address)) faults.push(address);
    });
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(`${url}#${view}`);
    if (DATA_VIEWS.includes(view)) expect(await settled(page, view)).toBe("done");
    return page;
  };
}

export async function download(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await file.path(), "utf8");
}

const viewOf = (page) => new URL(page.url()).hash.slice(1) || "fit";

export async function visit(page, view) {
  await page.click(`nav a[href="#${view}"]`);
  await page.waitForSelector(`#${view}-view`);
  if (DATA_VIEWS.includes(view)) return settled(page, view);
}

/** Sets a control by its id: text, a choice, a tick, or the list of the boxes to tick. It unfolds what hides it. */
export async function set(page, id, value) {
  const control = page.locator(`#${id}`);
  await control.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
  if (typeof value === "boolean") return control.setChecked(value);
  if (Array.isArray(value)) {
    for (const box of await control.locator("input").all())
      await box.setChecked(value.includes(await box.inputValue()));
  } else if (await control.evaluate(({ tagName }) => tagName === "SELECT")) await control.selectOption(value);
  else {
    await control.fill(value);
    await control.blur();
  }
}

/** Sets controls, and gives the state that the view ends in. */
export async function choose(page, values) {
  for (const [id, value] of Object.entries(values)) await set(page, id, value);
  return settled(page, viewOf(page));
}

export async function upload(page, name, contents, input = "#file") {
  await page.setInputFiles(input, { name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  return settled(page, viewOf(page));
}

/** The cells of the first table row that starts with `label`. */
export function rowOf(page, label) {
  return page
    .locator(`#${viewOf(page)}-report tr:has(td:first-child:text-is("${label}"))`)
    .first()
    .locator("td")
    .allTextContents();
}
