// Which of a file's rows a fit has seen already, by their dates.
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
/** A typed return has two decimals or more. */
const TYPED = 0.01;

const REFIT = "Fit again on the corrected file, or pass --accept to keep the fit's returns.";
const KEPT = "The fit keeps its own returns, so only a new fit corrects them.";

/** The last decimal place that prices are given to. Whole prices say nothing of it. */
function tickOf(prices: Float64Array): number {
  const isMultiple = (tick: number): boolean =>
    prices.every((price) => Math.abs(price / tick - Math.round(price / tick)) < 1e-6);
  return [1e-2, 1e-3, 1e-4].find(isMultiple) ?? 0;
}

function checkSameClock(date: string, rows: Rows): void {
  const formOf = (own: string): string =>
    own.endsWith("Z") ? "a time with a zone" : own.includes("T") ? "a time without a zone" : "no time of day";
  const [given, saved] = [rows.labels![0], date].map(formOf);
  if (given !== saved)
    throw refusal(
      `${rows.placeOf(0)} has ${given}, but each of the fit's rows has ${saved}. Give them as the fit's are.`,
    );
}

/** Whether a row is the fit's last return or price again. */
function repeatsLast({ returns, volatility, source }: History, { kind, values }: Rows, row: number): boolean {
  const { lastPrice } = source!;
  const gap =
    kind === "returns"
      ? values[row] - returns[returns.length - 1]
      : lastPrice === null
        ? NaN
        : changeBetween(kind, lastPrice, values[row]);
  return Math.abs(gap) < TYPED * volatility;
}

/** Compares the rows that both have. Prices are compared by their changes, since an adjustment moves them all. */
function compare(
  { returns, volatility, source }: History,
  rows: Rows,
  pairs: Overlap["pairs"],
  findings: Findings,
): number | null {
  const { kind, values } = rows;
  let agrees = true;
  const judge = (gap: number, finding: () => string, rounding = 0): void => {
    const isLarge = Math.abs(gap) > Math.max(ROUNDED * volatility, rounding);
    agrees &&= !isLarge;
    if (isLarge) findings.fault("revised-data", finding(), REFIT, KEPT);
    else if (Math.abs(gap) > SAME * volatility)
      findings.note("revised-data", `${finding()} So small a change was let pass.`);
  };
  const { lastPrice } = source!;
  const tick = pairs.length > 2 ? tickOf(values) : 0;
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
      // An adjustment rounds both prices anew, and the fit's were rounded too.
      kind === "returns" ? 0 : changeBetween(kind, values[row], values[row] + 2 * tick),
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

export function overlapByDates(history: History, rows: Rows, findings: Findings): Overlap {
  const [{ dates }, labels] = [history.source!, rows.labels!];
  const last = dates.findLastIndex(Boolean);
  const lastDate = dates[last]!;
  checkSameClock(lastDate, rows);

  // Both run forwards, so one walk back from their ends finds the common dates, and stops at the file's start.
  let first = labels.findLastIndex((label) => label <= lastDate) + 1;
  const pairs: Overlap["pairs"] = [];
  for (let [row, t] = [first - 1, last]; row >= 0 && t >= 0;) {
    const date = dates[t];
    if (date === labels[row]) pairs.push([row--, t--]);
    else if (date === null) t--;
    else if (date > labels[row]) {
      const finding = `${rows.placeOf(row)} is followed by no row for ${date}, which the fit has.`;
      // Where the fit ends on such a row, as on a week that was not over, the new return would overlap it.
      if (t === last && first < labels.length) findings.fault("revised-data", finding, REFIT, KEPT);
      else if (row < labels.length - 1) findings.note("revised-data", `${finding} ${KEPT}`);
      t--;
    } else {
      if (dates[t + 1] !== null)
        findings.fault("revised-data", `${rows.placeOf(row)} is a row that the fit lacks.`, REFIT, KEPT);
      row--;
    }
  }
  pairs.reverse();

  // Returns that were typed without dates stand for the next periods.
  const schedule = Schedule.of(dates);
  let [t, before] = [last, lastDate];
  for (let row = first; row < labels.length; before = labels[row++]) {
    const shows = row > 0 && labels[row - 1] === before;
    const [undated, missing] = [
      dates.length - 1 - t,
      shows ? 0 : (schedule?.missingBetween(before, labels[row]) ?? 0),
    ];
    // After a holiday, the last of them may be this very row.
    const pending = Math.min(undated - Number(undated > 0 && repeatsLast(history, rows, row)), missing);
    if (pending > 0)
      findings.note(
        "unchecked-update",
        `What was added without a date was taken as the ${counted(pending, "period")} before ${labels[row]}.`,
      );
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
