// The figures and tables on a portfolio, for the command and the report alike.
import * as v from "valibot";
import { ABSENT, decimals, levelText, percent, pValueText, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";
import type { TestResult } from "../../diagnostics/test-result.js";
import { mergeWarnings, type Warning } from "../../input/error.js";
import { expected, probability } from "../../input/options.js";
import { testConstantCorrelation } from "../../multivariate/constant-test.js";
import { DYNAMICS } from "../../multivariate/dynamics.js";
import { forecastMultivariate } from "../../multivariate/forecast.js";
import { risksAt, type PortfolioRisk } from "../../multivariate/portfolio/risk.js";
import { hedgeRatios, minimumVarianceWeights, type Weights } from "../../multivariate/portfolio/weights.js";
import type { MultivariateFit } from "../../multivariate/result.js";
import { unitName } from "../../result/source.js";
import { modelTitle } from "../../result/summary.js";
import { outlookFields } from "../../risk/outlook.js";

/** What is asked about a portfolio. */
export interface ReviewOptions {
  /** The default is `"equal"`. */
  weights?: Weights;
  /** The default is 0.01 and 0.05. Contributions are for the first. */
  levels?: readonly number[];
  /** Risk is given for one period, and for so many. */
  horizon?: number;
}

export const reviewFields = {
  weights: v.optional(v.custom<Weights>(() => true)),
  levels: v.optional(v.pipe(v.array(probability, expected("a list")), v.nonEmpty("is empty."))),
  horizon: outlookFields.horizon,
};

export interface Review {
  result: MultivariateFit;
  risk: PortfolioRisk[];
  levels: readonly number[];
  /** The next period's, in the order of the names. */
  volatility: number[];
  correlation: number[][];
  betas: Record<string, number>;
  minimumVariance: Record<string, number>;
  /** Null for BEKK, and for so many series that it would take seconds. */
  constantCorrelation: TestResult | null;
  warnings: Warning[];
}

const MOST_TESTED = 300;
/** A larger matrix is no table to read. */
const MOST_TABULATED = 12;

export function reviewOf(
  result: MultivariateFit,
  { weights, levels = [0.01, 0.05], horizon = 1 }: ReviewOptions,
): Review {
  const risk = [...new Set([1, horizon])].flatMap((steps) =>
    risksAt(result, levels, { weights, horizon: steps }),
  );
  const { covariance, correlation } = forecastMultivariate(result);
  return {
    ...{ result, risk, levels },
    volatility: covariance[0].map((row, i) => Math.sqrt(row[i])),
    correlation: correlation[0],
    betas: hedgeRatios(result, { against: risk[0].weights }),
    minimumVariance: minimumVarianceWeights(result),
    constantCorrelation:
      result.demeaned || result.names.length > MOST_TESTED ? null : testConstantCorrelation(result),
    warnings: mergeWarnings(result.warnings, risk.at(-1)!.warnings),
  };
}

export function multivariateTitle({ dynamics, distribution, names }: MultivariateFit): string {
  return `${DYNAMICS[dynamics].label} of ${names.length} series with ${distribution} errors`;
}

export function methodLine({
  likelihood,
  target,
  observations,
  logLikelihood,
  status,
}: MultivariateFit): string {
  const height = logLikelihood === null ? "" : `, log-likelihood ${decimals(logLikelihood, 2)}`;
  return `By ${likelihood} likelihood with a ${target === "sample" ? "sample" : "shrunk"} target: ${observations} returns${height}, ${status}.`;
}

const inUnit = (unit: string | undefined): string => (unit ? ` (${unitName(unit)})` : "");

export function portfolioRiskTable({ risk, levels }: Review, unit?: string): Table {
  return {
    name: "risk",
    title: `The portfolio's risk, as positive losses${inUnit(unit)}`,
    columns: columnsOf([
      "Horizon",
      "Level",
      "Volatility",
      "Value at risk",
      "Expected shortfall",
      "Simulation error",
    ]),
    rows: risk.map((own) => [
      own.horizon === 1 ? "1 period" : `${own.horizon} periods`,
      levelText(own.level, levels),
      ...[own.volatility, own.valueAtRisk, own.expectedShortfall].map((value) => significant(value, 4)),
      significant(own.simulationError, 2),
    ]),
  };
}

export function positionTable(
  { result, risk: [first], volatility, betas, minimumVariance, levels }: Review,
  unit?: string,
): Table {
  return {
    name: "positions",
    title: `Each series in the next period, and its part of the ${levelText(first.level, levels)} value at risk${inUnit(unit)}`,
    columns: columnsOf([
      "Series",
      "Weight",
      "Volatility",
      "Beta on the portfolio",
      "Contribution",
      "Share",
      "Minimum-variance weight",
    ]),
    rows: result.names.map((name, i) => [
      name,
      significant(first.weights[name], 4),
      significant(volatility[i], 4),
      decimals(betas[name], 3),
      significant(first.contributions[name], 4),
      percent(first.contributions[name] / first.valueAtRisk),
      decimals(minimumVariance[name], 4),
    ]),
  };
}

export function correlationTables({ result: { names }, correlation }: Review): Table[] {
  const rows = correlation.map((row, i) => [names[i], ...row.map((value) => decimals(value, 3))]);
  return names.length > MOST_TABULATED
    ? []
    : [
        {
          name: "correlations",
          title: "Correlations in the next period",
          columns: columnsOf(["", ...names]),
          rows,
        },
      ];
}

export function dynamicsTables({
  result: { params, standardErrors },
  constantCorrelation: test,
}: Review): Table[] {
  const estimates = {
    name: "estimates",
    title: "Estimates of the joint model",
    columns: columnsOf(["Parameter", "Estimate", "Standard error"]),
    rows: Object.keys(params).map((name) => [
      name,
      significant(params[name], 5),
      standardErrors[name] === 0 ? "fixed" : significant(standardErrors[name], 3),
    ]),
  };
  const tested = test && {
    name: "tests",
    title: "Test of constant correlation",
    columns: [...columnsOf(["Test", "Statistic", "p-value"]), ...columnsOf(["Verdict"])],
    rows: [["Engle-Sheppard", decimals(test.statistic, 2), pValueText(test.pValue), test.verdict]],
  };
  return [...(estimates.rows.length > 0 ? [estimates] : []), ...(tested ? [tested] : [])];
}

export function marginTables({ result: { names, margins, demeaned } }: Review): Table[] {
  if (demeaned) return [];
  const parameters = [...new Set(names.flatMap((name) => Object.keys(margins[name].params)))];
  const titles = names.map((name) => modelTitle(margins[name]));
  const differ = new Set(titles).size > 1;
  const rows = names.map((name, i) => {
    const { params, persistence, status } = margins[name];
    const values = parameters.map((own) => (own in params ? significant(params[own], 4) : ABSENT));
    return [name, ...(differ ? [titles[i]] : []), status, ...values, decimals(persistence, 4)];
  });
  const columns = columnsOf(
    ["Series", ...(differ ? ["Model"] : []), "Status", ...parameters, "Persistence"],
    differ ? 3 : 2,
  );
  return [{ name: "margins", title: differ ? "Margins" : `Margins: ${titles[0]}`, columns, rows }];
}
