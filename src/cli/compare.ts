import { Option } from "commander";
import { candidateName, USUAL_CANDIDATES } from "../estimate/compare/candidates.js";
import { compare } from "../estimate/compare/compare.js";
import { readPlan, type FitOptions } from "../estimate/options.js";
import { unlessRefused } from "../input/error.js";
import type { VarianceFamily } from "../model/variance/family.js";
import { VARIANCE_FAMILIES } from "../model/variance/registry.js";
import { comparisonWarnings, leaderTables } from "../report/tables/comparison.js";
import { likelihoodRatioTables, rankingTable } from "../report/tables/comparison.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "./errors.js";
import { choiceOption, listOf, targeting } from "./flag-values.js";
import { benchmarkFlag, benchmarkFor, estimatorFlags } from "./model-flags.js";
import { fitOptions, modelFlags, settingFlags } from "./model-flags.js";
import type { FitFlags } from "./model-flags.js";
import { printJson, warn } from "./output.js";
import { briefFit, OUTPUT_GROUP, printFlags, printTables, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { DATA_FILE, loadSeries, readerFlags, seriesJson, type ReaderFlags } from "./series.js";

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
type Lists = { [Name in Axis]?: FitFlags[Name][] };

interface Flags extends Omit<FitFlags, Axis>, Lists, ReaderFlags, PrintFlags, ReportFlags {
  criterion?: "aic" | "bic";
  benchmark?: boolean;
}

const CANDIDATE_GROUP = "Candidates (every combination of the lists is fitted):";

/** The flags of `fit` that choose a model or an estimator, each taking a list. */
function listFlags(): Option[] {
  const lists = [...modelFlags(), ...estimatorFlags()].map((option) =>
    option.optional
      ? new Option("--targeting [list]", "no, yes or known variances")
          .argParser(listOf(targeting))
          .preset("no,yes")
      : new Option(`${option.long} <list>`, option.description).argParser(
          listOf((text) => option.parseArg!<unknown>(text, undefined)),
        ),
  );
  return lists.map((option) => option.helpGroup(CANDIDATE_GROUP));
}

/** Without any list there would be nothing to compare, so the usual models and errors stand in. */
function combinations(flags: Flags): FitFlags[] {
  const listed = AXES.some((axis) => (flags[axis]?.length ?? 0) > 1);
  const usual = USUAL_CANDIDATES as Lists;
  const variance: Lists["variance"] =
    flags.realized === undefined ? usual.variance : [...usual.variance!, "realized"];
  const lists: Lists = { ...(!listed && { ...usual, variance }), ...flags };
  const all = AXES.reduce<object[]>(
    (candidates, axis) =>
      candidates.flatMap((candidate) =>
        [...new Set<unknown>(lists[axis] ?? [undefined])].map((value) => ({ ...candidate, [axis]: value })),
      ),
    [flags],
  ) as FitFlags[];
  const familyOf = ({ variance }: FitFlags): VarianceFamily => VARIANCE_FAMILIES[variance ?? "garch"];
  if (flags.realized !== undefined && lists.variance && !all.some((own) => familyOf(own).measurement))
    throw badFlag("No candidate takes the measure of --realized. Add realized to --variance.");
  // A truncation goes to the models that have one, if any does.
  const truncates = (own: FitFlags): boolean => familyOf(own).defaults?.truncation !== undefined;
  if (!all.some(truncates)) return all;
  return all
    .filter((own) => truncates(own) || own.truncation === lists.truncation?.[0])
    .map((own) => (truncates(own) ? own : { ...own, truncation: undefined }));
}

async function run(file: string, flags: Flags): Promise<void> {
  checkDestinations([file], [flags.report]);
  const series = await loadSeries(file, flags);
  const candidates = combinations(flags).map((own) => fitOptions(own, series));
  const nameOf = (options: FitOptions): string =>
    unlessRefused(
      () => candidateName(readPlan(options, "options")),
      () => "",
    );
  const benchmark = benchmarkFor(candidates[0]);
  if (flags.benchmark && !candidates.map(nameOf).includes(nameOf(benchmark))) candidates.push(benchmark);
  const comparison = compare(series.returns, candidates, { criterion: flags.criterion });
  warn(comparisonWarnings(comparison));
  if (comparison.candidates.every(({ fit }) => fit === null)) throw badFlag("No candidate could be fitted.");
  if (comparison.candidates[0].rank === null) reportFailure("Every fit failed.");
  await writeReports(comparison, series, flags, file);
  if (flags.json) {
    const brief = comparison.candidates.map((own) => ({ ...own, fit: briefFit(own.fit) }));
    return printJson({ ...comparison, candidates: brief, data: seriesJson(series) });
  }
  printTables(
    "",
    [rankingTable(comparison), ...leaderTables(comparison), ...likelihoodRatioTables(comparison)],
    flags,
  );
}

export const compareCommand: Subcommand = {
  name: "compare",
  summary: "rank models and estimators by AIC or BIC",
  description:
    "Rank models and estimators by AIC or BIC, with likelihood-ratio tests. Unless some flag lists several " +
    "values, GARCH, GJR and EGARCH are tried with normal, t, GED and skew-t errors.",
  argument: ["<file>", DATA_FILE],
  options: [
    ...listFlags(),
    benchmarkFlag().helpGroup(CANDIDATE_GROUP),
    ...settingFlags(),
    choiceOption("--criterion <name>", "what to rank by", ["aic", "bic"]).helpGroup(OUTPUT_GROUP),
    ...printFlags(),
    ...reportFlags(),
    ...readerFlags(),
  ],
  examples: [
    "garch compare prices.csv",
    "garch compare prices.csv --ar 0,1,2 --ma 0,1,2 --criterion bic",
    "garch compare prices.csv --ar 1 --variance gjr --distribution t,ged --targeting",
    "garch compare prices.csv --variance garch,component,figarch --in-mean none,volatility --benchmark",
    "garch compare prices.csv --method ml,ls,qgls,mml --report compare.html",
  ],
  action: run,
};
