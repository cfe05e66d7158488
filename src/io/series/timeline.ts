// Puts the rows that hold a value in order of time.
import type { Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { DAY } from "../cell/date.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import type { Dataset } from "../columns/dataset.js";
import type { Dates } from "./dates.js";

export interface Timeline {
  /** Rows of the table, oldest first. */
  rows: number[];
  /** The ISO date of each of those rows. */
  labels: string[] | null;
  warnings: Warning[];
}

/** ISO dates, with times only if some day has several rows or they are asked for. Times with a zone are given in UTC. */
function isoLabels(rows: number[], { clocks, instants, hasZones }: Dates, keepsTimes = false): string[] {
  const dayOf = (row: number): number => Math.floor(clocks[row] / DAY);
  const iso = (time: number): string => new Date(time).toISOString();
  const isIntraday = rows.some(
    (row, i) => i > 0 && dayOf(row) === dayOf(rows[i - 1]) && clocks[row] !== clocks[rows[i - 1]],
  );
  if (!isIntraday && !keepsTimes) return rows.map((row) => iso(clocks[row]).slice(0, 10));
  const length = rows.some((row) => instants[row] % 1000 !== 0) ? 23 : 19;
  // Formatting a Date is slow, so it is done once for each day and each time of day.
  const [days, times] = [new Map<number, string>(), new Map<number, string>()];
  return rows.map((row) => {
    const day = Math.floor(instants[row] / DAY);
    const time = instants[row] - day * DAY;
    if (!days.has(day)) days.set(day, iso(day * DAY).slice(0, 10));
    if (!times.has(time)) times.set(time, iso(time).slice(10, length) + (hasZones ? "Z" : ""));
    return days.get(day)! + times.get(time)!;
  });
}

function checkReadable(table: Dataset, rows: number[], { instants, cells }: Dates): void {
  const row = rows.find((row) => Number.isNaN(instants[row]));
  if (row === undefined) return;
  if (cells[row] === "")
    throw unreadable(`${table.place(row)} has a value but no date. Add the date or remove the row.`);
  throw unreadable(
    `${table.place(row)} has ${show(cells[row])}, which is not a date like the others. ` +
      "Correct it, or check --date-order and --date-column.",
  );
}

function checkDistinct(table: Dataset, sorted: number[], dates: Dates): void {
  const at = sorted.findIndex((row, i) => i > 0 && dates.instants[row] === dates.instants[sorted[i - 1]]);
  if (at < 0) return;
  const [first, second] = [sorted[at - 1], sorted[at]].sort((a, b) => a - b);
  const iso = isoLabels(sorted, dates)[at];
  const written = dates.cells[second] === iso ? "" : ` (${show(dates.cells[second])})`;
  throw ambiguous(
    `${table.place(second)} repeats the date ${iso}${written} of ${table.place(first).toLowerCase()}. ` +
      "Keep one row per date, and give each series its own column.",
  );
}

export function orderRows(
  table: Dataset,
  rows: number[],
  dates: Dates | null,
  order: ReadOptions["order"],
  keepsTimes: boolean,
): Timeline {
  if (!dates)
    return { rows: order === "newest-first" ? rows.toReversed() : rows, labels: null, warnings: [] };
  checkReadable(table, rows, dates);
  const { instants } = dates;
  const goesBack = (row: number, i: number, all: number[]): boolean =>
    i > 0 && instants[row] < instants[all[i - 1]];
  const isNewestFirst = order
    ? order === "newest-first"
    : rows.filter(goesBack).length > (rows.length - 1) / 2;
  const asWritten = isNewestFirst ? rows.toReversed() : rows;
  const stray = asWritten.find(goesBack);
  const sorted = stray === undefined ? asWritten : asWritten.toSorted((a, b) => instants[a] - instants[b]);
  checkDistinct(table, sorted, dates);

  const warnings: Warning[] = [];
  if (stray !== undefined) {
    const outcome = order ? `The rows were taken as ${order} all the same.` : "The rows were sorted by date.";
    const message = `${table.place(stray)} (${show(dates.cells[stray])}) is out of order. ${outcome}`;
    warnings.push({ code: "unsorted-dates", message });
  }
  const ordered = order ? asWritten : sorted;
  return { rows: ordered, labels: isoLabels(ordered, dates, keepsTimes), warnings };
}

/** The rows from `from` to `to`, as a start and an end. `lead` earlier ones stay, to give the first of them a return. */
export function spanOf(
  labels: string[] | null,
  count: number,
  { from, to }: ReadOptions,
  lead: number,
): [number, number] {
  if (from === undefined && to === undefined) return [0, count];
  if (!labels) throw unreadable("--from and --to need dates, which the file does not have.");
  const first = labels.findIndex((label) => label >= (from ?? ""));
  const last = labels.findLastIndex((label) => to === undefined || label.slice(0, to.length) <= to);
  if (first >= 0 && last >= first) return [Math.max(first - lead, 0), last + 1];
  throw unreadable(
    `No row lies within --from and --to. The file runs from ${labels[0]} to ${labels.at(-1)}.`,
  );
}
