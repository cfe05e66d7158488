// A series in the kernel. It is copied in once, and evaluated at any number of coefficients.
import * as layout from "../../assembly/layout.js";
import { Pass, type Wants } from "./pass.js";
import { Handle, locate, output, setBounds, setInput, setPast, setSetting } from "./structure.js";
import type { Coefficients, Past, Structure, VarianceBounds } from "./structure.js";
import { heap, kernel, requireMemory } from "./wasm.js";

export interface SeriesSummary {
  mean: number;
  variance: number;
  minimum: number;
  maximum: number;
  zeros: number;
  autocorrelation: number;
}

const CRITERIA = {
  mean: layout.MEAN_SQUARES,
  variance: layout.VARIANCE_SQUARES,
  tangents: layout.TANGENT_LIKELIHOOD,
};

/** Weighted least squares for the mean or the variance, or the likelihood with −f′/f replaced by weights + slopes·z. */
export interface Criterion {
  of: keyof typeof CRITERIA;
  weights: number | Float64Array;
  slopes?: Float64Array;
}

/** An observation's influence on the target, as weights on its two kinds of news and on its level. */
export type Influence = [size: number, sign: number, level: number];

/** How a pass differs from the plain likelihood. One that is used again must not have changed. */
export interface Conditions {
  criterion?: Criterion;
  /** Omega is the factor k of an intercept k·mean(|ε|^δ). */
  targeted?: boolean;
  influence?: Influence;
  bounds?: VarianceBounds;
  /** The log growth of an error in the filter, over the sample, beyond which the value is penalised. */
  growthLimit?: number;
  /** Added to a squared residual where that divides. The default only keeps 0/0 out. */
  softening?: number;
  /** For checks: keep the observed curvature at kinks. */
  observedKinks?: boolean;
}

/** What goes with the returns, in units in which they are divided by `unit`. */
interface Context {
  unit: number;
  backcast: number;
  /** The returns before the start, one per AR lag. The mean regressors then start as early. */
  heldBack: readonly number[];
  /** Mean, variance and scale regressors, in that order, and then the log of a realized measure. */
  columns: readonly Float64Array[];
  /** The state that the series goes on from, in place of a pre-sample convention. */
  past: Past | undefined;
}

const PLAIN: Conditions = {};

export class Series extends Handle {
  readonly length: number;
  /** Of the returns as given. The mean is not finite if any of them is not. */
  readonly summary: SeriesSummary;
  /** The only pass whose arrays the kernel still holds. */
  latest: Pass | undefined;
  private conditions: Conditions | undefined;

  constructor(structure: Structure, returns: ArrayLike<number>, withScores = false) {
    super(structure);
    setSetting(layout.LENGTH, (this.length = returns.length));
    requireMemory(kernel().openWorkspace(withScores));
    heap().set(returns, locate(layout.RETURNS_ARRAY));
    kernel().scanReturns();
    this.summary = {
      mean: output(layout.SERIES_MEAN),
      variance: output(layout.SERIES_VARIANCE),
      minimum: output(layout.SERIES_MINIMUM),
      maximum: output(layout.SERIES_MAXIMUM),
      zeros: output(layout.SERIES_ZEROS),
      autocorrelation: output(layout.SERIES_AUTOCORRELATION),
    };
  }

  /** Comes once, before the first pass. */
  prepare({ unit, backcast, heldBack, columns, past }: Context): void {
    this.check();
    if (unit !== 1) kernel().scaleReturns(1 / unit);
    setInput(layout.BACKCAST, backcast);
    setInput(layout.LOG_UNIT, 2 * Math.log(unit));
    setSetting(layout.HELD_BACK, heldBack.length > 0);
    if (heldBack.length > 0) heap().set(heldBack, locate(layout.RETURNS_ARRAY) - heldBack.length);
    columns.forEach((x, j) => heap().set(x, locate(layout.REGRESSOR_ARRAY, j) + this.length - x.length));
    if (past === undefined) return;
    setSetting(layout.PRESAMPLE, layout.FROM_HISTORY);
    setPast(past);
  }

  private impose(conditions: Conditions): void {
    const { criterion, influence, growthLimit } = (this.conditions = conditions);
    setSetting(layout.CRITERION, criterion ? CRITERIA[criterion.of] : layout.LIKELIHOOD);
    if (criterion) {
      const [{ weights, slopes }, at] = [criterion, locate(layout.WEIGHTS_ARRAY)];
      if (typeof weights === "number") heap().fill(weights, at, at + this.length);
      else heap().set(weights, at);
      if (slopes) heap().set(slopes, locate(layout.TANGENT_SLOPES_ARRAY));
    }
    influence?.forEach((weight, i) => setInput(layout.INFLUENCE_OF_SIZE + i, weight));
    setSetting(layout.TARGETED, conditions.targeted ?? false);
    setSetting(layout.PENALISED, growthLimit !== undefined);
    setInput(layout.GROWTH_LIMIT, growthLimit ?? 0);
    setInput(layout.SOFTENING, conditions.softening ?? 1e-30);
    setSetting(layout.OBSERVED_KINKS, conditions.observedKinks ?? false);
    setBounds(conditions.bounds);
  }

  evaluate(coefficients: Coefficients, wants: Wants, conditions = PLAIN): Pass {
    const jacobian = this.upload(coefficients);
    if (conditions !== this.conditions) this.impose(conditions);
    return (this.latest = new Pass(this, jacobian, wants));
  }
}
