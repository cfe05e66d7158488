// At a kink no gradient vanishes, so optimality there is shown directly: no move along a coordinate,
// at several lengths in standard errors, raises the value by more than a trifle.
import { climb, stepFrom, type ClimbOptions, type Outcome, type Point } from "./newton.js";
import type { Objective } from "./objective.js";

const TRIFLE = 1e-3;
/** A point whose unstiffened Newton decrement is below this cannot gain a trifle's worth nearby. */
const SMOOTH_ENOUGH = 2 * TRIFLE;
const LENGTHS = [0.5, 0.15, 0.03];
const MOST_ROUNDS = 12;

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

/** Climbs as Newton's method does, then settles the optimality of a point that lies on a kink. */
export function climbOverKinks(
  objective: Objective,
  start: number[],
  options: ClimbOptions = {},
): Outcome | null {
  let outcome = climb(objective, start, options);
  for (let round = 0; outcome !== null && round < MOST_ROUNDS; round++) {
    const { point, optimal } = outcome;
    const kinked = objective.kinked(point.x);
    if (kinked.length === 0) return outcome;
    const step = stepFrom(objective, point, point.curvature);
    if (step !== null && options.abandon?.(point, step)) return outcome;
    // Between cusps lie many small maxima, so there even a smooth point has its neighbours tried.
    if (step !== null && step.slope < SMOOTH_ENOUGH && !objective.hasCusps(point.x))
      return { point, optimal: true };

    // If Newton's method stalled, the other coordinates must first reach their own maximum.
    const held = kinked.map((i) => objective.chart.coordinates[i]);
    const rest = optimal
      ? outcome
      : objective.holding(
          point.x,
          (coordinate) => held.includes(coordinate),
          () => climb(objective, point.x, { warm: true }),
        );
    if (rest === null) return outcome;
    const neighbour = bestNeighbour(objective, rest.point, rest.optimal ? kinked : [...point.x.keys()]);
    if (neighbour.value < rest.point.value + TRIFLE) {
      const remaining = objective.holding(
        rest.point.x,
        (coordinate) => held.includes(coordinate),
        () => stepFrom(objective, rest.point, rest.point.curvature),
      );
      return { point: rest.point, optimal: rest.optimal || (remaining !== null && remaining.slope < 0.1) };
    }
    outcome = climb(objective, neighbour.x, { warm: true }) ?? { ...rest, optimal: false };
  }
  return outcome && { point: outcome.point, optimal: false };
}
