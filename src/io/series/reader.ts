// From the columns of a table to series of returns.
import { unlessRefused, type Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { changeBetween, type DataSource, type Kind, type Unit } from "../../result/source.js";
import { ambiguous, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { findColumn, likelyColumns, seriesColumns } from "../columns/choose.js";
import { firstOf, type Column, type Dataset } from "../columns/dataset.js";
import { counted, listed } from "../wording.js";
import { findBar } from "./bars.js";
import { dateColumnFor, readDates, type Dates } from "./dates.js";
import { decideKind, looksLikeLevels } from "./kind.js";
import { readNumbers } from "./numbers.js";
import { barColumns, measureRanges, rangeMeasureOf } from "./range.js";
import { isoLabels, orderRows, spanOf } from "./timeline.js";
import { applyCodes, factorWarnings, isHoldingReturn, withoutSuspended } from "./vendor-codes.js";
import { hasJump, isAdjustedTwin } from "./twin.js";
import { spacingWarnings, splitWarnings } from "./warnings.js";

/** A series of returns, with an account of how it was read. */
export interface Series {
  /** The column's name, or "column 5" if it has none. In a long table it is the ticker. */
  column: string;
  /** What the column held. */
  kind: Kind;
  /** Of the returns; null where the file does not say. */
  unit: Unit | null;
  /** Oldest first. From prices, 100 · log(price / previous price) or the differences; otherwise the values as they stand. */
  returns: Float64Array;
  /** The ISO date on which each return ends, or null if the file has no dates. */
  dates: string[] | null;
  /** Null for returns. */
  lastPrice: number | null;
  /** What `withSource` remembers of how the file was read. */
  reading: DataSource["reading"];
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

/** A column as it stands, oldest first, with each value's date and its row in the table. */
export interface Observations extends Pick<
  Series,
  "column" | "kind" | "unit" | "reading" | "skippedRows" | "warnings"
> {
  values: Float64Array;
  labels: string[] | null;
  rows: Int32Array;
}

function fieldOf(source: DataSource | undefined): string | undefined {
  return source?.reading.field ?? source?.column;
}

function presentRows(values: Float64Array): Int32Array {
  const rows = new Int32Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) rows[count++] = row;
  return rows.subarray(0, count);
}

/** No copy where the rows are all there and in order. */
function valuesAt(values: Float64Array, rows: Int32Array): Float64Array {
  if (rows.length === values.length && firstOf(rows, (row, t) => row !== t) === undefined) return values;
  return new Float64Array(rows.length).map((_, t) => values[rows[t]]);
}

/** Reads any number of a table's columns, parsing the dates that they share only once. */
export class SeriesReader {
  private readonly datesByColumn = new Map<Column | undefined, Dates | null>();

  /** `earlier` is the source of a fit that the table continues. It settles what a few rows cannot show. `ticker` names the table's rows, if they are part of a long one. */
  constructor(
    readonly table: Dataset,
    private readonly options: ReadOptions,
    private readonly earlier?: DataSource,
    private readonly ticker?: string,
  ) {}

  /** The column that the options name, or the only likely one. */
  chooseColumn(): Column {
    const { table, options } = this;
    if (options.column !== undefined) return findColumn(table, options.column, "--column");
    const familiar = table.columns.find(
      ({ name, content }) => name === fieldOf(this.earlier) && content !== "dates",
    );
    if (familiar) return familiar;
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
      this.datesByColumn.set(
        dateColumn,
        readDates(this.table, dateColumn, this.options, this.earlier?.reading.dateOrder),
      );
    return this.datesByColumn.get(dateColumn) ?? null;
  }

  /** A column's values in order of time. One is enough if they follow an earlier file. */
  observe(column: Column, fewest: number): Observations {
    const { table, options, earlier } = this;
    if (column.content === "dates" && options.kind === undefined)
      throw unreadable(`${show(column.name)} holds dates. Choose a column of numbers with --column.`);
    const numbers = readNumbers(table, column, options.decimal, earlier?.reading.decimal);
    const { values, isPercent, decimal, scaleDoubt } = numbers;
    const warnings = [
      ...table.warnings,
      ...applyCodes(table, column, values, options.kind !== "returns" && options.kind !== "differences"),
    ];
    const checkCount = (count: number): void => {
      if (count < fewest)
        throw unreadable(
          `${show(this.ticker ?? column.name)} has ${counted(count, "value")}, too few for a series.`,
        );
    };
    const present = presentRows(values);
    checkCount(present.length);

    const dates = this.datesFor(column);
    const timeline = orderRows(table, present, dates, options.order);
    const inOrder = valuesAt(values, timeline.rows);
    const own = options.kind ?? this.kindOf(inOrder, column, isPercent);
    const kind = own === "prices" && earlier?.kind === "differences" ? earlier.kind : own;
    if (scaleDoubt && kind !== "prices") throw scaleDoubt;
    const traded =
      kind === "prices" ? withoutSuspended(table, column, values, timeline.rows, warnings) : timeline.rows;
    const all = traded === timeline.rows ? inOrder : valuesAt(values, traded);
    const lastDate = earlier?.dates.findLast(Boolean);
    const labels = dates && isoLabels(traded, dates, lastDate?.includes("T"));
    const [start, end] = spanOf(labels, all.length, options, earlier || kind === "returns" ? 0 : 1);
    const rows = traded.subarray(start, end);
    checkCount(rows.length);
    if (lastDate && start > 0 && labels![start - 1] > lastDate)
      throw unreadable(
        `--from leaves out rows that follow the fit's last, which is ${lastDate}. Give that date, or none.`,
      );
    if (kind === "prices") this.checkPositive(values, rows, column);
    warnings.push(...timeline.warnings);
    if (isPercent && !options.kind && all.length >= 20 && looksLikeLevels(all)) {
      const message = `${show(column.name)} was read as returns, but moves like a rate. If it is one, pass --kind prices or --kind differences.`;
      warnings.push({ code: "returns-like-levels", message });
    }
    const { ticker } = this;
    const known = Object.entries({
      dateOrder: dates?.chosenOrder,
      decimal,
      realized: options.realized,
      ticker,
      field: ticker && column.name,
    });
    return {
      column: ticker ?? column.name,
      kind,
      unit: this.unitOf(kind, isPercent) ?? (isHoldingReturn(table, column) ? "fraction" : null),
      reading: Object.fromEntries(known.filter(([, value]) => value !== undefined)),
      skippedRows: table.rowCount - traded.length,
      warnings,
      values: all.subarray(start, end),
      labels: rows.length === all.length ? labels : labels!.slice(start, end),
      rows,
    };
  }

  /** The regressors and the realized measure on the rows of these returns. */
  columnsBeside(
    column: Column,
    rows: Int32Array,
    returns: Float64Array,
    warnings: Warning[],
  ): Pick<Series, "regressors" | "realized"> {
    const regressors = (this.options.regressors ?? []).map(
      (name) =>
        [name, this.readBeside(findColumn(this.table, name, "A regressor"), "the regressor", rows)] as const,
    );
    const realized = this.readMeasure(column, rows, returns, warnings);
    return { regressors: Object.fromEntries(regressors), ...(realized && { realized }) };
  }

  read(column: Column): Series {
    const { values, labels, rows, ...about } = this.observe(column, 2);
    const { kind, warnings } = about;
    const lost = Number(kind !== "returns");
    const returns = values.slice(lost);
    for (let t = 0; lost && t < returns.length; t++)
      returns[t] = changeBetween(kind, values[t], values[t + 1]);
    const instants = this.datesFor(column)?.instants;
    if (instants && labels) warnings.push(...spacingWarnings(instants, rows, labels));
    const placeOf = (t: number): string =>
      this.table.place(rows[t + 1]).toLowerCase() + (labels ? ` (${labels[t + 1]})` : "");
    if (kind === "prices") {
      const splits = splitWarnings(returns, placeOf);
      warnings.push(...(splits.length > 0 ? splits : factorWarnings(this.table, rows, returns)));
    }
    const description = this.describe({ ...about, returns }, labels);
    // In place, since a million dates are worth not copying.
    if (lost) labels?.shift();
    return {
      ...about,
      returns,
      dates: labels,
      lastPrice: lost ? values[values.length - 1] : null,
      ...this.columnsBeside(column, rows.subarray(lost), returns, warnings),
      description,
    };
  }

  /** The series that the options name, or the likeliest. A price that jumps as in a split gives way to a return that does not. */
  readChosen(): Series {
    const column = this.chooseColumn();
    const series = this.read(column);
    const isFree = this.options.column === undefined && this.options.kind === undefined;
    if (!isFree || series.kind !== "prices" || !hasJump(series)) return series;
    for (const rival of seriesColumns(this.table, this.options).filter(({ role }) => role === "return")) {
      const other = unlessRefused(
        () => this.read(rival),
        () => undefined,
      );
      if (other?.kind !== "returns" || !isAdjustedTwin(series, other)) continue;
      const message = `${show(column.name)} jumps as in a split, and ${show(rival.name)} does not, so that was read. Choose with --column.`;
      return { ...other, warnings: [...other.warnings, { code: "unadjusted-prices", message }] };
    }
    return series;
  }

  private kindOf(values: Float64Array, column: Column, isPercent: boolean): Kind {
    const { earlier } = this;
    if (earlier && fieldOf(earlier) === column.name && !column.name.startsWith("column "))
      return earlier.kind;
    return decideKind(values, column, isPercent, earlier?.kind);
  }

  private unitOf(kind: Kind, isPercent: boolean): Unit | null {
    const given = this.options.unit === "percent" ? "%" : this.options.unit;
    const own = kind === "differences" ? "points" : kind === "prices" || isPercent ? "%" : undefined;
    if (given && own && given !== own)
      throw unreadable(
        `--unit is for returns that do not show theirs, but these are in ${own}. Leave it out.`,
      );
    return own ?? given ?? null;
  }

  private checkPositive(prices: Float64Array, rows: Int32Array, column: Column): void {
    const row = firstOf(rows, (own) => prices[own] <= 0);
    if (row === undefined) return;
    throw unreadable(
      `${this.table.place(row)} has the price ${prices[row]} in ${show(column.name)}, but prices must be above ` +
        "zero. Correct it or leave it empty. If it is right, pass --kind differences; if the column holds returns, --kind returns.",
    );
  }

  private readMeasure(
    series: Column,
    rows: Int32Array,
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
  private readBeside(column: Column, role: string, rows: Int32Array): Float64Array {
    const { values, scaleDoubt } = readNumbers(
      this.table,
      column,
      this.options.decimal,
      this.earlier?.reading.decimal,
    );
    if (scaleDoubt) throw scaleDoubt;
    const gap = rows.find((row) => Number.isNaN(values[row]));
    if (gap === undefined) return Float64Array.from(rows, (row) => values[row]);
    throw unreadable(
      `${this.table.place(gap)} has no value for ${role} ${show(column.name)}. Fill it in or remove the row.`,
    );
  }

  private describe(
    series: Pick<Series, "column" | "kind" | "returns" | "skippedRows" | "reading">,
    labels: string[] | null,
  ): string {
    const { origin, notes } = this.table;
    const { length } = series.returns;
    const changes = counted(length, series.kind === "prices" ? "return" : "difference");
    const amount = series.kind === "returns" ? `${length} returns` : `${length + 1} prices (${changes})`;
    const order = (this.options.order ?? "oldest-first").replace("-", " ");
    const span = labels ? `${labels[0]} to ${labels.at(-1)}` : `no dates, taken as ${order}`;
    const text = notes > 0 ? `, ${counted(notes, "line")} of text ignored` : "";
    const { realized } = this.options;
    const measure =
      realized === undefined ? "" : ` The realized measure is ${rangeMeasureOf(realized) ?? show(realized)}.`;
    return `Read ${series.reading.field ? `${show(series.reading.field)} of ` : ""}${show(series.column)}${origin ? ` (${origin})` : ""}: ${amount}, ${span}, ${counted(series.skippedRows, "row")} skipped${text}.${measure}`;
  }
}
