// Reading runs in three steps: a format gives a grid of text, the table is found in the grid,
// and a column of the table becomes a series.
import { unlessRefused, type GarchError } from "../input/error.js";
import type { ReadOptions, Source } from "./options.js";
import { openReader, type Series } from "./series/reader.js";
import { seriesColumns, wideColumns } from "./columns/choose.js";

export type { ReadOptions, Series, Source };
export { withSource } from "./saved/source.js";
export { updateFromFile, type UpdateOptions } from "./saved/update.js";

/**
 * Reads one series of returns from CSV, TSV, a plain list, JSON or xlsx. Prices become percentage log returns.
 * @throws GarchError if the file is too large, wrong or ambiguous; the message names the line and the remedy.
 * @example
 * const { returns, description } = await readSeries("Date,Close\n2024-01-02,100\n2024-01-03,101");
 */
export async function readSeries(source: Source, options: ReadOptions = {}): Promise<Series> {
  const reader = await openReader(source, options);
  return reader.read(reader.chooseColumn());
}

/**
 * Reads every series of a wide file, in file order; `options.column` is ignored. A column that cannot
 * be read gives its error and does not stop the others.
 * @throws GarchError if the file as a whole cannot be read.
 */
export async function readAllSeries(
  source: Source,
  options: ReadOptions = {},
): Promise<({ column: string; series: Series } | { column: string; error: GarchError })[]> {
  const reader = await openReader(source, options);
  const columns = wideColumns(reader.table, options);
  // Ambiguous dates are a fault of the file, to be reported once.
  reader.datesFor(columns[0]);
  return columns.map((column) =>
    unlessRefused(
      () => ({ column: column.name, series: reader.read(column) }),
      (error) => ({ column: column.name, error }),
    ),
  );
}

/**
 * The names of the columns of numbers, in file order. Each is a valid `options.column`.
 * @throws GarchError if the file holds no table of numbers.
 */
export async function listColumns(source: Source, options: ReadOptions = {}): Promise<string[]> {
  const columns = seriesColumns((await openReader(source, options)).table, options);
  return columns.filter(({ content }) => content !== "empty").map(({ name }) => name);
}
