// From the rows of a finished cell to its part of the result.
import { DERIVED_COLUMNS, errorColumn, STATUSES, type Estimator } from "./cell.js";
import { endColumns, RISK, TRUE_RISK } from "./intervals.js";
import type { PlannedCell } from "./plan.js";
import { meanWithError, summariseCoverage, summariseInference, summariseQuantity } from "./statistics.js";
import { returnVariance, trueValues } from "./truth.js";
import type { CellResult, EstimatorSummary } from "./types.js";

function byName<T>(names: readonly string[], valueOf: (name: string, at: number) => T): Record<string, T> {
  return Object.fromEntries(names.map((name, at) => [name, valueOf(name, at)]));
}

function columnOf(rows: Float64Array, width: number, at: number): Float64Array {
  const column = new Float64Array(rows.length / width);
  for (let row = 0; row < column.length; row++) column[row] = rows[row * width + at];
  return column;
}

function summariseEstimator(
  { parameters, covariances, uncertain, intervals, covered }: Estimator,
  columns: Record<string, Float64Array>,
  truth: Record<string, number>,
): EstimatorSummary {
  const [converged, boundary, failed] = STATUSES.map((_, code) =>
    columns.status.reduce((count, status) => count + Number(status === code), 0),
  );
  const [logLikelihood, aic, bic] = [columns.logLikelihood, columns.aic, columns.bic].map(meanWithError);
  const endsOf = (name: string, method: string): Float64Array[] =>
    endColumns(name, method).map((end) => columns[end]);
  const quantities = byName([...parameters, ...DERIVED_COLUMNS], (name) => {
    const inference = byName(uncertain.includes(name) ? covariances : [], (covariance) =>
      summariseInference(columns[name], columns[errorColumn(name, covariance)], truth[name]),
    );
    const summary = summariseQuantity(columns[name], truth[name], inference);
    if (intervals.length === 0 || !covered.includes(name)) return summary;
    const coverages = intervals.map(({ method, level }) => [
      method,
      summariseCoverage(endsOf(name, method), truth[name], level),
    ]);
    return { ...summary, intervals: Object.fromEntries(coverages) };
  });
  return {
    converged,
    boundary,
    failed,
    logLikelihood: logLikelihood[0],
    aic: aic[0],
    bic: bic[0],
    monteCarloError: { logLikelihood: logLikelihood[1], aic: aic[1], bic: bic[1] },
    quantities,
    ...(TRUE_RISK in columns && {
      valueAtRiskIntervals: summariseCoverage(
        endsOf("valueAtRisk", "bootstrap"),
        columns[TRUE_RISK],
        RISK.intervalLevel,
      ),
    }),
  };
}

export function summariseCell(cell: PlannedCell, rows: Float64Array, keepEstimates: boolean): CellResult {
  const { label, design, varied, settings, model, width } = cell;
  const estimators = cell.estimators.map((estimator): [string, EstimatorSummary] => {
    const estimates = byName(estimator.columns, (_, at) => columnOf(rows, width, estimator.offset + at));
    const summary = summariseEstimator(estimator, estimates, trueValues(model, estimator.plan.spec));
    return [estimator.name, keepEstimates ? { ...summary, estimates } : summary];
  });
  const historicalVariances = columnOf(rows, width, 0);
  return {
    label,
    design,
    varied,
    model: settings.model,
    length: settings.length,
    replications: settings.replications,
    estimators: Object.fromEntries(estimators),
    historicalVariance: summariseQuantity(historicalVariances, returnVariance(model)),
    ...(keepEstimates && { historicalVariances }),
  };
}
