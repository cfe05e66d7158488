// From files and the reader's flags to what the readers take.
import { show } from "../input/options.js";
import type { ReadOptions, Source } from "../io/index.js";
import { OPTION_OF } from "../model/regressors.js";
import { byName } from "../multivariate/result.js";
import { isCalendarDummy } from "../result/calendar.js";
import { badFlag } from "./errors.js";
import type { RegressorFlags } from "./model.js";

export type ReaderFlags = Omit<ReadOptions, "regressors"> & RegressorFlags;

/** A saved fit names its format within so many bytes, so even one that is cut short is known for what it is. */
export const SAVED_OPENING = 200;

export function savedKindOf(opening: string): "result" | "multivariate" | undefined {
  return /"format"\s*:\s*"garch-wasm\/(result|multivariate)"/.exec(opening)?.[1] as ReturnType<
    typeof savedKindOf
  >;
}

export function readOptions(flags: ReaderFlags): ReadOptions {
  const { column, kind, dateColumn, dateOrder, decimal, separator, encoding, sheet, skipRows, order } = flags;
  const regressors = [...new Set(Object.values(OPTION_OF).flatMap((option) => flags[option] ?? []))].filter(
    (name) => !isCalendarDummy(name),
  );
  const { unit, from, to, ticker, tickerColumn } = flags;
  const format = { dateOrder, decimal, separator, encoding, sheet, skipRows, order };
  return {
    column,
    kind,
    unit,
    from,
    to,
    ticker,
    tickerColumn,
    dateColumn,
    regressors,
    realized: flags.realized,
    ...format,
  };
}

/** One file as it is, or several under the names of their series. */
export function panelSource<File extends Source>(
  fileNames: readonly string[],
  files: File[],
): File | Record<string, File> {
  const names = fileNames.map((name) =>
    name.replace(/(\.(csv|tsv|txt|json|jsonl|xlsx|parquet|zip|gz))+$/i, ""),
  );
  const twice = names.find((name, i) => names.indexOf(name) !== i);
  if (twice !== undefined)
    throw badFlag(`Two files are named ${show(twice)}. A file's name is that of its series.`);
  return files.length === 1 ? files[0] : byName(names, files);
}
