// How soon the workbench answers a change of model, in Chromium. It needs `npm run build` first.
import { pathToFileURL } from "node:url";
import { columnsOf, type Table } from "../../src/display/table.js";
import { median } from "../../src/io/series/median.js";
import { duration } from "../measure.js";

/** One after another, from the GARCH with t errors that the page opens on. */
const CHANGES = [
  ["GJR, t", "variance", "gjr"],
  ["GJR, skew-t", "distribution", "skew-t"],
  ["EGARCH, skew-t", "variance", "egarch"],
  ["EGARCH, GED", "distribution", "ged"],
  ["APARCH, GED", "variance", "aparch"],
  ["APARCH, normal", "distribution", "normal"],
  ["GARCH, normal", "variance", "garch"],
];
const ROUNDS = 5;

/** Runs in the page: the milliseconds from a change to the frames that show its estimates, its charts through time, and all of it. */
function timeChange([id, value]: string[]): Promise<number[]> {
  const cards = [...document.querySelectorAll("#fit-report > .card")];
  const parts = [cards.slice(0, 2), cards.slice(0, 3), cards];
  const times: number[] = [];
  const started = performance.now();
  Object.assign(document.getElementById(id)!, { value }).dispatchEvent(new Event("change"));
  return new Promise((resolve) => {
    const look = (): void => {
      while (parts[times.length]?.every((card) => card.ariaBusy === "false"))
        times.push(performance.now() - started);
      if (times.length < parts.length) requestAnimationFrame(look);
      else resolve(times);
    };
    requestAnimationFrame(look);
  });
}

export async function workbench(): Promise<Table> {
  const { launchChromium, settled, WORKBENCH } = await import(pathToFileURL("test/web/chromium.mjs").href);
  const chromium = await launchChromium();
  const times: number[][][] = CHANGES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const page = await chromium.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(WORKBENCH);
    for (const [i, [, ...change]] of CHANGES.entries()) {
      await settled(page, "fit");
      // A person looks at a result before the next change.
      await page.waitForTimeout(500);
      times[i].push(await page.evaluate(timeChange, change));
    }
    await page.close();
  }
  const title = `From a change of model on dow.csv to its result in Chromium ${chromium.version()}: medians of ${ROUNDS} newly opened pages`;
  await chromium.close();
  return {
    title,
    columns: columnsOf(["Model", "Estimates", "Returns and volatility", "Every plot and test"]),
    rows: CHANGES.map(([name], i) => [
      name,
      ...[0, 1, 2].map((part) => duration(median(times[i].map((own) => own[part])) / 1000)),
    ]),
  };
}
