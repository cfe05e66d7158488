// A whole column as dates, with the order of day and month decided from all of its cells.
import { show } from "../../input/options.js";
import { DAY, isoClockReader, parseDate, parseTime, type FieldOrder, type Moment } from "../cell/date.js";
import { isMissing } from "../cell/number.js";
import { numericDateReader, type DateReader } from "../cell/numeric-date.js";
import { isDateName } from "../cell/words.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { datePartColumns, findColumn } from "../columns/choose.js";
import { findRow, type Column, type Dataset } from "../columns/dataset.js";
import { median } from "./median.js";

export interface Dates {
  cellAt(row: number): string;
  /** Milliseconds since 1970 on the file's own clock, per row; NaN where the date cannot be read. */
  clocks: Float64Array;
  /** The same in UTC, where the file gives a zone. Otherwise it is the very same array. */
  instants: Float64Array;
  hasZones: boolean;
  /** The order of the fields, if they could be read in several. */
  chosenOrder?: FieldOrder;
}

interface Reading extends Dates {
  order: FieldOrder;
  failures: number;
  /** Every cell opens with its year, so that no other order can apply. */
  isYearFirst: boolean;
}

const MOST_REMEMBERED = 200_000;

/** A column of text, a cell at a time. */
type Cells = Pick<Dataset, "rowCount"> & Pick<Dates, "cellAt">;

function someCell(cells: Cells, pattern: RegExp, most = cells.rowCount): boolean {
  return findRow({ rowCount: Math.min(most, cells.rowCount) }, (row) => pattern.test(cells.cellAt(row))) >= 0;
}

/** A series that passes from 49 to 50 in two-digit years began before 1950. */
function firstYearOf(cells: Cells, read: DateReader, order: FieldOrder): number {
  if (someCell(cells, /(?<!\d)\d{4}(?!\d)|\d{7}/, 50)) return 1950;
  const years = new Set<number>();
  const momentOf = rememberingParts((cell) => read(cell, order, 1950));
  for (let row = 0; row < cells.rowCount; row++)
    years.add(new Date(momentOf(cells.cellAt(row))?.clock ?? NaN).getUTCFullYear() % 100);
  let first = 50;
  while (first > 0 && years.has(first) && years.has(first - 1)) first--;
  return 1900 + first;
}

/** Long files are intraday, and repeat each day and each time of day; those are parsed once. */
function rememberingParts(read: (cell: string) => Moment | undefined): (cell: string) => Moment | undefined {
  const times = new Map<string, Moment | undefined>();
  let [dayText, day]: [string, Moment | undefined] = ["", undefined];
  let [latest, moment]: [string, Moment | undefined] = ["", undefined];
  return (cell) => {
    if (cell === latest) return moment;
    const at = cell.search(/[T ]\d\d?:/);
    if (at < 0) return (moment = read((latest = cell)));
    if (times.size > MOST_REMEMBERED) return read(cell);
    const timeText = cell.slice(at + 1);
    if (cell.slice(0, at) !== dayText) day = read(`${(dayText = cell.slice(0, at))} 00:00`);
    if (!times.has(timeText)) times.set(timeText, parseTime(timeText));
    const time = times.get(timeText);
    if (!time) return read(cell);
    return day && { clock: day.clock + time.clock, offset: time.offset };
  };
}

/** The reading stops once it has more than `mostFailures`, since another has then won. */
function readAs(cells: Cells, read: DateReader, order: FieldOrder, mostFailures = Infinity): Reading {
  const firstYear = firstYearOf(cells, read, order);
  const momentOf = rememberingParts((cell) => read(cell, order, firstYear));
  const isoClockOf = isoClockReader();
  const clocks = new Float64Array(cells.rowCount);
  let [instants, failures, isYearFirst] = [clocks, 0, true];
  for (let row = 0; row < clocks.length && failures <= mostFailures; row++) {
    const cell = cells.cellAt(row);
    if (!Number.isNaN((instants[row] = clocks[row] = isoClockOf(cell)))) continue;
    isYearFirst &&= /^\d{4}\D|^\d{9}|^$/.test(cell);
    const moment = momentOf(cell);
    if (moment?.offset !== undefined && instants === clocks) instants = clocks.slice();
    clocks[row] = moment?.clock ?? NaN;
    instants[row] = clocks[row] - (moment?.offset ?? 0);
    if (!moment && !isMissing(cell)) failures++;
  }
  return {
    cellAt: cells.cellAt,
    clocks,
    instants,
    hasZones: instants !== clocks,
    order,
    failures,
    isYearFirst,
  };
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
  cells: Cells,
  read: DateReader,
  requested?: FieldOrder,
  usual?: FieldOrder,
): Dates {
  const chosen = (reading: Reading): Dates => ({ ...reading, chosenOrder: reading.order });
  if (requested) return chosen(readAs(cells, read, requested));
  const dayFirst = readAs(cells, read, "day-first");
  if (dayFirst.isYearFirst) return dayFirst;

  const hasShortYear = someCell(cells, /^\d\d([-/.])\d\d\1\d\d(?!\d)/);
  const otherOrders: FieldOrder[] = hasShortYear ? ["month-first", "year-first"] : ["month-first"];
  const differs = (reading: Reading): number =>
    reading.clocks.findIndex((clock, row) => !Object.is(clock, dayFirst.clocks[row]));
  const others = otherOrders
    .map((order) => readAs(cells, read, order, dayFirst.failures))
    .filter((reading) => differs(reading) >= 0);
  const fewest = Math.min(dayFirst.failures, ...others.map(({ failures }) => failures));
  const valid = [dayFirst, ...others].filter(({ failures }) => failures === fewest);
  const familiar = valid.find(({ order }) => order === usual);
  if (familiar) return chosen(familiar);
  const steady = valid.length > 1 ? valid.filter(isSteady) : valid;
  const likely = steady.length > 0 ? steady : valid;
  if (likely.length === 1 || fewest > 0) return others.length > 0 ? chosen(likely[0]) : likely[0];

  const row = differs(likely[1]);
  // Dates with dots are day-first wherever they are used.
  if (likely[0] === dayFirst && /^\d+\. ?\d+\./.test(cells.cellAt(row))) return dayFirst;
  throw ambiguous(
    `${table.place(row)} has the date ${show(cells.cellAt(row))}, and nothing shows which number is the day. ` +
      "Say so with --date-order day-first or --date-order month-first.",
  );
}

function withTimes(dates: Dates, times: Cells): Dates {
  // Stooq and MetaStock write 09:30:00 as 93000 or 093000; others write 930.
  const digits = someCell(times, /^\d{5,6}$/) ? 6 : 4;
  const { clocks } = dates;
  let { instants } = dates;
  const known = new Map<string, Moment>();
  for (let row = 0; row < clocks.length; row++) {
    const cell = times.cellAt(row);
    let time = known.get(cell);
    if (!time) {
      const text = /^\d+$/.test(cell) ? cell.padStart(digits, "0").replace(/(\d\d)(?=\d)/g, "$1:") : cell;
      time = parseTime(text) ?? { clock: isMissing(cell) ? 0 : NaN };
      if (known.size < MOST_REMEMBERED) known.set(cell, time);
    }
    if (time.offset !== undefined && instants === clocks) instants = clocks.slice();
    const instant = instants[row] + time.clock - (time.offset ?? 0);
    clocks[row] += time.clock;
    instants[row] = instant;
  }
  const cellAt = (row: number): string =>
    dates.cellAt(row) + (Number.isNaN(clocks[row]) ? ` ${times.cellAt(row)}` : "");
  return { ...dates, instants, hasZones: instants !== clocks, cellAt: (row) => cellAt(row).trim() };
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
    const [year, month, day] = parts;
    const cellAt = (row: number): string =>
      `${table.cell(year, row)}-${table.cell(month, row)}-${day ? table.cell(day, row) : 1}`;
    return readAs({ rowCount: table.rowCount, cellAt }, parseDate, "day-first");
  }
  if (!column) {
    if (options.order === undefined) checkNoHiddenDates(table);
    return null;
  }
  const read = column.readDate ?? numericDateReader(column.sample, true) ?? parseDate;
  const cellsOf = (own: Column): Cells => ({
    rowCount: table.rowCount,
    cellAt: (row) => table.cell(own, row),
  });
  const dates = chooseReading(table, cellsOf(column), read, options.dateOrder, usual);
  const times = table.columns.find(
    ({ content, index }) => content === "times" && Math.abs(index - column.index) === 1,
  );
  return times && dates.clocks.every((clock) => !(clock % DAY)) ? withTimes(dates, cellsOf(times)) : dates;
}
