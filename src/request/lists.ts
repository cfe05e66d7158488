// Flags that take lists, whose every combination is a model.
import { candidateName, checkCandidateCount, USUAL_CANDIDATES } from "../estimate/compare/candidates.js";
import { readPlan, type FitOptions } from "../estimate/options.js";
import { unlessRefused } from "../input/error.js";
import type { Series } from "../io/index.js";
import type { VarianceFamily } from "../model/variance/family.js";
import { VARIANCE_FAMILIES } from "../model/variance/registry.js";
import { badFlag } from "./errors.js";
import { benchmarkFor, fitOptions, type FitFlags } from "./model.js";

export const AXES = [
  "mean",
  "ar",
  "ma",
  "inMean",
  "variance",
  "arch",
  "garch",
  "truncation",
  "distribution",
  "method",
  "targeting",
] as const;
type Axis = (typeof AXES)[number];
export type Lists = { [Name in Axis]?: FitFlags[Name][] };
export type ListFlags = Omit<FitFlags, Axis> & Lists & { realized?: string; benchmark?: boolean };

export function hasLists(flags: Lists): boolean {
  return AXES.some((axis) => (flags[axis]?.length ?? 0) > 1);
}

export function familyOf({ variance }: FitFlags): VarianceFamily {
  return VARIANCE_FAMILIES[variance ?? "garch"];
}

export function combinations(flags: ListFlags): FitFlags[] {
  checkCandidateCount(
    AXES.reduce((count, axis) => count * new Set<unknown>(flags[axis] ?? [undefined]).size, 1),
  );
  const all = AXES.reduce<object[]>(
    (candidates, axis) =>
      candidates.flatMap((candidate) =>
        [...new Set<unknown>(flags[axis] ?? [undefined])].map((value) => ({ ...candidate, [axis]: value })),
      ),
    [flags],
  ) as FitFlags[];
  if (flags.realized !== undefined && flags.variance && !all.some((own) => familyOf(own).measurement))
    throw badFlag("No model takes the measure of --realized. Add realized to --variance.");
  // A truncation goes to the models that have one, if any does.
  const truncates = (own: FitFlags): boolean => familyOf(own).defaults?.truncation !== undefined;
  if (!all.some(truncates)) return all;
  return all
    .filter((own) => truncates(own) || own.truncation === flags.truncation?.[0])
    .map((own) => (truncates(own) ? own : { ...own, truncation: undefined }));
}

export function isBenchmark(options: FitOptions): boolean {
  const [own, benchmark] = [options, benchmarkFor(options)].map((each) =>
    unlessRefused(
      () => candidateName(readPlan(each, "options")),
      () => "",
    ),
  );
  return own === benchmark;
}

/** The models of a comparison. Without any list there would be nothing to compare, so the usual ones stand in. */
export function candidatesOf(flags: ListFlags, series: Series): FitOptions[] {
  const usual = USUAL_CANDIDATES as Lists;
  const variance: Lists["variance"] =
    flags.realized === undefined ? usual.variance : [...usual.variance!, "realized"];
  const candidates = combinations(hasLists(flags) ? flags : { ...usual, variance, ...flags }).map((own) =>
    fitOptions(own, series),
  );
  return flags.benchmark && !candidates.some(isBenchmark)
    ? [...candidates, benchmarkFor(candidates[0])]
    : candidates;
}
