// A backtest of value at risk that was forecast elsewhere.
import * as v from "valibot";
import { significant } from "../display/numbers.js";
import { GarchError, type Warning } from "../input/error.js";
import { expected, fields, parse } from "../input/options.js";
import { checkAligned } from "../input/requirements.js";
import { readSeries } from "../input/series.js";
import { median } from "../numeric/sample-moments.js";
import { checkForecastCount, coverageTests, type CoverageTests } from "./level-tests.js";
import { gainOf, type Side } from "./losses.js";
import { outlookFields } from "./outlook.js";
import { levelSchema, sideSchema } from "./value-at-risk.js";

/** Anyone's forecasts, with what happened. Entry t of each series is for the same period. */
export interface OwnForecasts {
  /** Returns, or profits and losses. */
  realised: ArrayLike<number>;
  /** Positive losses, in the same units. */
  valueAtRisk: ArrayLike<number>;
  /** The tail probability, or the confidence. */
  level: number;
  /** Above 1, each entry covers so many periods, and so overlaps with the next. The default is 1. */
  horizon?: number;
  /** The default is `"long"`. */
  side?: Side;
  /** One label per entry. */
  dates?: readonly string[];
}

/** The result of `backtest` for them. */
export interface OwnBacktest {
  forecasts: number;
  levels: CoverageTests[];
  warnings: Warning[];
}

const series = v.custom<ArrayLike<number>>(() => true);
const schema = fields({
  realised: series,
  valueAtRisk: series,
  level: levelSchema,
  horizon: outlookFields.horizon,
  side: sideSchema,
  dates: v.optional(v.array(v.string(expected("text")), expected("a list"))),
});

/** A value at risk is a few times the typical outcome. This far from it, the two are in different units. */
const [LEAST_RATIO, MOST_RATIO] = [0.2, 50];

export function ownBacktest(given: OwnForecasts): OwnBacktest {
  const { level, horizon, side, dates, ...own } = parse(schema, given, "forecasts");
  const [realised, valueAtRisk] = (["realised", "valueAtRisk"] as const).map((name) =>
    readSeries(own[name], name, 0),
  );
  checkAligned({ realised, valueAtRisk, ...(dates && { dates }) });
  checkForecastCount(realised.length, horizon, "Give a longer series");
  const [limit, usual] = [valueAtRisk, realised.filter(Boolean).map(Math.abs)].map(median);
  if (limit < 0)
    throw new GarchError(
      "invalid-data",
      "valueAtRisk is mostly negative, but must be a positive loss. Change its sign.",
    );
  const message = `The value at risk is typically ${significant(limit, 3)}, against outcomes of ${significant(usual, 3)} in size. Check that both are in the same units.`;
  const rows = Array.from(realised, (value, index) => ({
    index,
    date: dates?.[index] ?? index,
    loss: -gainOf(side, value),
    valueAtRisk: valueAtRisk[index],
  }));
  return {
    forecasts: rows.length,
    levels: [coverageTests(rows, level, horizon)],
    warnings:
      limit < LEAST_RATIO * usual || limit > MOST_RATIO * usual ? [{ code: "other-units", message }] : [],
  };
}
