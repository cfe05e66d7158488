// What lies ahead of a result in a desk's terms: with dates, a year's volatility, and a position's losses in money.
import * as v from "valibot";
import { levelText, significant } from "../display/numbers.js";
import { GarchError, refuseCombination, type Warning } from "../input/error.js";
import { choice, expected, numberThat, probability } from "../input/options.js";
import { Schedule } from "../io/series/schedule.js";
import { asOptions, byEquation, type RegressorOptions } from "../model/regressors.js";
import { meanOf } from "../numeric/matrix.js";
import { dummyColumn, futureDummies, isCalendarDummy } from "../result/calendar.js";
import { sampleVolatility } from "../result/doubts.js";
import type { Filtered } from "../result/filtered.js";
import { unitName } from "../result/source.js";
import { forecast, type Forecast, type ForecastOptions } from "../risk/forecast.js";
import { SIDES, type Losses, type Side } from "../risk/losses.js";
import { outlookFields } from "../risk/outlook.js";
import { coverageSchema } from "../estimate/intervals/options.js";
import { predictionIntervals, type Prediction } from "../risk/prediction.js";
import { longRunValueAtRisk, valueAtRisk, type Risk } from "../risk/value-at-risk.js";

/** What a morning report is asked about the periods ahead. */
export interface BriefingOptions extends Pick<
  ForecastOptions,
  "horizon" | "method" | "paths" | "seed" | "intervalLevel" | "periodsPerYear"
> {
  /** Tail probabilities or confidences, shown as they are given. The default is 0.01 and 0.05. */
  levels?: number[];
  /** The default is `"long"`. */
  side?: Side;
  /** Its value, for losses in money; under differences, its money per point. A negative one is short. */
  position?: number;
  /** Of the intervals for future returns and prices. The default is 0.95. */
  coverage?: number;
}

export const briefingFields = {
  horizon: v.optional(outlookFields.horizon.wrapped),
  method: outlookFields.method,
  paths: outlookFields.paths,
  seed: outlookFields.seed,
  intervalLevel: outlookFields.intervalLevel,
  levels: v.optional(v.pipe(v.array(probability, expected("a list")), v.minLength(1, "is empty."))),
  side: v.optional(choice(SIDES)),
  coverage: v.optional(coverageSchema),
  position: v.optional(
    numberThat("an amount other than 0", (amount) => Number.isFinite(amount) && amount !== 0),
  ),
};

export interface DatedRisk extends Risk {
  /** The last period of the horizon, if there is no holiday. */
  madeFor: string | null;
  money?: Losses;
}

/** Losses at each level: over one period, over the horizon, and in the long run. */
export interface RiskFigures {
  risk: DatedRisk[];
  longRun: ReturnType<typeof longRunValueAtRisk>[];
  unit: string | null;
  position: number | null;
  /** Names a level as it was given. */
  levelName(level: number): string;
  warnings: Warning[];
}

export interface Briefing extends RiskFigures {
  result: Filtered;
  ahead: Forecast;
  prediction: Prediction;
  madeOn: string | null;
  madeFor: string[] | null;
  periodsPerYear: number | null;
}

export type Future = (steps: number) => RegressorOptions;

export const USUAL_LEVELS = [0.01, 0.05];
export const USUAL_HORIZON = 10;
/** Returns as fractions are never this volatile, so larger ones are in percent. */
const LEAST_IN_PERCENT = 0.2;
/** The volatility of nearly any asset over a day or more, in percent. */
const PLAUSIBLE = [0.05, 20];
const PER_LOG: Record<string, number> = { "%": 100, fraction: 1, bp: 10_000 };

/** A future for a model's regressors: calendar dummies go on in their order, and the others stay at their means. */
export function typicalFuture(result: Filtered): Future {
  return (steps) => {
    const calendar = dummiesAhead(result, steps);
    const futureOf = ([name, past]: [string, Float64Array]): [string, Float64Array] => [
      name,
      Object.hasOwn(calendar, name) ? calendar[name] : new Float64Array(steps).fill(meanOf(past)),
    ];
    return asOptions(
      byEquation((equation) =>
        Object.fromEntries(Object.entries(result.regressors[equation] ?? {}).map(futureOf)),
      ),
    );
  };
}

/** Days that are skipped as a rule, such as filled weekends, are not steps. */
export function datesAhead(
  { skipped = [] }: Filtered,
  dates: readonly (string | null)[] | null | undefined,
  steps: number,
): string[] | null {
  if (!dates?.at(-1)) return null;
  const idle = new Set(skipped);
  return (
    Schedule.of(idle.size > 0 ? dates.filter((_, t) => !idle.has(t) || t === dates.length - 1) : dates)?.next(
      steps,
    ) ?? null
  );
}

/** Beyond any forecast, in a long simulation, the order of the past will do. */
const MOST_DATED = 10_000;

/** The next values of a result's calendar dummies: from the next dates, if those are known. */
export function dummiesAhead(result: Filtered, steps: number): Record<string, Float64Array> {
  const names = Object.keys(result.regressors.scale ?? {}).filter(isCalendarDummy);
  const dates = names.length > 0 && steps <= MOST_DATED && datesAhead(result, result.source?.dates, steps);
  return dates
    ? Object.fromEntries(names.map((name) => [name, dummyColumn(name, dates)]))
    : futureDummies(result, steps);
}

/** A loss L in logs costs a long position 1 − exp(−L) of its value, and a short one exp(L) − 1. */
function inMoney(loss: number, position: number, unit: string): number {
  if (unit === "points") return Math.abs(position) * loss;
  return -position * Math.expm1((-Math.sign(position) * loss) / PER_LOG[unit]);
}

/** The unit that a position's losses are converted from, with a warning if it is a guess. */
function unitForMoney(result: Filtered, unit: string | null): [string, Warning[]] {
  const volatility = sampleVolatility(result);
  const remedy = "Say which with --unit percent, fraction or bp.";
  if (unit === "points" || (unit === "%" && result.source?.kind === "prices")) return [unit, []];
  if (unit !== null && Object.hasOwn(PER_LOG, unit)) {
    const percent = (100 * volatility) / PER_LOG[unit];
    const message = `In ${unitName(unit)}, the returns have a volatility of ${significant(percent, 3)}% a period. If that is not so, the losses in money are wrong: check --unit.`;
    return [
      unit,
      percent < PLAUSIBLE[0] || percent > PLAUSIBLE[1] ? [{ code: "doubtful-unit", message }] : [],
    ];
  }
  if (unit !== null || volatility < LEAST_IN_PERCENT)
    throw new GarchError(
      "invalid-option",
      `A position needs the unit of the returns, which is not known. ${remedy}`,
    );
  const message = `The returns, whose volatility is ${significant(volatility, 3)}, were taken as percent for the losses in money. ${remedy}`;
  return ["%", [{ code: "assumed-unit", message }]];
}

/** `about` is what is known of the data. */
export function riskFigures(
  result: Filtered,
  options: BriefingOptions,
  future: Future,
  about: { unit: string | null; madeFor: string[] | null },
): RiskFigures {
  const { horizon = USUAL_HORIZON, levels = USUAL_LEVELS, method, paths, seed, intervalLevel } = options;
  if (options.side === "long" && options.position! < 0)
    refuseCombination("A negative position is short, so its side cannot be long.");
  const side = options.position! < 0 ? "short" : options.side;
  const position =
    options.position === undefined ? null : Math.abs(options.position) * (side === "short" ? -1 : 1);
  const [unit, warnings] = position === null ? [about.unit, []] : unitForMoney(result, about.unit);
  const riskAt = (steps: number, level: number): DatedRisk => {
    const own = valueAtRisk(result, {
      method,
      paths,
      seed,
      intervalLevel,
      ...future(steps),
      horizon: steps,
      level,
      side,
    });
    const cost = (loss: number): number => inMoney(loss, position!, unit!);
    return {
      ...own,
      madeFor: about.madeFor?.[steps - 1] ?? null,
      ...(position && {
        money: { valueAtRisk: cost(own.valueAtRisk), expectedShortfall: cost(own.expectedShortfall) },
      }),
    };
  };
  return {
    risk: [...new Set([1, horizon])].flatMap((steps) => levels.map((level) => riskAt(steps, level))),
    longRun: levels.map((level) => longRunValueAtRisk(result, { level })),
    unit,
    position,
    levelName: (level) => levelText(level, levels),
    warnings,
  };
}

/** The warnings are those that are not just the result's own, each once. */
export function briefingOf(
  result: Filtered,
  options: BriefingOptions,
  future: Future,
  {
    unit = result.source?.unit,
    dates = result.source?.dates,
  }: { unit?: string | null; dates?: readonly (string | null)[] | null } = {},
): Briefing {
  const { horizon = USUAL_HORIZON, method, paths, seed, intervalLevel, coverage } = options;
  const periodsPerYear = options.periodsPerYear ?? result.source?.periodsPerYear ?? undefined;
  const shared = { horizon, method, paths, seed, ...future(horizon) };
  const ahead = forecast(result, { ...shared, intervalLevel, periodsPerYear });
  const madeFor = datesAhead(result, dates, horizon);
  const figures = riskFigures(result, options, future, { unit: unit ?? null, madeFor });
  const byMessage = new Map(
    [ahead, ...figures.risk, ...figures.longRun, figures].flatMap(({ warnings }) =>
      warnings.map((own) => [own.message, own] as const),
    ),
  );
  for (const { message } of result.warnings) byMessage.delete(message);
  return {
    ...figures,
    result,
    ahead,
    prediction: predictionIntervals(result, { ...shared, coverage }),
    madeOn: dates?.at(-1) ?? null,
    madeFor,
    periodsPerYear: periodsPerYear ?? null,
    warnings: [...byMessage.values()],
  };
}
