// From a file to a reader of the one asset that is meant.
import { unlessRefused } from "../../input/error.js";
import type { DataSource } from "../../result/source.js";
import { findColumn } from "../columns/choose.js";
import { findTable, type Dataset } from "../columns/dataset.js";
import {
  findTickers,
  joinedRows,
  rowsOfTable,
  rowsOfTicker,
  unchosenTicker,
  unknownTicker,
} from "../columns/tickers.js";
import type { LongTable } from "../columns/tickers.js";
import { loadGrid } from "../format/load.js";
import { checkOptions, type ReadOptions, type Source } from "../options.js";
import { SeriesReader } from "./reader.js";

export interface Opened {
  table: Dataset;
  long: LongTable | undefined;
  options: ReadOptions;
}

export async function openTable(source: Source, given: ReadOptions): Promise<Opened> {
  const options = checkOptions(given);
  const table = findTable(await loadGrid(source, options));
  return { table, long: findTickers(table, options), options };
}

export function readerOf({ table, long, options }: Opened, earlier?: DataSource): SeriesReader {
  const isLong = long !== undefined && long.groups.size > 1;
  const { column } = options;
  const isField =
    column !== undefined &&
    unlessRefused(
      () => !!findColumn(table, column, "--column"),
      () => false,
    );
  const pick = (ticker: string, own: ReadOptions): SeriesReader | undefined => {
    const rows = long && rowsOfTicker(table, long, options, ticker);
    return rows && new SeriesReader(rowsOfTable(table, long, rows), own, earlier, ticker);
  };
  // In a long table a field alone would be refused, so a ticker such as LOW wins over the column of that name.
  if (options.ticker === undefined && column !== undefined && (isLong || !isField)) {
    const reader = pick(String(column), { ...options, column: undefined });
    if (reader) return reader;
    if (isLong && !isField) throw unknownTicker(long, String(column), "--column");
  }
  const ticker = options.ticker ?? (long && earlier?.reading.ticker);
  if (ticker === undefined) {
    if (!isLong) return new SeriesReader(table, options, earlier);
    if (!long.mayBeOneAsset) throw unchosenTicker(long, isField);
    const warnings = [...table.warnings, joinedRows(table, long)];
    return new SeriesReader({ ...table, warnings }, options, earlier);
  }
  const reader = pick(ticker, options);
  if (reader) return reader;
  throw unknownTicker(long, ticker, options.ticker === undefined ? "The fit's ticker" : "--ticker");
}

export async function openReader(
  source: Source,
  options: ReadOptions,
  earlier?: DataSource,
): Promise<SeriesReader> {
  return readerOf(await openTable(source, options), earlier);
}
