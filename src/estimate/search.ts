// Maximum likelihood: one climb from a good start, and more from other starts when that one is in doubt.
import { layout, output } from "../kernel/model.js";
import { zeros } from "../numeric/matrix.js";
import { isInMean, type Coordinate } from "./coordinates.js";
import { gatherEvidence, type Evidence } from "./evidence.js";
import { regressMean } from "./least-squares.js";
import { Maxima } from "./maxima.js";
import type { Outcome } from "./newton.js";
import type { Objective } from "./objective.js";
import { isInDoubt, rivalLags, rivalRoots, rivalVariances } from "./restarts.js";
import { hasManyZeros } from "./sample.js";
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
  if (!regression) return mean;
  const terms = objective.visit(regression.point.x, 0)?.terms;
  for (const {
    parameter: { slot },
  } of terms ? coordinates.filter(isInMean) : [])
    mean.values[slot] = terms![slot].value;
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

export function maximiseLikelihood(objective: Objective, search = new Maxima(objective)): Estimate {
  const { start } = objective.chart.plan;
  const usual = startingMean(objective);
  if (start) search.from({ x: startAt(objective, usual, USUAL, start) }, true);
  if (!search.settle()?.optimal) search.from({ x: startAt(objective, usual, USUAL) });
  const mean = search.found.length > 0 ? trySpike(objective, search, usual) : usual;
  const first = search.settle();
  const evidence = first && gatherEvidence(objective, first.point.x);

  const doubtful = !first || !evidence || isInDoubt(objective, first, evidence);
  if (doubtful && start) search.from({ x: startAt(objective, mean, USUAL) });
  for (const [tried, restart] of doubtful ? rivalVariances(objective, mean).entries() : []) {
    // The first few find most rivals. If all came back to a maximum with clear clustering, the rest will too.
    if (tried === LIKELIEST && search.isUnrivalled() && first?.optimal && evidence!.clustering > CLEAR) break;
    search.from(restart);
  }
  for (const restart of rivalLags(objective, mean)) search.from(restart);
  if (search.found.length === 0) throw impossibleStart(objective);
  if (!search.held)
    for (const restart of rivalRoots(objective, search.found[0].point.x, mean)) search.from(restart);
  const best = search.settle()!;
  return {
    point: best.point,
    optimal: best.optimal,
    evidence: (best === first && evidence) || gatherEvidence(objective, best.point.x),
  };
}
