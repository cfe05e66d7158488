// The file reader's options as the workbench shows them.
import type { ReadOptions } from "../io/options.js";

export type ReaderOption = Exclude<keyof ReadOptions, "regressors">;

export const READER_LABELS: Record<ReaderOption, string> = {
  column: "Column",
  kind: "Kind",
  ticker: "Ticker",
  tickerColumn: "Ticker column",
  unit: "Unit of returns",
  from: "From",
  to: "To",
  realized: "Realized measure",
  dateColumn: "Date column",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  separator: "Separator",
  encoding: "Encoding",
  sheet: "Sheet",
  skipRows: "Skip rows",
  order: "Row order",
};

/** Quoted text comes first, so that a column whose name looks like a flag is left alone. */
const QUOTE_OR_FLAG =
  /"(?:[^"\\]|\\.)*"|(pass )?--([a-z]+(?:-[a-z]+)?)(?: (prices|returns|differences|none))?/g;

/** The reader's messages name command-line flags. This names the page's controls in their place. */
export function inControlTerms(message: string): string {
  return message.replace(QUOTE_OR_FLAG, (whole, verb?: string, flag = "", value?: string) => {
    const option: string = flag.replace(/-(.)/, (_: string, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(READER_LABELS, option)) return whole;
    return `${verb ? "choose " : ""}“${READER_LABELS[option as ReaderOption]}${value ? `: ${value}` : ""}”`;
  });
}
