// A simulation in the kernel: one long path at a time, many short ones at once, or errors alone.
import * as layout from "../../assembly/layout.js";
import { constant } from "../numeric/jet.js";
import { meanOf } from "../numeric/matrix.js";
import { Handle, setBounds, setPast } from "./structure.js";
import type { Coefficients, Density, Past, Structure, VarianceBounds } from "./structure.js";
import { NO_TERMS } from "./terms.js";
import { heap, indexOf, kernel, requireMemory } from "./wasm.js";

/** Longer paths are made in portions of this many steps, so the kernel's memory stays small. */
export const PORTION = 16_384;

/** The summed effect of the regressors on the mean and on the level, and the factor by which they scale σ, by step. */
export type Effects = Record<"mean" | "level" | "scale", Float64Array | null>;

/** A start without past shocks: the recursion's level, and the expectations of its two kinds of news. */
export type Rest = [level: number, size: number, sign: number];

/** `realized` means something only in a model that has such a measure. */
type Steps = Record<"returns" | "conditionalVariance" | "realized", Float64Array>;

export interface PathSummary {
  /** Each path's summed return. */
  totals: Float64Array;
  /** By step, the means of h and h², of the variance's term in the mean, and what that has added to the total's variance. */
  variance: Float64Array;
  meanSquare: Float64Array;
  premium: Float64Array;
  premiumVariance: Float64Array;
  /** The kept paths' h or running totals, step after step. A total holds the whole horizon's mu and mean effects. */
  kept: Float64Array;
}

const SUMS = [
  layout.PATH_VARIANCE_SUMS,
  layout.PATH_VARIANCE_SQUARES,
  layout.PATH_PREMIUM_SUMS,
  layout.PATH_PREMIUM_SPREADS,
];

interface Setup {
  /** The most steps that one call will take. */
  length: number;
  origin?: Past | Rest;
  /** Errors are drawn from these, instead of from the density. */
  pool?: Float64Array;
  /** For `summarise`: the bounds on the variance, and how many paths' variances, or else totals, it keeps. */
  bounds?: VarianceBounds;
  kept?: number;
  keepsTotals?: boolean;
}

/** A live view, to be used before the next call into the kernel. */
function view(array: number, length: number): Float64Array {
  const start = indexOf(kernel().pathAddress(array));
  return heap().subarray(start, start + length);
}

function setEffects({ mean, level, scale }: Effects, steps: number, start?: number): void {
  function set(array: number, effect: Float64Array | null, neutral: number): void {
    if (effect === null || start === undefined) view(array, steps).fill(effect ? meanOf(effect) : neutral);
    else view(array, steps).set(effect.subarray(start, start + steps));
  }
  set(layout.PATH_MEAN_EFFECTS, mean, 0);
  set(layout.PATH_LEVEL_EFFECTS, level, 0);
  set(layout.PATH_SCALE_EFFECTS, scale, 1);
}

export class Paths extends Handle {
  constructor(
    structure: Structure,
    coefficients: Coefficients,
    private readonly setup: Setup,
  ) {
    super(structure);
    const { length, origin, pool, bounds, kept = 0 } = setup;
    this.upload(coefficients);
    setBounds(bounds);
    requireMemory(kernel().openPaths(length, pool?.length ?? 0, PORTION, kept));
    if (pool) view(layout.PATH_POOL, pool.length).set(pool);
    if (Array.isArray(origin)) kernel().setRestingOrigin(...origin);
    else if (origin) {
      setPast(origin);
      kernel().setOrigin();
    }
  }

  /** For `draw` alone. */
  static ofErrors(errors: Structure["errors"], shapes: readonly number[], density: Density): Paths {
    const structure: Structure = { sizes: {}, recursion: "powerRecursion", presample: "sample", errors };
    const terms = { ...NO_TERMS, shape: shapes.map(constant) };
    return new Paths(structure, { terms, power: 2, density }, { length: PORTION });
  }

  /** Goes back to the origin, with new draws. */
  start(seed: number, stream: number): this {
    this.check();
    kernel().seedInnovations(seed, stream);
    kernel().returnToOrigin();
    return this;
  }

  /** The next steps take these errors. They need a pool that is at least as long. */
  replay(errors: Float64Array): void {
    this.check();
    view(layout.PATH_POOL, errors.length).set(errors);
    kernel().replayPool();
  }

  /** The path's next steps, as views that last until the next call. Without `start`, effects are at their means. */
  advance(steps: number, effects: Effects, start?: number): Steps {
    this.check();
    const withEffects = (effects.mean ?? effects.level ?? effects.scale) !== null;
    if (withEffects) setEffects(effects, steps, start);
    kernel().advancePath(steps, withEffects);
    return {
      returns: view(layout.PATH_RETURNS, steps),
      conditionalVariance: view(layout.PATH_VARIANCES, steps),
      realized: view(layout.PATH_MEASURES, steps),
    };
  }

  /** Runs new paths. */
  summarise(paths: number, effects: Effects): PathSummary {
    this.check();
    const { length, kept = 0, keepsTotals = false } = this.setup;
    setEffects(effects, length, 0);
    const sums = SUMS.map((array) => view(array, length).fill(0));
    const totals = new Float64Array(paths);
    for (let start = 0; start < paths; start += PORTION) {
      const count = Math.min(PORTION, paths - start);
      kernel().summarisePaths(count, length, start === 0 ? kept : 0, keepsTotals);
      totals.set(view(layout.PATH_TOTALS, count), start);
    }
    const [variance, meanSquare, premium, premiumVariance] = sums.map((byStep) =>
      byStep.map((sum) => sum / paths),
    );
    return {
      totals,
      variance,
      meanSquare,
      premium,
      premiumVariance,
      kept: view(layout.PATH_KEPT, kept * length).slice(),
    };
  }

  /** Fills `out` with standardised errors. */
  draw(out: Float64Array): Float64Array {
    this.check();
    for (let start = 0; start < out.length; start += PORTION) {
      const length = Math.min(PORTION, out.length - start);
      kernel().drawErrors(length);
      out.set(view(layout.PATH_RETURNS, length), start);
    }
    return out;
  }
}
