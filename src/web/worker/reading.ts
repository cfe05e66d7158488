// Reads the visitor's file. The series stays here, since copying a long one would hold up the page.
import { GarchError } from "../../input/error.js";
import { listColumns, readSeries, type ReadOptions, type Series } from "../../io/index.js";
import { significant } from "../../display/numbers.js";
import { inControlTerms } from "../reader-controls.js";

export interface DataRequest {
  /** Differs between files, which cannot be compared once they have been copied to a worker. */
  id: number;
  source: Blob | string;
  options: ReadOptions;
}

export interface Summary extends Pick<Series, "column" | "kind" | "description"> {
  /** The date or number, and the value, of the first and the last returns. */
  ends: [place: string, value: string][][];
}

/** A file that cannot be read still lists its columns, since choosing one is often the remedy. */
export type Reading = { columns: string[] } & ({ summary: Summary } | { problem: string });

const ROWS_AT_EACH_END = 2;

let latest: { key: string; reading: Reading; series?: Series } | undefined;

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

export async function read({ id, source, options }: DataRequest): Promise<Reading> {
  const key = JSON.stringify([id, options]);
  if (latest?.key === key) return latest.reading;
  let columns: string[] = [];
  try {
    columns = await listColumns(source, options);
    const series = await readSeries(source, options);
    series.warnings = series.warnings.map((own) => ({ ...own, message: inControlTerms(own.message) }));
    latest = { key, series, reading: { columns, summary: summaryOf(series) } };
  } catch (error) {
    latest = { key, reading: { columns, problem: problemOf(error) } };
  }
  return latest.reading;
}

export function latestSeries(): Series {
  if (!latest?.series) throw new Error("No series has been read.");
  return latest.series;
}
