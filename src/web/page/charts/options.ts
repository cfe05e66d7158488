// A chart in uPlot's terms. Each column of a trace is one of its series.
import uPlot from "uplot";
import { tickText } from "../../../display/numbers.js";
import { median } from "../../../io/series/median.js";
import type { Chart, Trace } from "../../../report/figures/figure.js";
import { DAY, tickDate } from "./time.js";

const WHOLE_STEPS = Array.from({ length: 24 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
/** A pause of so many usual steps, such as a night between bars, breaks the lines. A long weekend does not. */
const LONGEST_PAUSE = 6;

function pausesOf(times: Float64Array): uPlot.Series.GapsRefiner {
  const usual = median(times.subarray(1, 1000).map((time, t) => time - times[t]));
  return (plot, _series, first, last, gaps) => {
    for (let t = first; t < last && usual > 0; t++)
      if (times[t + 1] - times[t] > LONGEST_PAUSE * usual)
        gaps.push([plot.valToPos(times[t], "x", true), plot.valToPos(times[t + 1], "x", true)]);
    // Those that are too narrow to see would only fray the line.
    return gaps.filter(([from, to]) => to - from > 3).sort((a, b) => a[0] - b[0]);
  };
}

/** A canvas knows no CSS variables. They are looked up at each drawing, so that the chart follows the colour scheme. */
function paint(variable: string, opacity = 1): () => string {
  const alpha = Math.round(255 * opacity)
    .toString(16)
    .padStart(2, "0");
  return () =>
    getComputedStyle(document.documentElement).getPropertyValue(variable.slice("var(".length, -1)).trim() +
    alpha;
}

function seriesOf({ mark, colour }: Trace, index: number, isOutcome: boolean): uPlot.Series {
  const stroke = paint(colour);
  const hidden = { show: false };
  if (mark === "area") return { stroke, width: 0, points: hidden };
  if (mark === "dashes") return { stroke, width: 1, dash: [5, 4], points: hidden };
  if (mark === "line") return { stroke, width: isOutcome ? 1 : 1.4, points: hidden };
  const points =
    mark === "dot" ? { size: 6, width: 0, fill: stroke } : { size: 7 + index, width: 1, fill: "transparent" };
  return { stroke, paths: () => null, points: { show: true, stroke, ...points } };
}

/** A gap is null to uPlot, which a typed array cannot hold. */
export function dataOf({ times, traces }: Chart): uPlot.AlignedData {
  const withGaps = (column: Float64Array): Float64Array | (number | null)[] =>
    column.every(Number.isFinite)
      ? column
      : Array.from(column, (value) => (Number.isFinite(value) ? value : null));
  return [times, ...traces.flatMap(({ columns }) => columns.map(withGaps))] as uPlot.AlignedData;
}

export function optionsOf({
  times,
  dated,
  fromZero,
  traces,
}: Chart): Omit<uPlot.Options, "width" | "height"> {
  const owners = traces.flatMap((trace) => trace.columns.map(() => trace));
  const gaps = pausesOf(times);
  const rule = { stroke: paint("var(--garch-rule)", 0.7), width: 1 };
  const font = `12px ${getComputedStyle(document.body).fontFamily}`;
  const axis = { font, stroke: paint("var(--garch-muted)"), grid: rule, ticks: { ...rule, size: 4 }, gap: 3 };
  const numbers = (_: uPlot, ticks: number[]): string[] => ticks.map(tickText);
  return {
    ms: 1,
    tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
    legend: { show: false },
    padding: [8, 34, 0, 0],
    scales: {
      x: { time: dated },
      y: {
        range: (_, least, most) => uPlot.rangeNum(fromZero ? Math.min(least, 0) : least, most, 0.05, true),
      },
    },
    axes: [
      {
        ...axis,
        size: 26,
        // Years alone take less room than dates.
        space: (_, _axis, from, to, width) => (dated && (48 * (to - from)) / width > 190 * DAY ? 48 : 84),
        ...(!dated && { incrs: WHOLE_STEPS }),
        values: dated
          ? (_, ticks, _axis, _space, step) => ticks.map((time) => tickDate(time, step))
          : numbers,
      },
      {
        ...axis,
        values: numbers,
        size: (_, labels) => 14 + 7.5 * Math.max(3, ...(labels ?? []).map(({ length }) => length)),
      },
    ],
    series: [{}, ...owners.map((trace, i) => ({ ...seriesOf(trace, i, i === 0 && !fromZero), gaps }))],
    bands: traces.flatMap((trace) => {
      const lower = owners.indexOf(trace) + 1;
      return trace.mark === "area"
        ? { series: [lower + 1, lower] as [number, number], fill: paint(trace.colour, trace.opacity) }
        : [];
    }),
  };
}
