// When a series has its rows, as its own dates show: how many in a year, which come next, and which are missing.
import { DAY } from "../cell/date.js";
import { median } from "./median.js";

const WEEK = 7 * DAY;
const YEAR = 365.25 * DAY;
const MONTH = YEAR / 12;
const FEWEST_DATES = 10;
/** Older dates cost time, and say little of today's schedule. */
const MOST_DATES = 20_000;
/** Hours move with the clocks, so a few weeks show them best. Weekdays have a year. */
const [INTRADAY_WEEKS, DAILY_WEEKS] = [6, 52];
const CONVENTIONS = [1, 2, 4, 12, 26, 52, 252, 260, 365];
/** A count within this share of a convention is that convention, give or take the holidays. */
const NEAR = 0.025;

/** Of an ISO date. A time without a zone is read as UTC. */
export function timeOf(date: string): number {
  return Date.parse(
    /:[\d.:]+$/.test(date) && !/[-+]\d\d:\d\d$/.test(date) ? `${date.replace(" ", "T")}Z` : date,
  );
}

/** `share` is that of the rows which count. Null without enough dates. */
export function periodsPerYearOf(dates: readonly (string | null)[], share = 1): number | null {
  const [first, last] = [dates.findIndex(Boolean), dates.findLastIndex(Boolean)];
  if (last - first + 1 < FEWEST_DATES) return null;
  const span = timeOf(dates[last]!) - timeOf(dates[first]!);
  // A shorter span would not show the share of weekends.
  if (span < 4 * WEEK) return null;
  const count = (share * (last - first) * YEAR) / span;
  if (!(count > 0 && count < Infinity)) return null;
  const miss = (own: number): number => Math.abs(Math.log(own / count));
  const nearest = CONVENTIONS.reduce((best, own) => (miss(own) < miss(best) ? own : best));
  return miss(nearest) < NEAR ? nearest : Number(count.toPrecision(3));
}

/** The times of the week that have a row in most of the latest weeks. */
function usualSlots(times: Float64Array, step: number): number[] {
  const end = times[times.length - 1];
  const weeks = Math.min(step < DAY ? INTRADAY_WEEKS : DAILY_WEEKS, Math.floor((end - times[0]) / WEEK));
  const tallies = new Map<number, number>();
  for (const time of times.filter((own) => own > end - weeks * WEEK)) {
    const slot = time - WEEK * Math.floor(time / WEEK);
    tallies.set(slot, (tallies.get(slot) ?? 0) + 1);
  }
  return [...tallies].flatMap(([slot, tally]) => (tally > weeks / 2 ? [slot] : [])).sort((a, b) => a - b);
}

export class Schedule {
  private readonly shortestStep: number;
  readonly usualStep: number;
  /** The most usual rows that the history ever lacks in a row. */
  readonly longestClosure: number;
  /** Empty where rows are over a day apart, or come at no regular times. */
  private readonly slots: number[];
  private readonly longestStep: number;

  private constructor(private readonly dates: readonly string[]) {
    const times = Float64Array.from(dates, timeOf);
    const steps = times.subarray(1).map((time, t) => time - times[t]);
    this.usualStep = median(steps);
    this.shortestStep = steps.reduce((least, step) => Math.min(least, step));
    this.longestStep = steps.reduce((most, step) => Math.max(most, step));
    this.slots = this.usualStep <= DAY ? usualSlots(times, this.usualStep) : [];
    this.longestClosure = steps.reduce(
      (most, _, t) => Math.max(most, this.missing(times[t], times[t + 1])),
      0,
    );
  }

  /** Undefined without enough ISO dates in order. */
  static of(dates: readonly (string | null)[] | null | undefined): Schedule | undefined {
    const known = dates?.slice(-MOST_DATES).filter((date) => date !== null) ?? [];
    const schedule = known.length < FEWEST_DATES ? undefined : new Schedule(known);
    return schedule && schedule.shortestStep > 0 ? schedule : undefined;
  }

  /** Whether a step is only part of a period. A holiday takes two days off a week at most. */
  isTooSoon(step: number): boolean {
    const { usualStep, shortestStep } = this;
    return usualStep > 2 * DAY ? step < 0.7 * usualStep : step < Math.min(shortestStep / 2, usualStep / 4);
  }

  /** How many usual rows lie strictly between two dates. */
  missingBetween(before: string, after: string): number {
    return this.missing(timeOf(before), timeOf(after));
  }

  /** The dates that follow the last one, if there is no holiday. Null if rows come at no regular times. */
  next(count: number): string[] | null {
    const { slots, usualStep, dates } = this;
    const last = dates[dates.length - 1];
    if (slots.length === 0 && usualStep <= DAY) return null;
    const [time, months] = [timeOf(last), Math.round(usualStep / MONTH)];
    const { length } = last.replace("Z", "");
    const timeAt = (step: number): number => {
      if (slots.length === 0)
        return months > 0 ? this.monthsOn(time, step * months) : time + step * usualStep;
      const index = this.slotsUpTo(time) + step - 1;
      const week = Math.floor(index / slots.length);
      return week * WEEK + slots[index - week * slots.length];
    };
    return Array.from(
      { length: count },
      (_, i) => new Date(timeAt(i + 1)).toISOString().slice(0, length) + last.slice(length),
    );
  }

  /** A date late in its month stands for the month's end. */
  private monthsOn(time: number, months: number): number {
    const date = new Date(time);
    const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + months, date.getUTCDate()];
    return day > 25 ? Date.UTC(year, month + 1, 0) : Date.UTC(year, month, day);
  }

  private slotsUpTo(time: number): number {
    const { slots } = this;
    const week = Math.floor(time / WEEK);
    let [low, high] = [0, slots.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (slots[middle] <= time - week * WEEK) low = middle + 1;
      else high = middle;
    }
    return week * slots.length + low;
  }

  private missing(before: number, after: number): number {
    if (this.slots.length > 0) return Math.max(this.slotsUpTo(after - 1) - this.slotsUpTo(before), 0);
    const step = this.usualStep > DAY ? this.usualStep : this.longestStep;
    return Math.max(Math.round((after - before) / step) - 1, 0);
  }
}
