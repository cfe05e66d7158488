// At a kink no gradient vanishes, so optimality there is shown directly: no move along a coordinate,
// at several lengths in standard errors, raises the value by more than a trifle.
import { climb, stepFrom, type Outcome, type Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";

const TRIFLE = 1e-3;
const LENGTHS = [0.5, 0.15, 0.03];
const MOST_ROUNDS = 25;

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
export function settleKinks(objective: Objective, climbed: Outcome): Outcome {
  let outcome = climbed;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { point, optimal } = outcome;
    const kinked = objective.kinked(point.x);
    if (kinked.length === 0) return outcome;
    // Between cusps lie many small maxima, so there even a smooth point has its neighbours tried.
    const cusped = objective.hasCusps(point.x);
    if (!cusped && promisedGain(objective, point) < TRIFLE) return { point, optimal: true };

    // If Newton's method stalled, the other coordinates must first reach their own maximum.
    const held = kinked.map((i) => objective.chart.coordinates[i]);
    const withKinksHeld = <T>(work: () => T): T =>
      objective.holding(point.x, (coordinate) => held.includes(coordinate), work);
    const rest = optimal
      ? outcome
      : (withKinksHeld(() => climb(objective, point.x, { warm: true })) ?? outcome);
    // Under a skew, every coordinate moves the peak, so the others may have stalled on it too.
    const everyKinked = !rest.optimal && held.some(({ parameter }) => parameter.name === "skew");
    const neighbour = bestNeighbour(objective, rest.point, everyKinked ? [...point.x.keys()] : kinked);
    if (neighbour.value < rest.point.value + TRIFLE)
      return { point: rest.point, optimal: rest.optimal || everyKinked };
    outcome = climb(objective, neighbour.x, { warm: true }) ?? { ...rest, optimal: false };
  }
  return { point: outcome.point, optimal: false };
}
