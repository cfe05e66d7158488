// A fit as tables, which the summary, the reports and the workbench all show.
import { ABSENT, decimals, pValueText, significant } from "../display/numbers.js";
import { columnsOf, tableToText, type Table } from "../display/table.js";
import { ERROR_FAMILIES } from "../distribution/registry.js";
import { GarchError } from "../input/error.js";
import { show } from "../input/options.js";
import { countOf } from "../model/rows.js";
import { modelName } from "../model/specification.js";
import { variables } from "../numeric/jet.js";
import { twoSidedNormal } from "../numeric/tail-probability.js";
import { shownWarnings } from "./doubts.js";
import { resolveResult, type Filtered } from "./filtered.js";
import { isDistributionFree, isFit, type Fit, type Method } from "./fit.js";
import { intervalTables } from "./interval-table.js";
import { halfLife } from "./moments.js";
import { unitName, type DataSource } from "./source.js";

const METHOD_NAMES: Record<Method, string> = {
  ml: "maximum likelihood",
  ls: "two-step least squares",
  qgls: "quasi-generalised least squares",
  mml: "modified maximum likelihood",
  robust: "robust quasi-maximum likelihood",
};

/** Such as "AR(1)-GJR-GARCH(1,1) with t errors". */
export function modelTitle(result: Filtered): string {
  const { model } = result;
  return `${modelName(model)} with ${isDistributionFree(result) ? "errors of any distribution" : `${model.distribution} errors`}`;
}

/** Such as "maximum likelihood with variance targeting". */
export function estimatorName(result: Filtered): string {
  if (!isFit(result) || result.estimatedParameters === 0) return "given parameters";
  const { method, targeting, model } = result;
  const name =
    method === "ml" && ERROR_FAMILIES[model.distribution].gaussian
      ? "quasi-maximum likelihood"
      : METHOD_NAMES[method];
  return targeting === false
    ? name
    : `${name} with ${targeting === true ? "variance targeting" : `a known variance of ${targeting}`}`;
}

interface Estimate {
  name: string;
  value: number;
  error: number | null;
  fixed: boolean;
}

function estimatesOf(result: Filtered): Estimate[] {
  const fit = isFit(result) ? result : undefined;
  const estimate = (name: string, value: number): Estimate => ({
    name,
    value,
    error: fit?.standardErrors[name] ?? null,
    fixed: fit?.fixed.includes(name) ?? false,
  });
  const estimates = Object.entries(result.params).map(([name, value]) => estimate(name, value));
  for (const { name, alias } of ERROR_FAMILIES[result.model.distribution].parameters) {
    if (!alias) continue;
    const own = estimate(name, result.params[name]);
    const { value, slopes } = alias.of(variables([own.value])[0]);
    estimates.push({
      ...own,
      name: `${name} as ${alias.name}`,
      value,
      error: own.error && own.error * slopes![0],
    });
  }
  if (fit?.targeting === true) estimates.push(estimate("target", fit.target!));
  return estimates;
}

function errorText({ error, fixed }: Estimate): string {
  return fixed ? "fixed" : significant(error);
}

export function estimateTable(result: Filtered): Table {
  const rows = estimatesOf(result).map((estimate) => {
    // An alias has no test beside its parameter's own.
    const t = estimate.error && !/^\w+ as /.test(estimate.name) ? estimate.value / estimate.error : null;
    return [
      estimate.name,
      significant(estimate.value),
      errorText(estimate),
      decimals(t, 2),
      pValueText(t === null ? null : twoSidedNormal(t)),
    ];
  });
  return {
    title: "Estimates",
    columns: columnsOf(["Parameter", "Estimate", "Std. error", "t value", "p value"]),
    rows,
  };
}

const hasMeasure = (result: Filtered): boolean => result.jointLogLikelihood !== undefined;

/** The same rows as the `others` have. */
function statisticsOf(
  result: Filtered,
  others: readonly Filtered[] = [result],
): [label: string, text: string][] {
  const [withJoint, periodsPerYear] = [others.some(hasMeasure), others[0].source?.periodsPerYear];
  const { logLikelihood, persistence, unconditionalVariance } = result;
  const fit: Partial<Fit> = isFit(result) ? result : {};
  const perObservation = (total?: number): string =>
    total === undefined ? ABSENT : decimals(total / countOf(result), 5);
  return [
    ["Log-likelihood", decimals(logLikelihood, 3)],
    ...(withJoint
      ? [["Joint log-likelihood", decimals(result.jointLogLikelihood, 3)] as [string, string]]
      : []),
    ["AIC", decimals(fit.aic, 3)],
    ["BIC", decimals(fit.bic, 3)],
    ["Log-likelihood per observation", perObservation(logLikelihood)],
    ["AIC per observation", perObservation(fit.aic)],
    ["BIC per observation", perObservation(fit.bic)],
    ["Persistence", decimals(persistence, 6)],
    ["Half-life, in periods", decimals(halfLife(persistence), 1)],
    ["Long-run volatility, per period", significant(Math.sqrt(unconditionalVariance))],
    ...(periodsPerYear
      ? [
          [
            "Long-run volatility, annualised",
            significant(Math.sqrt(unconditionalVariance * periodsPerYear)),
          ] as [string, string],
        ]
      : []),
    ["Status", fit.status ?? "not estimated"],
  ];
}

export function statisticTable(result: Filtered): Table {
  return { title: "Fit", columns: columnsOf(["Statistic", "Value"]), rows: statisticsOf(result) };
}

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** Short names that tell results apart by whatever differs between them. */
export function labelsOf(results: readonly Filtered[]): string[] {
  const targeting = (result: Filtered): string =>
    isFit(result) && result.targeting !== false ? "targeted" : "unrestricted";
  const method = (result: Filtered): string =>
    isFit(result) ? (result.method.length > 4 ? result.method : result.method.toUpperCase()) : "given";
  const aspects = [
    (result: Filtered): string => modelName(result.model),
    (result: Filtered): string => result.model.distribution,
    method,
    targeting,
  ];
  const differing = aspects.filter((aspect) => new Set(results.map(aspect)).size > 1);
  const labels = results.map((result) => differing.map((aspect) => aspect(result)).join(" "));
  return labels.map((label, i) =>
    capitalised(new Set(labels).size === labels.length && label ? label : `${label || "fit"} ${i + 1}`),
  );
}

/** Several results in one table: an estimate and a standard error for each, then their statistics. */
export function sideBySideTable(results: readonly Filtered[]): Table {
  const estimates = results.map(estimatesOf);
  const names = [...new Set(estimates.flat().map(({ name }) => name))];
  const cells = (estimate?: Estimate): string[] =>
    estimate ? [significant(estimate.value), errorText(estimate)] : ["", ""];
  const statistics = results.map((result) => statisticsOf(result, results));
  const rows = [
    ...names.map((name) => [
      name,
      ...estimates.flatMap((own) => cells(own.find((estimate) => estimate.name === name))),
    ]),
    ...statistics[0].map(([label], i) => [label, ...statistics.flatMap((own) => [own[i][1], ""])]),
  ];
  return {
    title: "Estimates",
    columns: columnsOf(["", ...labelsOf(results).flatMap((label) => [label, "Std. error"])]),
    rows,
  };
}

/** Such as "2528 observations (230 zeros skipped)". */
export function sampleText({ observations, skipped, heldBack }: Filtered, noun: string): string {
  const notes = [skipped && `${skipped.length} zeros skipped`, heldBack && `${heldBack.length} held back`];
  const note = notes.filter(Boolean).join(", ");
  return `${observations} ${noun}${note && ` (${note})`}`;
}

/** Such as: "Close", 1980-01-03 to 1989-12-29, in %, 252 periods a year. */
export function sourceText({ column, dates, unit, periodsPerYear }: DataSource): string {
  const last = dates.at(-1);
  return [
    show(column),
    last && (dates[0] ? `${dates[0]} to ${last}` : `up to ${last}`),
    unit && `in ${unitName(unit)}`,
    periodsPerYear && `${periodsPerYear} periods a year`,
  ]
    .filter(Boolean)
    .join(", ");
}

function heading(result: Filtered): string {
  const errors =
    isFit(result) && result.covariance !== "none" && result.estimatedParameters > 0
      ? `, ${result.covariance} standard errors`
      : "";
  return `${modelTitle(result)}\n${capitalised(estimatorName(result))}, ${sampleText(result, "observations")}${errors}${result.source ? `\n${sourceText(result.source)}` : ""}`;
}

/**
 * A result as plain text: estimates with their errors, t and p values, the fit's statistics and its
 * warnings. A list of results is set side by side.
 * @example console.log(summary([fit(returns), fit(returns, { targeting: true })]))
 */
export function summary(result: Filtered | readonly Filtered[]): string {
  const results: readonly Filtered[] = Array.isArray(result) ? result : [result];
  if (results.length === 0) throw new GarchError("invalid-data", "summary needs at least one result.");
  results.forEach(resolveResult);
  const alone = results.length === 1;
  const labels = labelsOf(results);
  const tables = alone
    ? [estimateTable(results[0]), { ...statisticTable(results[0]), columns: columnsOf(["", ""]) }]
    : [sideBySideTable(results)];
  const warnings = results.flatMap((own, i) =>
    shownWarnings(own).map(({ message }) => `Warning${alone ? "" : ` (${labels[i]})`}: ${message}`),
  );
  const headings = [...new Set(results.flatMap((own) => heading(own).split("\n")))];
  return [
    headings.join("\n"),
    ...tables.map((table) => tableToText({ ...table, title: "" })),
    ...intervalTables(results, labels).map(tableToText),
    warnings.join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}
