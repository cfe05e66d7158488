// CSV, TSV and plain lists.
import { isNumber } from "../cell/number.js";
import type { ReadOptions } from "../options.js";
import type { Grid } from "./grid.js";
import { BLANKS, detectSeparator } from "./separator.js";
import { BlankSeparatedGrid, SeparatedGrid } from "./text-grid.js";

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
  const lines = text.slice(0, 100_000).split(/\r*\n/, 20).slice(1, -1);
  const holdsRow = (line: string): boolean =>
    line.replace(wrapped, "") === "" && /\d[^,;]*[,;]/.test(line) && !isNumber(line.replace(wrapped, "$1"));
  if (lines.length === 0 || !lines.every(holdsRow)) return text;
  return text.replace(wrapped, (_, line: string) => line.replaceAll('""', '"'));
}

/** A title that opens with a quoted word is not a quoted field. */
function unquoteTitle(text: string): string {
  return text.replace(/^"([^"\n]*)"(?= +\p{L}[^"\n]*\n)/u, "$1");
}

export function readDelimited(fileText: string, options: ReadOptions, origin?: string): Grid {
  const skipped = options.skipRows ?? 0;
  // A return before a line end is only a blank that is trimmed, which spares a copy of the text.
  const wholeText = /\r(?![\r\n])/.test(fileText) ? fileText.replace(/\r*\n|\r/g, "\n") : fileText;
  // Excel's way to declare the separator.
  const declared = /^"?sep=(.)"?[,;\t \r]*\n/i.exec(wholeText)?.[1];
  const dropped = Math.max(skipped, declared ? 1 : 0);
  const text = unwrapLines(dropLines(wholeText, dropped));
  const requested = SEPARATOR_NAMES.get(options.separator ?? "") ?? options.separator;
  const separator = requested ?? declared ?? detectSeparator(text);

  const facts = { unit: "Line", separator, origin } as const;
  return separator === BLANKS
    ? new BlankSeparatedGrid(facts, text, dropped + 1)
    : new SeparatedGrid(facts, unquoteTitle(text), dropped + 1);
}
