// The first step: each series by itself.
import { fitWithIntervals } from "../estimate/fit.js";
import { isFitOption, planFit, type FitOptions } from "../estimate/options.js";
import { GarchError, type Warning } from "../input/error.js";
import type { ModelWarningCode } from "../input/warning-codes.js";
import { parse, show } from "../input/options.js";
import { meanOf } from "../numeric/matrix.js";
import { isSerious } from "../result/doubts.js";
import { filter } from "../result/filter.js";
import type { Filtered } from "../result/filtered.js";
import type { Fit } from "../result/fit.js";
import { entryOf, forSeries, quoted, recordSchema } from "./input.js";

/** Options of `fit` for every series. Under a series' name stand those that differ for it. */
export type MarginOptions = FitOptions | Record<string, FitOptions | FitOptions[keyof FitOptions]>;

/** Routine for one series, but they distort its correlations. */
const DISTORTING = ["outlier", "many-zeros", "short-series"];

export function fitMargins(
  names: readonly string[],
  columns: readonly Float64Array[],
  given: Record<string, unknown>,
): Fit[] {
  const isOwn = (key: string): boolean => names.includes(key) && !isFitOption(key);
  const shared = Object.fromEntries(Object.entries(given).filter(([key]) => !isOwn(key)));
  const plan = planFit(shared);
  const plans = names.map((name) => {
    const own = isFitOption(name) ? undefined : entryOf(given, name);
    return own === undefined
      ? plan
      : forSeries(name, () => planFit({ ...shared, ...parse(recordSchema, own) }));
  });
  return names.map((name, i) => forSeries(name, () => fitWithIntervals(columns[i], plans[i])));
}

export function constantModel(mu: number, omega: number): { params: Record<string, number> } {
  return { params: { mu, omega, alpha1: 0, beta1: 0 } };
}

/** BEKK moves the variances itself, so each series is only brought to mean 0 and variance 1. */
export function demean(returns: Float64Array): Filtered {
  const mean = meanOf(returns);
  return filter(returns, constantModel(mean, meanOf(returns.map((y) => (y - mean) ** 2))));
}

export function checkVarying(names: readonly string[], columns: readonly Float64Array[]): void {
  const constant = names.filter((_, i) => columns[i].every((y) => y === columns[i][0]));
  if (constant.length > 0)
    throw new GarchError(
      "constant-series",
      `${quoted(constant)} never ${constant.length > 1 ? "change" : "changes"}. Leave out a series without variance.`,
    );
}

/** One warning for each code: the first series' message, and the names of the others. */
export function gatherWarnings(names: readonly string[], each: readonly (readonly Warning[])[]): Warning[] {
  const groups = new Map<string, { message: string; holders: string[] }>();
  each.forEach((warnings, i) => {
    for (const { code, message } of warnings.filter(
      (own) => isSerious(own) || DISTORTING.includes(own.code),
    )) {
      if (!groups.has(code)) groups.set(code, { message, holders: [] });
      groups.get(code)!.holders.push(names[i]);
    }
  });
  return Array.from(
    groups,
    ([
      code,
      {
        message,
        holders: [first, ...others],
      },
    ]) => ({
      code: `margin-${code as ModelWarningCode}`,
      message: `${show(first)}: ${message}${others.length > 0 ? ` The same warning holds for ${quoted(others)}.` : ""}`,
    }),
  );
}

export function marginWarnings(names: readonly string[], margins: readonly Fit[]): Warning[] {
  const failed = names.filter((_, i) => margins[i].status === "failed");
  const message = `The fit of ${quoted(failed)} failed, so no figure that involves ${failed.length > 1 ? "them" : "it"} can be trusted. Choose another model there, or leave the series out.`;
  const others = gatherWarnings(
    names,
    margins.map(({ warnings }) => warnings),
  );
  return failed.length > 0 ? [{ code: "failed-margin", message }, ...others] : others;
}
