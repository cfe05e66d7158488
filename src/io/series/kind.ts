// Tells prices from returns. A price is usually close to the one before it, and a return is not.
import { show } from "../../input/options.js";
import type { Kind } from "../../result/source.js";
import { ambiguous } from "../errors.js";
import type { Column } from "../columns/dataset.js";
import { median } from "./median.js";

/** With fewer values than this, the column's name is better evidence than its contents. */
const ENOUGH_VALUES = 20;
const MOST_VALUES = 50_000;

/** The share of steps smaller than a third of the level: near 1 for prices and 0.2 for returns. */
function smoothness(values: Float64Array): number {
  let [small, counted] = [0, 0];
  for (let t = 1; t < values.length; t++) {
    const level = Math.max(Math.abs(values[t]), Math.abs(values[t - 1]));
    if (level > 0) counted++;
    if (Math.abs(values[t] - values[t - 1]) < level / 3) small++;
  }
  return small / counted;
}

export function looksLikeLevels(values: Float64Array): boolean {
  return smoothness(values) > 0.7;
}

/** Gross returns, such as 1.012, stay near 1 and forget the last value at once. */
function looksLikeGrossReturns(all: Float64Array): boolean {
  // A stretch of a long series is evidence enough.
  const values = all.subarray(0, MOST_VALUES);
  const centre = median(values);
  if (values.length < ENOUGH_VALUES || Math.abs(centre - 1) > 0.03) return false;
  const step = median(values.subarray(1).map((value, t) => Math.abs(value - values[t])));
  return step > median(values.map((value) => Math.abs(value - centre)));
}

/** `usual` is the kind of an earlier file, for one with too few values to show its own. */
export function decideKind(values: Float64Array, column: Column, isPercent: boolean, usual?: Kind): Kind {
  if (isPercent) return "returns";
  const isPriceName = ["adjusted", "close", "price", "other-price"].includes(column.role);
  if (values.length < ENOUGH_VALUES && (isPriceName || column.role === "return"))
    return isPriceName ? "prices" : "returns";
  if (values.length < ENOUGH_VALUES && usual) return usual;
  const name = show(column.name);
  if (looksLikeLevels(values)) {
    if (!looksLikeGrossReturns(values)) return "prices";
    throw ambiguous(
      `${name} stays near 1, like gross returns. If it holds those, subtract 1 from each; ` +
        "if it holds prices, say so with --kind prices.",
    );
  }
  const negatives = values.reduce((count, value) => count + Number(value < 0), 0);
  const nonZero = values.reduce((count, value) => count + Number(value !== 0), 0);
  if (negatives > 0.1 * nonZero) return "returns";
  throw ambiguous(
    `${name} moves too much for prices, and is too rarely negative for returns. ` +
      "Say which it holds with --kind prices or --kind returns, or choose another with --column.",
  );
}
