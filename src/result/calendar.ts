// Weekday and hour dummies, as scale regressors named like "weekday:Tue" and "hour:09".
import { GarchError } from "../input/error.js";
import type { Filtered } from "./filtered.js";
import { asOptions, byEquation, type ColumnOptions, type RegressorNames } from "../model/regressors.js";
import { tradedRows } from "../model/rows.js";

export type Cycle = "weekday" | "hour";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, "0"));
const NAMES = { weekday: WEEKDAYS.map((day) => `weekday:${day}`), hour: HOURS.map((hour) => `hour:${hour}`) };

export function cycleOf(name: string): Cycle | undefined {
  return (["weekday", "hour"] as const).find((cycle) => NAMES[cycle].includes(name));
}

export function isCalendarDummy(name: string): boolean {
  return cycleOf(name) !== undefined;
}

function requireDates(dates: readonly string[] | null, cycle: Cycle): readonly string[] {
  const form = cycle === "hour" ? /^\d{4}-\d\d-\d\d[T ]\d\d/ : /^\d{4}-\d\d-\d\d/;
  if (dates?.every((date) => form.test(date))) return dates;
  const needed = cycle === "hour" ? "Hour dummies need a time of day" : "Weekday dummies need a date";
  throw new GarchError("invalid-regressor", `${needed} on every row, which the file does not have.`);
}

function nameAt(cycle: Cycle, date: string): string {
  return NAMES[cycle][
    cycle === "hour" ? Number(date.slice(11, 13)) : (new Date(date.slice(0, 10)).getUTCDay() + 6) % 7
  ];
}

/** A dummy for each weekday or hour among these ISO dates, but for the first, which the others are measured against. */
export function dummyNames(cycle: Cycle, dates: readonly string[] | null): string[] {
  const present = new Set(requireDates(dates, cycle).map((date) => nameAt(cycle, date)));
  if (present.size < 2)
    throw new GarchError(
      "invalid-regressor",
      `Every return has the same ${cycle}, so it cannot have an effect.`,
    );
  return NAMES[cycle].filter((name) => present.has(name)).slice(1);
}

export function dummyColumn(name: string, dates: readonly string[] | null): Float64Array {
  const cycle = cycleOf(name)!;
  return Float64Array.from(requireDates(dates, cycle), (date) => Number(nameAt(cycle, date) === name));
}

/** The named columns of a file, and the named dummies of its dates. */
export function columnsFor(
  names: RegressorNames,
  {
    regressors,
    dates,
    realized,
  }: { regressors: Record<string, Float64Array>; dates: readonly string[] | null; realized?: Float64Array },
): ColumnOptions {
  const columnOf = (name: string): Float64Array =>
    isCalendarDummy(name) ? dummyColumn(name, dates) : regressors[name];
  const columns = byEquation((equation) =>
    Object.fromEntries(names[equation].map((name) => [name, columnOf(name)])),
  );
  return asOptions({ ...columns, realized });
}

/** Throws for a weekday or hour that these dummies do not cover. Their base is the one that precedes them all. */
export function checkCovered(names: readonly string[], dates: readonly string[] | null): void {
  for (const cycle of new Set(names.flatMap((name) => cycleOf(name) ?? []))) {
    const present = new Set(requireDates(dates, cycle).map((date) => nameAt(cycle, date)));
    const known = NAMES[cycle].filter((name) => present.has(name) || names.includes(name));
    const unseen = known.find((name, i) => i > 0 && !names.includes(name));
    if (unseen)
      throw new GarchError(
        "invalid-regressor",
        `The new rows include ${unseen}, which the fit never saw. Leave those rows out, or fit again.`,
      );
  }
}

/**
 * The next values of a result's calendar dummies, in the order that its past most often took. Bars within an
 * hour are told apart by their place in it. Holidays are not foreseen.
 */
export function futureDummies(result: Filtered, steps: number): Record<string, Float64Array> {
  const columns = Object.entries(result.regressors.scale ?? {}).filter(([name]) => isCalendarDummy(name));
  if (columns.length === 0) return {};
  const rows = tradedRows(result);
  const patterns = rows.map((t) => columns.map(([, column]) => column[t]).join());
  let place = 0;
  const states = patterns.map(
    (pattern, k) => `${pattern} ${(place = pattern === patterns[k - 1] ? place + 1 : 0)}`,
  );
  const tallies = new Map<string, number>();
  const usualNext = new Map<string, { tally: number; at: number }>();
  for (let k = 1; k < states.length; k++) {
    const move = `${states[k - 1]} ${states[k]}`;
    const tally = (tallies.get(move) ?? 0) + 1;
    tallies.set(move, tally);
    if (tally >= (usualNext.get(states[k - 1])?.tally ?? 0)) usualNext.set(states[k - 1], { tally, at: k });
  }
  let at = states.length - 1;
  const alike = Array.from({ length: steps }, () => rows[(at = usualNext.get(states[at])?.at ?? at)]);
  return Object.fromEntries(
    columns.map(([name, column]) => [name, Float64Array.from(alike, (t) => column[t])]),
  );
}
