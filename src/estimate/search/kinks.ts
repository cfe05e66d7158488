// At a kink no gradient vanishes, so optimality there is shown directly: no move along a coordinate,
// at several lengths in standard errors, raises the value by more than a trifle.
import { cholesky, solve, submatrix, unitVector, zeros } from "../../numeric/matrix.js";
import { maximise, stepFrom, type Point, type Solution } from "../optimiser/newton.js";
import { isSkew } from "../problem/coordinates.js";
import type { Objective } from "../problem/objective.js";
import { isPeakNarrow } from "./spikes.js";

/** A gain of this is a move of a twentieth of a standard error. */
const TRIFLE = 1e-3;
const LENGTHS = [0.5, 0.15, 0.03];
const MOST_ROUNDS = 25;
const MOST_PASSES = 1000;

const withinBounds = ({ lower, upper }: Objective, i: number, value: number): number =>
  Math.min(Math.max(value, lower[i]), upper[i]);

function bestNeighbour(objective: Objective, point: Point, directions: readonly number[]): Point {
  let best = point;
  for (const i of directions) {
    const error = 1 / Math.sqrt(Math.max(Math.abs(point.curvature[i * point.x.length + i]), 1));
    for (const length of LENGTHS)
      for (const sign of [1, -1]) {
        const moved = withinBounds(objective, i, best.x[i] + sign * length * error);
        const x = moved === best.x[i] ? null : objective.makeFeasible(best.x.with(i, moved));
        const trial = x && objective.evaluate(x, "value");
        if (trial && trial.value > best.value) best = trial;
      }
  }
  return best;
}

function promisedGain(objective: Objective, point: Point): number {
  return (stepFrom(objective, point, point.curvature)?.slope ?? Infinity) / 2;
}

/** Settles whether the end of a run is a maximum where there are kinks, and moves on if it is not. */
export function verifyKinks(
  objective: Objective,
  reached: Solution,
  mostPasses = objective.passes + MOST_PASSES,
): Solution {
  const abandon = (): boolean => objective.passes > mostPasses;
  let solution = reached;
  for (let round = 0; round < MOST_ROUNDS && !abandon(); round++) {
    const { point, optimal } = solution;
    const kinked = objective.kinked(point.x);
    if (kinked.length === 0 || isPeakNarrow(objective, point.x)) return solution;
    // Between cusps lie many small maxima, so there even a smooth point has its neighbours tried.
    const cusped = objective.hasCusps(point.x);
    if (!cusped && promisedGain(objective, point) < TRIFLE) return { point, optimal: true };

    const leastGain = cusped ? TRIFLE : undefined;
    // If Newton's method stalled, the other coordinates must first reach their own maximum.
    const options = { warm: true, leastGain, abandon };
    const rest =
      (!optimal && objective.maximiseHolding(point.x, (_, i) => kinked.includes(i), options)) || solution;
    // Under a skew or a variance in the mean, every coordinate moves the peak, so the others may have stalled on it too.
    const movesPeak =
      objective.spec.mean.inMean !== undefined || kinked.some((i) => isSkew(objective.coordinates[i]));
    const everyKinked = !rest.optimal && movesPeak;
    const neighbour = bestNeighbour(objective, rest.point, everyKinked ? [...point.x.keys()] : kinked);
    if (neighbour.value < rest.point.value + (everyKinked && cusped ? 10 * TRIFLE : TRIFLE))
      return { point: rest.point, optimal: rest.optimal || everyKinked };
    solution = maximise(objective, neighbour.x, options) ?? { ...rest, optimal: false };
  }
  return { point: solution.point, optimal: false };
}

/** In standard errors, on each side. */
const SCAN = [0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2];
/** A sampled point this close to the top may lie on the flank of a higher peak. */
const PROMISING = 0.25;

/** One standard error along a coordinate, with the other free ones following as the curvature says they should. */
function profileDirection(objective: Objective, { x, curvature }: Point, along: number): number[] | null {
  const free = [...x.keys()].filter((i) => x[i] > objective.lower[i] && x[i] < objective.upper[i]);
  const factor = cholesky(submatrix(curvature, x.length, free), free.length);
  const own = free.indexOf(along);
  if (factor === null || own < 0) return null;
  const covariances = solve(factor, unitVector(free.length, own));
  const direction = zeros(x.length);
  free.forEach((i, at) => (direction[i] = covariances[at] / Math.sqrt(covariances[own])));
  return direction;
}

/** Cusps in a plain mean peak on the returns, so this is the length at which mu meets the nearest one. */
function onReturn({ sample }: Objective, mu: number, error: number, length: number): number {
  const aim = mu + length * error;
  let nearest = Infinity;
  for (let t = 0; t < sample.length; t++) {
    const y = sample.returns[t] * (1 / sample.unit);
    if (Math.abs(y - aim) < Math.abs(nearest - aim)) nearest = y;
  }
  return (nearest - mu) / error;
}

/** Points on the likeliest other peaks of the profiles of the mean and the skew. */
export function otherPeaks(objective: Objective, point: Point): number[][] {
  // On a cusp the observed curvature is erratic, and the expected one is not.
  const expected = objective.evaluate(point.x, "distant") ?? point;
  return objective
    .kinked(point.x)
    .slice(0, 2)
    .flatMap((i) => {
      const direction = profileDirection(objective, expected, i);
      if (direction === null) return [];
      const grid = [...SCAN.map((length) => -length).reverse(), 0, ...SCAN];
      const plain =
        objective.kinked(point.x).length === 1 && objective.coordinates[i].parameter.group === "mu";
      const lengths = plain
        ? grid.map((length) => length && onReturn(objective, point.x[i], direction[i], length))
        : grid;
      const samples = [...new Set(lengths)].map((length) => {
        if (length === 0) return { x: null, value: point.value };
        const moved = point.x.map((value, j) => withinBounds(objective, j, value + length * direction[j]));
        const x = objective.makeFeasible(moved);
        return { x, value: (x && objective.evaluate(x, "value")?.value) ?? -Infinity };
      });
      const isPeak = (value: number, k: number): boolean =>
        !(samples[k - 1]?.value > value || samples[k + 1]?.value > value);
      return samples
        .filter(({ value }, k) => value > point.value - PROMISING && isPeak(value, k))
        .sort((a, b) => b.value - a.value)
        .flatMap(({ x }) => (x ? [x] : []))
        .slice(0, 3);
    });
}

/** Cusps always cut a profile into peaks. A skew moves all residuals across the density's peak, so there kinks do. */
export function isJagged(objective: Objective, x: readonly number[]): boolean {
  return objective.hasCusps(x) || (!objective.spec.errors.symmetric && objective.exponents(x)[0] < 1.2);
}
