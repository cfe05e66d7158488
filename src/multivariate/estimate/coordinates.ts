// The optimiser's coordinates. With r = 1 − b, they are −log r, a/r, δ·g/r and 1/shape: the likelihood's ridge is
// nearly straight in them, and the persistence is below 1 where the two shares sum to less than 1.
import type { Params } from "../../input/parameters.js";
import type { Coefficients } from "../../kernel/multivariate/index.js";
import { coefficientsOf } from "../dynamics.js";

export const MOST_SHARE = 1 - 1e-4;
const RANGES: Record<string, [lower: number, upper: number]> = {
  a: [0, MOST_SHARE],
  b: [0, Math.log(1e4)],
  g: [0, MOST_SHARE],
  shape: [1 / 300, 1 / 2.05],
};
const FIRST_SHAPE = 8;

export class Coordinates {
  /** The parameters that are estimated, one for each coordinate. */
  readonly free: string[];
  readonly lower: number[];
  readonly upper: number[];
  /** 1 for the coordinates of a and g. */
  readonly shares: number[];
  /** What the fixed parameters leave of a persistence of 1. */
  private readonly room: number;

  constructor(
    readonly names: readonly string[],
    readonly fixed: Params,
    private readonly fallWeight: number,
  ) {
    const { a, b, g } = coefficientsOf(fixed);
    this.free = names.filter((name) => !(name in fixed));
    [this.lower, this.upper] = [0, 1].map((end) => this.free.map((name) => RANGES[name][end]));
    this.shares = this.free.map((name) => Number(name === "a" || name === "g"));
    this.room = 1 - a - b - fallWeight * g;
  }

  private restAt(x: readonly number[]): number {
    return this.room * Math.exp(-(x[this.free.indexOf("b")] ?? 0));
  }

  paramsAt(x: readonly number[]): Params {
    const rest = this.restAt(x);
    const valueOf = (name: string, own: number): number =>
      ({ a: rest * own, b: this.room - rest, g: (rest * own) / this.fallWeight, shape: 1 / own })[name]!;
    return Object.fromEntries(
      this.names.map((name) => [name, this.fixed[name] ?? valueOf(name, x[this.free.indexOf(name)])]),
    );
  }

  /** For each coordinate, the slopes of the parameters. */
  jacobianAt(x: readonly number[]): Partial<Coefficients>[] {
    const [rest, { a, g, shape }] = [this.restAt(x), coefficientsOf(this.paramsAt(x))];
    const slopes: Record<string, Partial<Coefficients>> = {
      a: { a: rest },
      b: { a: "a" in this.fixed ? 0 : -a, b: rest, g: "g" in this.fixed ? 0 : -g },
      g: { g: rest / this.fallWeight },
      shape: { shape: -(shape ** 2) },
    };
    return this.free.map((name) => slopes[name]);
  }

  /** The point with this memory b and this a/(1 − b). */
  startAt(memory: number, share: number): number[] {
    const start: Params = { a: share, b: -Math.log(1 - memory), g: share / 10, shape: 1 / FIRST_SHAPE };
    return this.free.map((name) => start[name]);
  }
}
