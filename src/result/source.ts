// What a result knows of the data behind it, so that later rows can be checked and its figures named.
import { sumOf } from "../numeric/matrix.js";

export const KINDS = ["prices", "returns", "differences"] as const;
/** What a column holds. Prices become percentage log returns, and under `"differences"` their changes. */
export type Kind = (typeof KINDS)[number];

export const UNITS = ["%", "fraction", "bp", "points"] as const;
/** Of returns. Differences are in points of the price. */
export type Unit = (typeof UNITS)[number];

/** As it reads after "in". */
export function unitName(unit: string): string {
  return unit === "fraction" ? "fractions" : unit;
}

/** Where a result's returns came from. */
export interface DataSource {
  column: string;
  kind: Kind;
  /** Null where the file did not say. */
  unit: Unit | null;
  /** One for each return. It is null for one that came without a date. */
  dates: (string | null)[];
  /** Null for returns. */
  lastPrice: number | null;
  /** Of the periods that count. Null without dates. */
  periodsPerYear: number | null;
  /** How the file was read, which a file of one row could not show. */
  reading: {
    dateOrder?: "day-first" | "month-first" | "year-first";
    decimal?: "." | ",";
    realized?: string;
    ticker?: string;
    field?: string;
  };
}

/** The price after a return, or a sum of them. */
export function movedPrice(kind: Kind, price: number, change: number): number {
  return kind === "differences" ? price + change : price * Math.exp(change / 100);
}

export function changeBetween(kind: Kind, before: number, price: number): number {
  return kind === "differences" ? price - before : 100 * Math.log(price / before);
}

/** After further returns, whose dates are not known. */
export function extendedSource(source: DataSource, returns: ArrayLike<number>): DataSource {
  const { kind, dates, lastPrice, reading } = source;
  return {
    ...source,
    dates: dates.concat(new Array<null>(returns.length).fill(null)),
    lastPrice: lastPrice === null ? null : movedPrice(kind, lastPrice, sumOf(returns)),
    reading: { ...reading },
  };
}
