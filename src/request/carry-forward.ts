// A saved fit of several series, over the later rows of a file.
import { GarchError } from "../input/error.js";
import { show } from "../input/options.js";
import type { Panel } from "../io/index.js";
import { byName, marginsOf, type MultivariateFit } from "../multivariate/result.js";
import { updateMultivariate } from "../multivariate/update.js";
import { returnsOf } from "../result/filtered.js";

/** A return that differs from the saved one by more than this share of its volatility was revised. */
const REVISED = 0.05;

function refuse(message: string): never {
  throw new GarchError("invalid-update", message);
}

/** Takes the panel's later rows. It must reach back to the fit's last date, so that no day is missed or counted twice. */
export function carryForward(
  result: MultivariateFit,
  { returns, dates, unit, baseDate }: Panel,
): MultivariateFit {
  const { names, dates: known } = result;
  if (!known || !dates) refuse("--update needs dates, in the saved fit and in the file.");
  const last = known.at(-1)!;
  if ((unit ?? result.unit) !== (result.unit ?? unit))
    refuse(`The file's returns are in ${unit}, but the fit's are in ${result.unit}.`);
  const start = dates.findLastIndex((date) => date <= last) + 1;
  if (start < dates.length && (dates[start - 1] ?? baseDate) !== last)
    refuse(
      `The file has no row for ${last}, the fit's last date, so a day could be missing. Give one that reaches back to it.`,
    );
  const places = new Map(known.map((date, t) => [date, t]));
  marginsOf(result).forEach((margin, i) => {
    const saved = returnsOf(margin);
    const revised = dates.slice(0, start).find((date, k) => {
      const t = places.get(date);
      return (
        t !== undefined &&
        Math.abs(saved[t] - returns[names[i]][k]) > REVISED * Math.sqrt(margin.conditionalVariance[t])
      );
    });
    if (revised)
      refuse(
        `The return of ${show(names[i])} on ${revised} differs from the one that the fit has seen. Check its unit, or fit revised data anew.`,
      );
  });
  if (start === dates.length) return result;
  return updateMultivariate(
    result,
    byName(
      names,
      names.map((name) => returns[name].subarray(start)),
    ),
    { dates: dates.slice(start) },
  );
}
