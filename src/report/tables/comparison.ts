// A comparison laid out as in Abdul Rahim et al. (2018), tables 3 to 6.
import { diagnose } from "../../diagnostics/diagnose.js";
import { SIGNIFICANCE } from "../../diagnostics/test-result.js";
import type { Candidate, Comparison } from "../../estimate/compare/compare.js";
import type { Fit } from "../../result/fit.js";
import { ABSENT, decimals, pValueText, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";
import { parametersOf } from "./fits.js";
import { postFitTests, rejects } from "./tests.js";

/** As many as the paper sets side by side, and as a terminal has room for. */
const LEADERS = 4;

export type Ranked = Candidate & { rank: number; difference: number; fit: Fit };

export function rankedOf({ candidates }: Comparison): Ranked[] {
  return candidates.filter((candidate): candidate is Ranked => candidate.rank !== null);
}

export function leadersOf(comparison: Comparison): Ranked[] {
  return rankedOf(comparison).slice(0, LEADERS);
}

export function rankingTable({ criterion, candidates }: Comparison): Table {
  const numbers = ["Parameters", "Log-likelihood", "AIC", "BIC", "Above best", "Persistence"];
  return {
    title: `Ranking by ${criterion.toUpperCase()}`,
    columns: [...columnsOf(["Rank", "Model", ...numbers], 2), { heading: "Status", numeric: false }],
    rows: candidates.map(({ rank, name, difference, fit }) => [
      String(rank ?? ABSENT),
      name,
      String(fit?.estimatedParameters ?? ABSENT),
      ...[fit?.logLikelihood, fit?.aic, fit?.bic, difference].map((value) => decimals(value, 2)),
      decimals(fit?.persistence, 4),
      fit?.status ?? "not fitted",
    ]),
  };
}

function estimateCell({ params, standardErrors, fixed }: Fit, name: string): string {
  if (!(name in params)) return "";
  const error = fixed.includes(name) ? "fixed" : significant(standardErrors[name], 3);
  return `${significant(params[name], 4)} (${error})`;
}

/** No table if no candidate has a rank. A terminal has no room for their names. */
export function leaderTables(
  comparison: Comparison,
  headingOf = ({ rank }: Ranked): string => `Rank ${rank}`,
): Table[] {
  const leaders = leadersOf(comparison);
  if (leaders.length === 0) return [];
  const fits = leaders.map(({ fit }) => fit);
  const tests = fits.map((fit) => postFitTests(diagnose(fit)));
  const rows = [
    ...parametersOf(fits).map((name) => [name, ...fits.map((fit) => estimateCell(fit, name))]),
    ...tests[0].map(([name], i) => [`${name}, p`, ...tests.map((own) => pValueText(own[i][1].pValue))]),
  ];
  const columns = columnsOf(["", ...leaders.map(headingOf)]);
  const marks = [
    ...parametersOf(fits).map(() => []),
    ...tests[0].map((_, i) => [false, ...tests.map((own) => rejects(own[i][1]))]),
  ];
  return [{ title: "Leading models: estimates (standard errors) and tests", columns, rows, marks }];
}

/** Only pairs with no candidate between them, which imply the rest. No table if there are none. */
export function likelihoodRatioTables({ tests }: Comparison): Table[] {
  const shown = tests.filter(({ adjacent }) => adjacent);
  const marks = shown.map(({ pValue }) => [false, false, false, false, pValue < SIGNIFICANCE]);
  const rows = shown.map(({ restricted, general, statistic, degreesOfFreedom, pValue, onEdge }) => [
    restricted,
    general,
    decimals(statistic, 2),
    String(degreesOfFreedom),
    pValueText(pValue),
    onEdge ? "approximate" : "",
  ]);
  const columns = [
    ...columnsOf(["Restricted", "General", "Statistic", "df", "p value"], 2),
    { heading: "Note", numeric: false },
  ];
  return rows.length === 0
    ? []
    : [{ title: "Likelihood-ratio tests of nested models", columns, rows, marks }];
}

/** Why candidates have no fit, and what is doubtful about the best one. */
export function comparisonWarnings({ candidates }: Comparison): string[] {
  return candidates.flatMap(({ name, rank, fit, error }) =>
    (error ? [error] : rank === 1 ? fit!.warnings : []).map(({ message }) => `${name}: ${message}`),
  );
}
