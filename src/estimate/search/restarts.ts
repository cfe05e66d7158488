// Where else a likelihood may have its highest maximum, and when it is worth looking there.
import { layout } from "../../kernel/model.js";
import { isInMean, isShape, type Coordinate } from "../problem/coordinates.js";
import type { Evidence } from "./evidence.js";
import type { Maximum } from "./maximum.js";
import type { Objective } from "../problem/objective.js";
import { hasManyZeros } from "../../model/sample.js";
import type { Estimate } from "./search.js";
import { cholesky, solve, unitVector } from "../../numeric/matrix.js";
import type { Point } from "../optimiser/newton.js";
import { startAt, USUAL, type Dynamics, type MeanStart } from "./starts.js";

/** A point to climb from. Coordinates that `first` picks stay where they are until the others have settled. */
export interface Restart {
  x: number[] | null;
  first?(coordinate: Coordinate): boolean;
  /** Climb with the peak of the density held on the zeros. */
  onTies?: boolean;
}

/**
 * With weak clustering or an outlier, rival maxima explain the series as pure ARCH, as a slow drift of the
 * variance, or by one sign of news. In this order, each start finds most of what the earlier ones miss.
 */
const RIVAL_DYNAMICS: Dynamics[] = [
  { news: 0.95, memory: 0.02, level: 20 },
  { news: 0, memory: 0.995 },
  { news: 0.7, memory: 0.28, tilt: 1, power: 2 },
  { news: 0.01, memory: 0.985, level: 3, power: 1 },
  { news: 0, memory: 0.9995, level: 0.15 },
  { news: 0.02, memory: 0 },
  { news: 0, memory: 0.97, level: 0.15, power: 2 },
  { news: 0.4, memory: 0.59, level: 20, tilt: -1 },
  { news: 0.2, memory: 0.79, power: 1 },
  { news: 0.25, memory: 0, level: 0.6 },
];

/** AR and MA terms that nearly cancel have a maximum wherever the series happens to hold a little more power. */
const COMMON_ROOTS = [0.99, -0.99, 0.93, -0.93, 0.75, -0.75, 0.3, -0.3, 0.998, -0.998, 0.97, -0.97];

export function isInDoubt(
  objective: Objective,
  { point: { x }, optimal, flaw }: Maximum,
  evidence: Evidence,
): boolean {
  if (objective.chart.spec.variance.arch === 0) return !optimal;
  const { clustering } = evidence;
  const onBound = x.some((value, i) => value <= objective.lower[i] || value >= objective.upper[i]);
  if (!optimal || flaw !== undefined || hasOutlier(objective, evidence)) return true;
  return clustering < (hasManyZeros(objective.chart.sample) ? 120 : onBound ? 60 : 25);
}

/** A skew can explain one large residual in place of the variance, so thin-tailed skewed errors meet outliers sooner. */
export function hasOutlier({ chart: { spec } }: Objective, { largestSquare }: Evidence): boolean {
  return largestSquare > (spec.distribution === "skew-normal" ? 6 : 20) ** 2;
}

/** Real volatility has a slow and a fast component, and one recursion may follow either. */
const SLOW: Dynamics = { news: 0.02, memory: 0.977 };
const FAST: Dynamics = { news: 0.2, memory: 0.6 };
/** With more evidence of clustering than this, the two components have hardly ever been seen to rival. */
const OVERWHELMING = 150;
/** Nor when the standard error of beta is below this share of 1 − beta. */
const WELL_DETERMINED = 0.25;
/** A start that is no further than this below a maximum may lie on the flank of a higher one. */
const WITHIN_REACH = 10;

function standardError({ x, curvature }: Point, coordinate: number): number | null {
  const factor = cholesky(curvature, x.length);
  return factor && Math.sqrt(solve(factor, unitVector(x.length, coordinate))[coordinate]);
}

/** The component that the best maximum does not follow, if one value there shows that it could be higher. */
export function rivalComponents(
  objective: Objective,
  mean: MeanStart,
  { point, evidence }: Estimate,
): Restart[] {
  const { spec, coordinates } = objective.chart;
  if (spec.variance.garch === 0 || evidence.clustering > OVERWHELMING) return [];
  const beta = coordinates.findIndex(
    ({ parameter }) => parameter.name === (spec.family.integrated ? "alpha1" : "beta1"),
  );
  if (beta < 0) return [];
  const memory = spec.family.integrated ? 1 - point.x[beta] : point.x[beta];
  if ((standardError(point, beta) ?? Infinity) < WELL_DETERMINED * (1 - memory)) return [];
  const others = [...(memory < 0.955 ? [SLOW] : []), ...(memory > 0.68 ? [FAST] : [])];
  return others.flatMap((dynamics) => {
    const start = startAt(objective, mean, dynamics);
    const x =
      start &&
      objective.restore(
        start.map((value, i) => (isInMean(coordinates[i]) || isShape(coordinates[i]) ? point.x[i] : value)),
      );
    const value = x && objective.evaluate(x, "value")?.value;
    return value && value > point.value - WITHIN_REACH ? [{ x }] : [];
  });
}

/**
 * An outlier can be explained by the skew or, through the target, by the mean. So the skew is first held at
 * zero, where the symmetric model's maxima are, and the mean is tried well to each side.
 */
export function rivalLocations(objective: Objective, mean: MeanStart, best: readonly number[]): Restart[] {
  const { spec, coordinates, sample, plan } = objective.chart;
  const isSkew = ({ parameter }: Coordinate): boolean => parameter.name === "skew";
  const restarts: Restart[] = coordinates.some(isSkew)
    ? [USUAL, SLOW, FAST, ...RIVAL_DYNAMICS.slice(0, 4)].map((dynamics) => ({
        x: startAt(objective, mean, dynamics),
        first: isSkew,
      }))
    : [];
  const mu = coordinates.findIndex(({ parameter }) => parameter.group === layout.MU);
  if (mu >= 0 && plan.targeting === true && spec.family.power !== 2)
    for (const shift of [-0.15, 0.15])
      restarts.push({ x: best.with(mu, sample.summary.mean / sample.unit + shift), first: isInMean });
  return restarts;
}

export function rivalVariances(objective: Objective, mean: MeanStart): Restart[] {
  const { family } = objective.chart.spec;
  const restarts: Restart[] = RIVAL_DYNAMICS.map((dynamics) => ({ x: startAt(objective, mean, dynamics) }));
  // The models nested in APARCH are climbed as such, so that it never ends below them.
  for (const power of family.power === "estimated" ? [1, 2] : [])
    restarts.push({
      x: startAt(objective, mean, { ...USUAL, power }),
      first: ({ parameter }) => parameter.group === layout.DELTA,
    });
  if (family.power === "estimated")
    restarts.push(
      { x: startAt(objective, mean, { news: 0.02, memory: 0.975, power: 0.6, tilt: 0.9 }) },
      { x: startAt(objective, mean, { news: 0.005, memory: 0.7, power: 5 }) },
    );
  return restarts;
}

const LAGGED_GROUPS = [layout.ALPHA, layout.GAMMA, layout.BETA];

/** Longer recursions can put their weight on any lag, and must do at least as well as shorter ones. */
export function rivalLags(objective: Objective, mean: MeanStart): Restart[] {
  const { arch, garch } = objective.chart.spec.variance;
  if (Math.max(arch, garch) < 2 || garch === 0) return [];
  const beyondFirst = ({ parameter: { group, index } }: Coordinate): boolean =>
    index > 0 && LAGGED_GROUPS.includes(group);
  const isFirstBeta = ({ parameter }: Coordinate): boolean => parameter.name === "beta1";
  const spread = garch > 1 ? (["last", "even"] as const) : [];
  return [
    { x: startAt(objective, mean, { ...USUAL, lags: "first" }), first: beyondFirst },
    { x: startAt(objective, mean, { news: 0.15, memory: 0.8, lags: "even" }) },
    ...spread.map((lags) => ({ x: startAt(objective, mean, { ...USUAL, lags }) })),
    ...(garch > 1
      ? [{ x: startAt(objective, mean, { news: 0.15, memory: 0.83, lags: "last" }), first: isFirstBeta }]
      : []),
  ];
}

/** Starts along the ridge on which the AR and MA terms cancel, from the best point's other coordinates. */
export function rivalRoots(
  { chart: { spec, coordinates, sample } }: Objective,
  best: readonly number[],
  mean: MeanStart,
): Restart[] {
  const [ar, ma] = [layout.AR, layout.MA].map((group) =>
    coordinates.findIndex(({ parameter, form }) => parameter.group === group && form === "partial"),
  );
  if (ar < 0 || ma < 0) return [];
  // An ARMA(1,1) that explains much of the series is far from the ridge. Both partials have the AR's sign.
  const explained = (best[ar] - best[ma]) ** 2 / (1 - best[ar] ** 2 + (best[ar] - best[ma]) ** 2);
  if (spec.mean.ar + spec.mean.ma === 2 && Math.abs(best[ma]) < 0.9 && explained * sample.length > 100)
    return [];
  const flat = best.map((value, i) =>
    isInMean(coordinates[i]) ? mean.values[coordinates[i].parameter.slot] : value,
  );
  const restarts: Restart[] = COMMON_ROOTS.map((root) => ({
    x: flat.with(ar, root).with(ma, root),
    first: (coordinate) => coordinate === coordinates[ma],
  }));
  // With an MA root on the unit circle, the mean's start-up error never dies out, which makes a sharp maximum.
  for (const edge of [coordinates[ma].lower, coordinates[ma].upper])
    restarts.push({
      x: flat.with(ar, 0.99 * edge).with(ma, edge),
      first: (coordinate) => coordinate === coordinates[ma],
    });
  return restarts;
}
