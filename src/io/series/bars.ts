// Finds open, high, low and close columns that have no names to go by.
import { parseNumber } from "../cell/number.js";
import type { BarField } from "../cell/words.js";
import type { Column, Dataset } from "../columns/dataset.js";
import { median } from "./median.js";

const SAMPLE_ROWS = 500;

/** The typical distance between each value of `later` and the one of `earlier` a row before. */
function stepBetween(earlier: number[], later: number[]): number {
  return median(later.slice(1).map((value, t) => Math.abs(value - earlier[t])));
}

/** Which of four series, oldest first, are the open, high, low and close; undefined unless they form price bars. */
function barAmong(series: number[][]): number[] | undefined {
  const bounds = (candidate: number[], sign: number): boolean =>
    candidate.filter((value, t) => series.every((other) => sign * (value - other[t]) >= 0)).length >=
    0.9 * candidate.length;
  const high = series.findIndex((candidate) => bounds(candidate, 1));
  const low = series.findLastIndex((candidate) => bounds(candidate, -1));
  if (high < 0 || low < 0 || high === low) return undefined;
  const [first, second] = [0, 1, 2, 3].filter((index) => index !== high && index !== low);

  // Four separate assets also have a highest and a lowest, but lie much further apart than they move.
  const range = median(series[high].map((value, t) => value - series[low][t]));
  if (!(range <= 10 * stepBetween(series[second], series[second]))) return undefined;

  // A bar opens near the close before it.
  const ifSecondCloses = stepBetween(series[second], series[first]);
  const ifFirstCloses = stepBetween(series[first], series[second]);
  if (ifFirstCloses < ifSecondCloses / 2) return [second, high, low, first];
  const isUsualOrder = high === 1 && low === 2;
  return isUsualOrder || ifSecondCloses < ifFirstCloses / 2 ? [first, high, low, second] : undefined;
}

export function findBar(
  table: Dataset,
  columns: Column[],
  isNewestFirst: boolean,
): Record<BarField, Column> | undefined {
  const leading = columns.slice(0, 6);
  const values = leading.map((column) =>
    Array.from({ length: Math.min(table.rowCount, SAMPLE_ROWS) }, (_, row) => table.cell(column, row)).map(
      (cell) => parseNumber(cell, ".") || parseNumber(cell, ","),
    ),
  );
  for (let start = 0; start + 4 <= leading.length; start++) {
    const four = values.slice(start, start + 4);
    const rows = [...four[0].keys()].filter((row) => four.every((series) => series[row] > 0));
    if (isNewestFirst) rows.reverse();
    const places =
      rows.length < 3 ? undefined : barAmong(four.map((series) => rows.map((row) => series[row])));
    if (!places) continue;
    const [open, high, low, close] = places.map((place) => leading[start + place]);
    return { open, high, low, close };
  }
  return undefined;
}
