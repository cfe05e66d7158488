// A measure of each period's variance from its price bar, for a file without intraday data. With the logs, times
// 100, of high/low as r and of close/open as c:
//
//   Parkinson (1980)          r²/(4·log 2)
//   Garman and Klass (1980)   r²/2 − (2·log 2 − 1)·c²
import type { Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { barFieldOf, plainLetters, type BarField } from "../cell/words.js";
import type { Column, Dataset } from "../columns/dataset.js";
import { unreadable } from "../errors.js";
import { counted, listed } from "../wording.js";

export const RANGE_MEASURES = ["parkinson", "garman-klass"] as const;
export type RangeMeasure = (typeof RANGE_MEASURES)[number];

export function rangeMeasureOf(name: string | undefined): RangeMeasure | undefined {
  return RANGE_MEASURES.find((measure) => measure === name?.toLowerCase());
}

const FIELDS: Record<RangeMeasure, BarField[]> = {
  parkinson: ["high", "low"],
  "garman-klass": ["high", "low", "open", "close"],
};
/** Prices are rounded one by one, so an open or a close may lie this share outside its range. */
const ROUNDING = 1e-4;

/** The columns of the bar that goes with a series. All are adjusted alike, since only their ratios count. */
export function barColumns(table: Dataset, series: Column, measure: RangeMeasure): Column[] {
  const named = table.columns.flatMap((column) => {
    const bar = column.content.endsWith("numbers") ? barFieldOf(column.name) : undefined;
    return bar ? [{ column, ...bar }] : [];
  });
  const bars = [...new Set(named.map(({ rest }) => rest))]
    .map((rest) => ({
      rest,
      columns: FIELDS[measure].map(
        (field) => named.find((own) => own.rest === rest && own.field === field)?.column,
      ),
    }))
    .filter((bar): bar is { rest: string; columns: Column[] } => bar.columns.every(Boolean));
  const own = ` ${barFieldOf(series.name)?.rest ?? plainLetters(series.name)} `;
  const [bar] =
    bars.length === 1
      ? bars
      : bars
          .filter(({ rest }) => rest === "" || own.includes(` ${rest} `))
          .sort((a, b) => b.rest.length - a.rest.length);
  if (bar) return bar.columns;
  throw unreadable(
    `--realized ${measure} needs columns named ${listed(FIELDS[measure])} beside ${show(series.name)}, but the file has ${listed(table.columns.map(({ name }) => name))}.`,
  );
}

/** `prices` follow {@link barColumns}, with one value per return. */
export function measureRanges(
  [high, low, open, close]: Float64Array[],
  returns: Float64Array,
  placeOf: (t: number) => string,
): { realized: Float64Array; warnings: Warning[] } {
  const percentLog = (ratio: number): number => 100 * Math.log(ratio);
  const gaps: number[] = [];
  const realized = returns.map((y, t) => {
    const inside = open ? [open[t], close[t]] : [];
    if (
      !(low[t] > 0 && high[t] >= low[t]) ||
      inside.some((price) => price < low[t] * (1 - ROUNDING) || price > high[t] * (1 + ROUNDING))
    )
      throw unreadable(
        `${placeOf(t)} is no price bar: its high is ${high[t]} and its low ${low[t]}${open ? `, with an open of ${open[t]} and a close of ${close[t]}` : ""}. Correct it or remove the row.`,
      );
    // A price that moved in one jump, as on a day at its limit, has the range from the last close.
    const jumped = high[t] === low[t] && y !== 0;
    if (jumped) gaps.push(t);
    const range = jumped ? Math.abs(y) : percentLog(high[t] / low[t]);
    if (!open || jumped) return range ** 2 / (4 * Math.LN2);
    return range ** 2 / 2 - (2 * Math.LN2 - 1) * Math.min(percentLog(close[t] / open[t]) ** 2, range ** 2);
  });
  if (gaps.length === 0) return { realized, warnings: [] };
  const message = `The high equals the low on ${counted(gaps.length, "row")} whose price moved, first at ${placeOf(gaps[0]).toLowerCase()}. There the range is taken from the last close.`;
  return { realized, warnings: [{ code: "empty-range", message }] };
}
