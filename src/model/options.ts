// How users write a model down, and the checks on that.
import * as v from "valibot";
import { DISTRIBUTION_NAMES, type DistributionName } from "../distribution/registry.js";
import { choice, fields, flag, integer, isRecord } from "../input/options.js";
import type { ByParameter } from "../input/parameter-names.js";
import { MAX_LAG, MAX_TRUNCATION } from "../kernel/index.js";
import { VARIANCE_TYPES, type VarianceType } from "./variance/registry.js";

export const IN_MEAN = ["volatility", "variance", "log-variance"] as const;

/** The function of the conditional variance h that `lambda` multiplies in the mean: √h, h or log h. */
export type InMean = (typeof IN_MEAN)[number];

/** The mean equation. `{ ar: 1 }` is an AR(1) about a constant; `mu` is the mean, not the intercept. */
export type MeanOption =
  | "constant"
  | "zero"
  | {
      /** Autoregressive lags. The default is 0. */
      ar?: number;
      /** Moving-average lags. The default is 0. */
      ma?: number;
      /** Whether there is a `mu`. The default is true, except in EWMA. */
      constant?: boolean;
      /** Conditions on the first `ar` returns, or on a given number of them, which then add nothing to the likelihood. */
      holdBack?: boolean | number;
      /** Adds `lambda` times this function of the variance to the mean. */
      inMean?: InMean;
    };

/** The variance equation, of order (1, 1) unless given. ARCH(q) is `{ arch: q, garch: 0 }`. FIGARCH sums `truncation` lags, by default 1,000. */
export type VarianceOption =
  | VarianceType
  | {
      /** The default is `"garch"`. */
      type?: VarianceType;
      /** Lags of the shocks. The default is 1. */
      arch?: number;
      /** Lags of the variance. The default is 1. */
      garch?: number;
      /** Lags of FIGARCH's memory. The default is 1,000. */
      truncation?: number;
    };

export const PRESAMPLES = ["sample", "first", "backcast"] as const;

/** How the recursion starts: `"sample"` as in the published benchmarks, `"first"` as rugarch, `"backcast"` as arch. */
export type Presample = (typeof PRESAMPLES)[number];

export const ZEROS = ["keep", "skip"] as const;

/** Whether a return of exactly zero is an observation, or a period without a trade. */
export type Zeros = (typeof ZEROS)[number];

/** A model without its parameters. The defaults are a constant mean, GARCH(1,1) and normal errors. */
export interface ModelOptions {
  /** The mean equation. The default is `"constant"`. */
  mean?: MeanOption;
  /** The variance equation. The default is `"garch"`, of order (1, 1). */
  variance?: VarianceOption;
  /** Of the standardised errors. The default is `"normal"`. */
  distribution?: DistributionName;
  /** How the recursion starts. The default is `"sample"`. */
  presample?: Presample;
  /** `"skip"` treats a return of exactly zero as no trade: the filter holds its state. The default is `"keep"`. */
  zeros?: Zeros;
}

/** A model with its parameters, as `filter` and `simulate` take it. */
export interface Model extends ModelOptions {
  /** A value for each of the model's parameters, in the units of the returns. */
  params: ByParameter;
}

/** A model with every default spelled out, as results hold it. */
export interface FullModel extends Model {
  mean: { ar: number; ma: number; constant: boolean; holdBack?: number; inMean?: InMean };
  variance: { type: VarianceType; arch: number; garch: number; truncation?: number };
  distribution: DistributionName;
  presample: Presample;
}

const order = integer(0, MAX_LAG);
const meanName = choice(["constant", "zero"]);
const holdBack = v.lazy((input) => (typeof input === "number" ? integer(0) : flag));
const meanOrders = fields({
  ar: v.optional(order),
  ma: v.optional(order),
  constant: v.optional(flag),
  holdBack: v.optional(holdBack),
  inMean: v.optional(choice(IN_MEAN)),
});
const varianceName = choice(VARIANCE_TYPES);
const varianceOrders = fields({
  type: v.optional(varianceName),
  arch: v.optional(order),
  garch: v.optional(order),
  truncation: v.optional(integer(1, MAX_TRUNCATION)),
});

export const modelFields = {
  mean: v.optional(v.lazy((input) => (isRecord(input) ? meanOrders : meanName))),
  variance: v.optional(v.lazy((input) => (isRecord(input) ? varianceOrders : varianceName))),
  distribution: v.optional(choice(DISTRIBUTION_NAMES)),
  presample: v.optional(choice(PRESAMPLES)),
  zeros: v.optional(choice(ZEROS)),
};
