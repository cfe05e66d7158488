// The local maxima that climbs from several starts have found.
import { dot, multiply } from "../../numeric/matrix.js";
import { settleOnEdge } from "./invertibility.js";
import { isJagged, settleKinks } from "./kinks.js";
import { classify, isSpike, type Maximum } from "./maximum.js";
import { spikeAt } from "./spikes.js";
import { climb, type Point } from "../optimiser/newton.js";
import type { Objective } from "../problem/objective.js";
import type { Step } from "../optimiser/quadratic-step.js";
import type { Restart } from "./restarts.js";
import { climbOnTies, isNearTies } from "./ties.js";

/** A maximum this far below the highest is not followed any further. */
export const HOPELESS = 3;
/**
 * A climb is bound for a known maximum when a step this short ends this close to it, both in squared standard
 * errors. The peaks of a jagged likelihood lie much closer together.
 */
const SMOOTH = { step: 15, miss: 1.5 };
const JAGGED = { step: 1, miss: 0.03 };
const MOST_SETTLED = 4;
/** A climb up a spike never ends, so a long one is checked for that after so many steps. */
const SPIKE_PERIOD = 8;

/** No restart begins after this many passes. A pass costs about n², so large models get fewer. */
const passBudget = (n: number): number => Math.min(300 + 4e5 / (n * n), 1200);

/** The squared distance between two points, in standard errors. */
function distance({ curvature }: Point, a: readonly number[], b: readonly number[]): number {
  const gap = a.map((value, i) => value - b[i]);
  return Math.abs(dot(gap, multiply(curvature, gap)));
}

/**
 * A filter that alternates, or that hardly forgets, can fit noise well and forecasts badly. It must be this much
 * likelier than a regular maximum to be taken: a likelihood ratio of 16.
 */
const DECISIVE = 8;
/** A point that proves to be no maximum must be this much higher to displace one that is. */
const CLEARLY = 0.01;
/** Puts a point behind every other kind. */
const LAST = 1e9;

export class Maxima {
  /** Best first. */
  readonly found: Maximum[] = [];
  private metLower = false;
  private readonly settled: Maximum[] = [];

  /** A `thorough` search also finds the maxima that lie close to a higher one. */
  constructor(
    private readonly objective: Objective,
    private readonly thorough = false,
  ) {}

  /** What a maximum is ranked by. */
  meritOf(maximum: Maximum): number {
    const { point, optimal, flaw } = maximum;
    if (isSpike(flaw)) return point.value - 2 * LAST;
    const stalled = !optimal && this.settled.includes(maximum);
    return point.value - (flaw ? DECISIVE : 0) - (!stalled ? 0 : flaw ? LAST : CLEARLY);
  }

  /** A climb is given up when it is bound for a known maximum, or for one far too low. */
  private isPointless(point: Point, step: Step): boolean {
    if (this.found.length === 0 || step.damping > 0 || step.slope > SMOOTH.step) return false;
    const known = this.found.filter(({ optimal }) => optimal);
    const [merit, near] = point.penalty > 0 ? [point.value - DECISIVE, 0.3] : [point.value, 0.05];
    if (known.length > 0 && step.slope < near && merit < this.meritOf(known[0]) - HOPELESS)
      return (this.metLower = true);
    return known.some(({ point: { x, value } }) => {
      const miss = distance(point, step.target, x);
      if (value < point.value || miss > SMOOTH.miss) return false;
      return (
        (step.slope < JAGGED.step && miss < JAGGED.miss) || !(this.thorough || isJagged(this.objective, x))
      );
    });
  }

  /** Every climb so far has led to the same maximum. */
  isUnrivalled(): boolean {
    return this.found.length === 1 && !this.metLower;
  }

  private add(maximum: Maximum): void {
    const place = this.found.findIndex((known) => this.meritOf(maximum) > this.meritOf(known) + 1e-7);
    this.found.splice(place < 0 ? this.found.length : place, 0, maximum);
  }

  from({ x, first, onTies }: Restart, warm = false): void {
    const { objective } = this;
    if (x === null || (this.found.length > 0 && objective.passes > passBudget(x.length))) return;
    let [steps, pointless, tied] = [0, false, onTies === true];
    const isOnSpike = ({ x }: Point): boolean =>
      ++steps % SPIKE_PERIOD === 0 && spikeAt(objective, x) !== undefined;
    const abandon = (point: Point, step: Step): boolean =>
      (pointless =
        this.isPointless(point, step) ||
        (this.found.length > 0 && objective.passes > passBudget(x.length) + 200)) || isOnSpike(point);
    const rough =
      first &&
      objective.holding(x, first, () =>
        climb(objective, x, { abandon: (point, step) => step.slope < 1e-2 || isOnSpike(point) }),
      );
    const start = rough?.point.x ?? x;
    const free = tied
      ? null
      : climb(objective, start, {
          warm: warm || first !== undefined,
          crawl:
            objective.chart.spec.errors.form === "skewed" && objective.chart.spec.errors.base.peak
              ? 0.01
              : undefined,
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
    if (isSpike(maximum.flaw)) return maximum;
    const settled = maximum.flaw === "invertibility" ? maximum : settleKinks(objective, maximum);
    const refined = settled === maximum ? maximum : classify(objective, settled);
    if (refined.flaw !== "invertibility" || refined.point.penalty === 0) return refined;
    const edge = classify(objective, settleOnEdge(objective, refined));
    return { ...edge, flaw: isSpike(edge.flaw) ? edge.flaw : "invertibility" };
  }

  /**
   * The best maximum, with its optimality settled. Kinks make that costly, so rivals are left as they are, and so
   * is a point beyond the limit of invertibility until the search is over.
   */
  settle(final = true): Maximum | undefined {
    const { found, settled, objective } = this;
    for (let tries = 0; found.length > 0 && !settled.includes(found[0]); tries++) {
      if (!final && found[0].flaw === "invertibility") break;
      const [best] = found.splice(0, 1);
      const worthwhile =
        (tries < MOST_SETTLED && objective.passes < passBudget(best.point.x.length)) ||
        (best.optimal && best.flaw !== "invertibility");
      if (!worthwhile && found.some((other) => settled.includes(other))) continue;
      settled.push(this.refine(best));
      this.add(settled[settled.length - 1]);
    }
    return found[0];
  }
}
