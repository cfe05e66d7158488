// What may be wrong with rows that are to follow a fit. A fault refuses the update, unless the user accepts it.
import { significant } from "../../display/numbers.js";
import { GarchError, type Warning } from "../../input/error.js";
import type { WarningCode } from "../../input/warning-codes.js";
import type { Filtered } from "../../result/filtered.js";
import { changeBetween, type DataSource } from "../../result/source.js";
import type { Observations } from "../series/reader.js";
import { timeOf, type Schedule } from "../series/schedule.js";
import { duration, hasSplitSize } from "../series/warnings.js";
import { counted } from "../wording.js";

/** Rows of a file, or typed ones. */
export interface Rows extends Pick<Observations, "kind" | "values" | "labels"> {
  /** Such as "Line 7 (2024-01-05)". */
  placeOf(i: number): string;
}

/** The warnings of one update. Only the first of each code is kept. */
export class Findings {
  readonly warnings: Warning[] = [];

  constructor(private readonly accepts: boolean) {}

  note(code: WarningCode, message: string): void {
    if (!this.warnings.some((own) => own.code === code)) this.warnings.push({ code, message });
  }

  fault(code: WarningCode, finding: string, remedy: string, outcome = "This was accepted."): void {
    if (!this.accepts) throw refusal(`${finding} ${remedy}`);
    this.note(code, `${finding} ${outcome}`);
  }
}

export function refusal(message: string): GarchError {
  return new GarchError("invalid-update", message);
}

/** Any market may close for this many days, whatever its history shows. */
const HOLIDAYS = 2;

/**
 * The step from `before` to row i. `pending` returns of the fit have no dates, and fill as many of the missing rows.
 * If the file `shows` the row before, the gap is its own, as it would be in a fit.
 */
export function checkStep(
  schedule: Schedule,
  before: string,
  rows: Rows,
  i: number,
  { pending, shows }: { pending: number; shows: boolean },
  findings: Findings,
): void {
  const date = rows.labels![i];
  const step = timeOf(date) - timeOf(before);
  if (schedule.isTooSoon(step))
    findings.fault(
      "frequency-change",
      `${rows.placeOf(i)} comes ${duration(step)} after ${before}, but the fit's rows are ${duration(schedule.usualStep)} apart.`,
      "Give whole periods at the fit's frequency; --to leaves out one that is not over.",
    );
  const missing = schedule.missingBetween(before, date) - pending;
  if (missing <= 0) return;
  const finding = `${rows.placeOf(i)} follows ${before}, which leaves out ${counted(missing, "period")}.`;
  if (missing <= Math.max(schedule.longestClosure, HOLIDAYS))
    findings.note(
      "gap",
      `${finding} That was taken as a holiday. If the market was open, the return spans them all: add those rows and fit again.`,
    );
  else if (shows)
    findings.note("long-gap", `${finding} The market was never closed so long in the fit's history.`);
  else
    findings.fault(
      "long-gap",
      finding,
      "Give a file that holds them, or pass --accept if the market was closed.",
    );
}

/** In conditional standard deviations. A crash reaches this, but so does every slip. */
const LARGE = 10;
/** No crash is so many of them and also so many times the largest return before it. */
const [ABSURD, BEYOND_RECORD] = [50, 4];
/** Several returns in a row that are all below this share of the volatility are in other units. */
const [TINY, SEVERAL] = [0.05, 3];

/** `next` ends with the new returns, of which the first is row `first`. */
export function checkReturns(
  next: Filtered,
  source: DataSource | undefined,
  returns: Float64Array,
  rows: Rows,
  first: number,
  findings: Findings,
): void {
  const { kind, unit, lastPrice = null } = source ?? {};
  const start = next.observations - returns.length;
  const record = (): number =>
    next.residuals.subarray(0, start).reduce((most, e) => Math.max(most, Math.abs(e)), 0);
  const moves = returns.filter(Boolean);
  if (
    rows.kind === "returns" &&
    moves.length >= SEVERAL &&
    moves.every((y) => Math.abs(y) < TINY * Math.sqrt(next.conditionalVariance[start]))
  )
    findings.note(
      "small-returns",
      `From ${rows.placeOf(first).toLowerCase()} on, every return is tiny beside the fit's. Check that they are in its units.`,
    );
  returns.forEach((value, i) => {
    const t = start + i;
    const volatility = Math.sqrt(next.conditionalVariance[t]);
    const size = Math.abs(next.residuals[t]) / volatility;
    const place = rows.placeOf(first + i);
    const isPriceLike =
      rows.kind === "returns" &&
      lastPrice !== null &&
      Math.abs(changeBetween(kind!, lastPrice, value)) < 3 * volatility;
    const likePrice = `${place} is ${value}, which was taken as a return, but the last price is ${significant(lastPrice)}.`;
    const finding = `${place} gives a return of ${significant(value, 4)}, which is ${Math.round(size)} standard deviations.`;
    if (isPriceLike && size > LARGE)
      findings.fault("looks-like-prices", likePrice, "Pass --kind prices, or --accept if it is a return.");
    else if (isPriceLike && kind === "prices")
      findings.note("looks-like-prices", `${likePrice} If it is a price, pass --kind prices.`);
    else if (
      (size > LARGE && unit === "%" && hasSplitSize(value)) ||
      (size > ABSURD && Math.abs(value) > BEYOND_RECORD * record())
    )
      findings.fault(
        "large-return",
        finding,
        rows.kind === "returns"
          ? `Check its units${lastPrice === null ? ", and that it is no price" : ", or pass --kind prices if it is a price"}. If it is right, pass --accept.`
          : "Check the price. After a split, give adjusted prices that overlap the fit's by two rows or more. If it is right, pass --accept.",
      );
    else if (size > LARGE)
      findings.note("large-return", `${finding} Check it, and that it is in the fit's units.`);
  });
}
