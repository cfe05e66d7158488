// Carries a saved fit over values that were typed.
import { parse } from "../../input/options.js";
import { regressorsIn } from "../../model/regressors.js";
import { isCalendarDummy } from "../../result/calendar.js";
import { returnsOf, type Filtered } from "../../result/filtered.js";
import type { Kind } from "../../result/source.js";
import { isoDate } from "../options.js";
import { timeOf } from "../series/schedule.js";
import { Findings, refusal } from "./checks.js";
import { updateWith, type NewRows, type Updated } from "./update.js";

interface Typed {
  values: number[];
  /** Returns, unless it is given. */
  kind?: Kind;
  dates?: string[];
  accept?: boolean;
}

function checkedDates({ values, dates }: Typed): string[] | null {
  if (!dates) return null;
  // As the reader does, a time with a zone goes into UTC.
  const own = dates.map((date) =>
    /\d[T ]\d.*[-+]\d\d:\d\d$/.test(date) && Number.isFinite(timeOf(date))
      ? new Date(timeOf(date)).toISOString().replace(".000", "")
      : parse(isoDate, date, "--dates").replace(/(T\d\d:\d\d)(Z?)$/, "$1:00$2"),
  );
  if (own.length !== values.length || own.some((date, i) => date.length < 10 || date <= own[i - 1]))
    throw refusal("--dates must give the day of each value, oldest first.");
  return own;
}

function checkModel({ params, regressors }: Filtered, isDated: boolean): void {
  const names = Object.values(regressorsIn(Object.keys(params))).flat();
  if (regressors.realized || !names.every(isCalendarDummy))
    throw refusal(
      `The model ${regressors.realized ? "needs a realized measure" : "has regressors"}, which --append cannot give. Use --update with a file.`,
    );
  if (names.length > 0 && !isDated)
    throw refusal("The model has weekday or hour dummies. Give --dates too, or use --update with a file.");
}

/** With dates the values are checked as a file's rows are. Without, each is new by the user's word. */
export function appendValues<Result extends Filtered>(result: Result, typed: Typed): Updated<Result> {
  const { source, observations } = result;
  const labels = checkedDates(typed);
  checkModel(result, labels !== null);
  const values = Float64Array.from(typed.values);
  const lastPrice = source?.lastPrice ?? null;
  const kind = (typed.kind ?? "returns") === "returns" ? "returns" : (source?.kind ?? "prices");
  if (typed.kind === "differences")
    throw refusal("--append takes changes without --kind, and prices with --kind prices.");
  if (typed.kind !== undefined && typed.kind !== "returns" && lastPrice === null)
    throw refusal("The saved fit holds no last price, so --append takes only returns.");
  if (kind === "prices" && values.some((price) => price <= 0))
    throw refusal("--append has a price that is not above zero.");
  const rows: NewRows = {
    ...{ column: source?.column ?? "column 1", kind, unit: null, reading: {}, skippedRows: 0, warnings: [] },
    values,
    labels,
    placeOf: (i) => `Value ${i + 1} of --append${labels ? ` (${labels[i]})` : ""}`,
    beside: () => ({ regressors: {} }),
  };
  const findings = new Findings(typed.accept ?? false);
  if (labels) return updateWith(result, rows, findings);

  const last = returnsOf(result).subarray(Math.max(observations - values.length, 0));
  const repeats =
    kind === "returns"
      ? values.every((value, i) => Math.abs(value - last[i]) < 1e-9 * Math.abs(value))
      : values.at(-1) === lastPrice;
  if (repeats)
    findings.note(
      "repeated-values",
      "These values end as the fit does, and were added all the same. With --dates, no day can count twice.",
    );
  else if (!source)
    findings.note(
      "unchecked-update",
      "The saved fit holds no dates or prices, so the new returns cannot be checked against it.",
    );
  return updateWith(result, rows, findings, { first: 0, priceBefore: lastPrice, pairs: [] });
}
