// Signs that a series that could be read is not what its user expects.
import type { Warning } from "../../input/error.js";
import { DAY } from "../cell/date.js";
import { findRow } from "../columns/dataset.js";
import { counted } from "../wording.js";
import { median } from "./median.js";

/** Enough steps for their median to ignore weekends and holidays. */
const WINDOW = 15;

export function duration(milliseconds: number): string {
  const units = [
    ["day", DAY],
    ["hour", 3_600_000],
    ["minute", 60_000],
    ["second", 1000],
  ] as const;
  const [unit, size] = units.find(([, size]) => milliseconds >= 0.95 * size) ?? units[3];
  const count = Number((milliseconds / size).toPrecision(milliseconds < 100 * size ? 2 : 5));
  return counted(count, unit);
}

/** Warns where the usual time between rows changes, or else where it has a long hole. */
export function spacingWarnings(instants: Float64Array, rows: Int32Array, labels: string[]): Warning[] {
  const count = rows.length - 1;
  const stepAt = (t: number): number => Math.abs(instants[rows[t + 1]] - instants[rows[t]]);
  const stepsFrom = (start: number, most: number): number[] =>
    Array.from({ length: Math.min(most, count - start) }, (_, i) => stepAt(start + i));
  const opening = median(stepsFrom(0, WINDOW));
  const differs = (step: number): boolean => Math.max(step / opening, opening / step) > 1.9;
  for (let next = WINDOW; next < count; next += WINDOW) {
    const start = Math.min(next, count - WINDOW);
    // The median can differ only if most steps do.
    let differing = 0;
    for (let t = start; t < start + WINDOW; t++) differing += Number(differs(stepAt(t)));
    const usual = differing > WINDOW / 2 ? median(stepsFrom(start, WINDOW)) : opening;
    if (!differs(usual)) continue;
    // The change lies in this window or late in the one before.
    let at = Math.max(0, start - WINDOW);
    while (at < start + WINDOW / 2 && !stepsFrom(at, 3).every(differs)) at++;
    const message =
      `The time between rows changes from ${duration(opening)} to ${duration(usual)} around ${labels[at]}. ` +
      "The models assume one sampling frequency.";
    return [{ code: "frequency-change", message }];
  }
  const hole = findRow({ rowCount: count }, (t) => stepAt(t) > Math.max(21 * DAY, 5 * opening));
  if (hole < 0) return [];
  const message = `There are no values between ${labels[hole]} and ${labels[hole + 1]} (${duration(stepAt(hole))}).`;
  return [{ code: "long-gap", message }];
}

const factorOf = (value: number): number => Math.exp(Math.abs(value) / 100);

/** Whether a percentage log return is 3 for 2, or about 2 for 1 or more. */
export function hasSplitSize(value: number): boolean {
  return Math.abs(value) > 30 && (factorOf(value) > 1.8 || Math.abs(factorOf(value) - 1.5) < 0.06);
}

/** Warns of a jump of that size far outside the usual range. */
export function splitWarnings(returns: Float64Array, placeOf: (t: number) => string): Warning[] {
  if (!returns.some(hasSplitSize)) return [];
  const usual = median(returns.map(Math.abs));
  const isSplit = (value: number): boolean => hasSplitSize(value) && Math.abs(value) > 10 * usual;
  const t = returns.findIndex(isSplit);
  if (t < 0) return [];
  const others = returns.filter(isSplit).length - 1;
  const message =
    `The price ${returns[t] < 0 ? "falls" : "rises"} by a factor of ${factorOf(returns[t]).toFixed(2)} at ` +
    `${placeOf(t)}, which looks like a split or a wrong value${others > 0 ? ` (${others} more like it)` : ""}. ` +
    "Use adjusted prices.";
  return [{ code: "possible-split", message }];
}
