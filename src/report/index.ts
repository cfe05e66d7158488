// Results as pages, tables and plots to hand on.
import type { Comparison } from "../estimate/compare/compare.js";
import type { Fit } from "../result/fit.js";
import { choice, parse } from "../input/options.js";
import type { RollingForecast } from "../risk/rolling.js";
import type { StudyResult } from "../study/types.js";
import { byName, titledAlone } from "./contents/contents.js";
import { contentsOf, type Subject } from "./contents/subject.js";
import { toHtml, toSvgFiles } from "./files.js";
import type { ReportOptions } from "./options.js";
import { formatTable, TABLE_FORMATS, type TableFormat } from "./tables/formats.js";

export type { ReportOptions, Subject as ReportSubject, TableFormat };

/**
 * A self-contained HTML page on a fit: estimates, volatility, forecasts, risk and diagnostics. Several fits of
 * the same returns, such as an unrestricted and a targeted one, go side by side.
 * @example fitReport(fit(returns), { name: "Dow Jones", unit: "%", dates })
 */
export function fitReport(result: Fit | readonly Fit[], options?: ReportOptions): string {
  return toHtml(contentsOf(result, options, ["fit"]));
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
 * window and levels go side by side, and each is tested against the first by Diebold–Mariano.
 * @example backtestReport(rollingForecast(returns, { window: 1000, refitEvery: 20, dates }), { unit: "%" })
 */
export function backtestReport(
  rolling: RollingForecast | readonly RollingForecast[],
  options?: ReportOptions,
): string {
  return toHtml(contentsOf(rolling, options, ["rollingForecast"]));
}

/**
 * A self-contained HTML page on a Monte Carlo study: box plots of the bias, and each cell's densities and tables.
 * @example studyReport(await runStudy(study))
 */
export function studyReport(result: StudyResult): string {
  return toHtml(contentsOf(result, {}, ["runStudy"]));
}

/**
 * The tables of a result's report, by name, as Markdown, LaTeX, CSV or aligned text.
 * @example reportTables(fit(returns), "latex").estimates
 */
export function reportTables(subject: Subject, format: TableFormat): Record<string, string> {
  parse(choice(TABLE_FORMATS), format, "format");
  const tables = contentsOf(subject).sections.flatMap(({ tables, scope }) => titledAlone(tables, scope));
  return Object.fromEntries(
    byName(tables, ({ title }) => title).map(([name, table]) => [name, formatTable(table, format)]),
  );
}

/**
 * The plots of a result's report, by name, each as the text of a standalone SVG file.
 * @example reportPlots(fit(returns), { unit: "%", dates }).volatility
 */
export function reportPlots(subject: Subject, options?: ReportOptions): Record<string, string> {
  return toSvgFiles(contentsOf(subject, options));
}
