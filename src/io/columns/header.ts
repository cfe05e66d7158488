// Names the columns from the rows above the data.
import type { Warning } from "../../input/error.js";
import { parseTime } from "../cell/date.js";
import { isNumber } from "../cell/number.js";
import { isDateName, rolesOf } from "../cell/words.js";
import { unreadable } from "../errors.js";
import type { Grid } from "../format/grid.js";
import { BLANKS, UNMISTAKABLE } from "../format/separator.js";
import { isBlank, type Layout } from "./layout.js";

const MAX_HEADER_ROWS = 30;

export interface Heading {
  /** Unique in the table. A column without a header is "column 3". */
  name: string;
  /** The cell of the main header row, which may be empty. */
  label: string;
  /** The column's cells in every header row; each can be used to choose it. */
  aliases: string[];
}

/** Whether the data starts with row names that the header leaves out, as R and pandas print them. */
function lacksFirstName(header: string[], data: string[], { shape }: Layout, separator?: string): boolean {
  if (header.length !== shape.width - 1 || data.at(-1) === "") return false;
  if (parseTime(data[1] ?? "")) return true;
  if (shape.key === 0 && shape.keyIsLabel && isDateName(header[0]) && !/^\d{1,3}$/.test(data[0]))
    return false;
  // A number cut in two at an unquoted comma also adds a field.
  const isCut = (cell: string, i: number): boolean =>
    i > 1 && /^-?\d+$/.test(data[i - 1]) && /^(\d+|\d{3}\.\d+)$/.test(cell);
  return (shape.keyIsLabel || shape.key > 0) && !(separator === "," && data.some(isCut));
}

/**
 * The rows above the data that could name its columns, from the top down: the `near` ones up to the first blank row,
 * and the `far` ones beyond it that have a name for every column of numbers.
 */
function headerRows(grid: Grid, layout: Layout): Record<"near" | "far", string[][]> {
  if (grid.facts.names) return { near: [grid.facts.names], far: [] };
  const { separator } = grid.facts;
  const { width, key, keyIsLabel, numeric } = layout.shape;
  const [first] = layout.rows;
  const data = grid.row(first);
  const [near, far]: string[][][] = [[], []];
  let rows = near;
  for (let row = first - 1; row >= Math.max(0, first - MAX_HEADER_ROWS); row--) {
    let cells = grid.row(row);
    if (isBlank(cells) && near.length > 0) rows = far;
    if (separator === BLANKS && cells[0] === "#") cells = cells.slice(1);
    if (isBlank(cells) || cells.every((cell) => /^[-=_:+ ]*$/.test(cell))) continue;
    // One cell above a header is a title, and so is a sentence that blanks have cut into words.
    const isTitle = cells.length === 1 ? near.length > 0 : separator === BLANKS && cells.length > width;
    if (isTitle) continue;
    if (lacksFirstName(cells, data, layout, separator) && !isDateName(cells.length === 1 ? cells[0] : ""))
      cells = ["", ...cells];
    const namesData = !isBlank(cells.slice(1)) || numeric[0] === 0 || (key === 0 && !keyIsLabel);
    const namesAll =
      numeric.length > 0 &&
      cells.length === width &&
      numeric.every((index) => cells[index] && !isNumber(cells[index]));
    if (rows === near ? namesData : namesAll)
      rows.unshift(cells.map((cell) => cell.replace(/^#\s*(?=\S)/, "").replace(/\s+/g, " ")));
  }
  return { near, far };
}

/** The row that names the most columns, and of those the one with the most familiar names. */
function mainRow(rows: string[][], { shape }: Layout): string[] {
  const merit = (cells: string[]): number => {
    const labels = shape.numeric.map((index) => cells[index] ?? "");
    const named = labels.filter((label) => label !== "").length;
    const known = rolesOf(labels).filter((role, i) => role !== "unknown" && labels[i].length < 30).length;
    const namesDates = isDateName(cells[shape.key] ?? "") && !/\d/.test(labels[0] ?? "x");
    return 2 * named + known + (namesDates ? 1.5 : 0);
  };
  return rows.reduce((best, cells) => (merit(cells) > merit(best) ? cells : best), rows[0] ?? []);
}

/** A merged cell holds its text in the first of its columns. */
function fillRight(cells: string[], width: number): string[] {
  let last = "";
  return Array.from({ length: width }, (_, index) => (last = cells[index] || last));
}

function repeatedIn(names: string[]): Set<string> {
  const seen = new Set<string>();
  return new Set(names.filter((name) => seen.has(name) || !seen.add(name)));
}

/** Whether every row of price bars ends in one field that the header leaves out, as Euronext's do. */
function lacksLastName(grid: Grid, { rows, shape }: Layout, header: string[]): boolean {
  return (
    // These separators never cut a number in two.
    UNMISTAKABLE.includes(grid.facts.separator ?? "") &&
    isDateName(header[shape.key] ?? "") &&
    rolesOf(header).filter((role) => role === "other-price").length >= 2 &&
    shape.numeric.includes(header.length) &&
    rows.every((row) => grid.width(row) === header.length + 1)
  );
}

/** Whether two neighbours look like one number that was cut at its thousands, or at a decimal comma. */
function hasCutNumber(cells: string[]): boolean {
  const [whole, rest] = cells.some((cell) => /^-?\d+\.\d+$/.test(cell))
    ? [/^\W?[1-9]\d{0,2}$/, /^\d{3}(\.\d+)?$/]
    : [/^\W?\d{1,6}$/, /^\d+$/];
  return cells.some((cell, i) => i > 0 && whole.test(cells[i - 1]) && rest.test(cell));
}

/** A row with more fields than the header has had its values shifted, usually by an unquoted comma. */
function checkWidths(grid: Grid, layout: Layout, header: string[]): Warning[] {
  if (grid.facts.separator === undefined) return [];
  if (lacksLastName(grid, layout, header)) {
    const message =
      "Every row has one field more than the header. The last was taken to be the one without a name.";
    return [{ code: "unnamed-column", message }];
  }
  const width = header.length > 0 ? header.length : layout.shape.width;
  const named = header.length > 0 ? header.findLastIndex((cell) => cell !== "") + 1 : width;
  const isComma = grid.facts.separator === ",";
  for (const row of layout.rows) {
    const isLonger = grid.width(row) > width;
    // Commas at the end of a header leave room for shifted values, which then show only by their look.
    if (
      !isLonger &&
      !(
        isComma &&
        named < width &&
        isNumber(grid.cell(row, named)) &&
        hasCutNumber(grid.row(row).slice(0, named + 1))
      )
    )
      continue;
    const cells = grid.row(row);
    const extra = cells.slice(named);
    // Beside other separators, extra text is a remark in the margin.
    if (isComma ? isBlank(extra) : !extra.some(isNumber)) continue;
    const [own, usual] = isLonger ? [cells.length, width] : [cells.findLastIndex(Boolean) + 1, named];
    throw unreadable(
      `${grid.place(row)} has ${own} fields, but ${header.length > 0 ? "the header has" : "the others have"} ` +
        `${usual}. Put quotes around numbers that hold the separator, or check --separator and --skip-rows.`,
    );
  }
  return [];
}

/** Where rows lack their last fields, a cut number keeps the header's width, and shows only by its zeros: 9,082.60. */
function checkThousands(grid: Grid, { rows }: Layout): void {
  if (grid.facts.separator !== ",") return;
  const top = Array.from(rows.subarray(0, 500), (row) => grid.row(row));
  const isCut = (cells: string[], i: number): boolean =>
    /^[1-9]\d{0,2}$/.test(cells[i - 1] ?? "") && /^0\d\d\.\d+$/.test(cells[i]);
  const at = top.findIndex((cells) => cells.some((_, i) => isCut(cells, i)));
  if (at >= 0)
    throw unreadable(
      `${grid.place(rows[at])} has a number that was cut at its thousands. Put quotes around numbers that hold the separator.`,
    );
}

export function findHeadings(grid: Grid, layout: Layout): { headings: Heading[]; warnings: Warning[] } {
  const { near, far } = headerRows(grid, layout);
  const rows = [...far, ...near];
  // Several near rows with no name for the dates are notes on the columns, whose names then stand further up.
  const areNotes =
    near.length > 1 &&
    !near.some(
      (cells) => /^[^ ]*$/.test(cells[layout.shape.key] ?? "") && isDateName(cells[layout.shape.key] ?? ""),
    );
  const main = mainRow(areNotes ? rows : near, layout);
  const warnings = checkWidths(grid, layout, main);
  checkThousands(grid, layout);
  const width = Math.max(layout.shape.width, main.length);
  const others = rows.filter((cells) => cells !== main).map((cells) => fillRight(cells, width));

  let names = Array.from({ length: width }, (_, index) => main[index] ?? "");
  for (const cells of others) {
    const repeated = repeatedIn(names);
    const longer = names.map((name, i) => (name && repeated.has(name) ? `${name} ${cells[i]}`.trim() : name));
    if (new Set(longer).size > new Set(names).size) names = longer;
  }
  const repeated = repeatedIn(names);
  const headings = names.map((name, index) => ({
    name: !name ? `column ${index + 1}` : repeated.has(name) ? `${name} (column ${index + 1})` : name,
    label: main[index] ?? "",
    aliases: [main, ...others].map((cells) => cells[index] ?? "").filter((alias) => alias !== ""),
  }));
  return { headings, warnings };
}
