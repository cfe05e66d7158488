// Dates written as bare numbers. No single cell proves such a format, so a column must fit it throughout.
import { calendarDay, DAY, type FieldOrder, type Moment } from "./date.js";

export type DateReader = (cell: string, order: FieldOrder, firstYear: number) => Moment | undefined;

interface NumericFormat {
  shape: RegExp;
  clock: (cell: string, order: FieldOrder, firstYear: number) => number;
  /** Too like ordinary numbers to be believed unless the column is named as dates. */
  needsName?: boolean;
  isUtc?: boolean;
}

const EARLIEST = Date.UTC(1800, 0, 1);
const LATEST = Date.UTC(2200, 0, 1);
const SPREADSHEET_DAY_OF_1970 = 25_569;

/** YYYY, then as many of MM, DD, hh, mm and ss as the cell has. */
function compact(cell: string): number {
  const [month = 1, day = 1, hour = 0, minute = 0, second = 0] = (
    cell.split(".")[0].slice(4).match(/../g) ?? []
  ).map(Number);
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return calendarDay(Number(cell.slice(0, 4)), month, day) + 1000 * (3600 * hour + 60 * minute + second);
}

function yearLast(cell: string, order: FieldOrder): number {
  const [first, second] = [Number(cell.slice(0, -6)), Number(cell.slice(-6, -4))];
  const year = Number(cell.slice(-4));
  return order === "month-first" ? calendarDay(year, first, second) : calendarDay(year, second, first);
}

function shortYearFirst(cell: string, _order: FieldOrder, firstYear: number): number {
  const century = Number(cell.slice(0, 2)) >= firstYear - 1900 ? "19" : "20";
  return compact(century + cell);
}

function epoch(shape: RegExp, unitsPerMillisecond: number, needsName = false): NumericFormat {
  return { shape, clock: (cell) => Number(cell) / unitsPerMillisecond, needsName, isUtc: true };
}

function spreadsheetDay(cell: string): number {
  return 1000 * Math.round(((Number(cell.replace(",", ".")) - SPREADSHEET_DAY_OF_1970) * DAY) / 1000);
}

const FORMATS: NumericFormat[] = [
  { shape: /^(\d{6}|\d{8}|\d{12}|\d{14})(\.0+)?$/, clock: compact },
  { shape: /^\d{10}$/, clock: compact },
  { shape: /^\d{7,8}$/, clock: yearLast },
  { shape: /^\d{6}$/, clock: shortYearFirst },
  epoch(/^\d{9,10}(\.\d+)?$/, 1e-3),
  epoch(/^\d{12,13}(\.\d+)?$/, 1),
  epoch(/^\d{15,16}$/, 1e3),
  epoch(/^\d{18,19}$/, 1e6),
  { shape: /^[2-5]\d{4}([.,]\d+)?$/, clock: spreadsheetDay, needsName: true },
  { shape: /^(1[89]|20)\d\d$/, clock: compact, needsName: true },
  // A series that reaches back past 1973 has short and negative epoch times.
  epoch(/^(-?\d{5,10}|0)$/, 1e-3, true),
  epoch(/^(-?\d{8,13}|0)$/, 1, true),
];

function readerOf({ shape, clock, isUtc }: NumericFormat): DateReader {
  return (cell, order, firstYear) => {
    const time = shape.test(cell) ? clock(cell, order, firstYear) : NaN;
    return time >= EARLIEST && time < LATEST ? { clock: time, offset: isUtc ? 0 : undefined } : undefined;
  };
}

/** The reader for the first format that fits the sample, allowing for a few mistyped cells. */
export function numericDateReader(sample: string[], isNamedAsDates: boolean): DateReader | undefined {
  // Without a long number among them, five-digit cells are row numbers rather than the first days of 1970.
  const reachesEpochSize = sample.some((cell) => /\d{9}/.test(cell));
  return FORMATS.filter(
    ({ needsName, isUtc }) => (isNamedAsDates || !needsName) && (reachesEpochSize || !isUtc),
  )
    .map(readerOf)
    .find((read) => {
      const fitting = sample.filter(
        (cell) => read(cell, "day-first", 1950) ?? read(cell, "month-first", 1950),
      );
      return fitting.length >= 0.95 * sample.length;
    });
}
