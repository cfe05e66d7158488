// The workbench's own benchmark view, run in Chromium. It needs `npm run build` first.
import { pathToFileURL } from "node:url";
import { columnsOf, type Table } from "../../src/display/table.js";
import { duration, ratio } from "../measure.js";

interface Timing {
  name: string;
  /** Nanoseconds per observation or draw. */
  kernel: number;
  twin: number;
}

const ROUNDS = 3;

export async function browser(): Promise<Table> {
  const { launchChromium, settled, WORKBENCH } = await import(pathToFileURL("test/web/chromium.mjs").href);
  const chromium = await launchChromium();
  const rounds: Timing[][] = [];
  while (rounds.length < ROUNDS) {
    const page = await chromium.newPage();
    await page.goto(`${WORKBENCH}#benchmark`);
    await page.click("#benchmark-run");
    await settled(page, "benchmark");
    rounds.push(
      await page.$$eval("#timings tr", (rows: HTMLElement[]) =>
        rows.map((row) => JSON.parse(row.dataset.timing!)),
      ),
    );
    await page.close();
  }
  const title = `In Chromium ${chromium.version()}, per observation or draw`;
  await chromium.close();
  const rows = rounds[0].map(({ name }, i) => {
    const [ours, theirs] = (["kernel", "twin"] as const).map(
      (side) => 1e-9 * Math.min(...rounds.map((round) => round[i][side])),
    );
    return [name, duration(ours), duration(theirs), ratio(theirs / ours)];
  });
  return { title, columns: columnsOf(["Work", "WebAssembly", "JavaScript", "Speed-up"]), rows };
}
