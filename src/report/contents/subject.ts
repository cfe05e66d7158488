import type { Comparison } from "../../estimate/compare/compare.js";
import type { Fit } from "../../result/fit.js";
import { GarchError } from "../../input/error.js";
import { isRecord, show } from "../../input/options.js";
import type { RollingForecast } from "../../risk/rolling.js";
import type { StudyResult } from "../../study/types.js";
import { checkReportOptions, type ReportOptions } from "../options.js";
import type { OwnForecasts } from "../../risk/own-backtest.js";
import { ownTrial, rollingTrial } from "../trial.js";
import { backtestContents } from "./backtest.js";
import { comparisonContents } from "./comparison.js";
import type { Contents } from "./contents.js";
import { fitContents } from "./fit.js";
import { studyContents } from "./study.js";

/** A result that can be reported. Several fits, or several rolling forecasts, of one series go side by side. */
export type Subject =
  | Fit
  | readonly Fit[]
  | Comparison
  | RollingForecast
  | readonly RollingForecast[]
  | OwnForecasts
  | readonly OwnForecasts[]
  | StudyResult;

/** The functions that make subjects, each with a field that only its result has. */
const MARKS = {
  fit: "standardErrors",
  compare: "candidates",
  rollingForecast: "rows",
  runStudy: "cells",
  own: "realised",
};
type Source = keyof typeof MARKS;

/**
 * What the report of a result says: its sections, tables and figures, with nothing drawn yet.
 * Throws a GarchError unless the result comes from one of `sources`.
 */
export function contentsOf(
  subject: Subject,
  options: ReportOptions = {},
  sources = Object.keys(MARKS) as Source[],
): Contents {
  const checked = checkReportOptions(options);
  const list: unknown[] = Array.isArray(subject) ? subject : [subject];
  const source = sources.find((name) => list.every((item) => isRecord(item) && MARKS[name] in item));
  if (source === "fit" && list.length > 0) return fitContents(list as Fit[], checked);
  if (source === "rollingForecast" && list.length > 0)
    return backtestContents(rollingTrial(list as RollingForecast[]), checked);
  if (source === "own" && list.length > 0) return backtestContents(ownTrial(list as OwnForecasts[]), checked);
  if (source === "compare" && list.length === 1) return comparisonContents(list[0] as Comparison, checked);
  if (source === "runStudy" && list.length === 1) return studyContents(list[0] as StudyResult, checked);
  throw new GarchError(
    "invalid-data",
    `The report needs a result of ${sources.filter((name) => name !== "own").join(" or ")}, but was given ${show(subject)}.`,
  );
}
