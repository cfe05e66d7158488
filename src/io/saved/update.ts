// Carries a saved fit over the rows of a file that it has not seen.
import * as v from "valibot";
import { fields, flag, parse, show } from "../../input/options.js";
import { regressorsIn } from "../../model/regressors.js";
import { checkCovered, columnsFor, isCalendarDummy } from "../../result/calendar.js";
import { sampleVolatility } from "../../result/doubts.js";
import { resolveResult, returnsOf, type Filtered } from "../../result/filtered.js";
import { changeBetween, unitName, type DataSource } from "../../result/source.js";
import { update } from "../../result/update.js";
import { readFields, type ReadOptions, type Source } from "../options.js";
import { openReader } from "../series/open.js";
import type { Observations, Series } from "../series/reader.js";
import { counted } from "../wording.js";
import { checkReturns, Findings, refusal, type Rows } from "./checks.js";
import { overlapByDates, type Overlap } from "./overlap.js";
import { overlapByValues } from "./undated.js";
import { tradedPerYear } from "./source.js";

/** The options of `updateFromFile`. The column, kind and regressors are the fit's unless they are given. */
export interface UpdateOptions extends Omit<ReadOptions, "regressors"> {
  /** Takes a long gap, a revised past or an absurd return with a warning, instead of refusing it. */
  accept?: boolean;
}

/** The result of `updateFromFile`. */
export interface Updated<Result> {
  result: Result;
  /** The rows that were new, with the warnings of this update. Those are not kept in the result. */
  series: Series;
}

export interface NewRows extends Rows, Omit<Observations, "rows"> {
  /** The other columns, from row `first` on. */
  beside(first: number, returns: Float64Array): Pick<Series, "regressors" | "realized">;
}

const { regressors: ownRegressors, ...shared } = readFields;
const schema = fields({ ...shared, accept: v.optional(flag, false) });

function checkSameSeries(source: DataSource, { column, unit, reading }: NewRows, findings: Findings): void {
  if (unit && source.unit && unit !== source.unit)
    throw refusal(
      `The new returns are in ${unitName(unit)}, but the fit's are in ${unitName(source.unit)}. Give a file of returns in ${unitName(source.unit)}, or fit again on this kind of file.`,
    );
  const [measure, saved] = [reading.realized, source.reading.realized];
  if (measure && saved && measure.toLowerCase() !== saved.toLowerCase())
    findings.fault(
      "other-measure",
      `The fit's realized measure is ${show(saved)}, not ${show(measure)}.`,
      "Leave --realized out, or pass --accept if it was only renamed.",
    );
  if (
    column !== source.column &&
    column !== source.reading.field &&
    reading.field !== source.column &&
    ![column, source.column].some((name) => /^column \d+$/.test(name))
  )
    findings.note(
      "other-column",
      `The fit was made from ${show(source.column)}, but the new rows are from ${show(column)}.`,
    );
}

function newReturns({ kind, values, placeOf }: Rows, { first, priceBefore }: Overlap): Float64Array {
  if (kind === "returns") return values.slice(first);
  if (priceBefore === null && first < values.length)
    throw refusal(
      `${placeOf(first)} is a price, but the fit holds no price before it. Start the file with the last one that the fit saw.`,
    );
  return values
    .slice(first)
    .map((price, i) => changeBetween(kind, i === 0 ? priceBefore! : values[first + i - 1], price));
}

/** A result that had no source takes the file's, so that the next update can be checked. */
function sourceAfter(next: Filtered, rows: NewRows, { first, pairs }: Overlap): DataSource {
  const { column, kind, unit, reading, values, labels } = rows;
  const { observations, source } = next;
  const dates = source?.dates ?? new Array<string | null>(observations).fill(null);
  for (const [row, t] of pairs) dates[t] ??= labels?.[row] ?? null;
  for (let row = first; row < values.length; row++)
    dates[observations - values.length + row] = labels?.[row] ?? null;
  const own = source ?? { column, kind, unit, reading, lastPrice: null, periodsPerYear: null };
  const holdsLast = first < values.length || pairs.at(-1)?.[1] === observations - 1;
  return {
    ...own,
    dates,
    lastPrice:
      own.kind !== "returns" && kind !== "returns" && holdsLast ? values[values.length - 1] : own.lastPrice,
    periodsPerYear: own.periodsPerYear ?? tradedPerYear(next, dates),
  };
}

/** The overlap is `given` for rows that are new by the user's word. */
export function updateWith<Result extends Filtered>(
  result: Result,
  rows: NewRows,
  findings: Findings,
  given?: Overlap,
): Updated<Result> {
  const { source, params, model } = result;
  const { values, labels, placeOf, beside, ...about } = rows;
  if (source) checkSameSeries(source, rows, findings);
  const findOverlap = labels && source?.dates.some(Boolean) ? overlapByDates : overlapByValues;
  const overlap =
    given ??
    findOverlap({ returns: returnsOf(result), volatility: sampleVolatility(result), source }, rows, findings);
  const { first } = overlap;
  const returns = newReturns(rows, overlap);
  const dates = labels?.slice(first) ?? null;
  const columns = beside(first, returns);
  const names = regressorsIn(Object.keys(params));
  checkCovered(names.scale, dates?.filter((_, t) => !model.zeros || returns[t] !== 0) ?? null);
  const next = update(result, returns, columnsFor(names, { ...columns, dates }));
  checkReturns(next, source, returns, rows, first, findings);
  if (source || !given) next.source = sourceAfter(next, rows, overlap);

  const span = dates?.length ? `, ${[...new Set([dates[0], dates.at(-1)])].join(" to ")}` : "";
  const outcome = returns.length > 0 ? `added ${counted(returns.length, "return")}${span}` : "nothing is new";
  const seen = first > 0 ? ` The fit had ${counted(first, "row")} of them already.` : "";
  const description = `Read ${counted(values.length, "row")} of ${show(rows.column)}: ${outcome}.${seen}`;
  const lastPrice = next.source?.lastPrice ?? null;
  const warnings = [...rows.warnings, ...findings.warnings];
  return { result: next, series: { ...about, ...columns, returns, dates, lastPrice, description, warnings } };
}

/**
 * Carries a result over the rows of a file that come after its last one, without refitting. The file may be the whole
 * history again, or hold only today's price; giving it twice changes nothing. The rows that both have are compared.
 * @throws GarchError with the code `invalid-update` for a long gap, a revised past or an absurd return.
 * @example const { result, series } = await updateFromFile(deserialize(saved), "Date,Close\n2024-01-05,101.2");
 */
export async function updateFromFile<Result extends Filtered>(
  result: Result,
  file: Source,
  options: UpdateOptions = {},
): Promise<Updated<Result>> {
  const { accept, ...given } = parse(schema, options);
  const { spec } = resolveResult(result);
  const regressors = [...new Set(Object.values(spec.regressors).flat())].filter(
    (name) => !isCalendarDummy(name),
  );
  const realized = given.realized ?? (spec.family.measurement && result.source?.reading.realized);
  const reader = await openReader(file, { ...given, regressors, realized }, result.source);
  const column = reader.chooseColumn();
  const { rows, ...observed } = reader.observe(column, 1);
  if (!result.source && observed.kind !== "returns" && rows.length === 1)
    throw refusal(
      `${reader.table.place(rows[0])} is the only price, and the saved fit holds none. Start the file with the last one that the fit saw.`,
    );
  return updateWith(
    result,
    {
      ...observed,
      placeOf: (i) => reader.table.place(rows[i]) + (observed.labels ? ` (${observed.labels[i]})` : ""),
      beside: (first, returns) => reader.columnsBeside(column, rows.slice(first), returns, observed.warnings),
    },
    new Findings(accept),
  );
}
