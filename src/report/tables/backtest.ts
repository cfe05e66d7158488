// The tables of a backtest.
import { decimals, percent, pValueText, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";
import type { LevelBacktest } from "../../risk/backtest.js";
import type { CoverageTests } from "../../risk/level-tests.js";
import { periodName, type Judged, type Trial } from "../trial.js";
import { inUnit } from "./outlook.js";
import { rejects, sharedTestTable, testGrid, type NamedTest } from "./tests.js";

const ZONE_MARKS = { green: false, yellow: "mild", red: true } as const;

export function breachTable({ judged, levelNames }: Trial): Table {
  const { forecasts } = judged[0].tests.levels[0].lastYear;
  const entries = judged.flatMap(({ label, tests }) =>
    tests.levels.map((own, i) => ({ ...own, label, tests, i })),
  );
  return {
    title: "Breaches of value at risk",
    columns: columnsOf([
      "Forecast",
      "Level",
      "Breaches",
      "Expected",
      "Rate",
      "Zone",
      `Last ${forecasts}`,
      `Zone, last ${forecasts}`,
    ]).map((column) => (column.heading.startsWith("Zone") ? { ...column, numeric: false } : column)),
    rows: entries.map(({ label, tests, i, breaches, expectedBreaches, trafficLight, lastYear }) => [
      label,
      levelNames[i],
      String(breaches),
      decimals(expectedBreaches, 1),
      `${decimals((100 * breaches) / tests.forecasts, 2)}%`,
      trafficLight,
      String(lastYear.breaches),
      lastYear.trafficLight,
    ]),
    marks: entries.map((own) => [
      ...Array<boolean>(5).fill(false),
      ZONE_MARKS[own.trafficLight],
      false,
      ZONE_MARKS[own.lastYear.trafficLight],
    ]),
  };
}

export function testsOf(tests: CoverageTests & Partial<LevelBacktest>): NamedTest[] {
  const { kupiec, christoffersen, dynamicQuantile, shortfall } = tests;
  return [
    ["Kupiec", kupiec],
    ["Christoffersen, independence", christoffersen.independence],
    ["Christoffersen, joint", christoffersen.conditionalCoverage],
    ["Dynamic quantile", dynamicQuantile],
    ...(shortfall ? [["Expected shortfall", shortfall] as NamedTest] : []),
  ];
}

export function levelTable({ judged, levels, levelNames, horizon }: Trial, index: number): Table {
  const table = (judged.length > 2 ? testGrid : sharedTestTable)(
    `Tests at the ${levelNames[index]} level${horizon > 1 ? ", allowing for the overlap" : ""}`,
    judged.map(({ tests }) => testsOf(tests.levels[index])),
    judged.map(({ label }) => label),
  );
  return { ...table, name: `Tests at the ${percent(levels[index])} level` };
}

/** The breaches by date, or the `most` that went furthest. Several forecasts share a row, each with its limit. A terminal has no room for many names, so they may be `numbered`. No table without any. */
export function exceptionTables(
  { judged, levels, levelNames }: Trial,
  index: number,
  unit: string | null | undefined,
  most: number,
  numbered = false,
): Table[] {
  const byForecast = judged.map(
    ({ tests }) => new Map(tests.levels[index].exceptions.map((own) => [own.index, own])),
  );
  const depth = (at: number): number =>
    Math.max(...byForecast.map((own) => (own.has(at) ? own.get(at)!.loss - own.get(at)!.valueAtRisk : 0)));
  const all = [...new Set(byForecast.flatMap((own) => [...own.keys()]))];
  const shown = all
    .map((at) => [at, depth(at)])
    .sort((a, b) => b[1] - a[1])
    .slice(0, most)
    .map(([at]) => at)
    .sort((a, b) => a - b);
  const alone = judged.length === 1;
  const rows = shown.map((at) => {
    const each = byForecast.map((own) => own.get(at));
    const { date, loss, valueAtRisk } = each.find(Boolean)!;
    const sizes = alone
      ? [significant(loss - valueAtRisk, 4), valueAtRisk > 0 ? decimals(loss / valueAtRisk, 2) : ""]
      : [];
    return [
      periodName(date),
      significant(loss, 4),
      ...each.map((own) => (own ? significant(own.valueAtRisk, 4) : "")),
      ...sizes,
    ];
  });
  const which = shown.length < all.length ? `The ${most} deepest of ${all.length} breaches` : "Breaches";
  const limits = alone
    ? ["Value at risk", "Excess", "Loss over VaR"]
    : judged.map(({ label }, i) => (numbered ? `VaR ${i + 1}` : `VaR: ${label}`));
  const table = {
    name: `Breaches at the ${percent(levels[index])} level`,
    title: `${which} at the ${levelNames[index]} level, ${inUnit(unit)}${numbered ? "; the forecasts are numbered as they are listed" : ""}`,
    columns: columnsOf(["Date", "Loss", ...limits]),
    rows,
  };
  return rows.length > 0 ? [table] : [];
}

function lossTable(judged: readonly Judged[]): Table[] {
  const rows = judged.flatMap(({ label, tests }) =>
    "fits" in tests
      ? [[label, significant(tests.qlike), significant(tests.mse), ...Object.values(tests.fits).map(String)]]
      : [],
  );
  const columns = columnsOf(["Forecast", "QLIKE", "MSE", "Converged", "Boundary", "Failed"]);
  return rows.length > 0 ? [{ title: "Variance losses and refits", columns, rows }] : [];
}

function pairTable(judged: readonly Judged[]): Table[] {
  const pairs = judged.flatMap(({ label, againstFirst }) =>
    againstFirst ? (["qlike", "mse"] as const).map((loss) => ({ label, loss, ...againstFirst[loss] })) : [],
  );
  const table = {
    title: "Diebold-Mariano tests",
    columns: [
      ...columnsOf(["First", "Second", "Loss", "Statistic", "p value"], 3),
      { heading: "Verdict at 5%", numeric: false },
    ],
    rows: pairs.map(({ label, loss, statistic, pValue, verdict }) => [
      judged[0].label,
      label,
      loss.toUpperCase(),
      decimals(statistic, 3),
      pValueText(pValue),
      verdict,
    ]),
    marks: pairs.map((own) => [false, false, false, false, rejects(own), rejects(own)]),
  };
  return pairs.length > 0 ? [table] : [];
}

function confidenceSetTable({ judged, confidenceSets: sets, levelNames }: Trial): Table[] {
  if (sets.length === 0) return [];
  const table = {
    name: "Model confidence set",
    title: `Model confidence set at ${percent(sets[0].confidence)}: p-values by loss. A forecast that is rejected is worse than the best`,
    columns: columnsOf(["Forecast", "QLIKE", ...levelNames.map((name) => `${name} VaR`)]),
    rows: judged.map(({ label }, i) => [label, ...sets.map(({ models }) => decimals(models[i].pValue, 3))]),
    marks: judged.map((_, i) => [false, ...sets.map(({ models }) => !models[i].included)]),
  };
  return [table];
}

/** The mean losses, and with several forecasts the tests between them. None for the user's own forecasts. */
export function accuracyTables(trial: Trial): Table[] {
  return [...lossTable(trial.judged), ...confidenceSetTable(trial), ...pairTable(trial.judged)];
}

export function backtestWarnings({ judged }: Trial): string[] {
  return judged.flatMap(({ label, tests }) => {
    const { converged = 0, boundary = 0, failed = 0 } = "fits" in tests ? tests.fits : {};
    const failures = `${failed} of ${converged + boundary + failed} fits failed. After a failed refit, the parameters before it stay in use, or else a simpler model.`;
    return [...(failed > 0 ? [failures] : []), ...tests.warnings.map(({ message }) => message)].map(
      (message) => `${label}: ${message}`,
    );
  });
}
