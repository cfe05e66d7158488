// The study view. One thread conducts the study and draws its report, while a pool computes the chunks.
import { proxy } from "comlink";
import type { Chunk, ChunkOutcome } from "../../../study/chunk.js";
import type { Progress } from "../../../study/types.js";
import { button, byId, counted } from "../dom.js";
import { Results } from "../results.js";
import { showRunning } from "../run-buttons.js";
import { Stopped, Thread } from "../thread.js";
import { buildSettings, rememberSettings, studySettings } from "./settings.js";

/** A worker has its next chunk at hand, so it never waits for the page. */
const CHUNKS_PER_WORKER = 2;

const DESIGN_FILE = "study-design.json";
const SCRIPT = `import { readFileSync } from "node:fs";
import { runStudy, studySummary } from "garch-wasm/study";

const result = await runStudy(JSON.parse(readFileSync("${DESIGN_FILE}", "utf8")));
console.log(studySummary(result));`;

/** Each run has its own conductor, so that the last result outlives a run that fails or is cancelled. */
let [conductor, holder] = [new Thread(), new Thread()];
const results = new Results("study", (job) => holder.call(job));

function showProgress({ completed, total, remainingSeconds: left }: Progress): void {
  Object.assign(byId("progress"), { max: total, value: completed });
  const time =
    left && (left < 90 ? counted(Math.ceil(left), "second") : counted(Math.round(left / 60), "minute"));
  byId("study-count").textContent =
    `${completed.toLocaleString("en")} of ${counted(total, "replication")}${time ? `, about ${time} left` : ""}`;
}

async function conduct(): Promise<void> {
  const { workers, ...settings } = await studySettings();
  const pool = Array.from({ length: workers }, () => new Thread());
  // Messages that were on their way when the study ended must not start its workers again.
  let isOver = false;
  const attempt = async (chunk: Chunk): Promise<ChunkOutcome> => {
    if (isOver) throw new Stopped();
    const idlest = pool.reduce((best, thread) => (thread.load < best.load ? thread : best));
    return idlest.call<ChunkOutcome>((jobs) => jobs.attemptChunk(chunk));
  };
  const onProgress = (progress: Progress): void => {
    if (!isOver) showProgress(progress);
  };
  results.status.set("running", `Running on ${counted(workers, "worker")}…`);
  const request = { ...settings, concurrency: CHUNKS_PER_WORKER * workers };
  const { outline, timing } = await conductor
    .call((jobs) => jobs.conductStudy(request, proxy(attempt), proxy(onProgress)))
    .finally(() => {
      isOver = true;
      for (const thread of pool) thread.stop();
    });
  holder.stop();
  [holder, conductor] = [conductor, new Thread()];
  rememberSettings();
  byId<HTMLDetailsElement>("design-editor").open = false;
  const design = button(`${DESIGN_FILE} (download)`, () => byId("study-save-design").click(), {
    className: "link",
  });
  results.code.show(`npx garch study ${DESIGN_FILE}`, SCRIPT, design);
  await results.show(outline, "study");
  const pace = counted(Math.round(timing.replicationsPerSecond), "replication");
  results.status.set("done", `Done in ${timing.seconds.toFixed(1)} s, at ${pace} a second.`);
}

function run(): void {
  results.begin("Starting…");
  byId("study-status").scrollIntoView({ block: "nearest" });
  byId("progress").removeAttribute("value");
  byId("study-count").textContent = "Checking the design";
  showRunning("study", true);
  conduct()
    .catch((error: unknown) => results.fail("The study could not run.", error))
    .finally(() => showRunning("study", false));
}

export function startStudyView(): void {
  buildSettings();
  byId("study-form").addEventListener("submit", (event) => {
    event.preventDefault();
    run();
  });
  byId("study-cancel").addEventListener("click", () => {
    // Once the result has come, only its drawing is left.
    if (conductor.load === 0) return;
    conductor.stop();
    results.cancel();
  });
}
