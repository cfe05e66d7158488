// An xlsx workbook: which sheets it has, and the one that holds the data.
import type { Unzipped } from "fflate";
import { GarchError } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import { show } from "../../input/options.js";
import { isNumber } from "../cell/number.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { listed } from "../wording.js";
import { cellText, ComputedGrid, type Grid } from "./grid.js";
import { checkRows } from "./limits.js";
import { attributeReader, elements, readSheet, richText, type Conventions, type Sheet } from "./sheet.js";

/** A cover sheet may hold a few rows of numbers without being a rival. */
const ENOUGH_ROWS = 20;
/** Positions beyond so many empty columns name no data, so the gap is closed. */
const WIDEST_GAP = 100;

const [nameOf, linkOf, idOf, kindOf, targetOf, formatOf, codeOf, from1904Of] = [
  "name",
  "id",
  "Id",
  "Type",
  "Target",
  "numFmtId",
  "formatCode",
  "date1904",
].map(attributeReader);

function styleOf(id: number, code?: string): Conventions["styles"][number] {
  if (code === undefined) {
    const isDate = [
      [14, 22],
      [27, 36],
      [45, 47],
      [50, 58],
    ].some(([first, last]) => id >= first && id <= last);
    return id === 9 || id === 10 ? "percent" : isDate ? "date" : "plain";
  }
  // What is quoted, escaped or in brackets is only a label, a colour or a locale.
  const marks = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, "");
  if (marks.includes("%")) return "percent";
  return /[dmyhs]/i.test(marks) && !/[#?]|0(?<![s.0]0)/.test(marks) ? "date" : "plain";
}

function stylesOf(xml: string): Conventions["styles"] {
  const [[, formats] = ["", ""]] = elements(xml, "numFmts");
  const codes = new Map(Array.from(elements(formats, "numFmt"), ([tag]) => [formatOf(tag), codeOf(tag)]));
  const [[, styles] = ["", ""]] = elements(xml, "cellXfs");
  return Array.from(elements(styles, "xf"), ([tag]) =>
    styleOf(Number(formatOf(tag)), codes.get(formatOf(tag))),
  );
}

/** Each sheet's name, and how to read it. A chart has no cells. */
function sheetsOf(parts: Unzipped, skipped: number): { name: string; read(): Sheet }[] {
  const textOf = (path = ""): string =>
    Object.hasOwn(parts, path) ? new TextDecoder().decode(parts[path]) : "";
  const links = Array.from(elements(textOf("xl/_rels/workbook.xml.rels"), "Relationship"), ([tag]) => ({
    id: idOf(tag),
    kind: kindOf(tag)?.split("/").at(-1),
    path: (targetOf(tag) ?? "").replace(/^(\/xl\/|\.\/)?/, "xl/"),
  }));
  const partOf = (kind: string): string =>
    textOf(links.find((link) => link.kind === kind)?.path ?? `xl/${kind}.xml`);
  const book = textOf("xl/workbook.xml");
  const conventions: Conventions = {
    strings: Array.from(elements(partOf("sharedStrings"), "si"), ([, text]) => richText(text)),
    styles: stylesOf(partOf("styles")),
    from1904: Array.from(elements(book, "workbookPr")).some(([tag]) =>
      /^(1|true)$/.test(from1904Of(tag) ?? ""),
    ),
  };
  return Array.from(elements(book, "sheet"), ([tag]) => {
    const link = links.find(({ id }) => id === linkOf(tag));
    const isChart = link !== undefined && link.kind !== "worksheet";
    return {
      name: nameOf(tag) ?? "",
      read: () =>
        isChart ? { numbers: [], columns: [] } : readSheet(textOf(link?.path), conventions, skipped),
    };
  });
}

/** Up to twice as many as are enough, since more decide nothing. */
function rowsOfNumbers({ columns }: Sheet): number {
  const rows = new Set<number>();
  columns.forEach((values) =>
    values.some(
      (value, row) => (typeof value === "number" || isNumber(value)) && rows.add(row).size >= 2 * ENOUGH_ROWS,
    ),
  );
  return rows.size;
}

function chooseSheet(
  all: ReturnType<typeof sheetsOf>,
  requested: ReadOptions["sheet"],
): [name: string, Sheet] {
  if (requested !== undefined) {
    const named = all.find(
      ({ name }) => typeof requested === "string" && name.toLowerCase() === requested.toLowerCase(),
    );
    const sheet = named ?? all[Number(requested) - 1];
    if (sheet) return [sheet.name, sheet.read()];
    throw new GarchError(
      "invalid-option",
      `--sheet is ${show(requested)}, which is unknown. ${suggest(
        String(requested),
        all.map(({ name }) => name),
      )}`,
    );
  }
  // Only the largest is kept, so that many sheets take the room of two.
  let largest: { size: number; sheet?: Sheet } = { size: 0 };
  const sizes = all.map(({ read }) => {
    const sheet = read();
    const size = rowsOfNumbers(sheet);
    if (size > largest.size) largest = { size, sheet };
    return size;
  });
  if (!largest.sheet) throw unreadable("No sheet of the workbook holds numbers.");
  const tables = all.filter((_, index) => sizes[index] >= Math.min(ENOUGH_ROWS, largest.size / 2));
  if (tables.length === 1) return [tables[0].name, largest.sheet];
  throw ambiguous(
    `Several sheets hold data: ${listed(tables.map(({ name }) => name))}. Choose one with --sheet.`,
  );
}

export function readWorkbook(parts: Unzipped, options: ReadOptions): Grid {
  const [name, { numbers, columns }] = chooseSheet(sheetsOf(parts, options.skipRows ?? 0), options.sheet);
  checkRows(numbers.length);
  const kept: Sheet["columns"] = [];
  let last = -1;
  columns.forEach((values, index) => {
    kept[kept.length + (index - last > WIDEST_GAP ? 1 : index - last - 1)] = values;
    last = index;
  });
  const facts = { unit: "Row", origin: `sheet ${show(name)}` } as const;
  return new ComputedGrid(
    facts,
    numbers.length,
    kept.length,
    (row, index) => cellText(kept[index]?.[row]),
    (row) => numbers[row],
  );
}
