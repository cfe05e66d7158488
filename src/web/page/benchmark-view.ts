// The benchmark view: the kernel against its twin, one contest after another, on a thread of their own.
import { significant } from "../../display/numbers.js";
import type { Timing } from "../worker/jobs.js";
import { assets } from "./assets.js";
import { byId, make } from "./dom.js";
import { save } from "./download.js";
import { showRunning } from "./run-buttons.js";
import { Status } from "./status.js";
import { Thread } from "./thread.js";

const thread = new Thread();
const status = new Status("benchmark");
const download = byId<HTMLButtonElement>("save-timings");
let timings: Timing[] = [];

function rowOf(timing: Timing): HTMLElement {
  const { name, kernel, twin, speedUp } = timing;
  const bars = Object.entries({ kernel, twin }).map(([className, time]) => {
    const bar = make("div", { className });
    bar.style.width = `${(100 * time) / Math.max(kernel, twin)}%`;
    return bar;
  });
  const figures = [significant(kernel, 3), significant(twin, 3), `${speedUp.toFixed(1)}×`];
  const row = make(
    "tr",
    {},
    make("td", {}, name),
    make("td", { className: "bars" }, ...bars),
    ...figures.map((figure) => make("td", { className: "number" }, figure)),
  );
  row.dataset.timing = JSON.stringify(timing);
  return row;
}

async function timeAll(): Promise<void> {
  const table = byId("timings");
  timings = [];
  table.replaceChildren();
  status.set("running", "Starting…");
  const names = await thread.call((jobs) => jobs.listContests(assets.example));
  for (const [index, name] of names.entries()) {
    status.set("running", `Timing ${index + 1} of ${names.length}: ${name}…`);
    timings.push(await thread.call((jobs) => jobs.timeContest(index)));
    table.append(rowOf(timings[index]));
  }
  download.disabled = false;
  status.set("done", "Done. Both sides agreed on every result.");
}

export function startBenchmarkView(): void {
  byId("benchmark-run").addEventListener("click", () => {
    download.disabled = true;
    showRunning("benchmark", true);
    timeAll()
      .catch((error: unknown) => status.fail("The benchmark could not run.", error))
      .finally(() => {
        // Every run starts on a new worker, so that none gains from the one before.
        thread.stop();
        showRunning("benchmark", false);
      });
  });
  byId("benchmark-cancel").addEventListener("click", () => {
    thread.stop();
    status.set("cancelled", "Cancelled.");
  });
  const json = (): string => `${JSON.stringify({ browser: navigator.userAgent, timings }, null, 2)}\n`;
  download.onclick = () => save("benchmark.json", json());
}
