// Long tables: several assets one below another, told apart by a column of tickers.
import { GarchError, type Warning } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import { show } from "../../input/options.js";
import { ambiguous } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { listed } from "../wording.js";
import { datePartColumns, findColumn } from "./choose.js";
import type { Column, Dataset } from "./dataset.js";

/** Names that mean an asset, the most lasting first: a PERMNO survives a change of ticker. */
const IDENTIFIERS = [
  /^(l?permno|gvkey|secid|stkcd|isin|sedol|n?cusip|figi|permco)$/,
  /^(ts|stock|sec|security|securities|asset|instrument|company|firm|unique)?(ticker|tic|symbol|symbole|simbolo|ric|wkn|code|id)(?<!^code|^id)$|代码|代號|コード|코드|^kode/,
];
/** Names that may mean one. */
const LIKELY =
  /^(name|code|id|asset|stock|security|instrument|company|firm|fund|series|variable|coin|currency|pair|comnam|conm)(name)?$|名称|名稱|銘柄|종목/;
/** Parts of a year or day, whose values share their dates as tickers do. */
const PERIOD = /^(month|quarter|qtr|period|session)$/;
/** The rows without a ticker, among rows that each have one. */
const BLANK = "(blank)";
/** A column of whole numbers without such a name is tried only among the first few. */
const LEADING = 3;

export interface LongTable {
  column: Column;
  /** The rows of each ticker, in the file's order. */
  groups: Map<string, number[]>;
  /** Whether different tickers have rows for the same dates. */
  overlaps: boolean;
  /** The dates run on from one value to the next, and the column's name need not mean an asset. */
  mayBeOneAsset?: boolean;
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
      PERIOD.test(keyOf(column)) ||
      datePartColumns(table).includes(column) ||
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

/**
 * Where a ticker is written once above its rows, an empty cell goes on with it. Undefined once there are more than
 * `most` tickers.
 */
function groupsOf(table: Dataset, column: Column, most = Infinity): LongTable["groups"] | undefined {
  const groups: LongTable["groups"] = new Map();
  const fillsEveryRow = column.varies && new Set(column.sample).size < column.sample.length / 2;
  let [latest, rows]: [string, number[]] = ["", []];
  for (let row = 0; row < table.rowCount; row++) {
    const cell = table.cell(column, row) || (fillsEveryRow ? BLANK : latest);
    if (cell !== latest) {
      const ticker = (latest = cell).replace(/^'/, "");
      rows = groups.get(ticker) ?? (groups.size > 0 ? [] : rows);
      if (groups.set(ticker, rows).size > most) return undefined;
    }
    rows.push(row);
  }
  return groups;
}

function clocksOf(table: Dataset, column: Column): Column[] {
  const dated = table.columns.filter(
    (own) => own !== column && (own.content === "dates" || own.content === "times"),
  );
  return [...dated.slice(0, 2), ...datePartColumns(table)];
}

/** Without dates, a leading column of whole numbers that rises along these rows. */
function counterOf(table: Dataset, column: Column, rows: number[]): Column[] {
  const counts = (own: Column): boolean =>
    rows.slice(0, 200).every((row, i) => {
      const cell = table.cell(own, row);
      return /^\d+$/.test(cell) && (i === 0 || Number(cell) > Number(table.cell(own, rows[i - 1])));
    });
  const counter = table.columns.slice(0, LEADING).find((own) => own !== column && counts(own));
  return counter && rows.length > 5 ? [counter] : [];
}

/** Whether one ticker has dates in common with the next, beyond the day of a handover, and does not repeat them itself. */
function sharesDates(table: Dataset, column: Column, groups: LongTable["groups"]): boolean {
  const [first, second] = groups.values();
  if (!second) return false;
  const dated = clocksOf(table, column);
  const clocks = dated.length > 0 ? dated : counterOf(table, column, first);
  if (clocks.length === 0) return false;
  const [a, b] = [first, second].map(
    (rows) => new Set(rows.slice(0, 20_000).map((row) => clocks.map((own) => table.cell(own, row)).join())),
  );
  const isSeries = a.size > 0.6 * Math.min(first.length, 20_000);
  // A column whose name says nothing needs more proof than one stray row.
  const proof =
    rankOf(column) < 3 ? Math.min(a.size, b.size) / 10 : Math.min(a.size, Math.max(b.size, 2)) / 2;
  return isSeries && [...b].filter((date) => a.has(date)).length > proof;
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
  const found: LongTable[] = [];
  const hasSeries = ({ groups }: LongTable): boolean => groups.size <= table.rowCount / 2;
  for (const column of candidatesOf(table, options)) {
    const groups = groupsOf(table, column, Math.max(table.rowCount / 2, 20_000));
    if (!groups) continue;
    const long = { column, groups, overlaps: sharesDates(table, column, groups) };
    if (long.overlaps && hasSeries(long)) {
      // A ticker can pass from one PERMNO to another, whose first two need not share a date.
      const lasting = found.find(
        (own) => rankOf(own.column) === 0 && own.groups.size >= groups.size && hasSeries(own),
      );
      return { ...(lasting ?? long), overlaps: true };
    }
    found.push(long);
  }
  // A short file may hold one day of many assets.
  const oneDay = found.find(({ overlaps }) => overlaps);
  const named = found.filter(({ column }) => rankOf(column) < 3);
  const single = named.find(({ groups }) => groups.size === 1);
  // One lasting code makes the rows one asset, whatever became of its name.
  if (oneDay || (single && rankOf(single.column) < 2)) return oneDay ?? single;
  const inBlocks = ({ column, groups }: LongTable): boolean =>
    table.cell(column, 0) !== "" &&
    [...groups.values()].every((rows) => rows[rows.length - 1] - rows[0] === rows.length - 1);
  const long = named.find(
    (own) => own.groups.size > 1 && hasSeries(own) && (rankOf(own.column) < 2 || inBlocks(own)),
  );
  if (!long) return single;
  return { ...long, mayBeOneAsset: rankOf(long.column) === 2 && clocksOf(table, long.column).length > 0 };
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
      `${show(wanted)} fits several values of ${show(long.column.name)}: ${listed(several)}. Choose one of those, or name another column with --ticker-column.`,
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

export function joinedRows(table: Dataset, { column, groups }: LongTable): Warning {
  const [[first], [second, [row]]] = groups;
  const message = `${show(column.name)} changes from ${show(first)} to ${show(second)} at ${table.place(row).toLowerCase()}. The rows were read as one series; if they are not, choose one with --column.`;
  return { code: "joined-rows", message };
}
