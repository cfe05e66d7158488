// Which column holds the series: the one asked for, or the one that clearly beats the others.
import { GarchError } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import { show } from "../../input/options.js";
import { isOneWord, ROLES } from "../cell/words.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { rangeMeasureOf } from "../series/range.js";
import { holdingReturn } from "../series/vendor-codes.js";
import { listed } from "../wording.js";
import type { Column, Dataset } from "./dataset.js";

/** The columns whose names promise the best series. */
function bestNamed(columns: Column[]): Column[] {
  const role = ROLES.find((role) => columns.some((column) => column.role === role));
  return columns.filter((column) => column.role === role);
}

/** The column that a name, a header cell or a position picks out. `flag` is the option that gave it. */
export function findColumn(table: Dataset, given: string | number, flag: string): Column {
  if (typeof given === "number" && given <= table.columns.length) return table.columns[given - 1];
  const wanted = String(given);
  const folded = (text: string): string => text.normalize().trim().toLowerCase();
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => folded(name) === folded(wanted),
    ({ index }) => String(index + 1) === wanted,
    ({ aliases }) => aliases.some((alias) => folded(alias) === folded(wanted)),
    ({ name }) => folded(name).replace(/^<(.*)>$/, "$1") === folded(wanted),
  ];
  for (const test of tests) {
    // A ticker above Open, High, Low and Close means its close.
    const matches = bestNamed(table.columns.filter(test));
    if (matches.length === 1) return matches[0];
    if (matches.length > 1)
      throw ambiguous(
        `${show(wanted)} fits several columns: ${listed(matches.map(({ name }) => name))}. ` +
          `Give ${flag} the whole name or the position.`,
      );
  }
  const names = table.columns.map(({ name }) => name);
  throw new GarchError(
    "invalid-option",
    `${flag} is ${show(given)}, which is not a column. ${suggest(wanted, names)}`,
  );
}

/** Columns named year, month and perhaps day, which together make a date. */
export function datePartColumns(table: Dataset): Column[] {
  const [year, month, day] = [
    /^(year|yr|jahr|ann[ée]e|a[ñn]n?o|jaar)$/i,
    /^(month|mon|monat|mois|mese?|maand)$/i,
    /^(day|tag|jour|d[ií]a|giorno|dag)$/i,
  ].map((name) => table.columns.find(({ label }) => name.test(label)));
  return year && month ? [year, month, ...(day ? [day] : [])] : [];
}

/** The columns that could hold a series, including named ones that turn out to be empty. */
export function seriesColumns(table: Dataset, options: ReadOptions): Column[] {
  const taken = [
    ...datePartColumns(table),
    ...(options.regressors ?? []).map((name) => findColumn(table, name, "A regressor")),
    ...(options.realized === undefined || rangeMeasureOf(options.realized)
      ? []
      : [findColumn(table, options.realized, "--realized")]),
    ...(options.dateColumn === undefined ? [] : [findColumn(table, options.dateColumn, "--date-column")]),
  ];
  const free = table.columns.filter((column) => !taken.includes(column));
  if (free.some(({ content }) => content === "numbers"))
    return free.filter(
      ({ content, label }) => content === "numbers" || (content === "empty" && label !== ""),
    );
  // Whole prices that rise steadily look like row numbers.
  const counting = free.findLast(({ content }) => content === "row-numbers");
  if (counting) return [counting];
  throw unreadable(
    "The file holds no column of prices or returns. Check --separator, or name one with --column.",
  );
}

/** The series of a wide file. Beside a price or return, opens, highs, lows and volumes are not series. */
export function wideColumns(table: Dataset, options: ReadOptions): Column[] {
  const columns = seriesColumns(table, options);
  if (!columns.some(({ role }) => role === "adjusted" || role === "close" || role === "price"))
    return columns;
  const hasBars = columns.filter(({ role }) => role === "other-price").length >= 2;
  const isSideColumn = ({ role, label }: Column): boolean =>
    (role === "other-price" || role === "other") && (hasBars || /^vol/i.test(label));
  return columns.filter((column) => !isSideColumn(column));
}

/** A column named as adjusted that takes far fewer values than the close holds the factor, not the price. */
function isAdjustmentFactor({ role, sample }: Column, columns: Column[]): boolean {
  if (role !== "adjusted") return false;
  const closes = columns.filter((column) => column.role === "close" || column.role === "price");
  return closes.some((close) => new Set(close.sample).size > 4 * new Set(sample).size);
}

/** The columns with an equal claim to be the series; just one if the choice is clear. */
export function likelyColumns(table: Dataset, options: ReadOptions): Column[] {
  const filled = seriesColumns(table, options).filter(({ content }) => content !== "empty");
  const varying = filled.filter((column) => column.varies && !isAdjustmentFactor(column, filled));
  const columns = varying.length > 0 ? varying : filled;
  const holding = (options.kind ?? "returns") === "returns" && holdingReturn(columns);
  if (holding) return [holding];
  const best = bestNamed(columns);
  const [{ role, label }] = best;
  const hasBars = columns.filter((column) => column.role === "other-price").length >= 2;
  if (hasBars || role === "adjusted" || role === "close") return best;
  // Without bars, "Gold price" has no better claim than "Silver", nor "AAPL" than the ticker "LOW".
  const isRival = (column: Column): boolean =>
    role === "unknown"
      ? column.role === "other-price" ||
        (column.role === "other" && /^[A-Z]{2,4}$/.test(column.label) && column.label !== "VOL")
      : column.role === "unknown" && !isOneWord(label);
  return columns.filter((column) => best.includes(column) || isRival(column));
}
