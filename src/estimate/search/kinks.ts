// At a kink no gradient vanishes, so optimality there is shown directly: no move along a coordinate,
// at several lengths in standard errors, raises the value by more than a trifle.
import { layout } from "../../kernel/model.js";
import { view } from "../../kernel/series.js";
import { cholesky, solve, submatrix, unitVector, zeros } from "../../numeric/matrix.js";
import { climb, stepFrom, type Outcome, type Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import { isPeakNarrow } from "./spikes.js";

const TRIFLE = 1e-3;
const LENGTHS = [0.5, 0.15, 0.03];
const MOST_ROUNDS = 25;
const MOST_PASSES = 1000;

function bestNeighbour(objective: Objective, point: Point, directions: readonly number[]): Point {
  let best = point;
  for (const i of directions) {
    const error = 1 / Math.sqrt(Math.max(Math.abs(point.curvature[i * point.x.length + i]), 1));
    for (const length of LENGTHS)
      for (const sign of [1, -1]) {
        const moved = Math.min(
          Math.max(best.x[i] + sign * length * error, objective.lower[i]),
          objective.upper[i],
        );
        const x = moved === best.x[i] ? null : objective.restore(best.x.with(i, moved));
        const trial = x && objective.evaluate(x, "value");
        if (trial && trial.value > best.value) best = trial;
      }
  }
  return best;
}

function promisedGain(objective: Objective, point: Point): number {
  return (stepFrom(objective, point, point.curvature)?.slope ?? Infinity) / 2;
}

/** Settles whether the end of a climb is a maximum where there are kinks, and moves on if it is not. */
export function settleKinks(
  objective: Objective,
  climbed: Outcome,
  mostPasses = objective.passes + MOST_PASSES,
): Outcome {
  const abandon = (): boolean => objective.passes > mostPasses;
  let outcome = climbed;
  for (let round = 0; round < MOST_ROUNDS && !abandon(); round++) {
    const { point, optimal } = outcome;
    const kinked = objective.kinked(point.x);
    if (kinked.length === 0 || isPeakNarrow(objective, point.x)) return outcome;
    // Between cusps lie many small maxima, so there even a smooth point has its neighbours tried.
    const cusped = objective.hasCusps(point.x);
    if (!cusped && promisedGain(objective, point) < TRIFLE) return { point, optimal: true };

    const crawl = cusped ? TRIFLE : undefined;
    // If Newton's method stalled, the other coordinates must first reach their own maximum.
    const held = kinked.map((i) => objective.chart.coordinates[i]);
    const withKinksHeld = <T>(work: () => T): T =>
      objective.holding(point.x, (coordinate) => held.includes(coordinate), work);
    const rest = optimal
      ? outcome
      : (withKinksHeld(() => climb(objective, point.x, { warm: true, crawl, abandon })) ?? outcome);
    // Under a skew, every coordinate moves the peak, so the others may have stalled on it too.
    const everyKinked = !rest.optimal && held.some(({ parameter }) => parameter.name === "skew");
    const neighbour = bestNeighbour(objective, rest.point, everyKinked ? [...point.x.keys()] : kinked);
    if (neighbour.value < rest.point.value + (everyKinked && cusped ? 10 * TRIFLE : TRIFLE))
      return { point: rest.point, optimal: rest.optimal || everyKinked };
    outcome = climb(objective, neighbour.x, { warm: true, crawl, abandon }) ?? { ...rest, optimal: false };
  }
  return { point: outcome.point, optimal: false };
}

/** In standard errors, on each side. */
const SCAN = [0.15, 0.3, 0.45, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2];
/** A sampled point this close to the top may lie on the flank of a higher peak. */
const PROMISING = 0.25;

/** One standard error along a coordinate, with the other free ones following as the curvature says they should. */
function profileDirection(
  objective: Objective,
  { x, curvature }: Point,
  coordinate: number,
): number[] | null {
  const free = [...x.keys()].filter((i) => x[i] > objective.lower[i] && x[i] < objective.upper[i]);
  const factor = cholesky(submatrix(curvature, x.length, free), free.length);
  const own = free.indexOf(coordinate);
  if (factor === null || own < 0) return null;
  const covariances = solve(factor, unitVector(free.length, own));
  const direction = zeros(x.length);
  free.forEach((i, at) => (direction[i] = covariances[at] / Math.sqrt(covariances[own])));
  return direction;
}

/** Cusps in a plain mean peak on the returns, so this is the length at which mu meets the nearest one. */
function onReturn({ chart: { sample } }: Objective, mu: number, error: number, length: number): number {
  const aim = mu + length * error;
  const nearest = view(layout.RETURNS_ARRAY, sample.length).reduce((best, y) =>
    Math.abs(y - aim) < Math.abs(best - aim) ? y : best,
  );
  return (nearest - mu) / error;
}

/** Sharp kinks cut the profile of the mean or the skew into many peaks. These are points on the likeliest others. */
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
        objective.kinked(point.x).length === 1 &&
        objective.chart.coordinates[i].parameter.group === layout.MU;
      const lengths = plain
        ? grid.map((length) => length && onReturn(objective, point.x[i], direction[i], length))
        : grid;
      const samples = [...new Set(lengths)].map((length) => {
        const moved = point.x.map((value, j) =>
          Math.min(Math.max(value + length * direction[j], objective.lower[j]), objective.upper[j]),
        );
        const x = length === 0 ? null : objective.restore(moved);
        return {
          x,
          value: length === 0 ? point.value : ((x && objective.evaluate(x, "value")?.value) ?? -Infinity),
        };
      });
      return samples
        .filter(
          ({ value }, k) =>
            value > point.value - PROMISING &&
            !(samples[k - 1]?.value > value || samples[k + 1]?.value > value),
        )
        .sort((a, b) => b.value - a.value)
        .flatMap(({ x }) => (x ? [x] : []))
        .slice(0, 3);
    });
}

/** Cusps always cut a profile into peaks. A skew moves all residuals across the density's peak, so there kinks do. */
export function isJagged(objective: Objective, x: readonly number[]): boolean {
  return (
    objective.hasCusps(x) ||
    (objective.chart.spec.errors.form === "skewed" && objective.exponents(x)[0] < 1.2)
  );
}
