// From the columns of a table to series of returns.
import type { Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { findColumn, likelyColumns } from "../columns/choose.js";
import type { Column, Dataset } from "../columns/dataset.js";
import { counted, listed } from "../wording.js";
import { findBar } from "./bars.js";
import { dateColumnFor, readDates, type Dates } from "./dates.js";
import { decideKind, looksLikeLevels } from "./kind.js";
import { readNumbers } from "./numbers.js";
import { barColumns, measureRanges, rangeMeasureOf } from "./range.js";
import { orderRows } from "./timeline.js";
import { spacingWarnings, splitWarnings } from "./warnings.js";

/** A series of returns, with an account of how it was read. */
export interface Series {
  /** The column's name; "column 5" if it has none. */
  column: string;
  /** What the column held. */
  kind: "prices" | "returns";
  /** Oldest first. From prices, 100 · log(price / previous price); otherwise the values as they stand. */
  returns: Float64Array;
  /** The ISO date on which each return ends, or null if the file has no dates. */
  dates: string[] | null;
  /** Each regressor's value on the row where each return ends, under the name it was asked for by. */
  regressors: Record<string, Float64Array>;
  /** If it was asked for: the realized measure of each return. */
  realized?: Float64Array;
  /** Rows of the table that were skipped because the column has no value there. */
  skippedRows: number;
  /** One line that says what was read. */
  description: string;
  /** What is doubtful about the file. */
  warnings: Warning[];
}

/** Kenneth French's library, among others, writes these for a missing value. */
const MISSING_CODES = [-99.99, -999, -999.99, -9999];

/** Reads any number of a table's columns, parsing the dates that they share only once. */
export class SeriesReader {
  private readonly table: Dataset;
  private readonly options: ReadOptions;
  private readonly datesByColumn = new Map<Column | undefined, Dates | null>();

  constructor(table: Dataset, options: ReadOptions) {
    this.table = table;
    this.options = options;
  }

  /** The column that the options name, or the only likely one. */
  chooseColumn(): Column {
    const { table, options } = this;
    if (options.column !== undefined) return findColumn(table, options.column, "--column");
    const likely = likelyColumns(table, options);
    if (likely.length === 1) return likely[0];
    const bar = this.unnamedBar();
    if (bar) return bar.close;
    const names = listed(likely.map(({ name }) => name));
    throw ambiguous(`Several columns could hold the series: ${names}. Choose one with --column.`);
  }

  private unnamedBar(): ReturnType<typeof findBar> {
    const { table, options } = this;
    const likely = likelyColumns(table, options);
    if (likely.length < 4 || likely.some(({ role }) => role !== "unknown")) return undefined;
    const times = this.datesFor(likely[0])?.instants.filter(Number.isFinite) ?? [];
    const isNewestFirst = options.order
      ? options.order === "newest-first"
      : times[0] > times[times.length - 1];
    return findBar(table, likely, isNewestFirst);
  }

  datesFor(column: Column): Dates | null {
    const dateColumn = dateColumnFor(this.table, column, this.options);
    if (!this.datesByColumn.has(dateColumn))
      this.datesByColumn.set(dateColumn, readDates(this.table, dateColumn, this.options));
    return this.datesByColumn.get(dateColumn) ?? null;
  }

  read(column: Column): Series {
    const { table, options } = this;
    if (column.content === "dates" && options.kind === undefined)
      throw unreadable(`${show(column.name)} holds dates. Choose a column of numbers with --column.`);
    const { values, isPercent, scaleDoubt } = readNumbers(table, column, options.decimal);
    const warnings = [...table.warnings, ...this.dropMissingCodes(values)];
    const present: number[] = [];
    values.forEach((value, row) => Number.isNaN(value) || present.push(row));
    if (present.length < 2)
      throw unreadable(`${show(column.name)} has ${counted(present.length, "value")}, too few for a series.`);

    const dates = this.datesFor(column);
    const { rows, labels, warnings: orderWarnings } = orderRows(table, present, dates, options.order);
    const inOrder = (all: Float64Array): Float64Array =>
      new Float64Array(rows.length).map((_, t) => all[rows[t]]);
    const observed = inOrder(values);
    const kind = options.kind ?? decideKind(observed, column, isPercent);
    if (scaleDoubt && kind === "returns") throw scaleDoubt;
    if (kind === "prices") this.checkPositive(values, column);
    const returns =
      kind === "returns"
        ? observed
        : observed.slice(1).map((price, t) => 100 * Math.log(price / observed[t]));
    const lost = rows.length - returns.length;

    warnings.push(...orderWarnings);
    if (dates && labels) warnings.push(...spacingWarnings(inOrder(dates.instants), labels));
    const placeOf = (t: number): string =>
      table.place(rows[t + 1]).toLowerCase() + (labels ? ` (${labels[t + 1]})` : "");
    if (kind === "prices") warnings.push(...splitWarnings(returns, placeOf));
    if (isPercent && !options.kind && observed.length >= 20 && looksLikeLevels(observed)) {
      const message = `${show(column.name)} was read as returns, but moves like a rate. If it is one, pass --kind prices.`;
      warnings.push({ code: "returns-like-levels", message });
    }

    const regressors = (options.regressors ?? []).map(
      (name) =>
        [
          name,
          this.readBeside(findColumn(table, name, "A regressor"), "the regressor", rows.slice(lost)),
        ] as const,
    );
    const realized = this.readMeasure(column, rows.slice(lost), returns, warnings);
    const series = {
      column: column.name,
      kind,
      returns,
      skippedRows: table.rowCount - rows.length,
      warnings,
    };
    return {
      ...series,
      dates: labels?.slice(lost) ?? null,
      regressors: Object.fromEntries(regressors),
      ...(realized && { realized }),
      description: this.describe(series, labels),
    };
  }

  private dropMissingCodes(values: Float64Array): Warning[] {
    const first = values.findIndex((value) => MISSING_CODES.includes(value));
    // Among large negative values, such as profits and losses, these are ordinary numbers.
    if (first < 0 || values.some((value) => value < -100 && !MISSING_CODES.includes(value))) return [];
    const message = `${this.table.place(first)} has ${values[first]}, which was taken as a code for a missing value.`;
    values.forEach((value, row) => (values[row] = MISSING_CODES.includes(value) ? NaN : value));
    return [{ code: "missing-value-code", message }];
  }

  private checkPositive(prices: Float64Array, column: Column): void {
    const row = prices.findIndex((price) => price <= 0);
    if (row < 0) return;
    throw unreadable(
      `${this.table.place(row)} has the price ${prices[row]} in ${show(column.name)}, but prices must be above ` +
        "zero. Correct it or leave it empty; if the column holds returns, pass --kind returns.",
    );
  }

  private readMeasure(
    series: Column,
    rows: number[],
    returns: Float64Array,
    warnings: Warning[],
  ): Float64Array | undefined {
    const { table, options } = this;
    if (options.realized === undefined) return undefined;
    const measure = rangeMeasureOf(options.realized);
    if (measure) {
      const prices = barColumns(table, series, measure, () => this.unnamedBar()).map((column) =>
        this.readBeside(column, "the price", rows),
      );
      const ranges = measureRanges(prices, returns, (t) => table.place(rows[t]));
      warnings.push(...ranges.warnings);
      return ranges.realized;
    }
    const column = findColumn(table, options.realized, "--realized");
    const values = this.readBeside(column, "the realized measure", rows);
    // A zero is left to the model where nothing was traded, since that may skip the row.
    const t = values.findIndex((x, at) => x < 0 || (x === 0 && returns[at] !== 0));
    if (t < 0) return values;
    throw unreadable(
      `${table.place(rows[t])} has ${values[t]} in ${show(column.name)}, but a realized variance must be positive. Correct it or remove the row.`,
    );
  }

  /** A column's values on these rows. `role` says what it is for. */
  private readBeside(column: Column, role: string, rows: number[]): Float64Array {
    const { values, scaleDoubt } = readNumbers(this.table, column, this.options.decimal);
    if (scaleDoubt) throw scaleDoubt;
    const gap = rows.find((row) => Number.isNaN(values[row]));
    if (gap === undefined) return Float64Array.from(rows, (row) => values[row]);
    throw unreadable(
      `${this.table.place(gap)} has no value for ${role} ${show(column.name)}. Fill it in or remove the row.`,
    );
  }

  private describe(
    series: Pick<Series, "column" | "kind" | "returns" | "skippedRows">,
    labels: string[] | null,
  ): string {
    const { origin, notes } = this.table;
    const { length } = series.returns;
    const amount =
      series.kind === "prices" ? `${length + 1} prices (${counted(length, "return")})` : `${length} returns`;
    const order = (this.options.order ?? "oldest-first").replace("-", " ");
    const span = labels ? `${labels[0]} to ${labels.at(-1)}` : `no dates, taken as ${order}`;
    const text = notes > 0 ? `, ${counted(notes, "line")} of text ignored` : "";
    const { realized } = this.options;
    const measure =
      realized === undefined ? "" : ` The realized measure is ${rangeMeasureOf(realized) ?? show(realized)}.`;
    return `Read ${show(series.column)}${origin ? ` (${origin})` : ""}: ${amount}, ${span}, ${counted(series.skippedRows, "row")} skipped${text}.${measure}`;
  }
}
