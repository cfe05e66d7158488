// A grid with its rows of data found and each column named and told apart by its contents.
import type { Warning } from "../../input/error.js";
import { looksLikeDate, parseDate, parseTime } from "../cell/date.js";
import { isMissing, isNumber } from "../cell/number.js";
import { numericDateReader, type DateReader } from "../cell/numeric-date.js";
import { isDateName, isOneWord, isTimeName, rolesOf, type Role } from "../cell/words.js";
import { ComputedGrid, type Grid } from "../format/grid.js";
import { checkRows } from "../format/limits.js";
import { findHeadings, type Heading } from "./header.js";
import { findLayout, isBlank } from "./layout.js";

const SAMPLE_CELLS = 200;
const SURVEYED_ROWS = 10_000;

/** A column's cell in every row, or in every `stride`-th row of a long table. */
interface Survey {
  cells: string[];
  stride: number;
}

export interface Column extends Heading {
  index: number;
  role: Role;
  content: "numbers" | "dates" | "times" | "row-numbers" | "text" | "empty";
  varies: boolean;
  /** Cells with a value, spread evenly over the column. */
  sample: string[];
  readDate?: DateReader;
}

export interface Dataset {
  columns: Column[];
  /** The rows of data in file order; `cell` and `place` count along these. */
  rowCount: number;
  cell(column: Column, row: number): string;
  place(row: number): string;
  separator?: string;
  origin?: string;
  /** Lines of text that were passed over, not counting one header. */
  notes: number;
  warnings: Warning[];
}

/** The first row that passes `test`, or −1. */
export function findRow({ rowCount }: Pick<Dataset, "rowCount">, test: (row: number) => boolean): number {
  for (let row = 0; row < rowCount; row++) if (test(row)) return row;
  return -1;
}

/** The first of these rows that passes `test`. A typed array's own `find` takes several times as long. */
export function firstOf(rows: Int32Array, test: (row: number, place: number) => boolean): number | undefined {
  for (let place = 0; place < rows.length; place++) if (test(rows[place], place)) return rows[place];
  return undefined;
}

function share(sample: string[], test: (cell: string) => boolean): number {
  return sample.filter(test).length / sample.length;
}

/** Whether nearly every step goes the same way, as dates do and prices do not. */
function runsOneWay(values: number[]): boolean {
  const rises = values.filter((value, i) => value > values[i - 1]).length;
  const falls = values.filter((value, i) => value < values[i - 1]).length;
  return rises + falls > 0 && Math.max(rises, falls) >= 0.95 * (rises + falls);
}

/** Whole numbers that count the rows. Dropped rows leave gaps, so a column without a name may have them. */
function countsRows({ cells, stride }: Survey, label: string): boolean {
  const isIndexName = /^(|index|x|unnamed: 0|\.\.\.1|#|no\.?|obs|row|t)$/i.test(label);
  const stepOf = (row: number): number => Number(cells[row]) - Number(cells[row - 1]);
  const isStep = (row: number): boolean =>
    isIndexName ? stepOf(row) * stepOf(1) > 0 : stepOf(row) === stepOf(1) && Math.abs(stepOf(1)) === stride;
  return cells.length > 1 && cells.every((cell, row) => /^\d{1,7}$/.test(cell) && (row === 0 || isStep(row)));
}

function numericDates(sample: string[], { aliases, label }: Heading, index: number): DateReader | undefined {
  const isNamed = aliases.some((alias) => isDateName(alias) || /^(index|t|ts)$/i.test(alias));
  const inOrder = (read: DateReader): boolean =>
    (["day-first", "month-first"] as const).some((order) =>
      runsOneWay(sample.map((cell) => read(cell, order, 1950)?.clock ?? NaN)),
    );
  // A first column of whole numbers in order is as good as named.
  const leads = index === 0 && sample.every((cell) => /^-?\d+$/.test(cell)) && runsOneWay(sample.map(Number));
  const read = numericDateReader(sample, isNamed || leads);
  // "Index" or "30 day volume" may head ordinary numbers of the same size as dates.
  const isPlainlyNamed = isDateName(label) && isOneWord(label);
  return read && (isPlainlyNamed || inOrder(read)) ? read : undefined;
}

function describeColumn(
  heading: Heading,
  index: number,
  role: Role,
  survey: Survey,
  isAlone: boolean,
): Column {
  const present = survey.cells.filter((cell) => !isMissing(cell));
  const stride = Math.ceil(present.length / SAMPLE_CELLS);
  const sample = present.filter((_, row) => row % stride === 0);
  const column = { ...heading, index, role, sample, varies: present.some((cell) => cell !== present[0]) };
  const isSeriesName =
    ["adjusted", "close", "price", "return"].includes(role) && !heading.aliases.some(isDateName);

  if (sample.length === 0) return { ...column, content: "empty" };
  if (share(sample, looksLikeDate) >= 0.5) return { ...column, content: "dates", readDate: parseDate };
  if (share(sample, (cell) => parseTime(cell) !== undefined) >= 0.5) return { ...column, content: "times" };
  // A close that is mostly unreadable must be refused, not passed over for another column.
  const isNumeric = (cell: string): boolean => isNumber(cell) || (isSeriesName && /^\W*\d/.test(cell));
  if (share(sample, isNumeric) < 0.3) return { ...column, content: "text" };
  if (isAlone || (isSeriesName && index > 0)) return { ...column, content: "numbers" };
  if (isTimeName(heading.label) && index > 0 && sample.every((cell) => /^\d{1,6}$/.test(cell)))
    return { ...column, content: "times" };
  const readDate = numericDates(sample, heading, index);
  const isCount = !isSeriesName && countsRows(survey, heading.label);
  if (readDate && (!isCount || isDateName(heading.label) || sample[0].length > 5))
    return { ...column, content: "dates", readDate };
  return { ...column, content: isCount ? "row-numbers" : "numbers" };
}

/** Turns a list written on one line, or a table with its dates across the top, into columns. */
function upright(grid: Grid): Grid {
  if (grid.facts.names || grid.length > 1000) return grid;
  const firstRow =
    Array.from({ length: grid.length }, (_, row) => row).find((row) => !isBlank(grid.row(row))) ?? 0;
  const top = grid.row(firstRow);
  const mayBeList = top.length > 2 && !top.slice(0, 2).some(looksLikeDate);
  const hasDates = top.length > 5 && share(top.slice(0, 100), looksLikeDate) > 0.8;
  if (!mayBeList && !hasDates) return grid;
  const rows = [top];
  for (let row = firstRow + 1; row < grid.length; row++) {
    const cells = grid.row(row);
    if (!isBlank(cells)) rows.push(cells);
    if (rows.length > 1 && !hasDates) return grid;
  }
  checkRows(top.length);
  return new ComputedGrid(
    { ...grid.facts, unit: "Field" },
    top.length,
    rows.length,
    (field, row) => rows[row][field] ?? "",
  );
}

/** A download that broke off leaves a last row with fewer fields, and perhaps half a number. */
function shortLastRow(grid: Grid, rows: Int32Array): Warning[] {
  const [last, ...earlier] = rows.slice(-20).reverse();
  if (earlier.length === 0 || earlier.some((row) => grid.width(row) <= grid.width(last))) return [];
  const message = `${grid.place(last)} has fewer fields than those before it. The file may be cut short.`;
  return [{ code: "short-row", message }];
}

export function findTable(source: Grid): Dataset {
  const grid = upright(source);
  const layout = findLayout(grid);
  const { headings, warnings } = findHeadings(grid, layout);
  const roles = rolesOf(headings.map(({ label }) => label));
  const stride = Math.ceil(layout.rows.length / SURVEYED_ROWS);
  const surveyed = new Int32Array(Math.ceil(layout.rows.length / stride)).map(
    (_, i) => layout.rows[i * stride],
  );
  const survey = (index: number): Survey => {
    const cells = Array.from(surveyed, (row) => grid.cell(row, index));
    // A column that seems empty or constant may only be sparse.
    const isTelling = stride === 1 || new Set(cells).size > 2;
    if (isTelling) return { cells, stride };
    const [seen, others] = [new Set(cells), [] as string[]];
    for (let row = 0; row < layout.rows.length && others.length < SAMPLE_CELLS; row++) {
      const cell = grid.cell(layout.rows[row], index);
      if (!seen.has(cell)) others.push(cell);
    }
    return { cells: [...cells, ...others], stride };
  };
  const isAlone = layout.shape.numeric.length === 0 && !layout.shape.keyIsLabel;
  return {
    columns: headings.map((heading, index) =>
      describeColumn(heading, index, roles[index], survey(index), isAlone),
    ),
    rowCount: layout.rows.length,
    cell: (column, row) => grid.cell(layout.rows[row], column.index),
    place: (row) => grid.place(layout.rows[row]),
    separator: grid.facts.separator,
    origin: grid.facts.origin,
    notes: layout.notes,
    warnings: [...layout.warnings, ...warnings, ...shortLastRow(grid, layout.rows)],
  };
}
