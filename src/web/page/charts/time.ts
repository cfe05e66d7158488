// Places on a chart's time axis as text. Dates are in UTC, so they show as the file wrote them.
import type { Chart } from "../../../report/figures/figure.js";

export const DAY = 86_400_000;

export type Axis = Pick<Chart, "times" | "dated">;
export type Range = [from: number, to: number];

const iso = (time: number): string => new Date(time).toISOString();

export function placeText({ dated }: Axis, time: number): string {
  if (!dated) return `Observation ${time}`;
  return time % DAY === 0
    ? iso(time).slice(0, 10)
    : iso(time).slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

/** As much of a date as ticks that are `step` milliseconds apart need. */
export function tickDate(time: number, step: number): string {
  if (step >= DAY) return iso(time).slice(0, step >= 365 * DAY ? 4 : step >= 28 * DAY ? 7 : 10);
  return time % DAY === 0 ? iso(time).slice(0, 10) : iso(time).slice(11, step >= 60_000 ? 16 : 19);
}

export function wholeRange({ times }: Axis): Range {
  return [times[0], times[times.length - 1]];
}

/** Moved back inside the axis, and no narrower than a few periods. */
export function clamped(axis: Axis, [from, to]: Range): Range {
  const [first, last] = wholeRange(axis);
  const span = Math.min(Math.max(to - from, (4 * (last - first)) / axis.times.length), last - first);
  const start = Math.max(first, Math.min((from + to - span) / 2, last - span));
  return [start, start + span];
}

/** `factor` times as wide, about `centre`. */
export function zoomed([from, to]: Range, factor: number, centre = (from + to) / 2): Range {
  return [centre + factor * (from - centre), centre + factor * (to - centre)];
}
