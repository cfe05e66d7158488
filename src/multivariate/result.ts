// A fitted model of several series. It keeps its targets and its margins, from which any date's matrix follows.
import { GarchError, type Warning } from "../input/error.js";
import { isRecord } from "../input/options.js";
import type { ByJointParameter } from "../input/parameter-names.js";
import { PanelLikelihood } from "../kernel/multivariate/index.js";
import { sumOf } from "../numeric/matrix.js";
import type { Filtered } from "../result/filtered.js";
import type { Fit, Status } from "../result/fit.js";
import { coefficientsOf, densityConstant, DYNAMICS, type DynamicsName, type JointName } from "./dynamics.js";

/** Series of equal length, by name. */
export type SeriesByName = Record<string, ArrayLike<number>>;

export const LIKELIHOODS = ["full", "composite"] as const;
export const TARGETS = ["sample", "shrinkage"] as const;
/** Beyond so many series the full likelihood is not computed, since each date costs N³. */
export const MOST_FULL = 100;

/** The likelihood of all series together, or the sum of those of neighbouring pairs. */
export type LikelihoodName = (typeof LIKELIHOODS)[number];
/** The estimate of the long-run correlations: the sample's, or a shrinkage estimate. */
export type TargetName = (typeof TARGETS)[number];

/** The result of `fitMultivariate`. */
export interface MultivariateFit {
  /** The series, in the order of every matrix's rows. */
  names: string[];
  dynamics: DynamicsName;
  distribution: JointName;
  likelihood: LikelihoodName;
  target: TargetName;
  /** `a`, `b`, `g` and `shape`, as far as the model has them. */
  params: ByJointParameter;
  /** They allow for the estimated margins and targets. One on a bound is null, and a fixed parameter's is 0. */
  standardErrors: ByJointParameter<number | null>;
  /** Each series' own fit. BEKK has none. */
  margins: Record<string, Fit>;
  /** In BEKK: each series at its constant mean and variance. */
  demeaned?: Record<string, Filtered>;
  /** Q̄, and in the asymmetric model N̄, row after row. In BEKK, Q̄ is that of the returns at unit variance. */
  targets: { target: Float64Array; negativeTarget?: Float64Array };
  observations: number;
  /** The full likelihood of the returns; null above 100 series. */
  logLikelihood: number | null;
  /** `"failed"` also if a margin failed. */
  status: Status;
  warnings: Warning[];
  /** As they were given. */
  dates?: string[];
  unit?: string;
}

export function isMultivariate(value: unknown): value is MultivariateFit {
  return isRecord(value) && "targets" in value && "margins" in value && Array.isArray(value.names);
}

export function checkResult(result: MultivariateFit): MultivariateFit {
  if (isMultivariate(result) && ArrayBuffer.isView(result.targets?.target)) return result;
  throw new GarchError(
    "invalid-data",
    "result must come from fitMultivariate, updateMultivariate or deserializeMultivariate. Plain JSON does not keep one; serializeMultivariate does.",
  );
}

export function marginsOf(result: MultivariateFit): Filtered[] {
  const { names, margins, demeaned } = checkResult(result);
  return names.map((name) => (demeaned ?? margins)[name]);
}

export function byName<T>(names: readonly string[], values: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}

/** A day that a margin skips has z = 0. */
export function standardised({ residuals, conditionalVariance }: Filtered): Float64Array {
  const z = residuals.slice();
  for (let t = 0; t < z.length; t++) z[t] &&= z[t] / Math.sqrt(conditionalVariance[t]);
  return z;
}

export function fullLikelihood(result: MultivariateFit): number | null {
  const { names, observations, targets } = result;
  if (names.length > MOST_FULL) return null;
  const [margins, coefficients] = [marginsOf(result), coefficientsOf(result.params)];
  const setup = { ...DYNAMICS[result.dynamics], composite: false, targets };
  const { byDate } = PanelLikelihood.over(margins.map(standardised), setup, (own) =>
    own.evaluate(coefficients, "value"),
  );
  const logVariances = margins.map(({ conditionalVariance }) => sumOf(conditionalVariance.map(Math.log)));
  return (
    sumOf(byDate) +
    observations * densityConstant(names.length, coefficients.shape)[0] -
    sumOf(logVariances) / 2
  );
}

/** Those that bear on figures made from the result. */
export function figureWarnings({ warnings }: MultivariateFit): Warning[] {
  return warnings
    .filter(({ code }) => code !== "boundary" && code !== "no-standard-error")
    .map((own) => ({ ...own }));
}
