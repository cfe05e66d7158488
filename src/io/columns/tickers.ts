// Long tables: several assets one below another, told apart by a column of tickers.
import { GarchError } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import { show } from "../../input/options.js";
import { ambiguous } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { listed } from "../wording.js";
import { findColumn } from "./choose.js";
import type { Column, Dataset } from "./dataset.js";

/** Names that mean an asset, the most lasting first: a PERMNO survives a change of ticker. */
const IDENTIFIERS = [
  /^(l?permno|gvkey|secid|stkcd|isin|sedol|n?cusip|figi|permco)$/,
  /^(ts|stock|sec|security|asset|instrument|unique)?(ticker|tic|symbol|symbole|simbolo|ric|wkn|code|id)(?<!^code|^id)$|代码|代號|コード|코드|^kode/,
];
/** Names that may mean one. */
const LIKELY =
  /^(name|code|id|asset|stock|security|instrument|company|firm|fund|series|variable|coin|currency|pair|comnam|conm)(name)?$|名称|名稱|銘柄|종목/;
/** A column of whole numbers without such a name is tried only among the first few. */
const LEADING = 3;

export interface LongTable {
  column: Column;
  /** The rows of each ticker, in the file's order. */
  groups: Map<string, number[]>;
  /** Whether different tickers have rows for the same dates. */
  overlaps: boolean;
}

const keyOf = ({ label }: Column): string => label.toLowerCase().replace(/[^\p{L}]/gu, "");
const folded = (ticker: string): string => ticker.trim().replace(/^'/, "").toLowerCase();

/** 0 and 1 for the names of an asset, 2 for those that may be, and 3 for any other. */
function rankOf(column: Column): number {
  const rank = [...IDENTIFIERS, LIKELY].findIndex((name) => name.test(keyOf(column)));
  return rank < 0 ? 3 : rank;
}

function candidatesOf(table: Dataset, { regressors = [] }: ReadOptions): Column[] {
  const mayHoldTickers = (column: Column): boolean => {
    const { content, sample, index, varies, role } = column;
    const isNamed = rankOf(column) < 3;
    if (
      regressors.includes(column.name) ||
      content === "empty" ||
      content === "times" ||
      (!isNamed && !varies)
    )
      return false;
    if (content === "text") return true;
    // Codes such as 600519 and 200011 read as numbers or as dates.
    const repeats = new Set(sample).size <= sample.length / 2;
    return (
      sample.every((cell) => /^'?\d+[A-Z]?\d*$/.test(cell)) &&
      (isNamed || (content === "numbers" && role === "unknown" && index < LEADING && repeats))
    );
  };
  return table.columns.filter(mayHoldTickers).sort((a, b) => rankOf(a) - rankOf(b));
}

/** An empty cell goes on with the ticker above it. Undefined once there are more than `most` tickers. */
function groupsOf(table: Dataset, column: Column, most = Infinity): LongTable["groups"] | undefined {
  const groups: LongTable["groups"] = new Map();
  let [latest, rows]: [string, number[]] = ["", []];
  for (let row = 0; row < table.rowCount; row++) {
    const cell = table.cell(column, row);
    if (cell !== "" && cell !== latest) {
      const ticker = (latest = cell).replace(/^'/, "");
      rows = groups.get(ticker) ?? (groups.size > 0 ? [] : rows);
      if (groups.set(ticker, rows).size > most) return undefined;
    }
    rows.push(row);
  }
  return groups;
}

/** Whether most of one ticker's dates are also the next one's, while neither repeats a date itself. */
function sharesDates(table: Dataset, column: Column, groups: LongTable["groups"]): boolean {
  const clocks = table.columns
    .filter((own) => own !== column && (own.content === "dates" || own.content === "times"))
    .slice(0, 2);
  const [first, second] = groups.values();
  if (clocks.length === 0 || !second) return false;
  const [a, b] = [first, second].map(
    (rows) => new Set(rows.slice(0, 20_000).map((row) => clocks.map((own) => table.cell(own, row)).join())),
  );
  const isSeries = a.size > 0.6 * Math.min(first.length, 20_000);
  return isSeries && [...b].filter((date) => a.has(date)).length > Math.min(a.size, b.size) / 2;
}

/** Also gives a named column that holds one ticker alone, so that it can be asked for. */
export function findTickers(table: Dataset, options: ReadOptions): LongTable | undefined {
  const { tickerColumn } = options;
  if (tickerColumn === "none") return undefined;
  if (tickerColumn !== undefined) {
    const column = findColumn(table, tickerColumn, "--ticker-column");
    const groups = groupsOf(table, column)!;
    return { column, groups, overlaps: sharesDates(table, column, groups) };
  }
  let single: LongTable | undefined;
  for (const column of candidatesOf(table, options)) {
    const rank = rankOf(column);
    // A short file may hold one day of many assets.
    const groups = groupsOf(table, column, Math.max(table.rowCount / 2, 20_000));
    if (!groups) continue;
    const found = { column, groups, overlaps: sharesDates(table, column, groups) };
    if (found.overlaps) return found;
    if (groups.size === 1 && rank < 3) single ??= found;
    // One lasting code makes the rows one asset, whatever became of its name.
    if (groups.size === 1 || groups.size > table.rowCount / 2 || (single && rankOf(single.column) < 2))
      continue;
    const inBlocks = [...groups.values()].every(
      (rows) => rows[rows.length - 1] - rows[0] === rows.length - 1,
    );
    if (rank < 2 || (rank === 2 && inBlocks)) return found;
  }
  return single;
}

/** The table with only these rows, and with its tickers no longer taken for numbers or dates. */
export function rowsOfTable(table: Dataset, { column }: LongTable, rows: readonly number[]): Dataset {
  return {
    ...table,
    columns: table.columns.map((own) => (own === column ? { ...own, content: "text", varies: false } : own)),
    rowCount: rows.length,
    cell: (own, row) => table.cell(own, rows[row]),
    place: (row) => table.place(rows[row]),
  };
}

/** The tickers that a name stands for: its own, or those of the rows where another named column has it. */
function tickersNamed(table: Dataset, long: LongTable, options: ReadOptions, name: string): string[] {
  if (long.groups.has(name)) return [name];
  const all = [...long.groups.keys()];
  const own = all.filter((ticker) => folded(ticker) === folded(name));
  if (own.length > 0) return own;
  const others = candidatesOf(table, options).filter(
    (column) => column !== long.column && rankOf(column) < 3,
  );
  return all.filter((ticker) =>
    others.some((column) =>
      long.groups.get(ticker)!.some((row) => folded(table.cell(column, row)) === folded(name)),
    ),
  );
}

/** The rows of a ticker, or of several apart by commas. Undefined if one of them is not in the table. */
export function rowsOfTicker(
  table: Dataset,
  long: LongTable,
  options: ReadOptions,
  wanted: string,
): number[] | undefined {
  const whole = tickersNamed(table, long, options, wanted);
  const each =
    whole.length > 0 || !wanted.includes(",")
      ? [whole]
      : wanted.split(",").map((name) => tickersNamed(table, long, options, name));
  if (each.some(({ length }) => length === 0)) return undefined;
  const several = each.find(({ length }) => length > 1);
  if (several)
    throw ambiguous(
      `${show(wanted)} fits several values of ${show(long.column.name)}: ${listed(several)}. Choose one of those.`,
    );
  return [...new Set(each.flat())].flatMap((ticker) => long.groups.get(ticker)!).sort((a, b) => a - b);
}

export function unknownTicker(long: LongTable | undefined, wanted: string, flag: string): GarchError {
  const remedy = long
    ? `${show(long.column.name)} does not hold. ${suggest(wanted, [...long.groups.keys()].slice(0, 2000))}`
    : "needs a column of tickers. Name it with --ticker-column.";
  return new GarchError("invalid-option", `${flag} is ${show(wanted)}, which ${remedy}`);
}

/** `hasField` says that `--column` is taken, by the name of a field. */
export function unchosenTicker({ column, groups, overlaps }: LongTable, hasField: boolean): GarchError {
  const tickers = [...groups.keys()];
  const joining = overlaps ? "" : " If they are one asset that was renamed, pass --ticker-column none.";
  return ambiguous(
    `${show(column.name)} tells ${tickers.length} series apart: ${listed(tickers)}. Choose one with ${hasField ? "--ticker" : "--column"}.${joining}`,
  );
}
