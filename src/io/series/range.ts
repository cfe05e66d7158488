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

/**
 * The columns of the bar that goes with a series. All are adjusted alike, since only their ratios count. `unnamed`
 * finds a bar by its values.
 */
export function barColumns(
  table: Dataset,
  series: Column,
  measure: RangeMeasure,
  unnamed: () => Record<BarField, Column> | undefined,
): Column[] {
  const named = table.columns.flatMap((column) => {
    const bar = column.content.endsWith("numbers") ? barFieldOf(column.name) : undefined;
    return bar ? [{ column, ...bar }] : [];
  });
  const find = (field: BarField, rest: string): Column | undefined =>
    named.find((own) => own.rest === rest && own.field === field)?.column;
  // The high and the low share their other words, as in "Plus Haut", which the open and the close need not.
  const columnOf = (field: BarField, rest: string): Column | undefined =>
    find(field, rest) ?? (field === "close" ? series : field === "open" ? find(field, "") : undefined);
  const bars = [...new Set(named.map(({ rest }) => rest))]
    .map((rest) => ({ rest, columns: FIELDS[measure].map((field) => columnOf(field, rest)) }))
    .filter((bar): bar is { rest: string; columns: Column[] } => bar.columns.every(Boolean));
  const own = ` ${barFieldOf(series.name)?.rest ?? plainLetters(series.name)} `;
  const [bar] =
    bars.length === 1
      ? bars
      : bars
          .filter(({ rest }) => rest === "" || own.includes(` ${rest} `))
          .sort((a, b) => b.rest.length - a.rest.length);
  if (bar) return bar.columns;
  const found = unnamed();
  if (found?.close === series) return FIELDS[measure].map((field) => found[field]);
  throw unreadable(
    `--realized ${measure} needs columns named ${listed(FIELDS[measure].filter((field) => field !== "close"))} beside ${show(series.name)}, but the file has ${listed(table.columns.map(({ name }) => name))}.`,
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
  const warnings: Warning[] = [];
  const report = (rows: number[], kind: string, consequence: string): void => {
    if (rows.length === 0) return;
    const message = `The high equals the low on ${counted(rows.length, "row")} whose price ${kind}, first at ${placeOf(rows[0]).toLowerCase()}. ${consequence}`;
    warnings.push({ code: "empty-range", message });
  };
  report(gaps, "moved", "There the range is taken from the last close.");
  const idle = [...realized.keys()].filter((t) => realized[t] === 0);
  report(idle, "did not move", "A fit has to skip zeros, as days without a trade.");
  return { realized, warnings };
}
