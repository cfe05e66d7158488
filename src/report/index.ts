// Results as pages, tables and plots to hand on.
import * as v from "valibot";
import type { Comparison } from "../estimate/compare/compare.js";
import { GarchError } from "../input/error.js";
import { resolveResult, type Filtered } from "../result/filtered.js";
import { isFit, type Fit } from "../result/fit.js";
import type { OwnForecasts } from "../risk/own-backtest.js";
import { briefingFields, briefingOf, typicalFuture, type BriefingOptions } from "./briefing.js";
import { futureNote } from "./contents/fit.js";
import { morningContents } from "./contents/morning.js";
import { choice, expected, fields, parse } from "../input/options.js";
import type { RollingForecast } from "../risk/rolling.js";
import type { StudyResult } from "../study/types.js";
import { byName, titledAlone } from "./contents/contents.js";
import { contentsOf, type Subject } from "./contents/subject.js";
import { svgFilesOf, toHtml } from "./files.js";
import { completedFor, reportFields, type ReportOptions } from "./options.js";
import { checkResult, type MultivariateFit } from "../multivariate/result.js";
import { portfolioContents, type Pair } from "./contents/portfolio.js";
import { reviewFields, reviewOf, type ReviewOptions } from "./tables/portfolio.js";
import { formatTable, TABLE_FORMATS, type TableFormat } from "./tables/formats.js";

export type { BriefingOptions, ReportOptions, ReviewOptions, Subject as ReportSubject, TableFormat };

/** The options of `forecastReport`. */
export interface ForecastReportOptions extends ReportOptions, BriefingOptions {}

/** The options of `portfolioReport`. */
export interface PortfolioReportOptions extends ReportOptions, ReviewOptions {
  /** Pairs of series, by name, whose correlations are drawn beside the average. */
  pairs?: readonly Pair[];
}

/** The options of `studyReport`. */
export type StudyReportOptions = Pick<ReportOptions, "title">;

/**
 * A self-contained HTML page on a fit: estimates, volatility, forecasts, risk and diagnostics. Several fits of
 * the same returns, such as an unrestricted and a targeted one, go side by side.
 * @example fitReport(fit(returns), { name: "Dow Jones", unit: "%", dates })
 */
export function fitReport(result: Fit | readonly Fit[], options?: ReportOptions): string {
  return toHtml(contentsOf(result, options, ["fit"]));
}

const morningSchema = fields({ ...reportFields, ...briefingFields });

/**
 * A one-page morning report on what lies ahead of a result: value at risk, volatility and the last year's breaches.
 * Regressors are held at their means, and calendar dummies go on in turn.
 * @example forecastReport(result, { levels: [0.99], position: 1e6, unit: "%", dates })
 */
export function forecastReport(result: Filtered, options: ForecastReportOptions = {}): string {
  resolveResult(result);
  if (isFit(result) && result.status === "failed")
    throw new GarchError("invalid-data", "The fit failed, so it has no forecast to report.");
  const given = parse(morningSchema, options);
  const about = completedFor(result, given);
  const briefing = briefingOf(result, { ...given, ...about }, typicalFuture(result), about);
  return toHtml(morningContents(briefing, about, futureNote(result)));
}

const name = v.string(expected("a name"));
const portfolioSchema = fields({
  ...reportFields,
  ...reviewFields,
  pairs: v.optional(v.array(v.strictTuple([name, name], expected("two names")), expected("a list"))),
});

/**
 * A self-contained HTML page on a result of `fitMultivariate`: a portfolio's risk and its sources, and the
 * correlations now and through time. `pairs` chooses those that are drawn beside the average.
 * @example portfolioReport(result, { weights: "equal", horizon: 10, pairs: [["GE", "XOM"]] })
 */
export function portfolioReport(result: MultivariateFit, options: PortfolioReportOptions = {}): string {
  const given = parse(portfolioSchema, options);
  return toHtml(portfolioContents(reviewOf(checkResult(result), given), given, given.pairs));
}

/**
 * A self-contained HTML page on a result of `compare`: the ranking, the leading models and the nested tests.
 * @example comparisonReport(compare(returns), { unit: "%" })
 */
export function comparisonReport(comparison: Comparison, options?: ReportOptions): string {
  return toHtml(contentsOf(comparison, options, ["compare"]));
}

/**
 * A self-contained HTML page that backtests a result of `rollingForecast`. Several forecasts with the same
 * window and levels go side by side, and each is tested against the first by Diebold–Mariano. Your own
 * forecasts are given as for `backtest`, with an entry for each level.
 * @example backtestReport(rollingForecast(returns, { window: 1000, refitEvery: 20, dates }), { unit: "%" })
 */
export function backtestReport(
  rolling: RollingForecast | readonly RollingForecast[] | OwnForecasts | readonly OwnForecasts[],
  options?: ReportOptions,
): string {
  return toHtml(contentsOf(rolling, options, ["rollingForecast", "own"]));
}

/**
 * A self-contained HTML page on a Monte Carlo study: box plots of the bias, and each cell's densities and tables.
 * @example studyReport(await runStudy(study))
 */
export function studyReport(result: StudyResult, options?: StudyReportOptions): string {
  return toHtml(contentsOf(result, options, ["runStudy"]));
}

/**
 * The tables of a result's report, by name, as Markdown, LaTeX, CSV or aligned text.
 * @example reportTables(fit(returns), "latex").estimates
 */
export function reportTables(subject: Subject, format: TableFormat): Record<string, string> {
  parse(choice(TABLE_FORMATS), format, "format");
  const tables = contentsOf(subject).sections.flatMap(({ tables, scope }) => titledAlone(tables, scope));
  return Object.fromEntries(
    byName(tables, ({ name, title }) => name ?? title).map(([name, table]) => [
      name,
      formatTable(table, format),
    ]),
  );
}

/**
 * The plots of a result's report, by name, each as the text of a standalone SVG file.
 * @example reportPlots(fit(returns), { unit: "%", dates }).volatility
 */
export function reportPlots(subject: Subject, options?: ReportOptions): Record<string, string> {
  return Object.fromEntries(svgFilesOf(contentsOf(subject, options)).map(([name, draw]) => [name, draw()]));
}
