// Tables as text in other languages. Whatever a cell holds stays text in each of them.
import Papa from "papaparse";
import { ABSENT } from "../../display/numbers.js";
import { tableToText, type Table } from "../../display/table.js";
import { oneLine } from "../text.js";
import { toLatex } from "./latex.js";

export const TABLE_FORMATS = ["text", "markdown", "latex", "csv"] as const;

/** Aligned plain text, GitHub's Markdown, a LaTeX table that needs no package, or CSV. */
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** A spreadsheet runs a cell that starts like this, unless it is a plain number. */
const FORMULA = /^(?![-+]?\d*\.?\d+(e[-+]?\d+)?%?$)(\s*[-+=@]|[\t\r])/;

export function escapeHtml(text: string): string {
  return oneLine(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function escapeMarkdown(text: string): string {
  return escapeHtml(text).replace(/[\\`*_[\]|~$]/g, "\\$&");
}

function headingsOf({ columns }: Table): string[] {
  return columns.map(({ heading }) => heading);
}

function toMarkdown(table: Table): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [
    ...(table.title ? [`**${escapeMarkdown(table.title)}**`, ""] : []),
    line(headingsOf(table).map(escapeMarkdown)),
    line(table.columns.map(({ numeric }) => (numeric ? "---:" : ":---"))),
    ...table.rows.map((row, r) =>
      line(row.map(escapeMarkdown).map((cell, i) => (table.marks?.[r][i] ? `**${cell}**` : cell))),
    ),
  ].join("\n");
}

/** A marked number gets a star, which the last line explains. */
function toText(table: Table): string {
  const { columns, rows, marks } = table;
  const starred = columns.map(({ numeric }, i) => numeric && marks?.some((row) => row[i]));
  if (!starred.includes(true)) return tableToText(table);
  const cells = rows.map((row, r) =>
    row.map((cell, i) => (starred[i] ? cell + (marks![r][i] ? "*" : " ") : cell)),
  );
  return `${tableToText({ ...table, rows: cells })}\n* The test rejects.`;
}

/** Rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function rowsToCsv(rows: (string | number | boolean)[][]): string {
  return Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA });
}

function toCsv(table: Table): string {
  const rows = table.rows.map((row) => row.map((cell) => (cell === ABSENT ? "" : oneLine(cell))));
  return rowsToCsv([headingsOf(table).map(oneLine), ...rows]);
}

const WRITERS = { text: toText, markdown: toMarkdown, latex: toLatex, csv: toCsv };

export function formatTable(table: Table, format: TableFormat): string {
  return WRITERS[format](table);
}

/** Several tables, apart by blank lines. In CSV, a row with its title then opens each. */
export function formatTables(tables: readonly Table[], format: TableFormat): string {
  const titleRow = ({ title }: Table): string =>
    format === "csv" && tables.length > 1 ? `${rowsToCsv([[oneLine(title)]])}\n` : "";
  return tables.map((table) => titleRow(table) + formatTable(table, format)).join("\n\n");
}
