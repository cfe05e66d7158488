// What a forecast starts from: a new fit of a data file, or a saved one that is carried up to date.
import { InvalidArgumentError, Option, type Command } from "commander";
import { fit } from "../estimate/fit.js";
import { updateFromFile, withSource, type Series } from "../io/index.js";
import { appendValues } from "../io/saved/append.js";
import type { Filtered } from "../result/filtered.js";
import { deserialize } from "../result/saved.js";
import { badFlag } from "../request/errors.js";
import { listOf } from "../request/values.js";
import { number } from "./flag-values.js";
import { isSavedFit, readInput } from "./input.js";
import { intervalFlags } from "./interval-flags.js";
import { fitFlags, refuseFlags } from "./model-flags.js";
import { fitOptions, type FitFlags } from "../request/model.js";
import { note } from "./output.js";
import { refitProgress } from "./progress.js";
import { announce, checkIsData, parseSeries, readerFlags } from "./series.js";
import { readOptions, type ReaderFlags } from "../request/reading.js";

export interface OriginFlags extends FitFlags, ReaderFlags {
  update?: string;
  append?: number[];
  dates?: string[];
  accept?: boolean;
  periodsPerYear?: number;
}

/** The result, and the last rows that were read into it. */
export interface Origin {
  result: Filtered;
  series?: Series;
}

/** A comma parts the values, so one between thousands would make two of a price. */
function typedValues(text: string, earlier?: number[]): number[] {
  if (
    /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text) &&
    Number(text.split(",")[0]) < Number(text.split(",")[1]) / 5
  )
    throw new InvalidArgumentError("A comma parts the values, so write a number without one.");
  return listOf(number)(text, earlier);
}

export function updateFlags(): Option[] {
  return [
    new Option("--update <file>", "a data file, whose rows after the fit's last are taken").conflicts(
      "append",
    ),
    new Option("--append <values>", "new returns, as 0.4,-1.2; or with --kind prices, prices").argParser(
      typedValues,
    ),
    new Option("--dates <list>", "their dates, so that no day counts twice").argParser(listOf(String)),
    new Option("--accept", "take a long gap, a revised past or an absurd return, with a warning"),
  ].map((option) => option.helpGroup("Carrying a saved fit forward, without refitting:"));
}

async function fromData(bytes: Buffer, flags: OriginFlags, command: Command): Promise<Origin> {
  refuseFlags(command, updateFlags(), "it needs a fit saved with garch fit --save");
  if (flags.intervals && flags.intervals !== "bootstrap")
    throw badFlag(
      `Only the bootstrap gives intervals for a forecast, so --intervals cannot be ${flags.intervals}.`,
    );
  const series = await parseSeries(bytes, flags);
  const { periodsPerYear } = flags;
  return {
    result: withSource(fit(series.returns, fitOptions(flags, series, refitProgress())), series, {
      periodsPerYear,
    }),
    series,
  };
}

async function carried(saved: Filtered, flags: OriginFlags, command: Command): Promise<Origin> {
  const { update, append, dates, accept, kind } = flags;
  if (dates && !append) throw badFlag("--dates needs --append.");
  if (update !== undefined) {
    const { regressors, ...options } = readOptions(flags);
    return updateFromFile(saved, checkIsData(await readInput(update)), { ...options, accept });
  }
  // The unit of the returns matters to a position too.
  const idle = readerFlags().filter(({ long }) => long !== "--unit" && !(append && long === "--kind"));
  refuseFlags(command, idle, "with a saved fit, it applies only to the file of --update");
  if (append) return appendValues(saved, { values: append, kind, dates, accept });
  refuseFlags(command, updateFlags(), "it needs --update or --append");
  return { result: saved };
}

async function fromSaved(bytes: Buffer, flags: OriginFlags, command: Command): Promise<Origin> {
  const ofBootstrap = intervalFlags("bootstrap").filter(({ long }) => long !== "--interval-level");
  refuseFlags(command, [...fitFlags(), ...ofBootstrap], "a saved fit is not estimated again");
  const saved = deserialize<Filtered>(bytes.toString());
  const lastDate = saved.source?.dates.at(-1);
  note(`Read a saved fit of ${saved.observations} returns${lastDate ? `, up to ${lastDate}` : ""}.`);
  const origin = await carried(saved, flags, command);
  if (origin.series) announce(origin.series);
  return origin;
}

export function originOf(bytes: Buffer, flags: OriginFlags, command: Command): Promise<Origin> {
  return (isSavedFit(bytes) ? fromSaved : fromData)(bytes, flags, command);
}
