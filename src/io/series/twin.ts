// Tells a split from a crash, by a column of returns beside the price.
import { meanOf } from "../../numeric/matrix.js";

interface Dated {
  returns: Float64Array;
  dates: string[] | null;
}

/** Five shares for four move the log price by 22%. */
const isJump = (percent: number): boolean => Math.abs(percent) > 15;

export function hasJump({ returns }: Dated): boolean {
  return returns.some(isJump);
}

/** Whether `other`, in any unit, follows the price's returns on ordinary days but misses one of its jumps. */
export function isAdjustedTwin(price: Dated, other: Dated): boolean {
  const places = new Map(other.dates?.map((date, t) => [date, t]));
  const lead = other.returns.length - price.returns.length;
  const pairs = Array.from(price.returns, (own, t) => [
    own,
    other.returns[price.dates ? (places.get(price.dates[t]) ?? -1) : t + lead] ?? NaN,
  ]).filter(([, theirs]) => !Number.isNaN(theirs));
  const ordinary = pairs.filter(([own]) => !isJump(own));
  const meanSize = (of: (pair: number[]) => number): number =>
    meanOf(Float64Array.from(ordinary, (pair) => Math.abs(of(pair))));
  const size = meanSize(([own]) => own);
  const scale = size / meanSize(([, theirs]) => theirs);
  // Dividends and rounded prices leave small differences. The market's return leaves more than half.
  const follows = meanSize(([own, theirs]) => own - scale * theirs) < 0.2 * size;
  return (
    follows && pairs.some(([own, theirs]) => isJump(own) && Math.abs(scale * theirs) < Math.abs(own) / 2)
  );
}
