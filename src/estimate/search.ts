// Maximum likelihood: one climb from a good start, and more from other starts when that one is in doubt.
import { layout, output } from "../kernel/model.js";
import { zeros } from "../numeric/matrix.js";
import { isInMean, type Coordinate } from "./coordinates.js";
import { gatherEvidence, type Evidence } from "./evidence.js";
import { regressMean } from "./least-squares.js";
import { HOPELESS, Maxima } from "./maxima.js";
import type { Outcome } from "./newton.js";
import type { Objective } from "./objective.js";
import { isInDoubt, rivalLags, rivalRoots, rivalVariances } from "./restarts.js";
import { hasManyZeros } from "./sample.js";
import { impossibleStart, plainMean, startAt, USUAL, type MeanStart } from "./starts.js";

export interface Estimate extends Outcome {
  evidence: Evidence;
}

/** The maxima of one window, which the next window climbs from instead of searching afresh. */
export interface Trail {
  maxima: number[][];
  /** The highest one's log-likelihood in the user's units, and how much it has moved since the last full search. */
  logLikelihood: number;
  drift: number;
}

export function newTrail(): Trail {
  return { maxima: [], logLikelihood: 0, drift: 0 };
}

/** Windows whose log-likelihoods have moved by this much, in squares, may hold new maxima. */
const STALE = 40;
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

function searchAfresh(objective: Objective, search: Maxima): Evidence {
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
  return search.settle() === first && evidence
    ? evidence
    : gatherEvidence(objective, search.found[0].point.x);
}

export function maximiseLikelihood(objective: Objective, trail?: Trail): Estimate {
  const search = new Maxima(objective);
  const { length, unit } = objective.chart.sample;
  const height = (): number => search.found[0].point.value - length * Math.log(unit);
  let evidence: Evidence | undefined;
  if (trail) {
    for (const x of trail.maxima) search.from({ x: objective.restore(x) }, true);
    trail.drift += search.settle()?.optimal ? (height() - trail.logLikelihood) ** 2 : Infinity;
    if (trail.drift < STALE && !hasManyZeros(objective.chart.sample))
      evidence = gatherEvidence(objective, search.found[0].point.x);
    else [trail.drift, search.found.length] = [0, 0];
  }
  evidence ??= searchAfresh(objective, search);
  const [best] = search.found;
  if (trail) {
    trail.maxima = search.found
      .filter(({ point }) => point.value > best.point.value - HOPELESS)
      .slice(0, 3)
      .map(({ point }) => point.x);
    trail.logLikelihood = height();
  }
  return { point: best.point, optimal: best.optimal, evidence };
}
