// The local maxima that climbs from several starts have found.
import { dot, multiply } from "../../numeric/matrix.js";
import type { Coordinate } from "../problem/coordinates.js";
import { isInvertible } from "./invertibility.js";
import { settleKinks } from "./kinks.js";
import { climb, type Outcome, type Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import type { Step } from "../optimiser/quadratic-step.js";
import type { Restart } from "./restarts.js";

/** A maximum this far below the highest is not followed any further. */
export const HOPELESS = 3;
const MOST_SETTLED = 4;

/** No restart begins after this many passes. A pass costs about n², so large models get fewer. */
const passBudget = (n: number): number => 300 + 4e5 / (n * n);

/** The squared distance between two points, in standard errors. */
function distance({ curvature }: Point, a: readonly number[], b: readonly number[]): number {
  const gap = a.map((value, i) => value - b[i]);
  return Math.abs(dot(gap, multiply(curvature, gap)));
}

export class Maxima {
  /** Best first. */
  readonly found: Outcome[] = [];
  /** The coordinates that every climb holds still. */
  held: ((coordinate: Coordinate) => boolean) | undefined;
  private metLower = false;
  private readonly erratic: Outcome[] = [];
  private readonly settled: Outcome[] = [];

  constructor(private readonly objective: Objective) {}

  /** A climb is given up when it is bound for a known maximum, or for one far too low. */
  private isPointless(point: Point, step: Step): boolean {
    if (this.found.length === 0 || step.damping > 0 || step.slope > 1) return false;
    const known = this.found.filter(({ optimal }) => optimal).map((outcome) => outcome.point);
    if (step.slope < 0.05 && point.value < known[0]?.value - HOPELESS) return (this.metLower = true);
    return known.some(({ x, value }) => value > point.value && distance(point, step.target, x) < 0.03);
  }

  /** Every climb so far has led to the same maximum. */
  isUnrivalled(): boolean {
    return this.found.length === 1 && !this.metLower;
  }

  private within<T>(x: readonly number[], work: () => T): T {
    return this.held ? this.objective.holding(x, this.held, work) : work();
  }

  /** A point that proves to be no maximum must be clearly higher to displace one that is. An erratic one never does. */
  private rank(outcome: Outcome): number {
    if (outcome.optimal || !this.settled.includes(outcome)) return outcome.point.value;
    return outcome.point.value - (this.erratic.includes(outcome) ? 1e9 : 0.01);
  }

  private add(outcome: Outcome): void {
    if (!isInvertible(this.objective, outcome.point.x)) {
      outcome.optimal = false;
      this.settled.push(outcome);
      this.erratic.push(outcome);
    }
    const place = this.found.findIndex((known) => this.rank(outcome) > this.rank(known) + 1e-7);
    this.found.splice(place < 0 ? this.found.length : place, 0, outcome);
  }

  from({ x, first }: Restart, warm = false): void {
    const { objective } = this;
    if (x === null || (this.found.length > 0 && objective.passes > passBudget(x.length))) return;
    let abandoned = false;
    const abandon = (point: Point, step: Step): boolean => (abandoned = this.isPointless(point, step));
    const outcome = this.within(x, () => {
      const rough =
        first &&
        objective.holding(x, first, () => climb(objective, x, { abandon: (_, step) => step.slope < 1e-2 }));
      return climb(objective, rough?.point.x ?? x, { warm: warm || first !== undefined, abandon });
    });
    if (outcome !== null && !abandoned) this.add(outcome);
  }

  /** The best maximum, with its optimality settled. Kinks make that costly, so rivals are left as they are. */
  settle(): Outcome | undefined {
    const { found, settled } = this;
    for (let tries = 0; found.length > 0 && !settled.includes(found[0]); tries++) {
      const [best] = found.splice(0, 1);
      const worthwhile = tries < MOST_SETTLED || best.optimal;
      settled.push(worthwhile ? this.within(best.point.x, () => settleKinks(this.objective, best)) : best);
      this.add(settled[settled.length - 1]);
    }
    return found[0];
  }
}
