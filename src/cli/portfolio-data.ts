// The data files of `garch portfolio`.
import { basename } from "node:path";
import { readPanel, type Panel } from "../io/index.js";
import { panelSource } from "../request/reading.js";
import { note, warn } from "./output.js";
import { checkIsData } from "./series.js";
import { readOptions, type ReaderFlags } from "../request/reading.js";

export type PanelFlags = ReaderFlags & { columns?: string[] };

export async function parsePanel(
  paths: readonly string[],
  files: readonly Buffer[],
  flags: PanelFlags,
): Promise<Panel> {
  const names = paths.map((path) => basename(path));
  const panel = await readPanel(panelSource(names, files.map(checkIsData)), {
    ...readOptions(flags),
    columns: flags.columns,
  });
  note(panel.description);
  warn(panel.warnings.map(({ message }) => message));
  return panel;
}
