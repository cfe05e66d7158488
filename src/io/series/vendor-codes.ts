// What data vendors write where a number would be: codes for a missing value, and zeros for a day without trading.
import type { Warning } from "../../input/error.js";
import { show } from "../../input/options.js";
import { findRow, type Column, type Dataset } from "../columns/dataset.js";
import { median } from "./median.js";

/** Kenneth French's library, among others, writes these for a missing value. */
const MISSING_CODES = [-99.99, -999, -999.99, -9999];
/** CRSP's, in returns that are fractions. It also writes letters. */
const CRSP_CODES = [-44, -55, -66, -77, -88, -99];
/** The returns of CRSP and CSMAR, which allow for splits: with dividends, and then without. */
const HOLDING_RETURNS = [/^((dly|mth)?ret|dretwd)$/i, /^((dly|mth)?retx|dretnd)$/i];
/** CRSP's price is negative where it is the middle of two quotes, and 0 where there is none. */
const SIGNED_PRICE = /^(dly|mth|alt)?prc$/i;
const RAW_PRICE = /^((dly|mth|alt)?prc|dlyclose|clsprc)$/i;
/** What a raw price must be divided or multiplied by. It changes at a split. */
const FACTOR =
  /^(ajex(di|m)|cfacpr|dlycumfacpr|adj(ustment)?[ _.]?factor|split[ _.]?(coefficient|factor)|复权因子)$/i;

/** Even a month's return is mostly below 20%, and a day's in percent seldom is below 0.2. */
function holdsFractions({ sample }: Column): boolean {
  const values = sample.map(Number).filter((value) => value !== 0 && value > -44);
  return values.every((value) => value >= -1) && !(median(Float64Array.from(values, Math.abs)) > 0.2);
}

/** The return to take in a file of those vendors, whose prices are not adjusted. */
export function holdingReturn(columns: readonly Column[]): Column | undefined {
  const [withDividends, without] = HOLDING_RETURNS.map((name) =>
    columns.find((column) => name.test(column.label) && holdsFractions(column)),
  );
  const isVendors =
    (withDividends && without) ||
    columns.some(({ label }) => RAW_PRICE.test(label) || /^(vwret|ewret|sprtrn)/i.test(label));
  return isVendors ? (withDividends ?? without) : undefined;
}

export function isHoldingReturn({ columns }: Dataset, column: Column): boolean {
  return (
    HOLDING_RETURNS.some((name) => name.test(column.label)) &&
    holdsFractions(column) &&
    columns.some((own) => /^(permno|permco|stkcd)$/i.test(own.label) || RAW_PRICE.test(own.label))
  );
}

/** Warns where a factor of adjustment changes by more than a dividend would, and the price moves by as much. */
export function factorWarnings(table: Dataset, rows: Int32Array, returns: Float64Array): Warning[] {
  const factor = table.columns.find(({ label, varies }) => varies && FACTOR.test(label));
  if (!factor) return [];
  const at = (t: number): number => Number(table.cell(factor, rows[t]));
  const t = returns.findIndex((value, i) => {
    const change = Math.abs(100 * Math.log(at(i + 1) / at(i)));
    return change > 8 && Math.abs(Math.abs(value) - change) < change / 2;
  });
  if (t < 0) return [];
  const message = `The price jumps with ${show(factor.name)} at ${table.place(rows[t + 1]).toLowerCase()}, as in a split. Use adjusted prices.`;
  return [{ code: "possible-split", message }];
}

export function isMissingLetter({ label }: Column, cell: string): boolean {
  return /^\.?[A-EPST]$/.test(cell) && /^(dl|dly|mth)?retx?$/i.test(label);
}

function codesIn(values: Float64Array): number[] {
  // Among large negative values, such as profits and losses, all of these are ordinary numbers.
  let lowest = 0;
  for (let row = 0; row < values.length; row++)
    if (values[row] < lowest && !MISSING_CODES.includes(values[row]) && !CRSP_CODES.includes(values[row]))
      lowest = values[row];
  if (lowest < -100) return [];
  return lowest < 0 && lowest >= -1 ? [...MISSING_CODES, ...CRSP_CODES] : MISSING_CODES;
}

/** Turns the codes among a column's values into NaN, and takes the sign off CRSP's prices. */
export function applyCodes(
  table: Dataset,
  column: Column,
  values: Float64Array,
  isPrice: boolean,
): Warning[] {
  if (isPrice && SIGNED_PRICE.test(column.label)) {
    const first = values.findIndex((price) => price <= 0);
    if (first < 0) return [];
    const message = `${table.place(first)} has the price ${values[first]}. As in CRSP, a negative price was taken as the middle of two quotes, and 0 as missing.`;
    values.forEach((price, row) => (values[row] = Math.abs(price) || NaN));
    return [{ code: "signed-price", message }];
  }
  const codes = codesIn(values);
  const first = findRow(table, (row) => values[row] < 0 && codes.includes(values[row]));
  if (first < 0) return [];
  const message = `${table.place(first)} has ${values[first]}, which was taken as a code for a missing value.`;
  values.forEach((value, row) => (values[row] = codes.includes(value) ? NaN : value));
  return [{ code: "missing-value-code", message }];
}

/** Leaves out the rows of a price of 0 whose other fields are 0 too, as on days of suspended trading. */
export function withoutSuspended(
  table: Dataset,
  column: Column,
  values: Float64Array,
  rows: Int32Array,
  warnings: Warning[],
): Int32Array {
  const fields = table.columns.filter(
    (own) => own !== column && own.content === "numbers" && own.varies && /^other/.test(own.role),
  );
  const isSuspended = (row: number): boolean => {
    if (values[row] !== 0) return false;
    const zeros = fields.filter((own) => !/[1-9]/.test(table.cell(own, row))).length;
    return zeros > 0 && zeros >= fields.length / 2;
  };
  const first = values.includes(0) ? rows.find(isSuspended) : undefined;
  if (first === undefined) return rows;
  const traded = rows.filter((row) => !isSuspended(row));
  const message = `${table.place(first)} holds zeros, as when trading is suspended. Such rows were skipped: ${rows.length - traded.length} in all.`;
  warnings.push({ code: "suspended-rows", message });
  return traded;
}
