// Statistical tests with their verdicts, before and after a fit.
import type { Description } from "../../diagnostics/describe.js";
import type { Diagnostics } from "../../diagnostics/diagnose.js";
import { SIGNIFICANCE, type TestResult } from "../../diagnostics/test-result.js";
import { decimals, pValueText, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";

export type NamedTest = [name: string, result: TestResult];

const VERDICT = { heading: "Verdict at 5%", numeric: false };

function withLags([name, { lags }]: NamedTest): string {
  return lags === undefined ? name : `${name} (${lags} ${lags === 1 ? "lag" : "lags"})`;
}

export function rejects({ pValue }: TestResult): boolean {
  return pValue < SIGNIFICANCE;
}

function testTable(title: string, tests: readonly NamedTest[]): Table {
  return {
    title,
    columns: [...columnsOf(["Test", "Statistic", "p value"]), VERDICT],
    rows: tests.map((test) => {
      const { statistic, pValue, verdict } = test[1];
      return [withLags(test), decimals(statistic, 3), pValueText(pValue), verdict];
    }),
    marks: tests.map(([, result]) => [false, false, rejects(result), rejects(result)]),
  };
}

/** The same tests of one model or of several. A verdict on which they agree is given once. */
export function sharedTestTable(title: string, tests: NamedTest[][], labels: readonly string[]): Table {
  if (tests.length === 1) return testTable(title, tests[0]);
  const byTest = tests[0].map((_, i) => tests.map((own) => own[i][1]));
  const rows = byTest.map((results, i) => {
    const verdict = results.every(({ verdict }) => verdict === results[0].verdict)
      ? results[0].verdict
      : results.map(({ verdict }, j) => `${labels[j]}: ${verdict}`).join(" ");
    return [withLags(tests[0][i]), ...results.map(({ pValue }) => pValueText(pValue)), verdict];
  });
  const columns = [...columnsOf(["Test", ...labels.map((label) => `${label} p`)]), VERDICT];
  return {
    title,
    columns,
    rows,
    marks: byTest.map((results) => [false, ...results.map(rejects), results.every(rejects)]),
  };
}

/** For more models than fit side by side: a row of p-values for each. */
export function testGrid(title: string, tests: NamedTest[][], labels: readonly string[]): Table {
  return {
    title: `${title}: p values`,
    columns: columnsOf(["Forecast", ...tests[0].map(([name]) => name)]),
    rows: tests.map((own, i) => [labels[i], ...own.map(([, { pValue }]) => pValueText(pValue))]),
    marks: tests.map((own) => [false, ...own.map(([, result]) => rejects(result))]),
  };
}

export function postFitTests(diagnostics: Diagnostics): NamedTest[] {
  const { ljungBox, ljungBoxSquares, archLM, signBias, nyblom, goodnessOfFit } = diagnostics;
  return [
    ["Ljung-Box", ljungBox],
    ["Ljung-Box, squares", ljungBoxSquares],
    ["ARCH-LM", archLM],
    ["Sign bias", signBias.sign],
    ["Negative size bias", signBias.negative],
    ["Positive size bias", signBias.positive],
    ["Sign and size, joint", signBias.joint],
    ["Nyblom stability", nyblom.joint],
    ["Goodness of fit", goodnessOfFit],
  ];
}

export function diagnosticTable(diagnostics: readonly Diagnostics[], labels: readonly string[]): Table {
  return sharedTestTable("Tests of the standardised residuals", diagnostics.map(postFitTests), labels);
}

export function descriptionTables(description: Description): Table[] {
  const { tailIndex, tests } = description;
  const statistics: [string, number | undefined][] = [
    ["Mean", description.mean],
    ["Median", description.median],
    ["Standard deviation", description.standardDeviation],
    ["Minimum", description.minimum],
    ["Maximum", description.maximum],
    ["Skewness", description.skewness],
    ["Kurtosis (normal: 3)", description.kurtosis],
  ];
  const table = testTable("Tests of the returns", [
    ["Jarque-Bera", tests.jarqueBera],
    ["ADF", tests.adf],
    ["Phillips-Perron tau", tests.phillipsPerronTau],
    ["Phillips-Perron alpha", tests.phillipsPerronAlpha],
    ["KPSS", tests.kpss],
    ["ARCH-LM", tests.archLM],
    ["Ljung-Box", tests.ljungBox],
    ["Ljung-Box, squares", tests.ljungBoxSquares],
  ]);
  if (tailIndex) table.rows.push(["Hill tail index", decimals(tailIndex.estimate, 3), "", tailIndex.verdict]);
  const rows = statistics.map(([label, value]) => [label, significant(value)]);
  return [
    {
      title: "Descriptive statistics",
      columns: columnsOf(["Statistic", "Value"]),
      rows: [["Observations", String(description.observations)], ...rows],
    },
    // Returns are expected to reject most of these, so none is a fault to mark.
    { ...table, marks: undefined },
  ];
}
