// Several series over the dates that they have in common, from wide and long tables and from several files.
import * as v from "valibot";
import { GarchError, unlessRefused, type Warning } from "../input/error.js";
import { suggest } from "../input/nearest.js";
import { expected, isRecord, parse, show } from "../input/options.js";
import { meanOf } from "../numeric/matrix.js";
import { changeBetween, unitName, type Unit } from "../result/source.js";
import { likelyColumns, wideColumns } from "./columns/choose.js";
import { ambiguous, unreadable } from "./errors.js";
import type { ReadOptions, Source } from "./options.js";
import { openTable, readerOf } from "./series/open.js";
import type { Observations } from "./series/reader.js";
import { spacingWarnings, splitWarnings } from "./series/warnings.js";
import { timeOf } from "./series/schedule.js";
import { counted, listed } from "./wording.js";

/** Returns of several series, on the same dates. */
export interface Panel {
  returns: Record<string, Float64Array>;
  /** The ISO date on which each return ends, or null if the file has no dates. */
  dates: string[] | null;
  /** The date of the prices from which the first returns start. Null for returns. */
  baseDate: string | null;
  unit: Unit | null;
  /** Dates that some series had and others lacked. */
  droppedDates: number;
  /** One line that says what was read. */
  description: string;
  warnings: Warning[];
}

/** The options of `readPanel`. `column` names the field of a long table, or of files with one asset each. */
export interface PanelOptions extends Omit<ReadOptions, "ticker" | "regressors" | "realized"> {
  /** The series to take. The default is all. */
  columns?: readonly string[];
}

interface Member {
  name: string;
  observe(): Observations;
}

const columnsSchema = v.optional(v.array(v.string(expected("text")), expected("a list of names")));
/** Above this share of dropped dates, the series that cost most are named. */
const MANY_DROPPED = 0.05;
/** Assets seldom differ in volatility by this factor, and percent and fractions differ by 100. */
const UNLIKE = 20;

/** Of several files, one that holds a single asset goes by `fileName`. */
async function membersOf(source: Source, given: ReadOptions, fileName?: string): Promise<Member[]> {
  const opened = await openTable(source, given);
  const { table, long, options } = opened;
  if (long && long.groups.size > 1 && !long.mayBeOneAsset)
    return Array.from(long.groups.keys(), (name) => ({
      name,
      observe() {
        const reader = readerOf({ ...opened, options: { ...options, ticker: name } });
        return reader.observe(reader.chooseColumn(), 1);
      },
    }));
  const reader = readerOf(opened);
  const likely = options.column === undefined ? likelyColumns(table, options) : [reader.chooseColumn()];
  const areCloses = ["adjusted", "close"].includes(likely[0].role);
  const columns =
    areCloses || fileName !== undefined || options.column !== undefined
      ? likely
      : wideColumns(table, options);
  // Under a row of tickers and one of fields, the ticker is the name.
  const nameOf = ({ name, label, aliases }: (typeof columns)[number]): string =>
    (areCloses && aliases.find((alias) => alias !== label && name.endsWith(alias))) || name;
  return columns.map((column) => ({
    name: columns.length === 1 ? (fileName ?? column.name) : nameOf(column),
    observe: () => reader.observe(column, 1),
  }));
}

function chosen(members: Member[], columns: readonly string[] | undefined): Member[] {
  const names = members.map(({ name }) => name);
  const own = (columns ?? names).map((wanted) => {
    const exact = members.filter(({ name }) => name === wanted);
    const matches =
      exact.length > 0 ? exact : members.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (matches.length > 1) throw ambiguous(`Several series are named ${show(wanted)}. Rename one of them.`);
    if (matches.length === 1) return matches[0];
    throw new GarchError(
      "invalid-option",
      `--columns has ${show(wanted)}, which is not one of the series. ${suggest(wanted, names)}`,
    );
  });
  const twice = own.find((member, i) => own.indexOf(member) !== i);
  if (twice) throw new GarchError("invalid-option", `--columns has ${show(twice.name)} twice.`);
  if (own.length < 2)
    throw unreadable(
      `At least 2 series are needed, but there is only ${listed(own.map(({ name }) => name)) || "none"}. Give a wide or a long table, or several files.`,
    );
  return own;
}

/** From one common date to the next. Returns in between are summed, which is exact for log returns. */
function returnsOver({ values, kind }: Observations, places: number[], lost: number): Float64Array {
  return Float64Array.from(places.slice(lost), (place, t) => {
    const before = places[t + lost - 1] ?? place - 1;
    if (kind !== "returns") return changeBetween(kind, values[before], values[place]);
    return values.subarray(before + 1, place + 1).reduce((sum, value) => sum + value);
  });
}

function commonUnit(names: string[], all: Observations[], warnings: Warning[]): Unit | null {
  const units = all.map(({ unit }) => unit);
  const other = units.findIndex((unit) => unit !== units[0]);
  if (units.every((unit) => unit === null)) {
    const sizes = all.map(({ values }) => Math.sqrt(meanOf(values.map((value) => value * value))));
    const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
    const message = `${show(names[sizes.indexOf(most)])} moves ${Math.round(most / least)} times as much as ${show(names[sizes.indexOf(least)])}. Check that they are not in percent and in fractions.`;
    if (least > 0 && most > UNLIKE * least) warnings.push({ code: "mixed-units", message });
  }
  if (other < 0) return units[0];
  const told = (i: number): string =>
    `${show(names[i])} is in ${units[i] ? unitName(units[i]) : "an unknown unit"}`;
  warnings.push({
    code: "mixed-units",
    message: `${told(0)}, but ${told(other)}. Weights mean nothing across different units.`,
  });
  return null;
}

function align(names: string[], all: Observations[], isOneFile: boolean): Panel {
  const isDated = all.every(({ labels }) => labels);
  if (!isDated && !isOneFile)
    throw unreadable(
      `${show(names[all.findIndex(({ labels }) => !labels)])} has no dates, so it cannot be joined to other files.`,
    );
  // Without dates, the rows of a wide table stand for them, and the counts of a long one.
  const keys = all.map(({ labels, rows }) => labels ?? Array.from(rows, String));
  const counts = new Map<string, number>();
  for (const own of keys) for (const key of own) counts.set(key, (counts.get(key) ?? 0) + 1);
  const isCommon = (key: string): boolean => counts.get(key) === all.length;
  const common = keys[0].filter(isCommon);
  const shortest = [...keys.keys()].sort((i, j) => keys[i].length - keys[j].length).slice(0, 3);
  const sizes = shortest
    .map(
      (i) =>
        `${show(names[i])} has ${keys[i].length}${isDated ? ` (${keys[i][0]} to ${keys[i].at(-1)})` : ""}`,
    )
    .join(", ");
  if (common.length === 0)
    throw unreadable(`The series have no date in common. ${sizes}. Choose others with --columns.`);

  const lost = Number(all.some(({ kind }) => kind !== "returns"));
  const dates = isDated ? common.slice(lost) : null;
  const warnings = [...new Map(all.flatMap((own) => own.warnings).map((own) => [own.message, own])).values()];
  const returns = all.map((own, i) => {
    const series = returnsOver(
      own,
      keys[i].flatMap((key, place) => (isCommon(key) ? place : [])),
      lost,
    );
    const splits = own.kind === "prices" ? splitWarnings(series, (t) => dates?.[t] ?? `return ${t + 1}`) : [];
    warnings.push(...splits.map(({ code, message }) => ({ code, message: `${show(names[i])}: ${message}` })));
    return series;
  });
  if (isDated)
    warnings.push(
      ...spacingWarnings(Float64Array.from(common, timeOf), Int32Array.from(common.keys()), common),
    );
  const droppedDates = counts.size - common.length;
  if (droppedDates > MANY_DROPPED * counts.size)
    warnings.push({
      code: "dropped-dates",
      message: `Only ${common.length} of ${counts.size} dates are common to all series. ${sizes}.`,
    });
  const span = dates?.length ? `${dates[0]} to ${dates.at(-1)}` : "no dates";
  return {
    returns: Object.fromEntries(names.map((name, i) => [name, returns[i]])),
    dates,
    baseDate: isDated && lost ? common[0] : null,
    unit: commonUnit(names, all, warnings),
    droppedDates,
    description: `Read ${names.length} series (${listed(names)}): ${counted(common.length - lost, "return")} each, ${span}, ${counted(droppedDates, "date")} dropped to align them.`,
    warnings,
  };
}

/**
 * Reads several series for `fitMultivariate`: the columns of a wide file, the tickers of a long one, or files by name.
 * Only dates that all have are kept, and returns run from one of those to the next.
 * @example (await readPanel({ GE: geBytes, XOM: xomBytes })).returns
 * @throws GarchError if a series cannot be read, or they have no date in common.
 */
export async function readPanel(
  sources: Source | Record<string, Source>,
  options: PanelOptions = {},
): Promise<Panel> {
  const { columns, ...reading } = options;
  const isOneFile =
    !isRecord(sources) ||
    ArrayBuffer.isView(sources) ||
    sources instanceof ArrayBuffer ||
    sources instanceof Blob;
  const members: Member[] = [];
  if (isOneFile) members.push(...(await membersOf(sources as Source, reading)));
  else
    for (const [name, source] of Object.entries(sources)) {
      const inFile = (cause: unknown): never => {
        throw cause instanceof GarchError
          ? new GarchError(cause.code, `${show(name)}: ${cause.message}`, { cause })
          : cause;
      };
      const own = await membersOf(source, reading, name).catch(inFile);
      members.push(
        ...own.map((member) => ({ ...member, observe: () => unlessRefused(member.observe, inFile) })),
      );
    }
  const own = chosen(members, parse(columnsSchema, columns, "options.columns"));
  return align(
    own.map(({ name }) => name),
    own.map((member) => member.observe()),
    isOneFile,
  );
}
