// CSV, TSV and plain lists.
import Papa from "papaparse";
import { isNumber } from "../cell/number.js";
import { unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { Grid } from "./grid.js";
import { BLANKS, detectSeparator, splitAtBlanks, tightenQuotes } from "./separator.js";

const SEPARATOR_NAMES = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", BLANKS],
  ["comma", ","],
  ["semicolon", ";"],
]);

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

function dropLines(text: string, count: number): string {
  let start = 0;
  for (let line = 0; line < count && start < text.length; line++) start = endOfLine(text, start) + 1;
  return text.slice(start);
}

/** A spreadsheet that opened a CSV file as one column saves each whole line in quotes. */
function unwrapLines(text: string): string {
  const wrapped = /^"((?:[^"\n]|""){1,2000})";*$/gm;
  const lines = text.slice(0, 100_000).split("\n", 20).slice(1, -1);
  const holdsRow = (line: string): boolean =>
    line.replace(wrapped, "") === "" && /\d[^,;]*[,;]/.test(line) && !isNumber(line.replace(wrapped, "$1"));
  if (lines.length === 0 || !lines.every(holdsRow)) return text;
  return text.replace(wrapped, (_, line: string) => line.replaceAll('""', '"'));
}

/** A title that opens with a quoted word is not a quoted field. */
function unquoteTitle(text: string): string {
  return text.replace(/^"([^"\n]*)"(?= +\p{L}[^"\n]*\n)/u, "$1");
}

function appendBlankSeparated(grid: Grid, text: string, firstLine: number): void {
  for (let start = 0, line = firstLine; start < text.length; line++) {
    const end = endOfLine(text, start);
    grid.append(splitAtBlanks(text.slice(start, end)), line);
    start = end + 1;
  }
}

function appendSeparated(grid: Grid, text: string, firstLine: number, separator: string): void {
  const hasQuotes = text.includes('"');
  let line = firstLine;
  const chunk = ({ data, errors }: Papa.ParseResult<string[]>): void => {
    const misquoted = new Set(errors.map((error) => error.row));
    data.forEach((cells, row) => {
      let breaks = 0;
      if (hasQuotes) for (const cell of cells) if (cell.includes("\n")) breaks += cell.split("\n").length - 1;
      // A stray quote swallows the lines after it, and their rows would be lost.
      if (breaks > 0 && misquoted.has(row))
        throw unreadable(
          `Line ${line} has a quote that is not closed. Correct it, or pass over a title with --skip-rows.`,
        );
      grid.append(cells, line);
      line += 1 + breaks;
    });
  };
  // Papa Parse reads text in chunks too, though its types offer that for files only.
  const config = { delimiter: separator, newline: "\n" as const, chunkSize: 2 ** 20, chunk };
  Papa.parse<string[]>(tightenQuotes(text, separator), config as Papa.ParseConfig<string[]>);
}

export function readDelimited(fileText: string, options: ReadOptions, origin?: string): Grid {
  const skipped = options.skipRows ?? 0;
  const wholeText = fileText.includes("\r") ? fileText.replace(/\r*\n|\r/g, "\n") : fileText;
  // Excel's way to declare the separator.
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(wholeText)?.[1];
  const dropped = Math.max(skipped, declared ? 1 : 0);
  const text = unwrapLines(dropLines(wholeText, dropped));
  const requested = SEPARATOR_NAMES.get(options.separator ?? "") ?? options.separator;
  const separator = requested ?? declared ?? detectSeparator(text);

  const grid = new Grid({ unit: "Line", separator, origin });
  if (separator === BLANKS) appendBlankSeparated(grid, text, dropped + 1);
  else appendSeparated(grid, unquoteTitle(text), dropped + 1, separator);
  return grid;
}
