import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, settled, WORKBENCH } from "./chromium.mjs";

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
    expect(await settled(page, "fit")).toBe("done");
    return page;
  };
}

export async function download(page, selector) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await file.path(), "utf8");
}

/** Sets controls by their ids, and gives the state that the fit view ends in. */
export async function choose(page, values) {
  for (const [id, value] of Object.entries(values)) await page.selectOption(`#${id}`, value);
  return settled(page, "fit");
}

export async function upload(page, name, contents) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  return settled(page, "fit");
}

/** The cells of the first table row that starts with `label`. */
export function rowOf(page, label) {
  return page
    .locator(`#fit-report tr:has(td:first-child:text-is("${label}"))`)
    .first()
    .locator("td")
    .allTextContents();
}
