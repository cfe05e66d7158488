// Puts the rows that hold a value in order of time.
import type { Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { DAY } from "../cell/date.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { firstOf, type Column, type Dataset } from "../columns/dataset.js";
import type { Dates } from "./dates.js";

export interface Timeline {
  /** Rows of the table, oldest first. */
  rows: Int32Array;
  warnings: Warning[];
}

/** ISO dates, with times only if some day has several rows or they are asked for. Times with a zone are given in UTC. */
export function isoLabels(
  rows: Int32Array,
  { clocks, instants, hasZones }: Dates,
  keepsTimes = false,
): string[] {
  const dayOf = (row: number): number => Math.floor(clocks[row] / DAY);
  const iso = (time: number): string => new Date(time).toISOString();
  const isIntraday = rows.some(
    (row, i) => i > 0 && dayOf(row) === dayOf(rows[i - 1]) && clocks[row] !== clocks[rows[i - 1]],
  );
  if (!isIntraday && !keepsTimes) return Array.from(rows, (row) => iso(clocks[row]).slice(0, 10));
  const length = firstOf(rows, (row) => !Number.isInteger(instants[row] / 1000)) === undefined ? 19 : 23;
  // Formatting a Date is slow, so it is done once for each day and each time of day.
  const [labels, times] = [new Array<string>(rows.length), new Map<number, string>()];
  let [latestDay, dayText] = [NaN, ""];
  for (let i = 0; i < rows.length; i++) {
    const day = Math.floor(instants[rows[i]] / DAY);
    const time = (instants[rows[i]] - day * DAY) | 0;
    if (day !== latestDay) [latestDay, dayText] = [day, iso(day * DAY).slice(0, 10)];
    let timeText = times.get(time);
    if (timeText === undefined)
      times.set(time, (timeText = iso(time).slice(10, length) + (hasZones ? "Z" : "")));
    labels[i] = dayText + timeText;
  }
  return labels;
}

function checkReadable(table: Dataset, rows: Int32Array, { instants, cellAt }: Dates): void {
  const row = firstOf(rows, (row) => Number.isNaN(instants[row]));
  if (row === undefined) return;
  if (cellAt(row) === "")
    throw unreadable(`${table.place(row)} has a value but no date. Add the date or remove the row.`);
  throw unreadable(
    `${table.place(row)} has ${show(cellAt(row))}, which is not a date like the others. ` +
      "Correct it, or check --date-order and --date-column.",
  );
}

/** The rows that repeat an earlier one in every field, as where two downloads overlap. Any other repeated date is refused. */
function repeatedRows(table: Dataset, sorted: Int32Array, dates: Dates): Set<number> {
  const repeated = new Set<number>();
  // An index that counts the rows differs between them.
  const isIndex = ({ content, label, index, sample }: Column): boolean =>
    content === "row-numbers" ||
    (index === 0 && /^(|unnamed: 0|x|index)$/i.test(label) && sample.every((cell) => /^\d{1,7}$/.test(cell)));
  // CRSP gives a day one row for each distribution.
  const isDistribution = ({ label }: Column): boolean =>
    /^(distcd|divamt|facpr|facshr|dclrdt|rcrddt|paydt|acperm|accomp)$/i.test(label);
  const fields = table.columns.filter((column) => !isIndex(column) && !isDistribution(column));
  for (let at = 1; at < sorted.length; at++) {
    if (dates.instants[sorted[at]] !== dates.instants[sorted[at - 1]]) continue;
    const [first, second] = [sorted[at - 1], sorted[at]].sort((a, b) => a - b);
    if (fields.every((column) => table.cell(column, first) === table.cell(column, second))) {
      repeated.add(sorted[at]);
      continue;
    }
    const iso = isoLabels(sorted, dates)[at];
    const written = dates.cellAt(second) === iso ? "" : ` (${show(dates.cellAt(second))})`;
    throw ambiguous(
      `${table.place(second)} repeats the date ${iso}${written} of ${table.place(first).toLowerCase()}. ` +
        "Keep one row per date, or name the column that tells the series apart with --ticker-column.",
    );
  }
  return repeated;
}

export function orderRows(
  table: Dataset,
  rows: Int32Array,
  dates: Dates | null,
  order: ReadOptions["order"],
): Timeline {
  if (!dates) return { rows: order === "newest-first" ? rows.toReversed() : rows, warnings: [] };
  checkReadable(table, rows, dates);
  const { instants } = dates;
  const goesBack = (row: number, i: number, all: Int32Array): boolean =>
    i > 0 && instants[row] < instants[all[i - 1]];
  let [backwards, forwards] = [0, 0];
  for (let i = 1; i < rows.length; i++) {
    if (instants[rows[i]] < instants[rows[i - 1]]) backwards++;
    else if (instants[rows[i]] > instants[rows[i - 1]]) forwards++;
  }
  const isNewestFirst = order ? order === "newest-first" : backwards > forwards;
  let asWritten = isNewestFirst ? rows.toReversed() : rows;
  const isInOrder = (isNewestFirst ? forwards : backwards) === 0;
  let sorted = isInOrder ? asWritten : asWritten.toSorted((a, b) => instants[a] - instants[b]);

  const warnings: Warning[] = [];
  const repeated = repeatedRows(table, sorted, dates);
  if (repeated.size > 0) {
    const [row] = repeated;
    warnings.push({
      code: "repeated-rows",
      message: `${table.place(row)} is the same as another row. Such repeats were skipped: ${repeated.size} in all.`,
    });
    [asWritten, sorted] = [asWritten, sorted].map((own) => own.filter((row) => !repeated.has(row)));
  }
  const stray = isInOrder ? undefined : asWritten.find(goesBack);
  if (stray !== undefined) {
    const outcome = order ? `The rows were taken as ${order} all the same.` : "The rows were sorted by date.";
    const message = `${table.place(stray)} (${show(dates.cellAt(stray))}) is out of order. ${outcome}`;
    warnings.push({ code: "unsorted-dates", message });
  }
  return { rows: order ? asWritten : sorted, warnings };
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
