// What the flags of a forecast add to a result: its regressors' future, and its unit.
import { suggest } from "../input/nearest.js";
import { type Model } from "../model/options.js";
import { asOptions, byEquation, regressorsIn } from "../model/regressors.js";
import type { RegressorOptions } from "../model/regressors.js";
import { cycleOf } from "../result/calendar.js";
import { isResult, type Filtered } from "../result/filtered.js";
import { dummiesAhead } from "../report/briefing.js";
import type { ReadOptions } from "../io/index.js";
import { unitName } from "../result/source.js";
import { badFlag } from "./errors.js";

/** The values of `--future`, and a result's own calendar where it gives none, as the options for the first steps. */
export function futureValues(
  source: Model | Filtered,
  horizon: number,
  flagged = new Map<string, number[]>(),
): (steps: number) => RegressorOptions {
  const regressors = regressorsIn(Object.keys(source.params));
  const names = [...new Set(Object.values(regressors).flat())];
  const calendar = isResult(source) ? dummiesAhead(source, horizon) : {};
  // A flag for one dummy takes over its whole cycle, whose other dummies are then 0.
  const cycles = [...flagged.keys()].flatMap((name) => cycleOf(name) ?? []);
  const given = new Map<string, ArrayLike<number>>(Object.entries(calendar));
  for (const name of given.keys()) if (cycles.includes(cycleOf(name)!)) given.set(name, [0]);
  flagged.forEach((values, name) => given.set(name, values));
  for (const cycle of cycles)
    for (let step = 0; step < horizon; step++) {
      const set = [...flagged]
        .map(([name, x]) => (cycleOf(name) === cycle ? (x[step] ?? x[0]) : 0))
        .filter(Boolean);
      if (set.length > 1 || set.some((value) => value !== 1))
        throw badFlag(
          `--future gives step ${step + 1} no single ${cycle}. One dummy may be 1, and the rest 0.`,
        );
    }
  for (const [name, { length }] of given) {
    if (!names.includes(name))
      throw badFlag(
        `--future names "${name}", which is not a regressor of the model. ${suggest(name, names)}`,
      );
    if (length !== 1 && length !== horizon)
      throw badFlag(`--future gives "${name}" ${length} values. Give one for all steps, or ${horizon}.`);
  }
  const missing = names.find((name) => !given.has(name));
  if (missing !== undefined)
    throw badFlag(
      `The model has the regressor "${missing}". Give its future values as --future "${missing}=VALUES": one for all steps, or ${horizon}.`,
    );
  return (steps) => {
    const valuesOf = (values: ArrayLike<number>): number[] =>
      Array.from({ length: steps }, (_, step) => values[step] ?? values[0]);
    return asOptions(
      byEquation((equation) =>
        Object.fromEntries(regressors[equation].map((name) => [name, valuesOf(given.get(name)!)])),
      ),
    );
  };
}

/** `--unit` and `--periods-per-year` complete what a saved fit knows, and are saved with it. */
export function completed(
  result: Filtered,
  { unit: given, periodsPerYear }: Pick<ReadOptions, "unit"> & { periodsPerYear?: number },
): [Filtered, unit: string | null] {
  const { source } = result;
  const unit = (given === "percent" ? "%" : given) ?? source?.unit ?? null;
  if (source?.unit && unit !== source.unit)
    throw badFlag(`The fit's returns are in ${unitName(source.unit)}, so --unit cannot be ${given}.`);
  if (!source) return [result, unit];
  return [
    { ...result, source: { ...source, unit, periodsPerYear: periodsPerYear ?? source.periodsPerYear } },
    unit,
  ];
}
