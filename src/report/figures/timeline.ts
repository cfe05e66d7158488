// Long series on a time axis. Each pixel keeps only its extremes, so the picture is the same and the file small.
import * as Plot from "@observablehq/plot";
import { tickText } from "../../display/numbers.js";
import { timeOf } from "../../io/series/schedule.js";
import { type Chart, type LegendEntry } from "./figure.js";

export interface Timeline {
  at(index: number): Date | number;
  scale: Plot.ScaleOptions;
}

const ISO_DATE = /^\d{4}-\d\d(-\d\d([T ]\d\d:\d\d.*)?)?$/;

/** Times without a zone are UTC, as the axis is, so they show as written. Dates that are not ISO and in order give way to the numbers of the observations, from `first`. */
export function timelineOf(dates: readonly string[] | null | undefined, first = 1): Timeline {
  const times = dates && Float64Array.from(dates, (date) => (ISO_DATE.test(date) ? timeOf(date) : NaN));
  if (times?.every((time, t) => time >= times[Math.max(t - 1, 0)]))
    return { at: (index) => new Date(times[index]), scale: { type: "utc", label: null } };
  return { at: (index) => first + index, scale: { label: "Observation", tickFormat: tickText } };
}

export type Entry = [LegendEntry, ...columns: ArrayLike<number>[]];

export function chartOf(
  timeline: Timeline,
  { label: axis, zero = false }: { label: string; zero?: boolean },
  entries: Entry[],
): Chart {
  return {
    times: new Float64Array(entries[0][1].length).map((_, t) => Number(timeline.at(t))),
    dated: timeline.at(0) instanceof Date,
    axis,
    fromZero: zero,
    traces: entries.map(([entry, ...columns]) => ({
      ...entry,
      columns: columns.map((own) => Float64Array.from(own)),
    })),
  };
}

/** The indices of the lowest and the highest value in each of at most `count` equal stretches. */
export function extremes(values: ArrayLike<number>, count: number): { lowest: number; highest: number }[] {
  const size = Math.ceil(values.length / count);
  return Array.from({ length: Math.ceil(values.length / size) }, (_, stretch) => {
    let lowest = stretch * size;
    let highest = lowest;
    for (let t = lowest + 1, end = Math.min(lowest + size, values.length); t < end; t++) {
      if (values[t] < values[lowest]) lowest = t;
      if (values[t] > values[highest]) highest = t;
    }
    return { lowest, highest };
  });
}

export function seriesLine(
  values: ArrayLike<number>,
  timeline: Timeline,
  width: number,
  style: Plot.LineOptions,
): Plot.Line {
  const inner = extremes(values, width).flatMap(({ lowest, highest }) => [lowest, highest]);
  const kept = [...new Set([0, ...inner, values.length - 1])].sort((a, b) => a - b);
  return Plot.line(kept, { x: timeline.at, y: (t: number) => values[t], strokeWidth: 1.2, ...style });
}

export function seriesBand(
  [lower, upper]: ArrayLike<number>[],
  timeline: Timeline,
  width: number,
  style: Plot.AreaYOptions,
): Plot.Area {
  const [below, above] = [extremes(lower, width), extremes(upper, width)];
  return Plot.areaY(above, {
    x: above.map(({ highest }) => timeline.at(highest)),
    y1: below.map(({ lowest }) => lower[lowest]),
    y2: above.map(({ highest }) => upper[highest]),
    ...style,
  });
}
