// The cells of one worksheet, from its XML. Only the rows and columns that hold something take any room, so a
// far-off cell costs nothing; the workbook libraries fill the whole rectangle.
import { DAY } from "../cell/date.js";
import { unreadable } from "../errors.js";
import { plainCharacters } from "./encoding.js";
import { cellText } from "./grid.js";

/** What the rest of a workbook says about its cells. */
export interface Conventions {
  strings: string[];
  /** By the index of a cell's style. */
  styles: ("date" | "percent" | "plain")[];
  /** Days count from 1904, as they did on the Macintosh. */
  from1904: boolean;
}

export interface Sheet {
  /** Of each row in the sheet, from 1. One empty row stands for each run of them. */
  numbers: number[];
  /** By the column's place in the sheet, from 0. Both lists have holes. */
  columns: (string | number)[][];
}

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
/** The day numbers of 1 January 1970. */
const [EPOCH_FROM_1900, EPOCH_FROM_1904] = [25_569, 24_107];

export function xmlText(escaped: string): string {
  if (!/[&_<]/.test(escaped)) return escaped;
  return escaped.replace(
    /<!\[CDATA\[(.*?)\]\]>|&(\w+);|&#(\w{1,7});|_x([\dA-F]{4})_/gs,
    (whole, data?: string, name?: string, code?: string, hex?: string) => {
      if (data !== undefined) return data;
      if (name) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
      const point = Number(hex ? `0x${hex}` : `0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
    },
  );
}

/** The opening tag's attributes and the contents of each element of this name, which must not hold its like. */
export function* elements(xml: string, name: string): Generator<[attributes: string, inner: string]> {
  const opening = new RegExp(`<((?:\\w+:)?${name})((?:\\s(?:"[^"<]*"|[^"<>])*?)?)(/?)>`, "g");
  for (let tag = opening.exec(xml); tag; tag = opening.exec(xml)) {
    const start = opening.lastIndex;
    const end = tag[3] ? start : xml.indexOf(`</${tag[1]}>`, start);
    if (end < 0) throw unreadable("A part of the workbook is cut short. Save or download it again.");
    opening.lastIndex = end;
    yield [tag[2], xml.slice(start, end)];
  }
}

export function attributeReader(name: string): (attributes: string) => string | undefined {
  const pattern = new RegExp(`\\s(?:\\w+:)?${name}=(?:"([^"]*)"|'([^']*)')`);
  return (attributes) => {
    const found = pattern.exec(attributes);
    return found ? xmlText(found[1] ?? found[2]) : undefined;
  };
}

/** The runs of a text, without the phonetic guides of Japanese. */
export function richText(xml: string): string {
  const runs = elements(xml.replace(/<((?:\w+:)?rPh)\b.*?<\/\1>/gs, ""), "t");
  return plainCharacters(Array.from(runs, ([, text]) => xmlText(text)).join(""));
}

const [placeOf, styleOf, typeOf] = ["r", "s", "t"].map(attributeReader);

function dateText(days: number, from1904: boolean): string {
  // Times are stored as fractions of a day, which fall a little short of the whole second.
  const time = new Date(
    10 * Math.round(((days - (from1904 ? EPOCH_FROM_1904 : EPOCH_FROM_1900)) * DAY) / 10),
  );
  if (Number.isNaN(time.getTime())) return "invalid date";
  // A time without a date falls on day zero.
  return time.toISOString().slice(days >= 0 && days < 1 ? 11 : 0, -1);
}

/** A number stays one, which takes less room than its text. */
function valueOf(
  attributes: string,
  inner: string,
  { strings, styles, from1904 }: Conventions,
): string | number {
  const type = typeOf(attributes) ?? "n";
  if (type === "inlineStr") return richText(inner);
  const text = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)/.exec(inner)?.[1].trim() ?? "";
  if (text === "") return "";
  if (type === "s") return strings[Number(text)] ?? "";
  if (type === "b") return text === "1" ? "true" : "false";
  // An ISO date has no zone, whatever mark it ends with, and so stays as it is written.
  if (type === "d") return text.replace(/^(1899-12-3\dT|T)|Z$/g, "");
  const value = Number(text);
  if (type !== "n" || Number.isNaN(value)) return plainCharacters(xmlText(text));
  const style = styles[Number(styleOf(attributes) ?? 0)];
  // A cell that shows 1.25% stores 0.0125.
  if (style === "percent") return `${cellText(Number((100 * value).toPrecision(15)))}%`;
  return style === "date" ? dateText(value, from1904) : value;
}

function columnOf(place: string): number {
  let column = 0;
  for (let at = 0; at < 3 && place.charCodeAt(at) > 64; at++)
    column = 26 * column + place.charCodeAt(at) - 64;
  return column - 1;
}

export function readSheet(xml: string, conventions: Conventions, skipped: number): Sheet {
  if (!/worksheet>$|<(?:\w+:)?worksheet[^<]*\/>$/.test(xml.slice(-2000).trimEnd()))
    throw unreadable("A sheet of the workbook is cut short. Save or download it again.");
  const { numbers, columns }: Sheet = { numbers: [], columns: [] };
  let number = 0;
  for (const [ofRow, cells] of elements(xml, "row")) {
    number = Number(placeOf(ofRow)) || number + 1;
    let column = -1;
    for (const [attributes, inner] of number > skipped ? elements(cells, "c") : []) {
      const place = placeOf(attributes);
      column = place ? Math.max(columnOf(place), 0) : column + 1;
      const value = valueOf(attributes, inner, conventions);
      if (value === "") continue;
      const last = numbers.at(-1) ?? number - 1;
      if (number > last + 1) numbers.push(last + 1);
      if (number !== last) numbers.push(number);
      (columns[column] ??= [])[numbers.length - 1] = value;
    }
  }
  return { numbers, columns };
}
