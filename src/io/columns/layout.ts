// Finds the rows of data among titles, headers, notes and footers.
import type { Warning } from "../../input/error.js";
import { looksLikeDate } from "../cell/date.js";
import { isMissing, isMeantAsValue, isNumber } from "../cell/number.js";
import { isDateName, rolesOf } from "../cell/words.js";
import { unreadable } from "../errors.js";
import type { Grid } from "../format/grid.js";

const SAMPLE_ROWS = 200;
const MAX_COLUMNS = 20_000;

/** What a typical row of data looks like. */
export interface Shape {
  /** The usual number of fields. */
  width: number;
  /** The column that marks a row as data: the first with dates, or else the first with numbers. */
  key: number;
  /** Whether that column labels the rows, with dates or whole numbers, rather than holding a series. */
  keyIsLabel: boolean;
  keyHasDates: boolean;
  /** The other columns of numbers. */
  numeric: number[];
}

export interface Layout {
  shape: Shape;
  /** The grid's rows that hold data, including those whose values are missing. */
  rows: Int32Array;
  /** Lines of text that were passed over, not counting one header. */
  notes: number;
  warnings: Warning[];
}

export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell === "");
}

function isComment([first = ""]: string[]): boolean {
  return /^(#(?!#+$)|\/\/)/.test(first) && !isMissing(first);
}

function isValue(cell = ""): boolean {
  return isNumber(cell) || looksLikeDate(cell) || isMeantAsValue(cell);
}

function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] >= best[1] ? entry : best))[0];
}

function findShape(grid: Grid): Shape {
  const sample: string[][] = [];
  for (let row = 0; row < grid.length && sample.length < SAMPLE_ROWS; row++) {
    if (grid.width(row) > MAX_COLUMNS)
      throw unreadable(
        `${grid.place(row)} has more than ${MAX_COLUMNS} fields. Put each series in a column.`,
      );
    const cells = grid.row(row);
    if (cells.some(isNumber) && !isComment(cells)) sample.push(cells);
  }
  const width = sample.length > 0 ? mostCommon(sample.map((cells) => cells.length)) : 0;
  const columns = Array.from({ length: width }, (_, index) =>
    sample.map((cells) => cells[index] ?? "").filter((cell) => !isMissing(cell)),
  );
  const mostly = (cells: string[], test: (cell: string) => boolean): boolean =>
    cells.length > 0 && cells.filter(test).length >= cells.length / 2;
  const numeric = columns.flatMap((cells, index) => (mostly(cells, isNumber) ? [index] : []));
  if (numeric.length === 0)
    throw unreadable(
      "The file holds no column of numbers. If it should, name its separator with --separator.",
    );
  const dated = columns.findIndex(
    (cells) => cells.length > sample.length / 2 && mostly(cells, looksLikeDate),
  );
  const key = dated >= 0 ? dated : numeric[0];
  const keyIsLabel = dated >= 0 || (width > 1 && mostly(columns[key], (cell) => /^\d+$/.test(cell)));
  return {
    width,
    key,
    keyIsLabel,
    keyHasDates: dated >= 0,
    numeric: numeric.filter((index) => index !== key),
  };
}

type RowKind = "data" | "missing" | "blank" | "comment" | "heading" | "note";

function kindOf(cells: string[], { width, key, keyIsLabel, numeric }: Shape): RowKind {
  if (isBlank(cells)) return "blank";
  if (isComment(cells)) return "comment";
  const label = cells[key] ?? "";
  const others = numeric.map((index) => cells[index] ?? "");
  const hasValue = others.some(isValue);
  const isText = (cell: string): boolean => !isMissing(cell) && !isValue(cell);
  const isReadable = isNumber(label) || looksLikeDate(label);
  if (keyIsLabel && !isReadable && !hasValue && isValue(label)) return "note";
  if (isValue(label))
    return hasValue || others.length === 0 || !keyIsLabel || others.some(isText) ? "data" : "missing";
  // A name such as dec10 reads as a date, but stands beside no number.
  if (
    hasValue &&
    !isValue(label) &&
    !cells.some(isNumber) &&
    others.some(isText) &&
    cells.some(looksLikeDate)
  )
    return "heading";
  // Of two series side by side, the first may end sooner.
  if (isMissing(label) && hasValue && (!keyIsLabel || cells.some(looksLikeDate))) return "data";
  if (cells.every(isMissing)) return "missing";
  // Between blanks, a header with no name for the dates is one field short.
  const names = cells.length === width - 1 && cells.length > 1 ? cells : others;
  return names.length > 0 && names.every(isText) ? "heading" : "note";
}

/** pandas names unnamed columns 0, 1, 2 and so on. */
function isNumberedHeader(grid: Grid, row: number): boolean {
  const cells = grid.row(row);
  if (!cells.every((cell, index) => cell === String(index))) return false;
  if (cells.length > 1) return true;
  // A lone 0 is a return, unless prices follow.
  const below = Array.from({ length: 20 }, (_, offset) => grid.row(row + 1 + offset)[0]);
  return below.every((cell) => Number(cell) > 0);
}

/** Whether familiar column names follow a row, which makes the row a title whatever it holds. */
function isAboveHeader(grid: Grid, row: number, shape: Shape): boolean {
  const below = [1, 2, 3].map((offset) => grid.row(row + offset)).find((cells) => !isBlank(cells)) ?? [];
  const isFamiliar = below.some(isDateName) || rolesOf(below).some((role) => role !== "unknown");
  return isFamiliar && !below.some(isValue) && kindOf(below, shape) !== "comment";
}

function findFirstRow(grid: Grid, shape: Shape): number {
  if (grid.facts.names) return 0;
  let first = -1;
  for (let row = 0; row < grid.length; row++) {
    const cells = grid.row(row);
    const kind = kindOf(cells, shape);
    // A date above the header, such as the day of the download, is not a missing value.
    if (kind === "heading" || kind === "note") first = -1;
    if (kind !== "data" && kind !== "missing") continue;
    if (first < 0 && (isNumberedHeader(grid, row) || isAboveHeader(grid, row, shape))) continue;
    if (first < 0) first = row;
    // Numbers without a date may belong to a summary that a later header ends.
    if (kind === "data" && (!shape.keyHasDates || looksLikeDate(cells[shape.key]))) return first;
  }
  throw unreadable("The file holds no rows of data. Check --separator and --skip-rows.");
}

function textAbove(grid: Grid, first: number): number {
  let count = 0;
  for (let row = 0; row < first; row++) if (!isBlank(grid.row(row))) count++;
  return count;
}

export function findLayout(grid: Grid): Layout {
  const shape = findShape(grid);
  const first = findFirstRow(grid, shape);
  const above = new Set<string>();
  for (let row = Math.max(0, first - 30); row < first; row++) above.add(grid.row(row).join());
  const rows = new Int32Array(grid.length);
  let count = 0;
  const layout: Layout = { shape, rows, notes: Math.max(0, textAbove(grid, first) - 1), warnings: [] };
  const holdsValue = (row: number): boolean =>
    shape.numeric.some((index) => isNumber(grid.row(row)[index] ?? ""));
  // Text since the last row of data. It is a footer unless more data follows.
  const doubtful: number[] = [];

  for (let row = first; row < grid.length; row++) {
    const isPlainData = doubtful.length === 0 && /^-?\d[\d.,/:TZ +-]*$/.test(grid.cell(row, shape.key));
    const kind = isPlainData || grid.facts.names ? "data" : kindOf(grid.row(row), shape);
    if (kind === "data") {
      // Doubtful rows that could hide a value join the data, where reading them names the fault.
      for (const earlier of doubtful) {
        if (!shape.keyIsLabel || holdsValue(earlier)) rows[count++] = earlier;
        else layout.notes++;
      }
      if (doubtful.length > 0) doubtful.length = 0;
      rows[count++] = row;
    } else if (kind === "missing") {
      rows[count++] = row;
    } else if (
      kind === "comment" ||
      (kind !== "blank" && doubtful.length === 0 && above.has(grid.row(row).join()))
    ) {
      layout.notes++;
    } else if (kind === "heading" && startsTable(grid, row, shape)) {
      const message = `${grid.place(row)} starts another table, which was not read. Reach it with --skip-rows.`;
      layout.warnings.push({ code: "second-table", message });
      break;
    } else if (kind !== "blank") {
      doubtful.push(row);
    }
  }

  layout.notes += doubtful.length;
  const total = doubtful.find(holdsValue);
  if (total !== undefined) {
    const message = `${grid.place(total)} holds numbers but no date or row number, and was taken for a footer.`;
    layout.warnings.push({ code: "numbers-in-footer", message });
  }
  return { ...layout, rows: rows.subarray(0, count) };
}

/** Whether a heading stands apart from the data above it and has data below it. */
function startsTable(grid: Grid, row: number, shape: Shape): boolean {
  return kindOf(grid.row(row - 1), shape) !== "data" && kindOf(grid.row(row + 1), shape) === "data";
}
