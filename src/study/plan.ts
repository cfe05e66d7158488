// Checks a whole study before any of it runs, and lays out its cells.
import * as v from "valibot";
import { fitPlan } from "../estimate/fit-plan.js";
import { GarchError } from "../input/error.js";
import { fields, integer, isRecord, parse } from "../input/options.js";
import { chooseSeed } from "../input/seed.js";
import { longestLag } from "../model/specification.js";
import { simulate } from "../simulate/simulate.js";
import { naming, planFor, prepareCell, type Cell, type CellSettings } from "./cell.js";
import { cellFields, invalidStudy, readStudy } from "./format.js";
import { gridOf, type GridPoint } from "./grid.js";
import { presetStudy } from "./presets/index.js";
import type { CellResult, Study, StudyResult } from "./types.js";

/** Values that replace the study's own. */
export interface Overrides {
  /** Paths in every cell, whatever the study and its designs say. */
  replications?: number;
  /** In place of the study's seed. */
  seed?: number;
}

export interface PlannedCell extends Cell, Pick<CellResult, "label" | "design" | "varied"> {}

export interface StudyPlan {
  study: StudyResult["study"];
  cells: PlannedCell[];
}

/** The rows of one cell are held together, and this many doubles take 2 GB. */
const MOST_VALUES = 2 ** 28;
const TRIAL_LENGTH = 5000;
const PAUSE_MILLISECONDS = 50;

const cellSchema = fields(cellFields);

export const overrideFields = {
  replications: v.optional(cellFields.replications),
  seed: v.optional(integer(0)),
};

/** A copy that shares nothing with the caller's objects, and is what a file or a queue would hand back. */
function plainCopy<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/** Finds what options alone do not show: a model that explodes, or fixed values that allow no fit. */
function tryOut({ settings: { model, length, burnIn, seed }, estimators }: Cell): void {
  const { returns, realized } = naming("study.model", () =>
    simulate(model, { length: Math.min(burnIn + length, TRIAL_LENGTH), seed }),
  );
  for (const estimator of estimators) {
    const { name, plan } = estimator;
    const needed = Math.max(2 * plan.spec.parameters.length, longestLag(plan.spec) + 1);
    if (length < needed)
      throw invalidStudy(`study.length is ${length}, but study.estimators.${name} needs at least ${needed}.`);
    if (Object.keys(plan.fixed).length > 0)
      naming(`study.estimators.${name}.fixed`, () => fitPlan(returns, planFor(estimator, realized)));
  }
}

function planCell({ settings, sources, ...about }: GridPoint, seed: number): PlannedCell {
  try {
    const checked = parse(cellSchema, settings, "study");
    const cell = prepareCell({ ...checked, seed } as unknown as CellSettings);
    if (checked.replications * cell.width > MOST_VALUES)
      throw invalidStudy(
        `study.replications is ${checked.replications}, but with ${cell.width} figures each, a cell has room for ${Math.floor(MOST_VALUES / cell.width)}.`,
      );
    tryOut(cell);
    return { ...cell, ...plainCopy({ ...about, settings: cell.settings }) };
  } catch (error) {
    if (
      !(error instanceof GarchError) ||
      error.code === "unsupported-runtime" ||
      error.code === "out-of-memory"
    )
      throw error;
    const origin = sources.length > 0 ? ` This is in the cell made by ${sources.join(" and ")}.` : "";
    throw invalidStudy(error.message + origin, error);
  }
}

function withoutReplications<T>(byPath: Record<string, T> | undefined): Record<string, T> | undefined {
  return byPath && Object.fromEntries(Object.entries(byPath).filter(([path]) => path !== "replications"));
}

/** The outline of a study or a preset, checked, with the overrides written into it. */
export function resolveStudy(
  source: Study | string,
  { replications, seed }: Overrides = {},
): ReturnType<typeof readStudy> {
  parse(fields(overrideFields), { replications, seed });
  const given = typeof source === "string" ? presetStudy(source) : source;
  const overrides = Object.entries({ replications, seed }).filter(([, value]) => value !== undefined);
  const study = readStudy(isRecord(given) ? { ...given, ...Object.fromEntries(overrides) } : given);
  if (replications === undefined) return study;
  const designs = study.designs?.map(({ name, set, vary }) => ({
    name,
    set: withoutReplications(set),
    vary: withoutReplications(vary),
  }));
  return { ...study, vary: withoutReplications(study.vary), designs };
}

function outlineOf(source: Study | string, overrides?: Overrides): StudyPlan["study"] {
  const { version, title, seed = chooseSeed(), ...rest } = resolveStudy(source, overrides);
  return { version, title, seed, ...rest };
}

/** Throws a GarchError with the path of the first wrong field, in whichever cell it lies. */
export function planStudy(source: Study | string, overrides?: Overrides): StudyPlan {
  const study = outlineOf(source, overrides);
  return { study: plainCopy(study), cells: gridOf(study).map((point) => planCell(point, study.seed)) };
}

/** As `planStudy`, but thousands of cells take long, so it pauses now and then for a signal to arrive. */
export async function planStoppably(
  source: Study | string,
  overrides: Overrides,
  signal?: AbortSignal,
): Promise<StudyPlan> {
  const study = outlineOf(source, overrides);
  const cells: PlannedCell[] = [];
  let due = performance.now() + PAUSE_MILLISECONDS;
  for (const point of gridOf(study)) {
    cells.push(planCell(point, study.seed));
    if (performance.now() < due) continue;
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    due = performance.now() + PAUSE_MILLISECONDS;
  }
  return { study: plainCopy(study), cells };
}
