// The study view. One thread conducts the study and draws its report, while a pool computes the chunks.
import { proxy } from "comlink";
import type { Chunk, ChunkOutcome } from "../../study/chunk.js";
import type { Progress } from "../../study/types.js";
import { byId, counted } from "./dom.js";
import { enableDownloads, offerDownload } from "./download.js";
import { ReportPane } from "./report-pane.js";
import { showRunning } from "./run-buttons.js";
import { Status } from "./status.js";
import { buildStudyForm, studySettings } from "./study-form.js";
import { Stopped, Thread } from "./thread.js";

/** A worker has its next chunk at hand, so it never waits for the page. */
const CHUNKS_PER_WORKER = 2;

const conductor = new Thread();
const status = new Status("study");
const pane = new ReportPane(byId("study-report"), conductor, status.mishap);

function showProgress({ completed, total, remainingSeconds: left }: Progress): void {
  Object.assign(byId("progress"), { max: total, value: completed });
  const time =
    left && (left < 90 ? counted(Math.ceil(left), "second") : counted(Math.round(left / 60), "minute"));
  byId("study-count").textContent =
    `${completed.toLocaleString("en")} of ${counted(total, "replication")}${time ? `, about ${time} left` : ""}`;
}

async function conduct(): Promise<void> {
  const { workers, ...settings } = studySettings();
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
  status.set("running", `Running on ${counted(workers, "worker")}…`);
  const request = { ...settings, concurrency: CHUNKS_PER_WORKER * workers };
  const { outline, timing } = await conductor
    .call((jobs) => jobs.conductStudy(request, proxy(attempt), proxy(onProgress)))
    .finally(() => {
      isOver = true;
      for (const thread of pool) thread.stop();
    });
  await pane.show(outline);
  byId<HTMLDetailsElement>("design-editor").open = false;
  enableDownloads("study", true);
  const pace = counted(Math.round(timing.replicationsPerSecond), "replication");
  status.set("done", `Done in ${timing.seconds.toFixed(1)} s, at ${pace} a second.`);
}

function run(): void {
  pane.clear();
  enableDownloads("study", false);
  byId("progress").removeAttribute("value");
  byId("study-count").textContent = "Checking the design";
  showRunning("study", true);
  conduct()
    .catch((error: unknown) => status.fail("The study could not run.", error))
    .finally(() => showRunning("study", false));
}

export function startStudyView(): void {
  buildStudyForm();
  byId("study-form").addEventListener("submit", (event) => {
    event.preventDefault();
    run();
  });
  byId("study-cancel").addEventListener("click", () => {
    conductor.stop();
    pane.clear();
    status.set("cancelled", "Cancelled.");
  });
  for (const [id, name, job] of [
    ["save-study-report", "study-report.html", "reportPage"],
    ["save-study-tables", "study-tables.csv", "reportCsv"],
    ["save-study-result", "study-result.json", "studyJson"],
  ] as const)
    offerDownload(
      id,
      () => name,
      () => conductor.call((jobs) => jobs[job]()),
      status,
    );
}
