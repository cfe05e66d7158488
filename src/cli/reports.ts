// The files of `--report` and `--plots`.
import { Option } from "commander";
import { basename, join } from "node:path";
import type { Series } from "../io/index.js";
import { counted } from "../io/wording.js";
import type { Contents } from "../report/contents/contents.js";
import type { Subject } from "../report/contents/subject.js";
import { seriesOptions, type ReportOptions } from "../report/options.js";
import { checkDestinations, makeFolder } from "./destinations.js";
import { text } from "./flag-values.js";
import { note } from "./output.js";
import { writeAtomically } from "./draft.js";
import { OUTPUT_GROUP } from "./present.js";

export interface ReportFlags {
  report?: string;
  plots?: string;
  title?: string;
}

export function reportFlags(report = "a self-contained report"): Option[] {
  return [
    new Option("--report <file.html>", `write ${report}`),
    new Option("--title <text>", "its title").argParser(text),
    new Option("--plots <folder>", "write the report's plots as SVG files"),
  ].map((option) => option.helpGroup(OUTPUT_GROUP));
}

/** Contents that are not a plain result's. */
type Maker = (options: ReportOptions) => Promise<Contents>;

/**
 * Writes `--report` and `--plots`. The plotting libraries take long to load, so they are loaded only here.
 */
export async function writeReports(
  subject: Subject | Maker,
  series: Series | undefined,
  { report, plots, title }: ReportFlags,
  input: string | undefined,
): Promise<void> {
  if (report === undefined && plots === undefined) return;
  const [{ contentsOf }, { toHtml, svgFilesOf }] = await Promise.all([
    import("../report/contents/subject.js"),
    import("../report/files.js"),
  ]);
  const fileName = input === undefined || input === "-" ? undefined : basename(input);
  const options = { ...(series && seriesOptions(series, fileName)), title };
  const contents = typeof subject === "function" ? await subject(options) : contentsOf(subject, options);
  if (report !== undefined) {
    writeAtomically(report, toHtml(contents));
    note(`Wrote the report to ${report}.`);
  }
  if (plots === undefined) return;
  makeFolder(plots);
  const files = svgFilesOf(contents).map(([name, draw]) => ({ path: join(plots, `${name}.svg`), draw }));
  checkDestinations(
    [input],
    files.map(({ path }) => path),
  );
  for (const { path, draw } of files) writeAtomically(path, draw());
  note(`Wrote ${counted(files.length, "plot")} to ${plots}.`);
}
