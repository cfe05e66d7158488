// Pauly and Kosater's two-step estimators. Least squares fits the mean, then regresses ε² on its
// conditional expectation h. QGLS repeats both with the weights 1/h and 1/h² of that first fit.
import type { Criterion } from "../kernel/index.js";
import { USUAL, type Dynamics } from "../model/variance/family.js";
import { meanOf } from "../numeric/matrix.js";
import type { Solution } from "./optimiser/newton.js";
import { movesMean, movesVariance } from "./problem/coordinates.js";
import type { Objective } from "./problem/objective.js";
import { impossibleStart, plainMean, startAt } from "./search/starts.js";

/** The squares of a few outliers dominate this criterion, which often gives it several maxima. */
const OTHER_DYNAMICS: Dynamics[] = [
  { news: 0.15, memory: 0.4 },
  { news: 0.02, memory: 0.97 },
];

/** Least squares in the mean parameters alone. */
export function regressMean(
  objective: Objective,
  x: number[],
  weights: Criterion["weights"] = 1,
): Solution | null {
  const criterion = { of: "mean", weights } as const;
  return objective.under({ criterion }, () => objective.maximiseHolding(x, movesVariance));
}

function regressVariance(objective: Objective, starts: number[][], weights: Criterion["weights"]): Solution {
  const solutions = objective.under({ criterion: { of: "variance", weights } }, () =>
    starts.flatMap((x) => objective.maximiseHolding(x, movesMean) ?? []),
  );
  if (solutions.length === 0) throw impossibleStart(objective);
  return solutions.reduce((best, solution) =>
    solution.point.value > best.point.value + 1e-9 ? solution : best,
  );
}

export function leastSquares(objective: Objective): Solution {
  const { plan, spec, coordinates } = objective;
  const first = startAt(objective, plainMean(objective), USUAL, plan.start);
  const mean = first && regressMean(objective, first);
  if (!mean) throw impossibleStart(objective);
  const withMean = (x: number[], from: number[]): number[] =>
    x.map((value, i) => (movesMean(coordinates[i]) ? from[i] : value));

  // Weights that make each criterion comparable to a log-likelihood, as the optimiser's tolerance expects.
  const { residuals } = objective.seriesAt(mean.point.x);
  const meanSquare = meanOf(residuals.map((e) => e * e));
  const dynamics = spec.variance.garch === 0 ? [] : OTHER_DYNAMICS;
  const others = dynamics.map((other) => startAt(objective, { ...plainMean(objective), meanSquare }, other));
  const starts = [mean.point.x, ...others.flatMap((x) => (x ? [withMean(x, mean.point.x)] : []))];
  const ordinary = regressVariance(objective, starts, 1 / meanOf(residuals.map((e) => e ** 4)));
  if (plan.method === "ls") return { point: ordinary.point, optimal: mean.optimal && ordinary.optimal };

  const h = objective.seriesAt(ordinary.point.x).conditionalVariance;
  const [ofMean, ofVariance] = [h.map((value) => 1 / value), h.map((value) => 0.5 / (value * value))];
  const weighted = regressVariance(objective, [ordinary.point.x], ofVariance);
  const last = regressMean(objective, weighted.point.x, ofMean) ?? { ...weighted, optimal: false };
  return { point: last.point, optimal: ordinary.optimal && weighted.optimal && last.optimal };
}
