import { compare, type Comparison } from "../estimate/compare/compare.js";
import type { Series } from "../io/index.js";
import { comparisonWarnings, leaderTables } from "../report/tables/comparison.js";
import { likelihoodRatioTables, rankingTable } from "../report/tables/comparison.js";
import { candidatesOf } from "../request/lists.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "../request/errors.js";
import { choiceOption } from "./flag-values.js";
import { benchmarkFlag, settingFlags } from "./model-flags.js";
import { CANDIDATE_GROUP, listFlags } from "./model-lists.js";
import type { ListFlags } from "../request/lists.js";
import { printJson, warn } from "./output.js";
import { briefFit, OUTPUT_GROUP, printFlags, printTables, printThenWrite, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { DATA_FILE, loadSeries, readerFlags, seriesJson } from "./series.js";
import { type ReaderFlags } from "../request/reading.js";

interface Flags extends ListFlags, ReaderFlags, PrintFlags, ReportFlags {
  criterion?: "aic" | "bic";
}

function printComparison(comparison: Comparison, series: Series, flags: Flags): void {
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

async function run(file: string, flags: Flags): Promise<void> {
  checkDestinations([file], [flags.report]);
  const series = await loadSeries(file, flags);
  const comparison = compare(series.returns, candidatesOf(flags, series), { criterion: flags.criterion });
  warn(comparisonWarnings(comparison));
  if (comparison.candidates.every(({ fit }) => fit === null)) throw badFlag("No candidate could be fitted.");
  if (comparison.candidates[0].rank === null) reportFailure("Every fit failed.");
  await printThenWrite(
    () => printComparison(comparison, series, flags),
    () => writeReports(comparison, series, flags, file),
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
    ...listFlags("no,yes", true),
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
