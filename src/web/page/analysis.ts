// The views on the data share it and one side panel. Any change works the present view out again.
import { TASKS, type Task, type Values } from "../controls/control.js";
import { relevantTo } from "../controls/panel.js";
import type { Data, Reading } from "../worker/reading.js";
import { forNewFile, recalledValues, rememberValues, withInitialModel } from "./choices.js";
import { EXAMPLE, watchPicker, watchSources, type Source } from "./data-sources.js";
import { byId, withAttributes } from "./dom.js";
import { SidePanel } from "./side-panel.js";
import { TaskView } from "./task-view.js";

const UNREAD: Reading = { subject: "series", reads: true, columns: [] };

/** On a phone the panel lies over the foot of the results, and opens from there. */
function startSheet(): void {
  const toggle = byId("panel-toggle");
  const setOpen = (isOpen: boolean): void => void withAttributes(toggle, { "aria-expanded": isOpen });
  toggle.onclick = () => setOpen(toggle.getAttribute("aria-expanded") !== "true");
  byId("panel").onkeydown = ({ key }) => {
    if (key !== "Escape" || toggle.offsetParent === null) return;
    setOpen(false);
    toggle.focus();
  };
}

export class Analysis {
  private task: Task = "fit";
  private data: Data = { ...EXAMPLE, id: 0 };
  private values = recalledValues();
  private reading = UNREAD;
  /** The choices that each view last ran with, so that going back to one does not repeat its work. */
  private readonly lastRuns = new Map<Task, string>();
  private readonly panel = new SidePanel((changed) => this.choose({ ...this.values, ...changed }));
  private readonly views = new Map(TASKS.map((task) => [task, this.viewOf(task)]));

  constructor() {
    startSheet();
    watchSources((source) => this.load(source, forNewFile(this.values)));
    watchPicker("later-file", ([later]) => this.addRows(later));
    byId("reset").onclick = () => this.choose(withInitialModel(this.values));
  }

  open(task: Task): void {
    this.task = task;
    for (const own of TASKS) byId(`${own}-view`).hidden = own !== task;
    this.refresh();
  }

  private viewOf(task: Task): TaskView {
    return new TaskView(task, {
      onReading: ({ data }, reading) => {
        if (task !== this.task || data !== this.data) return;
        this.reading = reading;
        this.showPanel();
      },
      onResult: ({ values }) => rememberValues(values),
      onProblem: (message) => this.panel.pointTo(message),
      onChoice: (best) => {
        this.values = { ...this.values, ...best };
        location.hash = "fit";
      },
    });
  }

  private addRows(later: File): void {
    const { carried } = this.reading;
    const saved = carried ? { name: carried.name, files: [carried], isMade: true } : this.data;
    this.load({ ...saved, later }, this.values);
  }

  private load(source: Source, values: Values): void {
    [this.data, this.values] = [{ ...source, id: this.data.id + 1 }, values];
    this.reading = source.later ? { ...this.reading, carried: undefined } : UNREAD;
    // From a view that shows no data, the change of address opens one that does.
    if (byId("analysis").hidden) location.hash = this.task;
    else this.refresh();
  }

  private choose(values: Values): void {
    this.values = values;
    this.refresh();
  }

  private showPanel(): void {
    const { task, values, reading, data } = this;
    this.panel.show({ task, values, subject: reading.subject, reads: reading.reads }, reading);
    byId("data-name").textContent = byId("panel-data").textContent = data.later
      ? `${data.name} and ${data.later.name}`
      : data.name;
  }

  private refresh(): void {
    const { task, values, data } = this;
    this.showPanel();
    const run = JSON.stringify([data.id, relevantTo(task, values)]);
    if (this.lastRuns.get(task) === run) return this.views.get(task)!.announce();
    this.lastRuns.set(task, run);
    this.views.get(task)!.run({ task, values, data });
  }
}
