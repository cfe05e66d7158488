// Reading runs in three steps: a format gives a grid of text, the table is found in the grid,
// and a column of the table becomes a series.
import { unlessRefused, type GarchError } from "../input/error.js";
import type { ReadOptions, Source } from "./options.js";
import { openReader, openTable, readerOf, type Opened } from "./series/open.js";
import type { Series, SeriesReader } from "./series/reader.js";
import type { Column } from "./columns/dataset.js";
import { seriesColumns, wideColumns } from "./columns/choose.js";

export type { ReadOptions, Series, Source };
export { withSource, type WithSourceOptions } from "./saved/source.js";
export { updateFromFile, type Updated, type UpdateOptions } from "./saved/update.js";

/**
 * Reads one series of returns from CSV, TSV, a plain list, JSON, xlsx or Parquet. Prices become percentage log returns.
 * @throws GarchError if the file is too large, wrong or ambiguous; the message names the line and the remedy.
 * @example
 * const { returns, description } = await readSeries("Date,Close\n2024-01-02,100\n2024-01-03,101");
 */
export async function readSeries(source: Source, options: ReadOptions = {}): Promise<Series> {
  return (await openReader(source, options)).readChosen();
}

/** One series of `readAllSeries`, or the reason why it could not be read. */
export type SeriesEntry = { column: string; series: Series } | { column: string; error: GarchError };

function entryOf(column: string, read: () => Series): SeriesEntry {
  return unlessRefused(
    () => ({ column, series: read() }),
    (error) => ({ column, error }),
  );
}

/** The tickers of a long table, unless the options have chosen one. */
function tickersOf({ long, options }: Opened): string[] | undefined {
  const isLong = long && long.groups.size > 1 && !long.mayBeOneAsset;
  return isLong && options.ticker === undefined ? [...long.groups.keys()] : undefined;
}

/**
 * Reads every series in file order: the columns of a wide file, or the tickers of a long one. `options.column` names
 * the field of a long table, and is otherwise ignored. A series that cannot be read gives its error and does not stop
 * the others.
 * @throws GarchError if the file as a whole cannot be read.
 */
export async function readAllSeries(source: Source, options: ReadOptions = {}): Promise<SeriesEntry[]> {
  const opened = await openTable(source, options);
  const tickers = tickersOf(opened);
  if (tickers) {
    const readerFor = (ticker: string): SeriesReader =>
      readerOf({ ...opened, options: { ...opened.options, ticker } });
    // A field that is unknown or in doubt is a fault of the file, to be reported once.
    readerFor(tickers[0]).chooseColumn();
    return tickers.map((ticker) => entryOf(ticker, () => readerFor(ticker).readChosen()));
  }
  const reader = readerOf({ ...opened, options: { ...opened.options, column: undefined } });
  const columns = wideColumns(reader.table, options);
  // So are ambiguous dates.
  reader.datesFor(columns[0]);
  return columns.map((column) => entryOf(column.name, () => reader.read(column)));
}

/**
 * The names of the columns of numbers in file order, or the tickers of a long table. Each is a valid `options.column`.
 * @throws GarchError if the file holds no table of numbers.
 */
export async function listColumns(source: Source, options: ReadOptions = {}): Promise<string[]> {
  const opened = await openTable(source, options);
  const fields = (): Column[] =>
    seriesColumns(opened.table, options).filter(({ content }) => content !== "empty");
  return tickersOf(opened) ?? fields().map(({ name }) => name);
}

export { readPanel, type Panel, type PanelOptions } from "./panel.js";
