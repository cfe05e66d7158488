// What the tasks share: what each is given, and what it gives back.
import { seriesOptions, type ReportOptions } from "../../report/options.js";
import type { Scene, Subject, Values } from "../controls/control.js";
import type { Data, Opened } from "./reading.js";
import type { Report } from "./report.js";

export interface Work<Kind extends Subject = Subject> {
  scene: Scene;
  data: Data;
  opened: Opened & { subject: Kind };
  /** Tells the page what share of a long job is done. */
  onProgress(share: number): void;
}

export interface Outcome extends Report {
  /** The command's name, and any flags that no control holds. */
  command: [name: string, ...flags: string[]];
  /** The code that follows the opening of the data. */
  script: (string | false)[];
  /** Of a comparison: the controls that choose its best model. */
  best?: Values;
}

/** What a report says of the data. */
export function aboutData({ opened, data: { name, credit } }: Work): ReportOptions {
  const description = [opened.description, credit].filter(Boolean).join(" ");
  if (opened.subject === "series") return seriesOptions({ ...opened.series, description }, name);
  if (opened.subject === "portfolio")
    return { name, description, warnings: opened.panel.warnings, unit: opened.panel.unit ?? undefined };
  return { name, description, warnings: "warnings" in opened ? opened.warnings : [] };
}

export function updateFlags({ data: { later } }: Work): string[] {
  return later ? ["--update", later.name] : [];
}
