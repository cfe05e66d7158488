// What `garch study` does. It is loaded on demand, so that other commands start without it.
import { existsSync } from "node:fs";
import { GarchError } from "../input/error.js";
import { suggest } from "../input/nearest.js";
import { estimatesCsv } from "../study/csv.js";
import { invalidStudy, readStudy } from "../study/format.js";
import { planStudy, resolveStudy } from "../study/plan.js";
import { presetNames, presetStudy } from "../study/presets/index.js";
import { runStudy } from "../study/run.js";
import { studyTables } from "../study/tables.js";
import type { Study, StudyResult } from "../study/types.js";
import { columnsOf } from "../display/table.js";
import { checkDestinations, makeFolder } from "./destinations.js";
import { badFlag } from "../request/errors.js";
import { readInput } from "./input.js";
import { note, printJson } from "./output.js";
import { printTables, printThenWrite, type PrintFlags } from "./present.js";
import { writeReports, type ReportFlags } from "./reports.js";
import { streamText } from "./stream.js";
import { interruptible } from "./study-interrupt.js";
import { duration, progressBar } from "./progress.js";

export interface StudyFlags extends PrintFlags, ReportFlags {
  list?: boolean;
  print?: boolean;
  workers?: number;
  replications?: number;
  seed?: number;
  checkpoint?: string;
  queue?: string;
  estimates?: string;
}

function listPresets(flags: PrintFlags): void {
  const rows = presetNames.map((name) => [name, presetStudy(name).title ?? ""]);
  if (flags.json) printJson(rows.map(([name, title]) => ({ name, title })));
  else printTables("", [{ title: "", columns: columnsOf(["Preset", "Paper"], 2), rows }], flags);
}

async function readStudyFile(path: string): Promise<Study> {
  const shown = JSON.stringify(path);
  if (path !== "-" && !/[./\\]/.test(path) && !existsSync(path))
    throw invalidStudy(`${shown} is neither a file nor a preset. ${suggest(path, presetNames)}`);
  const text = new TextDecoder().decode(await readInput(path));
  try {
    return readStudy(JSON.parse(text));
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    throw new GarchError("unreadable-file", `${shown} is not JSON: ${cause.message}`, { cause });
  }
}

/** Undefined if the run was interrupted. */
async function compute(
  study: Study,
  flags: StudyFlags,
  signal: AbortSignal,
): Promise<StudyResult | undefined> {
  const { workers, queue, checkpoint } = flags;
  const bar = progressBar();
  const options = { checkpoint, signal, onProgress: bar.show, keepEstimates: flags.estimates !== undefined };
  try {
    if (queue === undefined) return await runStudy(study, { ...options, workers }).finally(bar.stop);
    const { runQueuedStudy } = await import("../queue/dispatcher.js");
    note("The work is done by `garch worker` on the same queue. Without one, this waits.");
    return await runQueuedStudy(study, { ...options, queue }).finally(bar.stop);
  } catch (error) {
    if (!signal.aborted) throw error;
    note(
      `Interrupted. ${checkpoint ? "Run the same command to go on" : "--checkpoint FILE would keep the work"}.`,
    );
    process.exitCode = signal.reason as number;
    return undefined;
  }
}

function announce({ cells, timing }: StudyResult): void {
  const failed = cells
    .flatMap((cell) => Object.values(cell.estimators))
    .reduce((n, fits) => n + fits.failed, 0);
  note(`Done in ${duration(timing.seconds)}.`);
  if (failed > 0)
    note(`Warning: ${failed} of the fits failed. The result counts them by cell and estimator.`);
}

/** The result comes first, and a file that fails costs neither it nor another file. */
async function deliver(result: StudyResult, flags: StudyFlags, file: string | undefined): Promise<void> {
  const cells = result.cells.map(({ historicalVariances, ...cell }) => {
    const estimators = Object.entries(cell.estimators).map(([name, { estimates, ...own }]) => [name, own]);
    return { ...cell, estimators: Object.fromEntries(estimators) };
  });
  const summary: StudyResult = { ...result, cells };
  const { estimates } = flags;
  await printThenWrite(
    () => (flags.json ? printJson(summary) : printTables("", studyTables(summary), flags)),
    async () => {
      if (estimates === undefined) return;
      await streamText(estimatesCsv(result), estimates);
      note(`Wrote the estimates to ${estimates}.`);
    },
    () => writeReports(summary, undefined, flags, file),
  );
}

export async function runStudyCommand(source: string | undefined, flags: StudyFlags): Promise<void> {
  if (flags.list) return listPresets(flags);
  if (source === undefined) throw badFlag(`Name a study file, or a preset: ${presetNames.join(", ")}.`);
  const file = presetNames.includes(source) ? undefined : source;
  const study = resolveStudy(file === undefined ? source : await readStudyFile(file), flags);
  if (flags.print) {
    planStudy(study);
    return printJson(study);
  }
  checkDestinations([file], [flags.checkpoint, flags.estimates, flags.report], flags.checkpoint);
  // A study may run for hours, so a folder that cannot be made must show first.
  if (flags.plots !== undefined) makeFolder(flags.plots);
  const result = await interruptible((signal) => compute(study, flags, signal));
  if (result === undefined) return;
  announce(result);
  await deliver(result, flags, file);
}
