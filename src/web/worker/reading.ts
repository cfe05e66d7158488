// Opens the visitor's files. What they hold stays here, since copying a long series would hold up the page.
import { significant } from "../../display/numbers.js";
import { FEWEST_OBSERVATIONS } from "../../estimate/fit-plan.js";
import { GarchError } from "../../input/error.js";
import { listColumns, readAllSeries, readPanel, readSeries } from "../../io/index.js";
import type { Panel, ReadOptions, Series } from "../../io/index.js";
import { counted } from "../../io/wording.js";
import { badFlag } from "../../request/errors.js";
import {
  panelSource,
  readOptions,
  SAVED_OPENING,
  savedKindOf,
  type ReaderFlags,
} from "../../request/reading.js";
import type { Scene, Subject } from "../controls/control.js";
import { DATA, EACH, TOGETHER } from "../controls/data.js";
import { flagsOf } from "../controls/flags.js";
import { shownControls } from "../controls/panel.js";
import { inControlTerms } from "../controls/terms.js";
import { carriedFile, openSaved, openSavedPortfolio, type Saved, type SavedPortfolio } from "./saved.js";
import { bytesOf, call } from "./script.js";

export interface Data {
  /** Differs between data, which cannot be compared once it has been copied to a worker. */
  id: number;
  /** For titles. */
  name: string;
  /** Several are joined as a portfolio. */
  files: File[];
  /** The later rows of a saved fit. */
  later?: File;
  credit?: string;
  /** The page made the file, so the user has no copy to run code on. */
  isMade?: boolean;
}

export interface Request extends Pick<Scene, "task" | "values"> {
  data: Data;
}

/** `script` is the code that opens it. */
export type Opened = { description: string; script: string[] } & (
  | { subject: "series"; series: Series }
  | { subject: "each"; entries: Awaited<ReturnType<typeof readAllSeries>> }
  | { subject: "portfolio"; panel: Panel }
  | { subject: "own" }
  | Saved
  | SavedPortfolio
);

/** What the side panel says of the data. A file that cannot be read still lists its columns, since choosing one is often the remedy. */
export interface Reading extends Pick<Scene, "subject" | "reads"> {
  columns: string[];
  description?: string;
  problem?: string;
  /** A saved fit with its later rows, which any further ones must follow. */
  carried?: File;
  /** Of one series: the guesses, and the date or number and the value of its first and last returns. */
  summary?: Pick<Series, "column" | "kind"> & { ends: [place: string, value: string][] };
}

export type OpenFlags = ReaderFlags & { columns?: string[]; accept?: boolean };

const ROWS_AT_EACH_END = 2;

let latest: { key: string; reading: Reading; opened: Opened } | undefined;

function summaryOf({ column, kind, returns, dates }: Series): Reading["summary"] {
  const count = Math.min(ROWS_AT_EACH_END, returns.length);
  const rows = [0, returns.length - count].flatMap((start) =>
    Array.from({ length: count }, (_, i) => start + i),
  );
  return { column, kind, ends: rows.map((t) => [dates?.[t] ?? String(t + 1), significant(returns[t], 4)]) };
}

/** What the files and the controls say it is, before it is read. */
async function subjectOf({ data: { files }, task, values }: Request): Promise<Subject> {
  const kinds = await Promise.all(
    files.map(async (file) => savedKindOf(await file.slice(0, SAVED_OPENING).text())),
  );
  if (files.length > 1 && kinds.some(Boolean))
    throw badFlag("A saved fit opens alone. Choose it without the other files.");
  if (kinds[0]) return kinds[0] === "result" ? "saved" : "savedPortfolio";
  if (files.length > 1) return "portfolio";
  if (task === "backtest" && values.valueAtRisk?.length) return "own";
  const [column = values.columns?.length ? TOGETHER : undefined] = values.column ?? [];
  return column === TOGETHER ? "portfolio" : column === EACH ? "each" : "series";
}

async function openPanel(files: File[], options: ReadOptions & { columns?: string[] }): Promise<Opened> {
  const names = files.map(({ name }) => name);
  const panel = await readPanel(panelSource(names, files), options);
  const sources = panelSource(names, names);
  const bytes =
    typeof sources === "string"
      ? bytesOf(sources)
      : Object.fromEntries(Object.entries(sources).map(([name, file]) => [name, bytesOf(file)]));
  return {
    subject: "portfolio",
    panel,
    description: panel.description,
    script: [`const panel = await ${call("readPanel", bytes, options)};`],
  };
}

/** A file that offers no one series opens as a portfolio. */
async function openSeries(file: File, options: ReadOptions): Promise<Opened> {
  try {
    const series = await readSeries(file, options);
    const script = [`const series = await ${call("readSeries", bytesOf(file.name), options)};`];
    return { subject: "series", series, description: series.description, script };
  } catch (error) {
    const isOpen = [options.column, options.ticker, options.realized].every((own) => own === undefined);
    if (!isOpen || !(error instanceof GarchError) || error.code !== "ambiguous-file") throw error;
    const opened = await openPanel([file], options).catch(() => undefined);
    if (
      opened?.subject !== "portfolio" ||
      Object.values(opened.panel.returns)[0].length < FEWEST_OBSERVATIONS
    )
      throw error;
    return opened;
  }
}

async function openAs(subject: Subject, { files, later }: Data, flags: OpenFlags): Promise<Opened> {
  const [[file], options] = [files, readOptions(flags)];
  switch (subject) {
    case "saved":
      return openSaved(file, later, flags);
    case "savedPortfolio":
      return openSavedPortfolio(file, later, flags);
    case "portfolio":
      return openPanel(files, { ...options, columns: flags.columns });
    case "each": {
      const entries = await readAllSeries(file, options);
      const script = [`const entries = await ${call("readAllSeries", bytesOf(file.name), options)};`];
      return { subject, entries, description: `Read ${counted(entries.length, "column")}.`, script };
    }
    case "own":
      return { subject, description: "", script: [] };
    case "series":
      return openSeries(file, options);
  }
}

export function sceneOf({ task, values, data }: Request, subject: Subject): Scene {
  return { task, values, subject, reads: !subject.startsWith("saved") || data.later !== undefined };
}

function problemOf(error: unknown, scene: Scene): string {
  if (error instanceof GarchError) return inControlTerms(error.message, scene);
  if (!(error instanceof DOMException)) throw error;
  return "The browser cannot open the file. It may be a folder, or have changed since it was chosen. Choose it again.";
}

/** The flags of the reader, among them the columns that a model asks for. */
function openFlagsOf(scene: Scene): OpenFlags {
  const controls = shownControls(scene).filter((own) => DATA.controls.includes(own) || own.listsColumns);
  return flagsOf(scene, controls);
}

export async function read(request: Request): Promise<Reading> {
  const { data } = request;
  let scene = sceneOf(request, "series");
  let columns: string[] = [];
  try {
    scene = sceneOf(request, await subjectOf(request));
    const flags = openFlagsOf(scene);
    const key = JSON.stringify([data.id, scene.subject, flags]);
    if (latest?.key === key) return latest.reading;
    if (scene.reads && data.files.length === 1)
      columns = await listColumns(data.later ?? data.files[0], readOptions(flags));
    const opened = await openAs(scene.subject, data, flags);
    const { subject, description } = opened;
    const summary = subject === "series" ? summaryOf(opened.series) : undefined;
    latest = {
      key,
      opened,
      reading: {
        subject,
        reads: scene.reads,
        columns,
        description,
        summary,
        carried: data.later && carriedFile(opened, data),
      },
    };
    return latest.reading;
  } catch (error) {
    return { subject: scene.subject, reads: scene.reads, columns, problem: problemOf(error, scene) };
  }
}

export async function open(request: Request): Promise<Opened> {
  const { problem } = await read(request);
  if (problem) throw badFlag(problem);
  return latest!.opened;
}
