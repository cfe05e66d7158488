// Which of a file's rows a fit has seen already: by their dates, or without dates by their values.
import { significant } from "../../display/numbers.js";
import { sumOf } from "../../numeric/matrix.js";
import { changeBetween, movedPrice, type DataSource } from "../../result/source.js";
import { Schedule } from "../series/schedule.js";
import { counted } from "../wording.js";
import { checkStep, refusal, type Findings, type Rows } from "./checks.js";

/** What a fit holds. */
export interface History {
  returns: Float64Array;
  /** Of the whole sample, as the yardstick of a difference. */
  volatility: number;
  source?: DataSource;
}

export interface Overlap {
  /** The first new row, or the count of rows if none is new. */
  first: number;
  /** The price that it follows, in the file's terms. */
  priceBefore: number | null;
  /** The fit's returns that the file's rows stand for, in order. */
  pairs: [row: number, t: number][];
}

/** In volatilities. Downloads of one price differ by less than the first, and roundings of it by less than the second. */
const [SAME, ROUNDED] = [1e-3, 0.1];
/** Without dates, only a match to rounding error is evidence. */
const EXACT = 1e-8;
/** So many matching returns in a row are no coincidence. */
const TELLING = 5;

const REFIT = "Fit again on the corrected file, or pass --accept to keep the fit's history.";

/** Compares the rows that both have. Prices are compared by their changes, since an adjustment moves them all. */
function compare(
  { returns, volatility, source }: History,
  rows: Rows,
  pairs: Overlap["pairs"],
  findings: Findings,
): number | null {
  const { kind, values } = rows;
  let agrees = true;
  const judge = (gap: number, finding: () => string): void => {
    agrees &&= Math.abs(gap) <= ROUNDED * volatility;
    if (Math.abs(gap) > ROUNDED * volatility) findings.fault("revised-data", finding(), REFIT);
    else if (Math.abs(gap) > SAME * volatility)
      findings.note("revised-data", `${finding()} So small a change was let pass.`);
  };
  const { lastPrice } = source!;
  const since = (t: number, end = returns.length - 1): number => sumOf(returns.subarray(t + 1, end + 1));
  pairs.forEach(([row, t], k) => {
    if (kind !== "returns" && k === 0) return;
    const [rowBefore, before] = kind === "returns" ? [row, t - 1] : pairs[k - 1];
    const given = kind === "returns" ? values[row] : changeBetween(kind, values[rowBefore], values[row]);
    const saved = since(before, t);
    judge(
      given - saved,
      () =>
        `${rows.placeOf(row)} gives a return of ${significant(given, 4)}, but the fit has ${significant(saved, 4)} there.`,
    );
  });
  if (kind === "returns" || pairs.length === 0) return lastPrice;

  const [row, t] = pairs[pairs.length - 1];
  const priceBefore = movedPrice(kind, values[row], since(t));
  if (lastPrice === null) return priceBefore;
  const gap = changeBetween(kind, lastPrice, priceBefore);
  const finding = (): string =>
    `${rows.placeOf(row)} has the price ${values[row]}, but the fit has ${significant(movedPrice(kind, lastPrice, -since(t)))} there.`;
  if (pairs.length === 1) judge(gap, finding);
  else if (Math.abs(gap) > ROUNDED * volatility && agrees)
    findings.note(
      "rescaled-prices",
      `${finding()} The returns agree, as after a split or a dividend, so the file's prices are used from here on.`,
    );
  return t === returns.length - 1 ? values[row] : priceBefore;
}

function byDates(history: History, rows: Rows, findings: Findings): Overlap {
  const [{ dates }, labels] = [history.source!, rows.labels!];
  const last = dates.findLastIndex(Boolean);
  const lastDate = dates[last]!;
  if (lastDate.includes("T") !== labels[0].includes("T"))
    throw refusal(`${rows.placeOf(0)} has a time of day, but the fit has one row a day. Give daily rows.`);

  // Both run forwards, so one walk back from their ends finds the common dates, and stops at the file's start.
  let first = labels.findLastIndex((label) => label <= lastDate) + 1;
  const pairs: Overlap["pairs"] = [];
  for (let [row, t] = [first - 1, last]; row >= 0 && t >= 0;) {
    const date = dates[t];
    if (date === labels[row]) pairs.push([row--, t--]);
    else if (date === null || date > labels[row]) t--;
    else {
      if (dates[t + 1] !== null)
        findings.fault("revised-data", `${rows.placeOf(row)} is a row that the fit lacks.`, REFIT);
      row--;
    }
  }
  pairs.reverse();

  // Returns that were typed without dates stand for the next periods.
  const schedule = Schedule.of(dates);
  let [t, before] = [last, lastDate];
  for (let row = first; row < labels.length; before = labels[row++]) {
    const shows = row > 0 && labels[row - 1] === before;
    const pending = shows
      ? 0
      : Math.min(dates.length - 1 - t, schedule?.missingBetween(before, labels[row]) ?? 0);
    if (schedule) checkStep(schedule, before, rows, row, { pending, shows }, findings);
    else if (!shows)
      findings.note(
        "unchecked-update",
        `The fit has too few dates to show whether rows are missing before ${labels[row]}.`,
      );
    t = Math.min(t + pending + 1, dates.length);
    if (t < dates.length) pairs.push([first++, t]);
    else t--;
  }
  return { first, pairs, priceBefore: compare(history, rows, pairs, findings) };
}

function byValues({ returns, volatility, source }: History, rows: Rows, findings: Findings): Overlap {
  const { kind, values } = rows;
  const lost = Number(kind !== "returns");
  const changes = lost ? values.slice(1).map((price, i) => changeBetween(kind, values[i], price)) : values;
  const agrees = (a: number, b: number): boolean => Math.abs(a - b) <= EXACT * volatility;
  /** Whether `count` of each are the same, up to these ends. Zeros alone prove nothing. */
  const match = (end: number, savedEnd: number, count: number): boolean => {
    for (let k = 1; k <= count; k++) if (!agrees(changes[end - k], returns[savedEnd - k])) return false;
    return changes.subarray(end - count, end).some(Boolean);
  };
  let seen = changes.length;
  while (seen > 0 && !match(seen, returns.length, Math.min(seen, returns.length))) seen--;
  if (seen === 0 && changes.length >= TELLING) {
    const at = returns.findIndex(
      (_, t) => match(TELLING, t + TELLING, TELLING) && changes.subarray(0, TELLING).every(Boolean),
    );
    if (at >= 0)
      findings.fault(
        "revised-data",
        `${rows.placeOf(lost)} repeats the fit's return ${at + 1}, but the rows do not go on as the fit's do up to its end.`,
        "Fit again on the corrected file, or give only the new rows.",
      );
  }

  const lastPrice = source?.lastPrice ?? null;
  const startsAnew =
    lost && seen === 0 && lastPrice !== null && !agrees(changeBetween(kind, lastPrice, values[0]), 0);
  const first = startsAnew ? 0 : seen + lost;
  const lacking = !source
    ? "The saved fit holds no dates or prices"
    : rows.labels
      ? "The saved fit has no dates"
      : "The rows have no dates";
  const taken =
    seen > 0
      ? `The first ${counted(seen, "return")} match the fit's last, and were left out.`
      : first > 0
        ? "The first price was taken as the last one that the fit saw."
        : "All were taken as new.";
  findings.note("unchecked-update", `${lacking}, so the new rows cannot be checked for gaps. ${taken}`);
  const pairs = Array.from({ length: Math.min(first, returns.length) }, (_, k): [number, number] => [
    first - 1 - k,
    returns.length - 1 - k,
  ]);
  return { first, pairs: pairs.reverse(), priceBefore: lost && first > 0 ? values[first - 1] : lastPrice };
}

export function findOverlap(history: History, rows: Rows, findings: Findings): Overlap {
  return (rows.labels && history.source?.dates.some(Boolean) ? byDates : byValues)(history, rows, findings);
}
