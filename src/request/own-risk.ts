// A backtest of the user's own forecasts, from columns beside the outcomes.
import { show } from "../input/options.js";
import { findColumn } from "../io/columns/choose.js";
import { unreadable } from "../io/errors.js";
import type { Series, Source } from "../io/index.js";
import { readNumbers } from "../io/series/numbers.js";
import { openReader } from "../io/series/open.js";
import { counted, listed } from "../io/wording.js";
import { sumOf } from "../numeric/matrix.js";
import { ownTrial, type Trial } from "../report/trial.js";
import type { OwnForecasts } from "../risk/own-backtest.js";
import { badFlag } from "./errors.js";
import { readOptions, type ReaderFlags } from "./reading.js";

export interface OwnFlags extends Pick<OwnForecasts, "horizon" | "side"> {
  valueAtRisk?: string[];
  madeOnRow?: boolean;
  levels?: number[];
}

/** The `notes` say what was assumed of the file. */
export async function readOwnRisk(
  file: Source,
  flags: OwnFlags & ReaderFlags,
): Promise<{ trial: Trial; series: Series; notes: string[] }> {
  const { valueAtRisk: names = [], levels, horizon = 1, side } = flags;
  if (levels?.length !== names.length)
    throw badFlag("Give --levels, with one level for each column of --value-at-risk, such as 99%.");
  const options = readOptions(flags);
  const notes: string[] = [];
  // Named as regressors, the limits are no candidates for the outcomes.
  const chosen = (await openReader(file, { ...options, regressors: names })).chooseColumn();
  const reader = await openReader(file, options);
  const { table } = reader;
  const series = reader.read(chosen);
  const { rows } = reader.observe(chosen, 2);
  const { returns, kind } = series;
  const lost = rows.length - returns.length;

  // From prices an outcome is the sum up to its row. Any other column holds the outcomes themselves.
  const summed = kind === "returns" ? 1 : horizon;
  const columns = names.map((name) => {
    const { values } = readNumbers(table, findColumn(table, name, "--value-at-risk"), options.decimal);
    const own = returns.map((_, t) => values[rows[t + lost - (flags.madeOnRow ? horizon : 0)]]);
    if (own.some((limit) => limit > 0) || !own.some((limit) => limit < 0)) return own;
    notes.push(`${show(name)} is negative, and was taken as a limit on the return, not on the loss.`);
    return own.map((limit) => -limit);
  });
  const tested = [...returns.keys()].filter(
    (t) => t >= summed - 1 && columns.every((own) => !Number.isNaN(own[t])),
  );
  if (tested.length === 0) throw unreadable(`No row has both an outcome and ${listed(names)}.`);
  if (tested.length < returns.length)
    notes.push(
      `Left out ${counted(returns.length - tested.length, "row")} without a value at risk or a whole outcome.`,
    );
  notes.push(
    `Each value at risk was taken as the forecast ${flags.madeOnRow ? "made on its row, for what follows" : "for its own row's outcome"}.`,
  );
  const realised = tested.map((t) => sumOf(returns.subarray(t + 1 - summed, t + 1)));
  const dates = series.dates ? tested.map((t) => series.dates![t]) : undefined;
  const each = columns.map((own, i) => ({
    realised,
    valueAtRisk: tested.map((t) => own[t]),
    level: levels[i],
    horizon,
    side,
    dates,
  }));
  return { trial: ownTrial(each, names.join(", ")), series, notes };
}
