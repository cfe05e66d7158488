// The estimates of every replication as CSV.
import Papa from "papaparse";
import { GarchError } from "../input/error.js";
import { STATUSES } from "./cell.js";
import type { CellResult, StudyResult } from "./types.js";

const ROWS_PER_PIECE = 1000;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers are left alone. */
function lines(rows: unknown[][]): string {
  return `${Papa.unparse(rows, { newline: "\n", escapeFormulae: /^(\s*[=+\-@]|[\t\r])/ })}\n`;
}

function orBlank(value: number | undefined): number | string {
  return value === undefined || Number.isNaN(value) ? "" : value;
}

function* rowsOf(cell: CellResult, index: number, paths: string[], columns: string[]): Generator<unknown[]> {
  const varied = paths.map((path) => cell.varied[path] ?? "");
  const about = varied.map((value) => (typeof value === "object" ? JSON.stringify(value) : value));
  for (let replication = 0; replication < cell.replications; replication++)
    for (const [name, { estimates = {} }] of Object.entries(cell.estimators))
      yield [
        ...[index, cell.label, ...about, replication, name, STATUSES[estimates.status[replication]]],
        ...columns.map((column) => orBlank(estimates[column]?.[replication])),
        orBlank(cell.historicalVariances?.[replication]),
      ];
}

function* piecesOf(cells: CellResult[]): Generator<string> {
  const paths = [...new Set(cells.flatMap(({ varied }) => Object.keys(varied)))];
  const estimators = cells.flatMap((cell) => Object.values(cell.estimators));
  const columns = [...new Set(estimators.flatMap(({ estimates = {} }) => Object.keys(estimates)))].filter(
    (column) => column !== "status",
  );
  let rows: unknown[][] = [
    ["cell", "label", ...paths, "replication", "estimator", "status", ...columns, "historicalVariance"],
  ];
  for (const [index, cell] of cells.entries())
    for (const row of rowsOf(cell, index, paths, columns)) {
      if (rows.length === ROWS_PER_PIECE) {
        yield lines(rows);
        rows = [];
      }
      rows.push(row);
    }
  yield lines(rows);
}

/**
 * CSV with one row per cell, replication and estimator, in pieces of whole lines, since the whole may be
 * too long for a string. Throws a GarchError unless the study was run with `keepEstimates`.
 * @example await writeFile("estimates.csv", estimatesCsv(result))
 */
export function estimatesCsv(result: StudyResult): Iterable<string> {
  if (!Array.isArray(result?.cells) || !result.cells.every((cell) => cell.historicalVariances?.length))
    throw new GarchError(
      "invalid-option",
      "result holds no estimates by replication. Run the study with keepEstimates: true.",
    );
  return piecesOf(result.cells);
}
