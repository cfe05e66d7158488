export type Mark = boolean | "mild";

/** A table whose numbers are already formatted. Every cell is plain text. */
export interface Table {
  title: string;
  /** Columns of numbers are aligned to the right. */
  columns: { heading: string; numeric: boolean }[];
  rows: string[][];
  /** By row and column: the cells that call for attention, such as the p-value of a test that rejects. */
  marks?: Mark[][];
  /** What programs know it by, if that is not its title. */
  name?: string;
}

/** Columns from their headings: the first `labels` hold text, and the rest numbers. */
export function columnsOf(headings: readonly string[], labels = 1): Table["columns"] {
  return headings.map((heading, i) => ({ heading, numeric: i >= labels }));
}

/** Control characters in a user's text must not reach a terminal or break a row. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** A table in aligned plain text. Headings that are all empty are left out. */
export function tableToText({ title, columns, rows }: Table): string {
  const headings = columns.map(({ heading }) => heading);
  const lines = (headings.some(Boolean) ? [headings, ...rows] : rows).map((row) => row.map(printable));
  const widths = columns.map((_, i) => lines.reduce((width, row) => Math.max(width, row[i].length), 0));
  const align = (cell: string, i: number): string =>
    columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]);
  const body = lines.map((row) => row.map(align).join("  ").trimEnd());
  return (title ? [printable(title), ...body] : body).join("\n");
}
