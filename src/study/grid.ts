// From a study's designs and varied values to the list of its cells.
import { suggest } from "../input/nearest.js";
import { isRecord, show } from "../input/options.js";
import { cellFields, invalidStudy } from "./format.js";
import type { CellResult, Study, StudyDesign } from "./types.js";

const MOST_CELLS = 10_000;

/** One value for one path, and where the study gives it. */
interface Change {
  path: string;
  value: unknown;
  source: string;
}

/** A cell whose settings are not checked yet. */
export interface GridPoint extends Pick<CellResult, "label" | "design" | "varied"> {
  settings: Record<string, unknown>;
  /** The places in the study that changed this cell. */
  sources: string[];
}

function axesOf(vary: Record<string, unknown> = {}, where: string): Change[][] {
  return Object.entries(vary).map(([path, values]) => {
    const source = `${where}.vary[${JSON.stringify(path)}]`;
    if (!Array.isArray(values)) throw invalidStudy(`${source} is ${show(values)}, but must be a list.`);
    if (values.length === 0) throw invalidStudy(`${source} is empty, but needs at least one value.`);
    return Array.from(values, (value: unknown, at) => ({ path, value, source: `${source}[${at}]` }));
  });
}

/** A copy of `target` with one field changed. Everything above that field must exist. */
function changed(target: Record<string, unknown>, change: Change, depth = 0): Record<string, unknown> {
  const keys = change.path.split(".");
  const key = keys[depth];
  const last = depth === keys.length - 1;
  const here = ["study", ...keys.slice(0, depth + 1)].join(".");
  if (!Object.hasOwn(target, key) && (depth === 0 || !last))
    throw invalidStudy(
      `${change.source} points into ${here}, which ${depth === 0 ? "cannot be changed" : "the study does not give"}. ${suggest(key, Object.keys(target))}`,
    );
  if (last) return { ...target, [key]: change.value };
  const inner = target[key];
  if (!isRecord(inner))
    throw invalidStudy(
      `${change.source} points into ${here}, which is ${show(inner)}. Write that as an object, or change it as a whole.`,
    );
  return { ...target, [key]: changed(inner, change, depth + 1) };
}

/** "shape = 5, length = 2000": a path is cut to its last word unless another ends in the same. */
function describe(choices: Change[]): string {
  const words = choices.map(({ path }) => path.slice(path.lastIndexOf(".") + 1));
  const parts = choices.map(({ path, value }, at) => {
    const name = words.indexOf(words[at]) === words.lastIndexOf(words[at]) ? words[at] : path;
    return `${name} = ${typeof value === "object" ? JSON.stringify(value) : String(value)}`;
  });
  return parts.join(", ");
}

function pointsOf(study: Study, design: StudyDesign | undefined, where: string, room: number): GridPoint[] {
  const settled = Object.entries(design?.set ?? {}).map(([path, value]) => ({
    path,
    value,
    source: `${where}.set[${JSON.stringify(path)}]`,
  }));
  const own = axesOf(design?.vary, where);
  const taken = [...settled, ...own.flat()].map(({ path }) => path);
  const axes = [...own, ...axesOf(study.vary, "study").filter(([{ path }]) => !taken.includes(path))];
  if (axes.reduce((count, axis) => count * axis.length, 1) > room)
    throw invalidStudy(`${where}.vary takes the study past ${MOST_CELLS} cells. Vary fewer values.`);

  const base: GridPoint["settings"] = Object.fromEntries(
    Object.keys(cellFields).map((key) => [key, study[key as keyof Study]]),
  );
  const combinations = axes.reduce<Change[][]>(
    (earlier, axis) => earlier.flatMap((choices) => axis.map((choice) => [...choices, choice])),
    [[]],
  );
  return combinations.map((choices) => {
    // Outer fields first, so that a new model does not undo a change to one of its parameters.
    const changes = [...settled, ...choices].sort(
      (a, b) => a.path.split(".").length - b.path.split(".").length,
    );
    return {
      label: [design?.name, describe(choices)].filter(Boolean).join(": ") || `length = ${study.length}`,
      design: design?.name ?? null,
      varied: Object.fromEntries(choices.map(({ path, value }) => [path, value])),
      settings: changes.reduce<typeof base>((settings, change) => changed(settings, change), base),
      sources: changes.map(({ source }) => source),
    };
  });
}

/** Design by design, with the last varied path changing fastest. A design's paths override the study's. */
export function gridOf(study: Study): GridPoint[] {
  if (study.designs === undefined) return pointsOf(study, undefined, "study", MOST_CELLS);
  const points: GridPoint[] = [];
  study.designs.forEach((design, at) =>
    points.push(...pointsOf(study, design, `study.designs[${at}]`, MOST_CELLS - points.length)),
  );
  return points;
}
