// The local maxima that climbs from several starts have found.
import { dot, multiply } from "../../numeric/matrix.js";
import { settleOnEdge } from "./invertibility.js";
import { settleKinks } from "./kinks.js";
import { classify, spikeAt, type Maximum } from "./maximum.js";
import { climb, type Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import type { Step } from "../optimiser/quadratic-step.js";
import type { Restart } from "./restarts.js";
import { climbOnTies, isNearTies } from "./ties.js";

/** A maximum this far below the highest is not followed any further. */
export const HOPELESS = 3;
const MOST_SETTLED = 4;
/** A climb up a spike never ends, so a long one is checked for that after so many steps. */
const SPIKE_PERIOD = 6;

/** No restart begins after this many passes. A pass costs about n², so large models get fewer. */
const passBudget = (n: number): number => Math.min(300 + 4e5 / (n * n), 1200);

/** The squared distance between two points, in standard errors. */
function distance({ curvature }: Point, a: readonly number[], b: readonly number[]): number {
  const gap = a.map((value, i) => value - b[i]);
  return Math.abs(dot(gap, multiply(curvature, gap)));
}

/** A regular maximum comes before any point on the limit of invertibility, and that before any spike. */
function standingOf({ flaw }: Maximum): number {
  return flaw === undefined ? 2 : flaw === "invertibility" ? 1 : 0;
}

export class Maxima {
  /** Best first. */
  readonly found: Maximum[] = [];
  private metLower = false;
  private readonly settled: Maximum[] = [];

  constructor(private readonly objective: Objective) {}

  /** A climb is given up when it is bound for a known maximum, for one far too low, or for a flawed one. */
  private isPointless(point: Point, step: Step): boolean {
    if (this.found.length === 0 || step.damping > 0 || step.slope > 1) return false;
    const known = this.found.filter(({ optimal }) => optimal);
    const best = known[0];
    if (best && !best.flaw && point.penalty > 0 && step.slope < 0.3) return (this.metLower = true);
    if (
      best &&
      step.slope < 0.05 &&
      point.value < best.point.value - HOPELESS &&
      (!best.flaw || point.penalty > 0)
    )
      return (this.metLower = true);
    return known.some(
      ({ point: { x, value } }) => value > point.value && distance(point, step.target, x) < 0.03,
    );
  }

  /** Every climb so far has led to the same maximum. */
  isUnrivalled(): boolean {
    return this.found.length === 1 && !this.metLower;
  }

  /** A point that proves to be no maximum must be clearly higher to displace one that is. */
  private heightOf(maximum: Maximum): number {
    return (
      maximum.point.value -
      (maximum.optimal || !this.settled.includes(maximum) ? 0 : maximum.flaw ? 1e9 : 0.01)
    );
  }

  private add(maximum: Maximum): void {
    const place = this.found.findIndex(
      (known) =>
        (standingOf(maximum) - standingOf(known) || this.heightOf(maximum) - this.heightOf(known)) > 1e-7,
    );
    this.found.splice(place < 0 ? this.found.length : place, 0, maximum);
  }

  from({ x, first, onTies }: Restart, warm = false): void {
    const { objective } = this;
    if (x === null || (this.found.length > 0 && objective.passes > passBudget(x.length))) return;
    let [steps, pointless, tied] = [0, false, onTies === true];
    const isSpike = ({ x }: Point): boolean =>
      ++steps % SPIKE_PERIOD === 0 && spikeAt(objective, x) !== undefined;
    const abandon = (point: Point, step: Step): boolean =>
      (pointless = this.isPointless(point, step)) || isSpike(point);
    const rough =
      first &&
      objective.holding(x, first, () =>
        climb(objective, x, { abandon: (point, step) => step.slope < 1e-2 || isSpike(point) }),
      );
    const start = rough?.point.x ?? x;
    const free = tied
      ? null
      : climb(objective, start, {
          warm: warm || first !== undefined,
          abandon: (point, step) =>
            abandon(point, step) || (tied = steps > SPIKE_PERIOD && isNearTies(objective, point.x)),
        });
    if (free && !free.optimal && !pointless) tied = isNearTies(objective, free.point.x);
    const outcome = tied
      ? climbOnTies(objective, free?.point.x ?? start, { warm: free !== null, abandon })
      : free;
    if (outcome !== null && !pointless) this.add(classify(objective, outcome));
  }

  private refine(maximum: Maximum): Maximum {
    const { objective } = this;
    if (standingOf(maximum) === 0) return maximum;
    const settled = maximum.flaw ? maximum : settleKinks(objective, maximum);
    const refined = settled === maximum ? maximum : classify(objective, settled);
    if (refined.flaw !== "invertibility" || refined.point.penalty === 0) return refined;
    const edge = classify(objective, settleOnEdge(objective, refined));
    return { ...edge, flaw: edge.flaw ?? "invertibility" };
  }

  /** The best maximum, with its optimality settled. Kinks make that costly, so rivals are left as they are. */
  settle(): Maximum | undefined {
    const { found, settled } = this;
    for (let tries = 0; found.length > 0 && !settled.includes(found[0]); tries++) {
      const [best] = found.splice(0, 1);
      const worthwhile = tries < MOST_SETTLED || (best.optimal && !best.flaw);
      settled.push(worthwhile ? this.refine(best) : { ...best, optimal: false });
      this.add(settled[settled.length - 1]);
    }
    return found[0];
  }
}
