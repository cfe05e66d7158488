// The two screens of assembly/screen: a rough likelihood of many coefficients at once, and the products at each MA root.
import * as layout from "../../assembly/layout.js";
import { heap, indexOf, kernel } from "./wasm.js";

/** v = omega + (good or bad)·|ε|^δ + beta·v */
export type Trial = Record<"omega" | "good" | "bad" | "beta", number>;

/** The value, less a constant; its slopes in omega, good and bad; and the information in each pair of them. */
export type Scores = Record<"value" | "o" | "g" | "b" | "oo" | "go" | "gg" | "bo" | "bg" | "bb", number>;

/** Reused, since a screen reads hundreds. Fractions make V8 hold the fields as doubles from the start. */
const scores: Scores = {
  value: 0.5,
  o: 0.5,
  g: 0.5,
  b: 0.5,
  oo: 0.5,
  go: 0.5,
  gg: 0.5,
  bo: 0.5,
  bg: 0.5,
  bb: 0.5,
};

/** It lasts until the next pass or screen. */
export class Screen {
  /** mean(|ε|^δ) */
  readonly meanSize: number;
  private readonly start = indexOf(kernel().trialsAddress());

  /** The power is ½, 1, 2 or 4, and the degrees of freedom are infinite for normal errors. */
  constructor(
    power: number,
    asymmetric: boolean,
    private readonly degrees: number,
  ) {
    this.meanSize = kernel().prepareTrials(power, asymmetric);
  }

  evaluate(trials: readonly Trial[]): void {
    if (trials.length > layout.MOST_TRIALS) throw new Error("The kernel has no room for so many trials.");
    const memory = heap();
    for (let i = 0, at = this.start; i < trials.length; i++, at += layout.TRIAL_SIZE) {
      memory[at + layout.TRIAL_OMEGA] = trials[i].omega;
      memory[at + layout.TRIAL_GOOD] = trials[i].good;
      memory[at + layout.TRIAL_BAD] = trials[i].bad;
      memory[at + layout.TRIAL_BETA] = trials[i].beta;
    }
    kernel().evaluateTrials(trials.length, this.degrees);
  }

  /** Of one of the trials last evaluated. They last until the next call. */
  scoresOf(index: number): Readonly<Scores> {
    const memory = heap();
    let at = this.start + index * layout.TRIAL_SIZE + layout.TRIAL_VALUE;
    scores.value = memory[at++];
    scores.o = memory[at++];
    scores.g = memory[at++];
    scores.b = memory[at++];
    scores.oo = memory[at++];
    scores.go = memory[at++];
    scores.gg = memory[at++];
    scores.bo = memory[at++];
    scores.bg = memory[at++];
    scores.bb = memory[at];
    return scores;
  }
}

/** The weighted products of the columns u, x, 1 and c of assembly/screen/roots.ts. */
export type RootProducts = Record<
  "uu" | "xu" | "xx" | "u" | "x" | "count" | "cu" | "cx" | "c" | "cc",
  number
>;

export function screenRoots(roots: readonly number[], degrees: number): RootProducts[] {
  kernel().prepareRoots(degrees);
  return roots.map((root) => {
    const at = indexOf(kernel().evaluateRoot(root));
    const [uu, xu, xx, u, x, count, cu, cx, c, cc] = heap().subarray(at, at + 10);
    return { uu, xu, xx, u, x, count, cu, cx, c, cc };
  });
}
