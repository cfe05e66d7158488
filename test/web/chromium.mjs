// Starts the Chromium that the CHROMIUM setting names, or else the one on the PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const WORKBENCH = new URL("../../dist/web/index.html", import.meta.url).href;

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const path = process.env.CHROMIUM || candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path.");
  return path;
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

/** Waits until a view, such as "fit" or "study", has no work under way, and gives its state. */
export async function settled(page, view) {
  const selector = `#${view}-view:not([data-state=running], [data-state=idle])`;
  const element = await page.waitForSelector(selector, { state: "attached", timeout: 100_000 });
  return element.getAttribute("data-state");
}
