// When a likelihood may have a higher maximum than the first one found, and where. Each rule covers one cause.
// Thresholds on `clustering` are in its units: twice the gain in log-likelihood over a constant variance. Those that
// no comment derives are empirical: beyond them, random starts found no higher maximum on real or simulated series.
import { hasManyZeros } from "../../model/sample.js";
import { derivedName, isInMean, targetsVariance } from "../../model/specification.js";
import { valuesOf } from "../../model/terms.js";
import { USUAL, type Dynamics } from "../../model/variance/family.js";
import { cholesky, solve, unitVector } from "../../numeric/matrix.js";
import { isSpike } from "../../result/warnings/estimate.js";
import { CLUSTERING } from "../../result/warnings/model.js";
import type { Point } from "../optimiser/newton.js";
import { isShape, isSkew, movesMean, movesVariance } from "../problem/coordinates.js";
import type { Coordinate, CoordinateTest } from "../problem/coordinates.js";
import { Objective } from "../problem/objective.js";
import { isJagged, otherPeaks } from "./kinks.js";
import { startsFromSimpler } from "./lower-orders.js";
import { LocalMaxima, type Start } from "./maxima.js";
import type { Estimate } from "./maximum.js";
import { canProfileMemory, memoryPeaks } from "./memory-peaks.js";
import { canProfileRoots, rootPeaks } from "./root-peaks.js";
import { startAt, type MeanStart } from "./starts.js";
import { hasSharpTies } from "./ties.js";

interface SearchState {
  objective: Objective;
  maxima: LocalMaxima;
  mean: MeanStart;
  /** The best maximum before any restart. */
  first: Estimate | undefined;
  doubtful: boolean;
}

type Rule = (state: SearchState) => Iterable<Start>;

function startWith({ objective, mean }: SearchState, dynamics: Dynamics, hold?: CoordinateTest): Start {
  const ofGroup = dynamics.hold && (({ parameter }: Coordinate) => parameter.group === dynamics.hold);
  return { x: startAt(objective, mean, dynamics), hold: hold ?? ofGroup };
}

/** Below so many degrees of freedom a t bends to any data, and explains nothing. */
const PLAUSIBLE_DEGREES = 2.5;

/** A t's tail falls like z^−ν, and a residual that it gives one sample in a hundred is no outlier to it. */
function hasOutlier(objective: Objective, { point, evidence: { largestSquare } }: Estimate): boolean {
  const { errors } = objective.spec;
  if (!(largestSquare > errors.outlier ** 2)) return false;
  const degrees = errors.studentLike
    ? errors.tailIndex(valuesOf(objective.termsAt(point.x).shape))
    : Infinity;
  return degrees < PLAUSIBLE_DEGREES || largestSquare ** (degrees / 2) > 100 * objective.sample.length;
}

/** The evidence of clustering that rules out other maxima. A bound that holds, or many zeros, call for more. */
const CONVINCING = { inside: 25, onBound: 60, withZeros: 120 };

export function isInDoubt(objective: Objective, estimate: Estimate): boolean {
  const {
    point: { x },
    optimal,
    flaw,
    evidence,
  } = estimate;
  if (objective.spec.variance.arch === 0) return !optimal;
  if (!optimal || flaw !== undefined) return true;
  if (hasOutlier(objective, estimate)) return true;
  // A model with a simpler one inside it often ends on a bound, and has been started from several sides already.
  const onBound =
    !objective.spec.family.simpler &&
    x.some((value, i) => value <= objective.lower[i] || value >= objective.upper[i]);
  return (
    evidence.clustering <
    CONVINCING[hasManyZeros(objective.sample) ? "withZeros" : onBound ? "onBound" : "inside"]
  );
}

/** In this order, each start finds most of what the earlier ones miss. */
const OTHER_DYNAMICS: Dynamics[] = [
  { news: 0.95, memory: 0.02, level: 20 }, // ARCH, led by an outlier
  { news: 0, memory: 0.995 }, // a drift from the first variance
  { news: 0.7, memory: 0.28, tilt: 1, power: 2 }, // bad news alone
  { news: 0.01, memory: 0.985, level: 3, power: 1 }, // a rising variance
  { news: 0, memory: 0.9995, level: 0.15 }, // a slowly falling one
  { news: 0.02, memory: 0 }, // a constant one
  { news: 0, memory: 0.97, level: 0.15, power: 2 }, // a quickly falling one
  { news: 0.4, memory: 0.59, level: 20, tilt: -1 }, // good news alone
  { news: 0.2, memory: 0.79, power: 1 }, // fast clustering
  { news: 0.25, memory: 0, level: 0.6 }, // mild ARCH
];
/** If the first LIKELIEST all return to a maximum whose evidence of clustering is above CLEAR, the rest do too. */
const [LIKELIEST, CLEAR] = [3, 10];

/** For the commonest models, a profile shows where the other dynamics would lead. */
function isProfiled({ objective, first, doubtful }: SearchState): boolean {
  if (!doubtful || !first?.optimal || first.flaw || hasOutlier(objective, first)) return false;
  return canProfileMemory(objective, first.point.x, first.evidence.largestSquare);
}

/** With weak clustering or an outlier, the series may also be pure ARCH, a slow drift, or driven by one sign of news. */
const otherDynamics: Rule = function* (state) {
  const { objective, maxima, first, doubtful } = state;
  if (!doubtful || !objective.coordinates.some((own) => movesVariance(own) && !isShape(own))) return;
  // Without clustering the likelihood is flat, and news with a kink puts maxima within a standard error of each other.
  if (first && first.evidence.clustering < CLUSTERING && objective.exponents(first.point.x)[1] < 2)
    maxima.thorough = true;
  if (objective.plan.start) yield startWith(state, USUAL);
  if (isProfiled(state)) return yield* memoryPeaks(objective, first!.point.x);
  const clear = first !== undefined && first.optimal && first.evidence.clustering > CLEAR;
  for (const [tried, dynamics] of OTHER_DYNAMICS.concat(objective.spec.family.otherStarts ?? []).entries()) {
    if (tried === LIKELIEST && clear && maxima.isUnique()) return;
    yield startWith(state, dynamics);
  }
};

const SLOW: Dynamics = { news: 0.02, memory: 0.977 };
const FAST: Dynamics = { news: 0.2, memory: 0.6 };
/** A memory between these is close to neither. */
const [NEAR_FAST, NEAR_SLOW] = [0.68, 0.955];
/** There is one maximum above this evidence of clustering, or when beta's error is below this share of 1 − beta. */
const [OVERWHELMING, WELL_DETERMINED] = [150, 0.25];
/** A start that is no further than this below a maximum may lie on the flank of a higher one. */
export const WITHIN_REACH = 10;

/** A coordinate's standard error, or Infinity where the likelihood is not concave. */
function errorOf({ x, curvature }: Point, at: number): number {
  const factor = cholesky(curvature, x.length);
  return factor ? Math.sqrt(solve(factor, unitVector(x.length, at))[at]) : Infinity;
}

/** The first maximum's mean and shapes with other dynamics, where that is not far below it. */
function withinReach(
  { objective, mean, first }: SearchState,
  others: readonly Dynamics[],
  reach = WITHIN_REACH,
): Start[] {
  const { coordinates } = objective;
  const { x, value } = first!.point;
  return others.flatMap((dynamics) => {
    const mixed = startAt(objective, mean, dynamics)?.map((own, i) =>
      movesMean(coordinates[i]) || isShape(coordinates[i]) ? x[i] : own,
    );
    const start = mixed && objective.makeFeasible(mixed);
    const there = start && objective.evaluate(start, "value");
    return there && there.value > value - reach ? [{ x: start }] : [];
  });
}

/** Real volatility has a slow and a fast component, and one recursion may follow either. */
const otherComponent: Rule = (state) => {
  const { objective, first } = state;
  const { spec, coordinates } = objective;
  if (startsFromSimpler(spec) || isProfiled(state)) return [];
  if (first && spec.family.otherMemories)
    return withinReach(state, spec.family.otherMemories, WITHIN_REACH + objective.sample.length / 200);
  if (!first || isSpike(first.flaw) || spec.variance.garch === 0 || first.evidence.clustering > OVERWHELMING)
    return [];
  const { x } = first.point;
  // Where beta is derived, it is 1 − alpha.
  const derived = derivedName(spec) !== undefined;
  const at = coordinates.findIndex(({ parameter }) => parameter.group === (derived ? "alpha" : "beta"));
  if (at < 0) return [];
  const memory = derived ? 1 - x[at] : x[at];
  if (errorOf(first.point, at) < WELL_DETERMINED * (1 - memory)) return [];
  return withinReach(state, [...(memory < NEAR_SLOW ? [SLOW] : []), ...(memory > NEAR_FAST ? [FAST] : [])]);
};

/**
 * An outlier can be explained by the skew or, through the target, by the mean. So the skew is first held at zero,
 * where the symmetric model's maxima are, and the mean is tried 0.15 standard deviations to each side.
 */
const otherLocations: Rule = function* (state) {
  const { objective, maxima, first } = state;
  if (!first || isSpike(first.flaw) || !hasOutlier(objective, first)) return;
  const [{ spec, coordinates, sample, plan }, best] = [objective, maxima.found[0].point.x];
  if (coordinates.some(isSkew))
    for (const dynamics of [USUAL, SLOW, FAST, ...OTHER_DYNAMICS.slice(0, 4)])
      yield startWith(state, dynamics, isSkew);
  const mu = coordinates.findIndex(({ parameter }) => parameter.group === "mu");
  if (mu >= 0 && plan.targeting === true && !targetsVariance(spec))
    for (const shift of [-0.15, 0.15])
      yield { x: best.with(mu, sample.summary.mean / sample.unit + shift), hold: movesMean };
};

/** Lambda, per unit of volatility, has one maximum when its standard error is below this. */
const KNOWN_PREMIUM = 0.2;

/** On a short series, a large premium of either sign can stand in for an autoregression. */
const otherPremiums: Rule = function* (state) {
  const { objective, first } = state;
  const { spec, coordinates, sample } = objective;
  const [mu, at] = ["mu", "lambda"].map((group) =>
    coordinates.findIndex(({ parameter }) => parameter.group === group),
  );
  if (!first || at < 0) return;
  const perVolatility = spec.mean.inMean === "volatility" ? 1 : 0.5;
  if (errorOf(first.point, at) < KNOWN_PREMIUM * perVolatility) return;
  const usual = startWith(state, USUAL).x;
  yield { x: usual };
  // At a standardised variance of 1, g(h) is 1 or the log of the unit, which mu makes up for.
  const risk = spec.mean.inMean === "log-variance" ? 2 * Math.log(sample.unit) : 1;
  if (usual && mu >= 0)
    for (const lambda of [perVolatility, -perVolatility])
      yield { x: usual.with(at, lambda).with(mu, usual[mu] - lambda * risk), hold: (_, i) => i === at };
};

/** A longer recursion can put its weight on any lag: on the first alone, on all, or on the last. */
const otherLags: Rule = function* (state) {
  const { family, variance } = state.objective.spec;
  for (const dynamics of family.startsFor?.(variance) ?? []) yield startWith(state, dynamics);
  const { arch, garch } = variance;
  if (Math.max(arch, garch) < 2 || garch === 0) return;
  yield startWith(
    state,
    { ...USUAL, lags: "first" },
    ({ parameter: { group, index } }) => index > 0 && ["alpha", "gamma", "beta"].includes(group),
  );
  yield startWith(state, { news: 0.15, memory: 0.8, lags: "even" });
  if (garch < 2) return;
  for (const lags of ["last", "even"] as const) yield startWith(state, { ...USUAL, lags });
  yield startWith(
    state,
    { news: 0.15, memory: 0.83, lags: "last" },
    ({ parameter }) => parameter.name === "beta1",
  );
};

/** Peaks are narrowest near ±1, so the roots are densest there. */
const COMMON_ROOTS = [0.99, -0.99, 0.93, -0.93, 0.75, -0.75, 0.3, -0.3, 0.998, -0.998, 0.97, -0.97];

/** AR and MA terms that nearly cancel have a maximum wherever the series happens to hold a little more power. */
const commonRoots: Rule = function* ({ objective, maxima, mean, first }) {
  const { spec, coordinates, sample } = objective;
  const best = maxima.found.at(0)?.point.x;
  const [ar, ma] = ["ar", "ma"].map((group) =>
    coordinates.findIndex(({ parameter, partial }) => partial && parameter.group === group),
  );
  if (!best || ar < 0 || ma < 0) return;
  // An ARMA(1,1) with T·R² above 100 is ten standard errors from cancelling, unless its MA root nears 1.
  // Both partials have the AR's sign.
  const explained = (best[ar] - best[ma]) ** 2 / (1 - best[ar] ** 2 + (best[ar] - best[ma]) ** 2);
  if (spec.mean.ar + spec.mean.ma === 2 && Math.abs(best[ma]) < 0.9 && explained * sample.length > 100)
    return;
  if (canProfileRoots(objective)) {
    yield* rootPeaks(objective, best);
    // Other residuals may favour other dynamics.
    const moved = maxima.found[0].point.x;
    if (moved !== best && canProfileMemory(objective, moved, first?.evidence.largestSquare ?? Infinity))
      yield* memoryPeaks(objective, moved);
    return;
  }
  const flat = coordinates.map(({ parameter }, i) =>
    isInMean(parameter) ? mean.terms[parameter.group][parameter.index].value : best[i],
  );
  const hold: CoordinateTest = (_, i) => i === ma;
  for (const root of COMMON_ROOTS) yield { x: flat.with(ar, root).with(ma, root), hold };
  // With an MA root on the unit circle, the mean's start-up error never dies out, which makes a sharp maximum.
  for (const edge of [coordinates[ma].lower, coordinates[ma].upper])
    yield { x: flat.with(ar, 0.99 * edge).with(ma, edge), hold };
};

/** A density with a kink at its peak, an exponent below 2, often has its maximum exactly on the returns that are zero. */
const peakOnTies: Rule = ({ objective, maxima }) => {
  const x = maxima.found.at(0)?.point.x;
  return x && hasSharpTies(objective, x) && objective.exponents(x)[0] < 2 ? [{ x, onTies: true }] : [];
};

/** Sharp kinks cut the profile of the mean or the skew into many peaks. */
const neighbouringPeaks: Rule = ({ objective, maxima, doubtful }) => {
  const best = maxima.found.at(0);
  if (!best || isSpike(best.flaw)) return [];
  const jagged = isJagged(objective, best.point.x) || (doubtful && hasSharpTies(objective, best.point.x));
  return jagged ? otherPeaks(objective, best.point).map((x) => ({ x, warm: true })) : [];
};

/** The variance's dynamics come first, since the later rules vary the best point so far. */
export const RESTART_RULES = [
  otherDynamics,
  otherComponent,
  otherLocations,
  otherPremiums,
  otherLags,
  commonRoots,
  peakOnTies,
  neighbouringPeaks,
];
