// One model for every series of a wide or a long file.
import { fit } from "../estimate/fit.js";
import type { FitOptions } from "../estimate/options.js";
import { GarchError } from "../input/error.js";
import type { readAllSeries, Series } from "../io/index.js";
import type { ColumnFit } from "../report/tables/fits.js";

/** These come from the flags, so every column would repeat them. */
function isFaultOfFlags({ code, message }: GarchError): boolean {
  return code === "unsupported-combination" || message.startsWith("options.");
}

function unfitted(column: string, { code, message }: GarchError): ColumnFit {
  return { column, fit: null, error: { code, message } };
}

export function fitColumns(
  entries: Awaited<ReturnType<typeof readAllSeries>>,
  optionsFor: (series: Series) => FitOptions,
): ColumnFit[] {
  return entries.map((entry) => {
    if ("error" in entry) return unfitted(entry.column, entry.error);
    const { column, returns } = entry.series;
    try {
      return { column, fit: fit(returns, optionsFor(entry.series)), error: null };
    } catch (error) {
      if (!(error instanceof GarchError) || isFaultOfFlags(error)) throw error;
      return unfitted(column, error);
    }
  });
}

export function columnWarnings(columns: readonly ColumnFit[]): string[] {
  return columns.flatMap(({ column, fit, error }) =>
    (fit?.warnings ?? [error!]).map(({ message }) => `${JSON.stringify(column)}: ${message}`),
  );
}
