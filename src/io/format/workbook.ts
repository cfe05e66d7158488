import { strFromU8, strToU8, zipSync, type Unzipped } from "fflate";
import readWorkbookSheets from "read-excel-file/universal";
import { GarchError } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import { show } from "../../input/options.js";
import { isNumber } from "../cell/number.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { listed } from "../wording.js";
import { plainCharacters } from "./encoding.js";
import { cellText, Grid } from "./grid.js";

const MAX_SHEET_CELLS = 50_000_000;

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** The reader fills the whole rectangle up to the last cell, so one far-off cell can exhaust memory. */
function checkExtent(sheetXml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of sheetXml.matchAll(/ r="([A-Z]{0,3})(\d+)"[^<>/]*>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * columns <= MAX_SHEET_CELLS) return;
  throw new GarchError(
    "file-too-large",
    `A sheet spans ${rows} rows and ${columns} columns, but the limit is 50 million cells. Save it as CSV.`,
  );
}

/** The indexes of the cell styles that show a number as a percentage. */
function percentStyles(stylesXml: string): Set<string> {
  const formatOf = (tag: string): string => /numFmtId="(\d+)"/.exec(tag)?.[1] ?? "";
  // 9 and 10 are built in. A quoted or escaped percent sign is only a label, and scales nothing.
  const formats = new Set(["9", "10"]);
  for (const tag of stylesXml.match(/<(?:\w+:)?numFmt [^<]*/g) ?? [])
    if (tag.replace(/&quot;.*?&quot;|\\./g, "").includes("%")) formats.add(formatOf(tag));
  const styles = stylesXml.split("cellXfs")[1]?.match(/<(?:\w+:)?xf\b[^<]*/g) ?? [];
  return new Set(styles.flatMap((tag, index) => (formats.has(formatOf(tag)) ? [String(index)] : [])));
}

/** A cell that shows 1.25% stores 0.0125, and the reader drops formats; so such cells become text. */
function spellOutPercentages(sheetXml: string, styles: Set<string>): string {
  const numberCell =
    /<((?:\w+:)?c) ([^<>]*[^/<>])>(?:<(?:\w+:)?f\b[^<]*(?:<\/[\w:]+>)?)?<((?:\w+:)?v)>([^<]+)/g;
  return sheetXml.replace(numberCell, (cell, c: string, attributes: string, v: string, value: string) => {
    const style = /\bs="(\d+)"/.exec(attributes)?.[1] ?? "0";
    if (!styles.has(style) || /\bt="[^n]/.test(attributes)) return cell;
    const percent = cellText(Number((100 * Number(value)).toPrecision(15)));
    return `<${c} ${attributes.replace('t="n"', "")} t="str"><${v}>${percent}%`;
  });
}

async function readSheets(parts: Unzipped): Promise<Sheet[]> {
  const styles = percentStyles(strFromU8(parts["xl/styles.xml"] ?? new Uint8Array()));
  for (const name of Object.keys(parts).filter((path) => /^xl\/worksheets\/[^/]+\.xml$/.test(path))) {
    const xml = strFromU8(parts[name]);
    if (!/worksheet>$|<(?:\w+:)?worksheet[^<]*\/>$/.test(xml.trimEnd().slice(-2000)))
      throw unreadable("A sheet of the workbook is cut short. Save or download it again.");
    checkExtent(xml);
    if (styles.size > 0) parts[name] = strToU8(spellOutPercentages(xml, styles));
  }
  try {
    return await readWorkbookSheets(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  } catch (cause) {
    throw unreadable("The workbook cannot be read. Save it again as xlsx or CSV.", cause);
  }
}

function textOf(value: unknown): string {
  if (typeof value === "string") return cellText(plainCharacters(value));
  if (!(value instanceof Date)) return cellText(value);
  // Times are stored as fractions of a day, which fall a little short of the whole second.
  const time = new Date(Math.round(value.getTime() / 10) * 10);
  if (Number.isNaN(time.getTime())) return "invalid date";
  const iso = time.toISOString().slice(0, -1);
  // A time without a date falls on the spreadsheet's day zero.
  return /^(1899-12-3|1904-01-01)/.test(iso) ? iso.slice(11) : iso;
}

function chooseSheet(sheets: Sheet[], requested?: string): Sheet {
  if (requested !== undefined) {
    const sheet =
      sheets.find(({ sheet }) => sheet.toLowerCase() === requested.toLowerCase()) ??
      sheets[Number(requested) - 1];
    if (sheet) return sheet;
    const names = sheets.map(({ sheet }) => sheet);
    throw new GarchError(
      "invalid-option",
      `--sheet is ${show(requested)}, which is unknown. ${suggest(requested, names)}`,
    );
  }
  const holdsNumber = (cell: unknown): boolean =>
    typeof cell === "number" || (typeof cell === "string" && isNumber(cell));
  const sizes = sheets.map(({ data }) => data.filter((row) => row.some(holdsNumber)).length);
  // A cover sheet may hold a few numbers without being a rival.
  const enough = Math.max(1, Math.min(20, Math.max(...sizes) / 2));
  const tables = sheets.filter((_, index) => sizes[index] >= enough);
  if (tables.length === 0) throw unreadable("No sheet of the workbook holds numbers.");
  if (tables.length === 1) return tables[0];
  throw ambiguous(
    `Several sheets hold data: ${listed(tables.map(({ sheet }) => sheet))}. Choose one with --sheet.`,
  );
}

export async function readWorkbook(parts: Unzipped, options: ReadOptions): Promise<Grid> {
  const { sheet, data } = chooseSheet(await readSheets(parts), options.sheet);
  const grid = new Grid({ unit: "Row", origin: `sheet ${show(sheet)}` });
  for (let row = options.skipRows ?? 0; row < data.length; row++) grid.append(data[row].map(textOf), row + 1);
  return grid;
}
