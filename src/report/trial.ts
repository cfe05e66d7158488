// Forecasts of the same returns, judged alone and against each other.
import { levelText } from "../display/numbers.js";
import { GarchError } from "../input/error.js";
import { sumOf } from "../numeric/matrix.js";
import { backtest, type Backtest } from "../risk/backtest.js";
import { compareForecasts, modelConfidenceSet, type ConfidenceSet } from "../risk/compare-forecasts.js";
import type { Side } from "../risk/losses.js";
import type { OwnBacktest, OwnForecasts } from "../risk/own-backtest.js";
import type { RollingForecast } from "../risk/rolling.js";

export interface Judged {
  label: string;
  /** Absent for the user's own forecasts. */
  rolling?: RollingForecast;
  tests: Backtest | OwnBacktest;
  /** The value at risk, by level and period. */
  limits: ArrayLike<number>[];
  /** Null for the first forecast. */
  againstFirst: ReturnType<typeof compareForecasts> | null;
}

export interface Trial {
  name: string;
  /** How the forecasts were made, in a line. */
  design: string;
  judged: Judged[];
  levels: number[];
  /** As they were given. */
  levelNames: string[];
  horizon: number;
  side: Side;
  skipsZeros: boolean;
  realised: number[];
  /** Of each forecast's last period: a date, or an index. */
  dates: (string | number)[];
  /** With more than two forecasts: by QLIKE, and by the value at risk at each level. */
  confidenceSets: ConfidenceSet[];
}

/** Indices count from 0, and people from 1. */
export function periodName(date: string | number): string {
  return typeof date === "number" ? `observation ${date + 1}` : date;
}

function labelsOf(names: readonly string[]): string[] {
  const untargeted = names.map((name) => name.replace(/, (targeted|variance [^,]+)/, ""));
  if (names.length === 2 && names[0] === untargeted[1] && names[0] !== names[1])
    return ["Unrestricted", "Targeted"];
  return new Set(names).size === names.length ? [...names] : names.map((name, i) => `${name} (${i + 1})`);
}

/** Such as "1528 forecasts of 10 periods for a short position, 1984-01-03 to 1989-12-29". */
function spanText(dates: Trial["dates"], horizon: number, side: Side): string {
  const what = `${horizon > 1 ? ` of ${horizon} periods` : ""}${side === "short" ? " for a short position" : ""}`;
  return `${dates.length} forecasts${what}, ${periodName(dates[0])} to ${periodName(dates.at(-1)!)}`;
}

function methodText({ rows, scheme, window, refitEvery, errors, zeros }: RollingForecast): string {
  return [
    `from ${scheme === "rolling" ? "a rolling window of" : "a window expanding from"} ${window}`,
    `refitted every ${refitEvery === 1 ? "period" : `${refitEvery} periods`}`,
    errors && "with historical quantiles",
    zeros && `and tested on the ${rows.filter(({ realised }) => realised !== 0).length} days with a trade`,
  ]
    .filter(Boolean)
    .join(", ");
}

function refuse(message: string): never {
  throw new GarchError("invalid-data", message);
}

export function rollingTrial(forecasts: readonly RollingForecast[]): Trial {
  const tests = forecasts.map((rolling) => backtest(rolling));
  const [first] = forecasts;
  const designOf = ({ levels, rows, side = "long" }: RollingForecast): string =>
    `${levels} ${rows.length} ${side}`;
  if (new Set(forecasts.map(designOf)).size > 1)
    refuse("Forecasts in one backtest must have the same levels and window, and be for the same side.");
  const { levels, rows, confidences, horizon = 1, side = "long" } = first;
  const labels = labelsOf(forecasts.map(({ name }) => name));
  const dates = rows.map(({ madeFor }) => madeFor);
  const losses = [
    { loss: "qlike" } as const,
    ...levels.map((level) => ({ loss: "quantile", level }) as const),
  ];
  return {
    name: forecasts.length > 2 ? `${forecasts.length} models` : first.name,
    design: `${spanText(dates, horizon, side)}, ${methodText(first)}`,
    judged: forecasts.map((rolling, i) => ({
      label: labels[i],
      rolling,
      tests: tests[i],
      limits: levels.map((_, level) => rolling.rows.map(({ valueAtRisk }) => valueAtRisk[level])),
      againstFirst: i === 0 ? null : compareForecasts(first, rolling),
    })),
    ...{ levels, levelNames: levels.map((level) => levelText(level, confidences)), horizon, side, dates },
    skipsZeros: first.zeros === "skip",
    realised: rows.map(({ realised }) => realised),
    confidenceSets:
      forecasts.length > 2 ? losses.map((options) => modelConfidenceSet(forecasts, options)) : [],
  };
}

/** One forecaster's value at risk, with an entry for each level. */
export function ownTrial(each: readonly OwnForecasts[], label = "Own value at risk"): Trial {
  const all = each.map((own) => backtest(own));
  const [{ horizon = 1, side = "long", ...first }] = each;
  const realised = Array.from(first.realised);
  if (
    each.some(
      (own) =>
        `${own.horizon ?? 1} ${own.side ?? "long"} ${Array.from(own.realised)}` !==
        `${horizon} ${side} ${realised}`,
    )
  )
    refuse("Forecasts in one backtest must be of the same outcomes, with the same horizon and side.");
  const tests = {
    ...all[0],
    levels: all.flatMap(({ levels }) => levels),
    warnings: all.flatMap(({ warnings }) => warnings),
  };
  const levels = tests.levels.map(({ level }) => level);
  if (new Set(levels).size < levels.length) refuse("Give one series of value at risk for each level.");
  const sums = each.map(({ valueAtRisk }) => sumOf(valueAtRisk));
  if (levels.some((level, i) => levels.some((other, j) => level < other && sums[i] < sums[j])))
    tests.warnings.push({
      code: "crossed-levels",
      message: "The value at risk is lower at the higher confidence. Check the order of the levels.",
    });
  const dates = realised.map((_, t) => first.dates?.[t] ?? t);
  return {
    name: label,
    design: spanText(dates, horizon, side),
    judged: [{ label, tests, limits: each.map(({ valueAtRisk }) => valueAtRisk), againstFirst: null }],
    ...{
      levels,
      levelNames: levels.map((level, i) => levelText(level, [each[i].level])),
      horizon,
      side,
      dates,
    },
    skipsZeros: false,
    realised,
    confidenceSets: [],
  };
}
