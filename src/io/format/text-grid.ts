// Delimited text as a grid that keeps only where each row starts. CSV libraries hand over every field as a string,
// which takes most of the time and the memory of a long file.
import { unreadable } from "../errors.js";
import { Grid, type GridFacts } from "./grid.js";
import { checkRows } from "./limits.js";

const [TAB, NEWLINE, RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];
/** From this column on, each row remembers its place, so that reading a wide file column by column stays linear. */
const FAR_COLUMN = 8;

// Between blanks, a quoted field, a date with a month's name and "Adj Close" each stay whole.
const BLANK_FIELD =
  /"([^"]*)"|\d\d? \p{L}{3,9}\.? \d{4}(?!\S)|\p{L}{3,9}\.? \d\d?, \d{4}|adj\.? close|[^ \t\r\n]+/giu;

export function splitAtBlanks(line: string): string[] {
  if (/^[-+\d.,:/ \t\r\n]*$/.test(line)) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(BLANK_FIELD), (match) => (match[1] ?? match[0]).trim());
}

/** Finds the fields of a text. A quoted one ends at a single quote that comes just before a separator or a line end. */
export class Fields {
  /** Set by a quote that does not end its field. */
  misquoted = false;
  private readonly first: number;

  constructor(
    readonly text: string,
    readonly separator: string,
  ) {
    this.first = separator.charCodeAt(0);
  }

  /** Where the separator or the line end after the field at `start` is. */
  endOf(start: number): number {
    const { text, first } = this;
    const { length } = text;
    let at = start;
    while (at < length && first !== SPACE && text.charCodeAt(at) === SPACE) at++;
    if (at < length && text.charCodeAt(at) === QUOTE) return this.endOfQuoted(at + 1);
    for (; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE || (code === first && this.separatesAt(at))) break;
    }
    return at;
  }

  endsLine(at: number): boolean {
    return at >= this.text.length || this.text.charCodeAt(at) === NEWLINE;
  }

  valueAt(start: number, end = this.endOf(start)): string {
    const field = this.text.slice(start, end).trim();
    if (field === "" || field.charCodeAt(0) !== QUOTE) return field;
    const inner = field.slice(1, field.length > 1 && field.endsWith('"') ? -1 : undefined);
    return (inner.includes('"') ? inner.replaceAll('""', '"') : inner).trim();
  }

  /** The values of the row at `start`. */
  rowAt(start: number): string[] {
    const values: string[] = [];
    for (let at = start, end; ; at = end + this.separator.length) {
      values.push(this.valueAt(at, (end = this.endOf(at))));
      if (this.endsLine(end)) return values;
    }
  }

  private separatesAt(at: number): boolean {
    return this.separator.length === 1 || this.text.startsWith(this.separator, at);
  }

  private endOfQuoted(start: number): number {
    const { text, first } = this;
    const { length } = text;
    for (let at = start; at < length; at++) {
      if (text.charCodeAt(at) !== QUOTE) continue;
      if (at + 1 < length && text.charCodeAt(at + 1) === QUOTE) at++;
      else {
        for (let end = at + 1; ; end++) {
          if (this.endsLine(end)) return end;
          const code = text.charCodeAt(end);
          if (code === first && this.separatesAt(end)) return end;
          if (code !== SPACE && code !== RETURN && code !== TAB) break;
        }
        this.misquoted = true;
      }
    }
    this.misquoted = true;
    return length;
  }
}

function countLines(text: string, start = 0, end = text.length): number {
  let count = 1;
  for (let at = start; (at = text.indexOf("\n", at) + 1) > 0 && at <= end;) count++;
  return count;
}

abstract class LineGrid extends Grid {
  length = 0;
  protected readonly starts: Uint32Array;
  protected readonly widths: Uint32Array;

  constructor(facts: GridFacts, text: string) {
    super(facts);
    const lines = countLines(text);
    checkRows(lines);
    [this.starts, this.widths] = [new Uint32Array(lines + 1), new Uint32Array(lines)];
  }

  width(row: number): number {
    return this.widths[row];
  }
}

export class SeparatedGrid extends LineGrid {
  private readonly fields: Fields;
  /** Each row whose quotes hold line ends, and how many. */
  private readonly breaks: [row: number, count: number][] = [];
  /** By row: the last far column that was read, and where it starts. */
  private cursors?: Uint32Array;

  constructor(
    facts: GridFacts & { separator: string },
    text: string,
    private readonly firstLine: number,
  ) {
    super(facts, text);
    const fields = (this.fields = new Fields(text, facts.separator));
    for (let start = 0, end; start < text.length; start = end + 1) {
      let width = 1;
      fields.misquoted = false;
      for (end = fields.endOf(start); !fields.endsLine(end); width++)
        end = fields.endOf(end + facts.separator.length);
      const row = this.length++;
      this.starts[row] = start;
      this.widths[row] = width;
      const lineEnd = text.indexOf("\n", start);
      if (lineEnd < 0 || lineEnd >= end) continue;
      // A stray quote swallows the lines after it, and their rows would be lost.
      if (fields.misquoted)
        throw unreadable(
          `${this.place(row)} has a quote that is not closed. Correct it, or pass over a title with --skip-rows.`,
        );
      this.breaks.push([row, countLines(text, start, end) - 1]);
    }
  }

  cell(row: number, index: number): string {
    if (index >= this.widths[row]) return "";
    const { fields } = this;
    const cursors = index >= FAR_COLUMN ? (this.cursors ??= new Uint32Array(2 * this.length)) : undefined;
    const resumes = cursors !== undefined && cursors[2 * row] > 0 && cursors[2 * row] <= index;
    let at = resumes ? cursors[2 * row + 1] : this.starts[row];
    for (let column = resumes ? cursors[2 * row] : 0; column < index; column++)
      at = fields.endOf(at) + fields.separator.length;
    if (cursors) {
      cursors[2 * row] = index;
      cursors[2 * row + 1] = at;
    }
    return fields.valueAt(at);
  }

  override row(row: number): string[] {
    return row >= 0 && row < this.length ? this.fields.rowAt(this.starts[row]) : [];
  }

  protected numberOf(row: number): number {
    return this.breaks.reduce((line, [at, count]) => (at < row ? line + count : line), this.firstLine + row);
  }
}

export class BlankSeparatedGrid extends LineGrid {
  /** Rows are split by a pattern, so a wide one is kept for the next column. */
  private readonly wideRows = new Map<number, string[]>();

  constructor(
    facts: GridFacts,
    private readonly text: string,
    private readonly firstLine: number,
  ) {
    super(facts, text);
    for (let start = 0; start < text.length; this.length++) {
      start = this.starts[this.length + 1] = text.indexOf("\n", start) + 1 || text.length;
      this.widths[this.length] = this.split(this.length).length;
    }
  }

  cell(row: number, index: number): string {
    if (index >= FAR_COLUMN && !this.wideRows.has(row)) this.wideRows.set(row, this.split(row));
    return (this.wideRows.get(row) ?? this.split(row))[index] ?? "";
  }

  override row(row: number): string[] {
    return row >= 0 && row < this.length ? this.split(row) : [];
  }

  protected numberOf(row: number): number {
    return this.firstLine + row;
  }

  private split(row: number): string[] {
    return splitAtBlanks(this.text.slice(this.starts[row], this.starts[row + 1]));
  }
}
