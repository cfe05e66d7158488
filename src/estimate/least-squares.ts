// Pauly and Kosater's two-step estimators. Least squares fits the mean, then regresses ε² on its
// conditional expectation h. QGLS repeats both with the weights 1/h and 1/h² of that first fit.
import { layout, setSetting } from "../kernel/model.js";
import { view } from "../kernel/series.js";
import { meanOf } from "../numeric/matrix.js";
import { isInMean } from "./problem/coordinates.js";
import { climb, type Outcome } from "./optimiser/newton.js";
import type { Objective } from "./problem/objective.js";
import { impossibleStart, plainMean, startAt, USUAL, type Dynamics } from "./search/starts.js";

/** The squares of a few outliers dominate this criterion, which often gives it several maxima. */
const OTHER_DYNAMICS: Dynamics[] = [
  { news: 0.15, memory: 0.4 },
  { news: 0.02, memory: 0.97 },
];

export function useCriterion(objective: Objective, criterion: number, weights?: number | Float64Array): void {
  setSetting(layout.CRITERION, criterion);
  const stored = view(layout.WEIGHTS_ARRAY, objective.chart.sample.length);
  if (typeof weights === "number") stored.fill(weights);
  else if (weights) stored.set(weights);
  objective.forget();
}

/** Least squares in the mean parameters alone. */
export function regressMean(
  objective: Objective,
  x: number[],
  weights: number | Float64Array,
): Outcome | null {
  useCriterion(objective, layout.MEAN_SQUARES, weights);
  const outcome = objective.holding(
    x,
    (coordinate) => !isInMean(coordinate),
    () => climb(objective, x),
  );
  useCriterion(objective, layout.LIKELIHOOD);
  return outcome;
}

function regressVariance(objective: Objective, starts: number[][], weights: number | Float64Array): Outcome {
  useCriterion(objective, layout.VARIANCE_SQUARES, weights);
  const outcomes = starts.flatMap((x) => objective.holding(x, isInMean, () => climb(objective, x)) ?? []);
  useCriterion(objective, layout.LIKELIHOOD);
  if (outcomes.length === 0) throw impossibleStart(objective);
  return outcomes.reduce((best, outcome) => (outcome.point.value > best.point.value + 1e-9 ? outcome : best));
}

export function leastSquares(objective: Objective): Outcome {
  const { plan, spec, coordinates } = objective.chart;
  const first = startAt(objective, plainMean(objective), USUAL, plan.start);
  const mean = first && regressMean(objective, first, 1);
  if (!mean) throw impossibleStart(objective);
  const withMean = (x: number[], from: number[]): number[] =>
    x.map((value, i) => (isInMean(coordinates[i]) ? from[i] : value));

  // Weights that make each criterion comparable to a log-likelihood, as the optimiser's tolerance expects.
  const { residuals } = objective.seriesAt(mean.point.x);
  const meanSquare = meanOf(residuals.map((e) => e * e));
  const dynamics = spec.variance.garch === 0 ? [] : OTHER_DYNAMICS;
  const others = dynamics.map((other) => startAt(objective, { ...plainMean(objective), meanSquare }, other));
  const starts = [mean.point.x, ...others.flatMap((x) => (x ? [withMean(x, mean.point.x)] : []))];
  const ordinary = regressVariance(objective, starts, 1 / meanOf(residuals.map((e) => e ** 4)));
  if (plan.method === "ls") return { point: ordinary.point, optimal: mean.optimal && ordinary.optimal };

  const h = objective.seriesAt(ordinary.point.x).conditionalVariance;
  const weighted = regressVariance(
    objective,
    [ordinary.point.x],
    h.map((value) => 0.5 / (value * value)),
  );
  const last = regressMean(
    objective,
    weighted.point.x,
    h.map((value) => 1 / value),
  ) ?? { ...weighted, optimal: false };
  return { point: last.point, optimal: ordinary.optimal && weighted.optimal && last.optimal };
}
