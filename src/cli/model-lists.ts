// The flags of `fit` that choose a model or an estimator, each taking a list.
import { Option } from "commander";
import { candidateName, checkCandidateCount } from "../estimate/compare/candidates.js";
import { readPlan, type FitOptions } from "../estimate/options.js";
import { unlessRefused } from "../input/error.js";
import type { VarianceFamily } from "../model/variance/family.js";
import { VARIANCE_FAMILIES } from "../model/variance/registry.js";
import { badFlag } from "./errors.js";
import { listOf, targeting } from "./flag-values.js";
import { benchmarkFor, estimatorFlags, modelFlags, type FitFlags } from "./model-flags.js";

const AXES = [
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
export type ListFlags = Omit<FitFlags, Axis> & Lists & { realized?: string };

export const CANDIDATE_GROUP = "Models (every combination of the lists is fitted):";

/** `bare` is what `--targeting` means alone. A repeated flag `adds` to its list, or else replaces it. */
export function listFlags(bare: string, adds: boolean): Option[] {
  return [...modelFlags(), ...estimatorFlags()].map((option) => {
    const parseList = listOf((text) =>
      option.optional ? targeting(text) : option.parseArg!<unknown>(text, undefined),
    );
    const list = option.optional
      ? new Option("--targeting [list]", "no, yes or known variances").preset(bare)
      : new Option(`${option.long} <list>`, option.description);
    return list.argParser(adds ? parseList : (text) => parseList(text)).helpGroup(CANDIDATE_GROUP);
  });
}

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
