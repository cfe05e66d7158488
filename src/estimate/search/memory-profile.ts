// The likelihood of a first-order power model, profiled over a grid of its memory β. At a fixed β the level is linear
// in omega and the weights of the news, so a few steps of Fisher scoring settle those, and the kernel takes the steps
// of four memories at once. The whole profile costs about as much as one restart.
import type { Scores, Screen, Trial } from "../../kernel/index.js";

/** Evenly spread up to a half, and from there in the log of the half-life. Sixteen fill four vectors. */
// prettier-ignore
export const MEMORIES = [0, 0.14, 0.28, 0.42, 0.55, 0.66, 0.76, 0.84, 0.895, 0.93, 0.955, 0.972, 0.984, 0.992, 0.997, 0.9996];

/** What ties the coefficients together. */
export interface Restrictions {
  /** The persistence is beta + good·ofGood + bad·ofBad. Without asymmetry `ofBad` is 0, and `good` weighs all news. */
  ofGood: number;
  ofBad: number;
  /** The most that it may be. */
  limit: number;
  /** The long-run level that the sample suggests, and whether omega must keep to it. */
  level: number;
  targeted: boolean;
}

const MOST_STEPS = 5;
/** A climb ends when it promises less than this. */
const SETTLED = 0.02;
/** It is left rough when it would stay this far below the highest. */
const FAR_BELOW = 4;
const LEAST_OMEGA = 1e-7;
/** Rounds of the one-by-one solution for the two weights, which are only mildly correlated. */
const ROUNDS = 3;

/** One memory's climb. Its coefficients are those to be tried next. */
export class ProfilePoint implements Trial {
  omega: number;
  good: number;
  bad: number;
  /** The highest value met, and where: until there is one, at any fractions. */
  value = -Infinity;
  private readonly best = { omega: 0.5, good: 0.5, bad: 0.5 };
  /** What the step from there promises. */
  gain = Infinity;

  constructor(
    readonly beta: number,
    private readonly restrictions: Restrictions,
  ) {
    const { ofGood, ofBad, level } = restrictions;
    const news = Math.min(0.12, 0.5 * (1 - beta));
    this.good = news / (ofGood + ofBad);
    this.bad = ofBad > 0 ? this.good : 0;
    this.omega = level * (1 - beta - news);
  }

  /** The estimate of the profile. */
  get height(): number {
    return this.value + this.gain;
  }

  /** Steps on from the coefficients that were tried, or halfway back if they were no better. */
  advance(scores: Readonly<Scores>): void {
    const { best } = this;
    if (!(scores.value > this.value)) {
      this.omega = (this.omega + best.omega) / 2;
      this.good = (this.good + best.good) / 2;
      this.bad = (this.bad + best.bad) / 2;
      this.gain /= 2;
      return;
    }
    this.value = scores.value;
    best.omega = this.omega;
    best.good = this.good;
    best.bad = this.bad;
    const { targeted, level, ofGood, ofBad } = this.restrictions;
    if (targeted) return this.step(scores, 0, -level * ofGood, -level * ofBad);
    this.step(scores, scores.o / scores.oo, -scores.go / scores.oo, -scores.bo / scores.oo);
    if (this.omega < LEAST_OMEGA) this.step(scores, LEAST_OMEGA - best.omega, 0, 0);
  }

  /** The best step from `best` when omega moves by shift + perGood·(good's move) + perBad·(bad's move). */
  private step(
    { o, g, b, oo, go, gg, bo, bg, bb }: Readonly<Scores>,
    shift: number,
    perGood: number,
    perBad: number,
  ): void {
    const { best } = this;
    const { ofGood, ofBad, limit } = this.restrictions;
    const rest = o - oo * shift;
    const goodSlope = g - go * shift + perGood * rest;
    const badSlope = b - bo * shift + perBad * rest;
    const goodCurve = gg + perGood * (2 * go + perGood * oo);
    const badCurve = bb + perBad * (2 * bo + perBad * oo);
    const cross = bg + perGood * bo + perBad * (go + perGood * oo);
    const room = limit - this.beta - ofGood * best.good - ofBad * best.bad;
    let [up, down] = [0, 0];
    for (let round = ofBad > 0 ? ROUNDS : 1; round > 0; round--) {
      up = Math.max(
        Math.min((goodSlope - cross * down) / goodCurve, (room - ofBad * down) / ofGood),
        -best.good,
      );
      if (ofBad > 0)
        down = Math.max(
          Math.min((badSlope - cross * up) / badCurve, (room - ofGood * up) / ofBad),
          -best.bad,
        );
    }
    this.omega = best.omega + shift + perGood * up + perBad * down;
    this.good = best.good + up;
    this.bad = best.bad + down;
    this.gain =
      (shift * (o + rest)) / 2 +
      up * (goodSlope - (goodCurve * up) / 2 - cross * down) +
      down * (badSlope - (badCurve * down) / 2);
  }
}

/** A point for each of `MEMORIES`. Those that cannot come near the highest, or near `floor`, are left rough. */
export function profileMemory(screen: Screen, restrictions: Restrictions, floor: number): ProfilePoint[] {
  const points = MEMORIES.map((beta) => new ProfilePoint(beta, restrictions));
  let [climbing, top] = [points, floor];
  for (let step = 0; step < MOST_STEPS && climbing.length > 0; step++) {
    screen.evaluate(climbing);
    for (let i = 0; i < climbing.length; i++) {
      climbing[i].advance(screen.scoresOf(i));
      top = Math.max(top, climbing[i].value);
    }
    climbing = climbing.filter(({ gain, value }) => gain > SETTLED && value + 2 * gain > top - FAR_BELOW);
  }
  return points;
}
