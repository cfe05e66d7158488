// Reads the visitor's file. The series stays here, since copying a long one would hold up the page.
import { FEWEST_OBSERVATIONS } from "../../estimate/fit-plan.js";
import { GarchError } from "../../input/error.js";
import {
  listColumns,
  readPanel,
  readSeries,
  type Panel,
  type ReadOptions,
  type Series,
} from "../../io/index.js";
import { significant } from "../../display/numbers.js";
import { inControlTerms } from "../reader-controls.js";

export interface DataRequest {
  /** Differs between files, which cannot be compared once they have been copied to a worker. */
  id: number;
  source: Blob | string;
  options: ReadOptions;
  /** Every series of the file, as a portfolio. A file that offers no one series opens so anyway. */
  together: boolean;
}

export interface Summary extends Pick<Series, "column" | "kind" | "description"> {
  /** The date or number, and the value, of the first and the last returns. */
  ends: [place: string, value: string][][];
}

/** A file that cannot be read still lists its columns, since choosing one is often the remedy. */
export type Reading = { columns: string[] } & (
  { summary: Summary } | { portfolio: string } | { problem: string }
);

const ROWS_AT_EACH_END = 2;

let latest: { key: string; reading: Reading; series?: Series; panel?: Panel } | undefined;

function summaryOf({ column, kind, description, returns, dates }: Series): Summary {
  const count = Math.min(ROWS_AT_EACH_END, returns.length);
  const ends = [0, returns.length - count].map((start) =>
    Array.from({ length: count }, (_, i): [string, string] => [
      dates?.[start + i] ?? String(start + i + 1),
      significant(returns[start + i], 4),
    ]),
  );
  return { column, kind, description, ends };
}

function problemOf(error: unknown): string {
  if (error instanceof GarchError) return inControlTerms(error.message);
  if (!(error instanceof DOMException)) throw error;
  return "The browser cannot open the file. It may be a folder, or have changed since it was chosen. Choose it again.";
}

export async function read({ id, source, options, together }: DataRequest): Promise<Reading> {
  const key = JSON.stringify([id, options, together]);
  if (latest?.key === key) return latest.reading;
  let columns: string[] = [];
  const asPanel = async (error: unknown): Promise<Panel> => {
    const isOpen =
      options.column === undefined && options.ticker === undefined && options.realized === undefined;
    const panel =
      isOpen &&
      error instanceof GarchError &&
      error.code === "ambiguous-file" &&
      (await readPanel(source, options).catch(() => undefined));
    if (panel && Object.values(panel.returns)[0].length >= FEWEST_OBSERVATIONS) return panel;
    throw error;
  };
  try {
    columns = await listColumns(source, options);
    const data = together
      ? await readPanel(source, options)
      : await readSeries(source, options).catch(asPanel);
    data.warnings = data.warnings.map((own) => ({ ...own, message: inControlTerms(own.message) }));
    latest =
      "column" in data
        ? { key, series: data, reading: { columns, summary: summaryOf(data) } }
        : { key, panel: data, reading: { columns, portfolio: data.description } };
  } catch (error) {
    latest = { key, reading: { columns, problem: problemOf(error) } };
  }
  return latest.reading;
}

export function latestSeries(): Series {
  if (!latest?.series) throw new Error("No series has been read.");
  return latest.series;
}

export function latestPanel(): Panel {
  if (!latest?.panel) throw new Error("No portfolio has been read.");
  return latest.panel;
}
