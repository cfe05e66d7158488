// A whole column as dates, with the order of day and month decided from all of its cells.
import { show } from "../../input/options.js";
import { DAY, parseDate, parseTime, type FieldOrder, type Moment } from "../cell/date.js";
import { isMissing } from "../cell/number.js";
import { numericDateReader, type DateReader } from "../cell/numeric-date.js";
import { isDateName } from "../cell/words.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { datePartColumns, findColumn } from "../columns/choose.js";
import type { Column, Dataset } from "../columns/dataset.js";
import { median } from "./median.js";

export interface Dates {
  cells: string[];
  /** Milliseconds since 1970 on the file's own clock, per row; NaN where the date cannot be read. */
  clocks: Float64Array;
  /** The same in UTC, where the file gives a zone. */
  instants: Float64Array;
  hasZones: boolean;
  /** The order of the fields, if they could be read in several. */
  chosenOrder?: FieldOrder;
}

interface Reading extends Dates {
  order: FieldOrder;
  failures: number;
}

/** A series that passes from 49 to 50 in two-digit years began before 1950. */
function firstYearOf(cells: string[], read: DateReader, order: FieldOrder): number {
  if (cells.slice(0, 50).some((cell) => /(?<!\d)\d{4}(?!\d)|\d{7}/.test(cell))) return 1950;
  const years = new Set(
    cells.map((cell) => new Date(read(cell, order, 1950)?.clock ?? NaN).getUTCFullYear() % 100),
  );
  let first = 50;
  while (first > 0 && years.has(first) && years.has(first - 1)) first--;
  return 1900 + first;
}

/** Long files are intraday, and repeat each day and each time of day; those are parsed once. */
function rememberingParts(read: (cell: string) => Moment | undefined): (cell: string) => Moment | undefined {
  const times = new Map<string, Moment | undefined>();
  let [dayText, day]: [string, Moment | undefined] = ["", undefined];
  return (cell) => {
    const at = cell.search(/[T ]\d\d?:/);
    if (at < 0 || times.size > 200_000) return read(cell);
    const timeText = cell.slice(at + 1);
    if (cell.slice(0, at) !== dayText) day = read(`${(dayText = cell.slice(0, at))} 00:00`);
    if (!times.has(timeText)) times.set(timeText, parseTime(timeText));
    const time = times.get(timeText);
    if (!time) return read(cell);
    return day && { clock: day.clock + time.clock, offset: time.offset };
  };
}

function readAs(cells: string[], read: DateReader, order: FieldOrder): Reading {
  const firstYear = firstYearOf(cells, read, order);
  const momentOf = rememberingParts((cell) => read(cell, order, firstYear));
  const [clocks, instants] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  let [failures, hasZones] = [0, false];
  cells.forEach((cell, row) => {
    const moment = momentOf(cell);
    clocks[row] = moment?.clock ?? NaN;
    instants[row] = clocks[row] - (moment?.offset ?? 0);
    hasZones ||= moment?.offset !== undefined;
    if (!moment && !isMissing(cell)) failures++;
  });
  return { cells, clocks, instants, hasZones, order, failures };
}

/** Whether the days run one way at a steady pace. The wrong order gives leaps of a month or a year. */
function isSteady({ clocks }: Reading): boolean {
  const days = clocks.filter(Number.isFinite).map((clock) => Math.floor(clock / DAY));
  const steps = days.map((day, row) => (row === 0 ? 0 : day - days[row - 1])).filter((step) => step !== 0);
  const usual = median(steps);
  return steps.every((step) => step / usual > 0 && step / usual <= 15);
}

/** `usual` is the order of an earlier file, which decides wherever it is valid. */
function chooseReading(
  table: Dataset,
  cells: string[],
  read: DateReader,
  requested?: FieldOrder,
  usual?: FieldOrder,
): Dates {
  const chosen = (reading: Reading): Dates => ({ ...reading, chosenOrder: reading.order });
  if (requested) return chosen(readAs(cells, read, requested));
  const dayFirst = readAs(cells, read, "day-first");
  if (cells.every((cell) => /^\d{4}\D|^\d{9}|^$/.test(cell))) return dayFirst;

  const hasShortYear = cells.some((cell) => /^\d\d([-/.])\d\d\1\d\d(?!\d)/.test(cell));
  const otherOrders: FieldOrder[] = hasShortYear ? ["month-first", "year-first"] : ["month-first"];
  const differs = (reading: Reading): number =>
    reading.clocks.findIndex((clock, row) => !Object.is(clock, dayFirst.clocks[row]));
  const others = otherOrders
    .map((order) => readAs(cells, read, order))
    .filter((reading) => differs(reading) >= 0);
  const fewest = Math.min(dayFirst.failures, ...others.map(({ failures }) => failures));
  const valid = [dayFirst, ...others].filter(({ failures }) => failures === fewest);
  const familiar = valid.find(({ order }) => order === usual);
  if (familiar) return chosen(familiar);
  const steady = valid.filter(isSteady);
  const likely = steady.length > 0 ? steady : valid;
  if (likely.length === 1 || fewest > 0) return others.length > 0 ? chosen(likely[0]) : likely[0];

  const row = differs(likely[1]);
  // Dates with dots are day-first wherever they are used.
  if (likely[0] === dayFirst && /^\d+\. ?\d+\./.test(cells[row])) return dayFirst;
  throw ambiguous(
    `${table.place(row)} has the date ${show(cells[row])}, and nothing shows which number is the day. ` +
      "Say so with --date-order day-first or --date-order month-first.",
  );
}

function addTimes(dates: Dates, times: string[]): void {
  // Stooq and MetaStock write 09:30:00 as 93000 or 093000; others write 930.
  const digits = times.some((time) => /^\d{5,6}$/.test(time)) ? 6 : 4;
  times.forEach((cell, row) => {
    const text = /^\d+$/.test(cell) ? cell.padStart(digits, "0").replace(/(\d\d)(?=\d)/g, "$1:") : cell;
    const { clock = isMissing(cell) ? 0 : NaN, offset } = parseTime(text) ?? {};
    dates.clocks[row] += clock;
    dates.instants[row] += clock - (offset ?? 0);
    dates.hasZones ||= offset !== undefined;
    if (Number.isNaN(clock)) dates.cells[row] += ` ${cell}`;
  });
}

/** The column of dates that goes with a column of values. */
export function dateColumnFor(table: Dataset, values: Column, options: ReadOptions): Column | undefined {
  if (options.dateColumn !== undefined) return findColumn(table, options.dateColumn, "--date-column");
  const dated = table.columns.filter(({ content }) => content === "dates");
  const varying = dated.filter(({ varies }) => varies);
  const candidates = varying.length > 0 ? varying : dated;
  const main = candidates.find(({ label }) => /^(date|datum|fecha|data)$/i.test(label)) ?? candidates[0];
  // Series pasted side by side each bring their own dates, under the same heading.
  const stem = ({ label }: Column): string => label.replace(/[\W_\d]+$/, "");
  const own = candidates.findLast((column) => column.index < values.index && stem(column) === stem(main));
  return own && own.index > main.index + 1 ? own : main;
}

/** Dates that cannot be read may run newest first, so the order must not be assumed. */
function checkNoHiddenDates(table: Dataset): void {
  const hidden = table.columns.find(
    ({ content, varies, label, sample }) =>
      content === "text" &&
      varies &&
      sample.every((cell) => (isDateName(label) ? /\d/ : /\d[-/. ]\S+[-/. ]\d/).test(cell)),
  );
  if (!hidden) return;
  throw unreadable(
    `${show(hidden.name)} holds dates such as ${show(hidden.sample[0])}, which cannot be read. ` +
      "Write them as 2024-01-31, or do without them by giving the order of the rows with --order.",
  );
}

export function readDates(
  table: Dataset,
  column: Column | undefined,
  options: ReadOptions,
  usual?: FieldOrder,
): Dates | null {
  const parts = options.dateColumn === undefined ? datePartColumns(table) : [];
  if (parts.length > 0 && (!column || parts.includes(column))) {
    const [years, months, days] = parts.map(table.cells);
    const cells = years.map((year, row) => `${year}-${months[row]}-${days?.[row] ?? 1}`);
    return readAs(cells, parseDate, "day-first");
  }
  if (!column) {
    if (options.order === undefined) checkNoHiddenDates(table);
    return null;
  }
  const read = column.readDate ?? numericDateReader(column.sample, true) ?? parseDate;
  const dates = chooseReading(table, table.cells(column), read, options.dateOrder, usual);
  const times = table.columns.find(
    ({ content, index }) => content === "times" && Math.abs(index - column.index) === 1,
  );
  if (times && dates.clocks.every((clock) => !(clock % DAY))) addTimes(dates, table.cells(times));
  return dates;
}
