// A study's result as tables, for text and for reports.
import { ABSENT, decimals, percent, significant } from "../display/numbers.js";
import { columnsOf, tableToText, type Table } from "../display/table.js";
import type { CellResult, Coverage, QuantitySummary, StudyResult } from "./types.js";

const QUANTITY_LABELS: Record<string, string> = {
  unconditionalVariance: "long-run variance",
  oneStepVaRBias: "one-step VaR bias",
  longRunVaRBias: "long-run VaR bias",
};

/** A key of `quantities` as people read it. */
export function quantityLabel(name: string): string {
  return QUANTITY_LABELS[name] ?? name;
}

/** The parameters among these names, each once, and then the quantities that follow from them. */
export function orderedQuantities(names: readonly string[]): string[] {
  const last = ["persistence", ...Object.keys(QUANTITY_LABELS)];
  return [...new Set(names.filter((name) => !last.includes(name))), ...last];
}

type Entry = [quantity: string, estimator: string, summary: QuantitySummary];

/** Grouped by quantity, so that competing estimators are on neighbouring rows. */
function entriesOf({ estimators, historicalVariance }: CellResult): Entry[] {
  const all = Object.entries(estimators).flatMap(([estimator, { quantities }]) =>
    Object.entries(quantities).map(([quantity, summary]): Entry => [quantity, estimator, summary]),
  );
  all.push(["unconditionalVariance", "(historical)", historicalVariance]);
  return orderedQuantities(all.map(([quantity]) => quantity)).flatMap((name) =>
    all.filter(([quantity]) => quantity === name),
  );
}

function fitsTable({ estimators }: CellResult): Table {
  return {
    title: "Fits, with their mean likelihood and criteria",
    columns: columnsOf(["Estimator", "Converged", "Boundary", "Failed", "Log-likelihood", "AIC", "BIC"]),
    rows: Object.entries(estimators).map(([name, fits]) => [
      name,
      ...[fits.converged, fits.boundary, fits.failed].map(String),
      ...[fits.logLikelihood, fits.aic, fits.bic].map((value) => decimals(value, 2)),
    ]),
  };
}

function biasPoints({ biasDistribution }: QuantitySummary): string[] {
  if (biasDistribution === null) return new Array<string>(5).fill(ABSENT);
  return Object.values(biasDistribution.quantiles).map((point) =>
    biasDistribution.unit === "percent" && point !== null ? `${decimals(point, 2)}%` : significant(point, 3),
  );
}

function estimatesTable(entries: Entry[], replications: number): Table {
  const incomplete = entries.some(([, , { count }]) => count < replications);
  const moments = ["Truth", "Mean", "MC error", "Bias", "MSE", ...(incomplete ? ["Finite"] : [])];
  return {
    title: "Estimates, with the quantiles of their bias",
    columns: columnsOf(["Quantity", "Estimator", ...moments, "5%", "25%", "50%", "75%", "95%"], 2),
    rows: entries.map(([quantity, estimator, summary]) => [
      quantityLabel(quantity),
      estimator,
      significant(summary.truth, 4),
      significant(summary.mean, 4),
      significant(summary.monteCarloError.mean, 2),
      significant(summary.bias, 3),
      significant(summary.mse, 3),
      ...(incomplete ? [String(summary.count)] : []),
      ...biasPoints(summary),
    ]),
  };
}

function inferenceTable(entries: Entry[]): Table {
  const figures = ["Exists", "Mean variance", "MSE", "95% coverage", "Significant"];
  return {
    title: "Standard errors",
    columns: columnsOf(["Quantity", "Estimator", "Covariance", ...figures], 3),
    rows: entries.flatMap(([quantity, estimator, { inference, mse }]) =>
      Object.entries(inference).map(([covariance, found]) => [
        quantityLabel(quantity),
        estimator,
        covariance,
        String(found.count),
        significant(found.meanVariance, 3),
        significant(mse, 3),
        percent(found.coverage ?? NaN),
        percent(found.significant ?? NaN),
      ]),
    ),
  };
}

function coverageTable(entries: Entry[], { estimators }: CellResult): Table {
  const row = (
    about: string[],
    { level, coverage, monteCarloError, below, above, medianWidth }: Coverage,
  ): string[] => [
    ...about,
    percent(level, 4),
    ...[coverage, monteCarloError.coverage, below, above].map((share) => percent(share ?? NaN)),
    significant(medianWidth, 3),
  ];
  const figures = ["Level", "Coverage", "MC error", "Too low", "Too high", "Median width"];
  return {
    title: "Confidence intervals",
    columns: columnsOf(["Quantity", "Estimator", "Method", ...figures], 3),
    rows: [
      ...entries.flatMap(([quantity, estimator, { intervals = {} }]) =>
        Object.entries(intervals).map(([method, own]) =>
          row([quantityLabel(quantity), estimator, method], own),
        ),
      ),
      ...Object.entries(estimators).flatMap(([estimator, { valueAtRiskIntervals: own }]) =>
        own ? [row(["one-step 5% VaR", estimator, "bootstrap"], own)] : [],
      ),
    ],
  };
}

/** The fits, the estimates and any standard errors and intervals of one cell. The titles do not name the cell. */
export function cellTables(cell: CellResult): Table[] {
  const entries = entriesOf(cell);
  const tables = [
    fitsTable(cell),
    estimatesTable(entries, cell.replications),
    inferenceTable(entries),
    coverageTable(entries, cell),
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

/** The study as a whole. It holds no timing, so the same study always gives the same tables. */
export function overviewTable({ study, cells }: StudyResult): Table {
  const estimators = cells.flatMap((cell) => Object.values(cell.estimators));
  const total = (status: "converged" | "boundary" | "failed"): number =>
    estimators.reduce((sum, fits) => sum + fits[status], 0);
  const figures = {
    Seed: study.seed,
    Cells: cells.length,
    Replications: cells.reduce((sum, { replications }) => sum + replications, 0),
    "Converged fits": total("converged"),
    "Boundary fits": total("boundary"),
    "Failed fits": total("failed"),
  };
  return {
    title: study.title ?? "Monte Carlo study",
    columns: columnsOf(["", ""]),
    rows: Object.entries(figures).map(([name, value]) => [name, String(value)]),
  };
}

/** An overview, then the tables of each cell with its label in their titles. */
export function studyTables(result: StudyResult): Table[] {
  const ofCells = result.cells.flatMap((cell) =>
    cellTables(cell).map((table) => ({ ...table, title: `${table.title} (${cell.label})` })),
  );
  return [overviewTable(result), ...ofCells];
}

/**
 * A study's result as aligned text: an overview, then the fits, estimates and standard errors of each cell.
 * @example console.log(studySummary(await runStudy(study)))
 */
export function studySummary(result: StudyResult): string {
  return studyTables(result).map(tableToText).join("\n\n");
}
