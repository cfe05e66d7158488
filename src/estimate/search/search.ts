// Maximum likelihood: one climb from a good start, and more from other starts when that one is in doubt.
import type { Params } from "../../input/parameters.js";
import { layout, output } from "../../kernel/model.js";
import { zeros } from "../../numeric/matrix.js";
import { isInMean, type Coordinate } from "../problem/coordinates.js";
import { gatherEvidence, type Evidence } from "./evidence.js";
import { regressMean } from "../least-squares.js";
import { Maxima } from "./maxima.js";
import type { Outcome } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import { isInDoubt, rivalLags, rivalRoots, rivalVariances } from "./restarts.js";
import { hasManyZeros } from "../problem/sample.js";
import { impossibleStart, plainMean, startAt, USUAL, type MeanStart } from "./starts.js";

export interface Estimate extends Outcome {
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

const isLocation = (coordinate: Coordinate): boolean =>
  isInMean(coordinate) || coordinate.parameter.name === "skew";

/** Many zeros under a peaked density make a spike where the peak lies exactly on them, which no step can hit. */
function trySpike(objective: Objective, search: Maxima, mean: MeanStart): MeanStart {
  const { spec, sample } = objective.chart;
  if (!hasManyZeros(sample) || spec.errors.base.peak === undefined) return mean;
  const before = [...search.found];
  const centred = { values: zeros(mean.values.length), meanSquare: mean.meanSquare };
  search.held = isLocation;
  const [exponent] = spec.errors.parameters;
  for (const peak of [exponent.start, exponent.lower])
    search.from({ x: startAt(objective, centred, { ...USUAL, peak }) });
  const [best] = search.found;
  if (!before.includes(best) && objective.hasCusps(best.point.x)) return centred;
  // Without a cusp, zero is no special place, and the point must be free to move on.
  search.held = undefined;
  search.found.splice(0, Infinity, ...before);
  if (!before.includes(best)) search.from({ x: best.point.x }, true);
  return mean;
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
export function bestOf(objective: Objective, search: Maxima, known?: Estimate): Estimate | undefined {
  const best = search.settle();
  if (best === undefined || best.point === known?.point) return best && known;
  return { point: best.point, optimal: best.optimal, evidence: gatherEvidence(objective, best.point.x) };
}

/** `nested` holds the estimates of lower orders. */
export function maximiseLikelihood(
  objective: Objective,
  nested: readonly Params[],
  search = new Maxima(objective),
): Estimate {
  const { start } = objective.chart.plan;
  const usual = startingMean(objective);
  if (start) search.from({ x: startAt(objective, usual, USUAL, start) }, true);
  if (!search.settle()?.optimal) search.from({ x: startAt(objective, usual, USUAL) });
  for (const params of nested) search.from({ x: startAt(objective, usual, USUAL, params) }, true);
  const mean = search.found.length > 0 ? trySpike(objective, search, usual) : usual;

  const first = bestOf(objective, search);
  if (!first || isInDoubt(objective, first, first.evidence))
    tryRivalVariances(objective, search, mean, first);
  for (const restart of rivalLags(objective, mean)) search.from(restart);
  if (search.found.length > 0 && !search.held)
    for (const restart of rivalRoots(objective, search.found[0].point.x, mean)) search.from(restart);

  const best = bestOf(objective, search, first);
  if (best === undefined) throw impossibleStart(objective);
  return best;
}
