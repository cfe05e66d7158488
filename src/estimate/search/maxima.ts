// The local maxima that runs from several starts have found.
import { dot, multiply } from "../../numeric/matrix.js";
import { isSpike } from "../../result/warnings/estimate.js";
import { maximise, type Point } from "../optimiser/newton.js";
import type { Step } from "../optimiser/quadratic-step.js";
import type { CoordinateTest } from "../problem/coordinates.js";
import type { Objective } from "../problem/objective.js";
import { maximiseOnEdge } from "./invertibility.js";
import { isJagged, verifyKinks } from "./kinks.js";
import { classify, withEvidence, type Estimate, type Maximum } from "./maximum.js";
import { spikeAt } from "./spikes.js";
import { isNearTies, maximiseOnTies } from "./ties.js";

export interface Start {
  x: number[] | null;
  /** It is thought to be close to a maximum. */
  warm?: boolean;
  /** It is the peak of a profile, so what its steps promise can be believed. */
  peak?: boolean;
  /** The coordinates that stay where they are until the others have settled. */
  hold?: CoordinateTest;
  /** Keeps the peak of the density on the zeros. */
  onTies?: boolean;
}

/** Verifying a maximum at kinks gains far less than this, so one that is this far below the highest is dropped. */
export const HOPELESS = 3;
/**
 * A run is bound for a known maximum when a step this short ends this close to it, both in squared standard
 * errors. The peaks of a jagged likelihood lie much closer together.
 */
const SMOOTH = { step: 15, miss: 1.5 };
const JAGGED = { step: 1, miss: 0.03 };
/** Beyond so many, a further maximum is only verified if that is cheap. */
const MOST_VERIFIED = 4;
/** A run up a spike never ends, so a long one is checked for that after so many steps. */
const SPIKE_PERIOD = 8;

/** No restart begins after this many passes. A pass costs about n², so large models get fewer. */
const passBudget = (n: number): number => Math.min(300 + 4e5 / (n * n), 1200);
/** A restart that has begun may take this many more. */
const GRACE = 200;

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

/** A run from the peak of a profile gains less than four times what a step promises, and this much besides. */
const UNFORESEEN = 0.3;

type Stage = "provisional" | "final";

export class LocalMaxima {
  /** Best first. */
  readonly found: Maximum[] = [];
  private metLower = false;
  private readonly verified: Maximum[] = [];

  /** A `thorough` search also finds the maxima that lie close to a higher one. */
  constructor(
    private readonly objective: Objective,
    public thorough = false,
  ) {}

  /** What a maximum is ranked by. */
  meritOf(maximum: Maximum): number {
    const { point, optimal, flaw } = maximum;
    if (isSpike(flaw)) return point.value - 2 * LAST;
    const stalled = !optimal && this.verified.includes(maximum);
    return point.value - (flaw ? DECISIVE : 0) - (!stalled ? 0 : flaw ? LAST : CLEARLY);
  }

  /** A run is given up when it is bound for a known maximum, or for one far too low. */
  private isPointless(point: Point, step: Step): boolean {
    if (this.found.length === 0 || step.damping > 0 || step.slope > SMOOTH.step) return false;
    const known = this.found.filter(({ optimal }) => optimal);
    // A step's slope is twice the gain that remains. Under the penalty, runs are slow and are judged sooner.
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

  /** Whether a run would stay below the best maximum whatever it may yet gain. */
  private fallsShort(point: Point, { damping, slope }: Step): boolean {
    const [best] = this.found;
    return (
      damping === 0 &&
      best.optimal &&
      point.value + 2 * slope + UNFORESEEN < this.meritOf(best) &&
      !isJagged(this.objective, point.x)
    );
  }

  /** Every run so far has led to the same maximum. */
  isUnique(): boolean {
    return this.found.length === 1 && !this.metLower;
  }

  private add(maximum: Maximum): void {
    const place = this.found.findIndex((known) => this.meritOf(maximum) > this.meritOf(known) + 1e-7);
    this.found.splice(place < 0 ? this.found.length : place, 0, maximum);
  }

  searchFrom({ x, warm, peak, hold, onTies }: Start): void {
    const { objective } = this;
    const isSpent = (grace: number): boolean =>
      this.found.length > 0 && objective.passes > passBudget(objective.coordinates.length) + grace;
    if (x === null || isSpent(0)) return;
    let [steps, pointless, tied] = [0, false, onTies === true];
    const isOnSpike = ({ x }: Point): boolean =>
      ++steps % SPIKE_PERIOD === 0 && spikeAt(objective, x) !== undefined;
    const abandon = (point: Point, step: Step): boolean =>
      (pointless =
        (peak === true && this.fallsShort(point, step)) || this.isPointless(point, step) || isSpent(GRACE)) ||
      isOnSpike(point);
    // With some coordinates held, a tenth of a standard error is close enough.
    const roughly = (point: Point, step: Step): boolean => step.slope < 1e-2 || isOnSpike(point);
    const start = (hold && objective.maximiseHolding(x, hold, { abandon: roughly })?.point.x) || x;
    const { symmetric, peakExponent } = objective.spec.errors;
    const free = tied
      ? null
      : maximise(objective, start, {
          warm: warm || hold !== undefined,
          approximate: true,
          // A skewed peak stalls every coordinate, and `verifyKinks` finishes such a run faster.
          leastGain: !symmetric && peakExponent ? 0.01 : undefined,
          abandon: (point, step) =>
            abandon(point, step) || (tied = steps > SPIKE_PERIOD && isNearTies(objective, point.x)),
        });
    if (free && !free.optimal && !pointless) tied = isNearTies(objective, free.point.x);
    const solution = tied
      ? maximiseOnTies(objective, free?.point.x ?? start, { warm: free !== null, abandon })
      : free;
    if (solution !== null && !pointless) this.add(classify(objective, solution));
  }

  private verify(maximum: Maximum): Maximum {
    const { objective } = this;
    if (isSpike(maximum.flaw)) return maximum;
    const verified = maximum.flaw === "invertibility" ? maximum : verifyKinks(objective, maximum);
    const refined = verified === maximum ? maximum : classify(objective, verified);
    if (refined.flaw !== "invertibility" || refined.point.penalty === 0) return refined;
    const edge = classify(objective, maximiseOnEdge(objective, refined));
    return { ...edge, flaw: isSpike(edge.flaw) ? edge.flaw : "invertibility" };
  }

  /**
   * The best maximum, with its optimality verified. Kinks make that costly, so the others are left as they are, and so
   * is a point beyond the limit of invertibility until the search is over.
   */
  verifyBest(stage: Stage): Maximum | undefined {
    const { found, verified, objective } = this;
    for (let tries = 0; found.length > 0 && !verified.includes(found[0]); tries++) {
      if (stage === "provisional" && found[0].flaw === "invertibility") break;
      const [best] = found.splice(0, 1);
      const worthwhile =
        (tries < MOST_VERIFIED && objective.passes < passBudget(best.point.x.length)) ||
        (best.optimal && best.flaw !== "invertibility");
      if (!worthwhile && found.some((other) => verified.includes(other))) continue;
      verified.push(this.verify(best));
      this.add(verified[verified.length - 1]);
    }
    return found[0];
  }

  /** That maximum with the evidence about it; `known` spares gathering that twice. */
  estimate(stage: Stage, known?: Estimate): Estimate | undefined {
    const best = this.verifyBest(stage);
    return best && (best.point === known?.point ? known : withEvidence(this.objective, best));
  }
}
