// One of the views on the data: fit, forecast, compare or backtest. Each has a thread, so a long one holds up no other.
import { proxy } from "comlink";
import type { Task, Values } from "../controls/control.js";
import type { Analysis } from "../worker/analyse.js";
import type { Data, Reading, Request } from "../worker/reading.js";
import { button, byId } from "./dom.js";
import { save } from "./download.js";
import { Results } from "./results.js";
import { messageOf } from "./status.js";
import { Stopped, Thread, type Call } from "./thread.js";

export interface Listeners {
  onReading(request: Request, reading: Reading): void;
  onResult(request: Request): void;
  /** A refusal, or the warnings of a fit that failed. */
  onProblem(message: string): void;
  /** The user wants the best model of a comparison. */
  onChoice(values: Values): void;
}

const WORDS: Record<Task, [running: string, failed: string]> = {
  fit: ["Fitting…", "The model could not be fitted."],
  forecast: ["Forecasting…", "There is no new forecast."],
  compare: ["Fitting every candidate…", "The models could not be compared."],
  backtest: ["Refitting through history…", "The backtest could not run."],
};

/** Such as "dow-jones". */
function stemOf({ name }: Data): string {
  const words = name
    .replace(/\.\w+$/, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return (words ?? ["data"]).join("-");
}

/** The files' names; or where the user has no such file, a way to save it. */
function inputOf({ isMade, files }: Data): Node | string {
  const [file] = files;
  if (!isMade) return files.length > 1 ? "the files" : file.name;
  return button(`${file.name} (download)`, () => save(file.name, file), { className: "link" });
}

function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

function frameOf(task: Task): HTMLElement {
  const frame = byId<HTMLTemplateElement>("results").content.firstElementChild!.cloneNode(
    true,
  ) as HTMLElement;
  for (const element of [frame, ...frame.querySelectorAll<HTMLElement>("[data-id]")])
    element.id = `${task}-${element.dataset.id}`;
  return frame;
}

export class TaskView {
  private readonly thread = new Thread();
  private readonly results: Results;
  /** What was last asked for, and what the page shows. */
  private wanted?: Request;
  private shown?: Request;
  private reading?: [Request, Reading];
  /** Unset while the worker may hold another result than the one shown, or none. */
  private held?: Promise<unknown>;

  constructor(
    private readonly task: Task,
    private readonly listeners: Listeners,
  ) {
    byId("analysis").append(frameOf(task));
    this.results = new Results(task, this.aboutShown);
    byId(`${task}-cancel`).onclick = () => this.cancel();
    byId(`${task}-again`).onclick = () => this.run(this.wanted!);
  }

  /** Work on an earlier request is given up. */
  run(request: Request): void {
    const own = (this.wanted = { ...request });
    this.results.begin("Reading…");
    this.work(own).catch((error: unknown) => {
      if (this.wanted !== own || error instanceof Stopped) return;
      this.results.fail(WORDS[this.task][1], error);
      this.listeners.onProblem(messageOf(error));
    });
  }

  /** Tells again what this view read, which may differ from what another did. */
  announce(): void {
    if (this.reading) this.listeners.onReading(...this.reading);
  }

  private async work(request: Request): Promise<void> {
    const { thread, results, listeners } = this;
    const started = performance.now();
    if (thread.load > 0) this.held = undefined;
    await thread.interrupt();
    if (this.wanted !== request) return;
    const reading = await thread.call((jobs) => jobs.read(request));
    this.reading = [request, reading];
    this.announce();
    if (reading.problem) {
      results.fail(
        "The data could not be read.",
        Object.assign(new Error(reading.problem), { name: "GarchError" }),
      );
      return listeners.onProblem(reading.problem);
    }
    const [running] = WORDS[this.task];
    results.status.set("running", running);
    let isWorking = true;
    const onProgress = (share: number): void => {
      if (isWorking && this.wanted === request)
        results.status.set("running", `${running} ${Math.floor(100 * share)}%`);
    };
    const analysis = await thread
      .call((jobs) => jobs.analyse(request, proxy(onProgress)))
      .finally(() => (isWorking = false));
    [this.shown, this.held] = [request, Promise.resolve()];
    listeners.onResult(request);
    const estimated = duration(performance.now() - started);
    results.status.set("running", `Worked out in ${estimated}. Drawing…`);
    await this.present(analysis, request.data);
    listeners.onProblem(byId(`${this.task}-report`).querySelector(".failure ~ .warnings")?.textContent ?? "");
    results.status.set(
      "done",
      `Worked out in ${estimated}, and drawn after ${duration(performance.now() - started)}.`,
    );
  }

  private present({ outline, command, script, best }: Analysis, data: Data): Promise<void> {
    this.results.code.show(command, script, inputOf(data));
    Object.assign(byId(`${this.task}-best`), {
      hidden: !best,
      onclick: () => this.listeners.onChoice(best!),
    });
    return this.results.show(outline, stemOf(data));
  }

  private cancel(): void {
    [this.wanted, this.held] = [{ ...this.wanted! }, undefined];
    this.thread.stop();
    this.results.cancel();
    byId(`${this.task}-again`).focus();
  }

  /** A worker that has lost the result on the page works it out again first. */
  private readonly aboutShown: Call = async (job) => {
    const { shown, wanted } = this;
    await (this.held ??= this.thread.call((jobs) => jobs.analyse(shown!)));
    if (this.wanted !== wanted) throw new Stopped();
    return this.thread.call(job);
  };
}
