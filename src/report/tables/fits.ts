import type { Fit } from "../../result/fit.js";
import { intervalTables } from "../../result/interval-table.js";
import { estimateTable, labelsOf, sideBySideTable, statisticTable } from "../../result/summary.js";
import { shownWarnings } from "../../result/doubts.js";
import { decimals, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";

/** One series of a wide file, with its fit or the reason that it has none. */
export interface ColumnFit {
  column: string;
  fit: Fit | null;
  error: { code: string; message: string } | null;
}

/** The estimates and statistics of one fit, or of several side by side. */
export function fitTables(fits: readonly Fit[]): Table[] {
  const tables =
    fits.length === 1 ? [estimateTable(fits[0]), statisticTable(fits[0])] : [sideBySideTable(fits)];
  return [...tables, ...intervalTables(fits, labelsOf(fits))];
}

/** Each warning once, with the fits that raise it unless all of them do. */
export function fitWarnings(fits: readonly Fit[], labels: readonly string[] = labelsOf(fits)): string[] {
  const byFit = fits.map((fit) => shownWarnings(fit).map(({ message }) => message));
  const messages = new Set(byFit.flat());
  return [...messages].map((text) => {
    const owners = labels.filter((_, i) => byFit[i].includes(text));
    return owners.length === fits.length ? text : `${owners.join(", ")}: ${text}`;
  });
}

export function parametersOf(fits: readonly Fit[]): string[] {
  return [...new Set(fits.flatMap(({ params }) => Object.keys(params)))];
}

/** One model fitted to many series: a row for each. */
export function columnFitTable(title: string, entries: readonly ColumnFit[]): Table {
  const names = parametersOf(entries.flatMap(({ fit }) => fit ?? []));
  const headings = ["Observations", ...names, "Log-likelihood", "Persistence", "Long-run volatility"];
  const cells = (fit: Fit): string[] => [
    String(fit.observations),
    ...names.map((name) => significant(fit.params[name], 4)),
    decimals(fit.logLikelihood, 3),
    decimals(fit.persistence, 4),
    significant(Math.sqrt(fit.unconditionalVariance), 4),
  ];
  return {
    title,
    columns: [...columnsOf(["Column", ...headings]), { heading: "Status", numeric: false }],
    rows: entries.map(({ column, fit, error }) =>
      fit ? [column, ...cells(fit), fit.status] : [column, ...headings.map(() => ""), error?.message ?? ""],
    ),
  };
}
