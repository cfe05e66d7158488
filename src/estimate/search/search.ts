// Maximum likelihood: one climb from a good start, and more from other starts when that one is in doubt.
import type { Params } from "../../input/parameters.js";
import { layout, output } from "../../kernel/model.js";
import { isInMean } from "../problem/coordinates.js";
import { gatherEvidence, type Evidence } from "./evidence.js";
import { regressMean } from "../least-squares.js";
import { Maxima } from "./maxima.js";
import { isJagged, otherPeaks } from "./kinks.js";
import { isSpike, type Maximum } from "./maximum.js";
import type { Objective } from "../problem/objective.js";
import {
  hasOutlier,
  isInDoubt,
  rivalComponents,
  rivalLocations,
  rivalLags,
  rivalRoots,
  rivalVariances,
} from "./restarts.js";
import { hasSharpTies } from "./ties.js";
import { impossibleStart, plainMean, startAt, USUAL, type MeanStart } from "./starts.js";

export interface Estimate extends Maximum {
  evidence: Evidence;
}

/** So many rival starts are tried against a maximum whose evidence of clustering is above CLEAR. */
const LIKELIEST = 3;
const CLEAR = 10;

/** Least squares for a mean with regressors, whose residuals may be far smaller than the returns. */
function startingMean(objective: Objective): MeanStart {
  const { spec, sample, coordinates } = objective.chart;
  const mean = plainMean(objective);
  const predictable = spec.mean.ar + spec.mean.ma > 0 && Math.abs(sample.summary.autocorrelation) > 0.2;
  const x = spec.regressors.mean.length > 0 || predictable ? startAt(objective, mean, USUAL) : null;
  const regression = x && regressMean(objective, x, 1);
  const visited = regression && objective.visit(regression.point.x, 0);
  if (!visited) return mean;
  for (const { parameter } of coordinates.filter(isInMean))
    mean.values[parameter.slot] = visited.terms[parameter.slot].value;
  return { values: mean.values, meanSquare: output(layout.MEAN_SQUARE) };
}

function tryRivalVariances(
  objective: Objective,
  search: Maxima,
  mean: MeanStart,
  first: Estimate | undefined,
): void {
  if (objective.chart.plan.start) search.from({ x: startAt(objective, mean, USUAL) });
  const clear = first !== undefined && first.optimal && first.evidence.clustering > CLEAR;
  for (const [tried, restart] of rivalVariances(objective, mean).entries()) {
    // The first few find most rivals. If all came back to a maximum with clear clustering, the rest will too.
    if (tried === LIKELIEST && clear && search.isUnrivalled()) return;
    search.from(restart);
  }
}

/** The best maximum so far, with the evidence about it; `known` spares gathering that twice. */
export function bestOf(
  objective: Objective,
  search: Maxima,
  final: boolean,
  known?: Estimate,
): Estimate | undefined {
  const best = search.settle(final);
  if (best === undefined || best.point === known?.point) return best && known;
  return {
    point: best.point,
    optimal: best.optimal,
    flaw: best.flaw,
    evidence: gatherEvidence(objective, best.point.x),
  };
}

/** `nested` holds the estimates of lower orders. */
export function maximiseLikelihood(
  objective: Objective,
  nested: readonly Params[],
  search = new Maxima(objective),
): Estimate {
  const { start } = objective.chart.plan;
  const mean = startingMean(objective);
  if (start) search.from({ x: startAt(objective, mean, USUAL, start) }, true);
  if (!search.settle(false)?.optimal) search.from({ x: startAt(objective, mean, USUAL) });
  for (const params of nested) search.from({ x: startAt(objective, mean, USUAL, params) }, true);

  const first = bestOf(objective, search, false);
  const doubtful = !first || isInDoubt(objective, first, first.evidence);
  if (doubtful) tryRivalVariances(objective, search, mean, first);
  if (first && !isSpike(first.flaw)) {
    for (const restart of rivalComponents(objective, mean, first)) search.from(restart);
    if (hasOutlier(objective, first.evidence))
      for (const restart of rivalLocations(objective, mean, search.found[0].point.x)) search.from(restart);
  }
  for (const restart of rivalLags(objective, mean)) search.from(restart);
  if (search.found.length > 0)
    for (const restart of rivalRoots(objective, search.found[0].point.x, mean)) search.from(restart);

  const leader = search.found[0]?.point.x;
  if (leader && hasSharpTies(objective, leader) && objective.exponents(leader)[0] < 2)
    search.from({ x: leader, onTies: true });

  const top = search.found[0];
  if (
    top &&
    !isSpike(top.flaw) &&
    (isJagged(objective, top.point.x) || (doubtful && hasSharpTies(objective, top.point.x)))
  )
    for (const x of otherPeaks(objective, top.point)) search.from({ x }, true);

  const best = bestOf(objective, search, true, first);
  if (best === undefined) throw impossibleStart(objective);
  return best;
}
