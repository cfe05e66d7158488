// Tables as text in other languages. Whatever a cell holds stays text in each of them.
import Papa from "papaparse";
import { ABSENT } from "../../display/numbers.js";
import { tableToText, type Table } from "../../display/table.js";

export const TABLE_FORMATS = ["text", "markdown", "latex", "csv"] as const;

/** Aligned plain text, GitHub's Markdown, a LaTeX table that needs no package, or CSV. */
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** A spreadsheet runs a cell that starts like this, unless it is a plain number. */
const FORMULA = /^(?![-+]?\d*\.?\d+(e[-+]?\d+)?%?$)(\s*[-+=@]|[\t\r])/;

/** A LaTeX column of text wraps above this many characters. */
const LONGEST_UNWRAPPED = 45;

const LATEX_WORDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // At the start of a row, these two would be read as part of the \\ before them.
  "[": "{[}",
  "*": "{*}",
};

/** Control characters break rows, and XML allows neither them nor the two non-characters. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ");
}

export function escapeHtml(text: string): string {
  return oneLine(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function escapeMarkdown(text: string): string {
  return escapeHtml(text).replace(/[\\`*_[\]|~$]/g, "\\$&");
}

function escapeLatex(text: string): string {
  return oneLine(text).replace(/[\\~^<>|[*&%$#_{}]/g, (mark) => LATEX_WORDS[mark] ?? `\\${mark}`);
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
    ...table.rows.map((row) => line(row.map(escapeMarkdown))),
  ].join("\n");
}

function toLatex(table: Table): string {
  const { title, columns, rows } = table;
  const alignments = columns.map(({ numeric }, i) =>
    numeric ? "r" : rows.some((row) => row[i].length > LONGEST_UNWRAPPED) ? "p{0.35\\linewidth}" : "l",
  );
  const cell = (text: string, i: number): string =>
    columns[i].numeric ? escapeLatex(text).replace(/^-(?=\d)/, "$$-$$") : escapeLatex(text);
  const line = (cells: string[]): string => `${cells.map(cell).join(" & ")} \\\\`;
  return [
    "\\begin{table}[htbp]",
    "\\centering\\small",
    ...(title ? [`\\caption{${escapeLatex(title)}}`] : []),
    `\\begin{tabular}{${alignments.join("")}}`,
    "\\hline",
    line(headingsOf(table)),
    "\\hline",
    ...rows.map(line),
    "\\hline",
    "\\end{tabular}",
    "\\end{table}",
  ].join("\n");
}

/** Rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function rowsToCsv(rows: (string | number | boolean)[][]): string {
  return Papa.unparse(rows, { newline: "\n", escapeFormulae: FORMULA });
}

function toCsv(table: Table): string {
  const rows = table.rows.map((row) => row.map((cell) => (cell === ABSENT ? "" : oneLine(cell))));
  return rowsToCsv([headingsOf(table).map(oneLine), ...rows]);
}

const WRITERS = { text: tableToText, markdown: toMarkdown, latex: toLatex, csv: toCsv };

export function formatTable(table: Table, format: TableFormat): string {
  return WRITERS[format](table);
}

/** Several tables, apart by blank lines. In CSV, a row with its title then opens each. */
export function formatTables(tables: readonly Table[], format: TableFormat): string {
  const titleRow = ({ title }: Table): string =>
    format === "csv" && tables.length > 1 ? `${rowsToCsv([[oneLine(title)]])}\n` : "";
  return tables.map((table) => titleRow(table) + formatTable(table, format)).join("\n\n");
}
