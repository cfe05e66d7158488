// The options of `fit`, and the refusal of combinations that have no meaning.
import * as v from "valibot";
import { checkFittable } from "../distribution/registry.js";
import { refuseCombination } from "../input/error.js";
import { choice, expected, fields, flag, parse } from "../input/options.js";
import { readParams, type Params } from "../input/parameters.js";
import type { ByParameter } from "../input/parameter-names.js";
import { modelFields, type ModelOptions } from "../model/options.js";
import { byEquation, checkRegressorCount, columnFields, OPTION_OF } from "../model/regressors.js";
import type { ColumnOptions } from "../model/regressors.js";
import { checkRanges } from "../model/resolve.js";
import { derivedName, parameterNames, specify, type Specification } from "../model/specification.js";
import { suitsRegression } from "../model/variance/family.js";
import { COVARIANCES, METHODS } from "../result/fit.js";
import type { CovarianceName, IntervalMethod, Method } from "../result/fit.js";
import { intervalSchema, type IntervalOptions, type IntervalSettings } from "./intervals/options.js";
import { isScaled } from "./problem/coordinates.js";

/** The options of `fit`. */
export interface FitOptions extends ModelOptions, ColumnOptions {
  /** The default is `"ml"`, which with normal errors is quasi-maximum likelihood. */
  method?: Method;
  /** Sets omega so that the long-run variance is the sample's, or a known one. The default is false. */
  targeting?: boolean | number;
  /** The default is `"sandwich"`; for `"qgls"` it is `"information-block"`. */
  covariance?: CovarianceName;
  /** Keeps the persistence at most 1 − 1e-6. The default is true. */
  stationary?: boolean;
  /** Starting values, in the units of the returns. Derived and fixed parameters among them are passed over. */
  start?: ByParameter;
  /** Parameters to hold at given values. */
  fixed?: ByParameter;
  /** Confidence intervals, by the name of a method or with its settings. */
  intervals?: IntervalMethod | IntervalOptions;
}

/** The options, checked and with their defaults. */
export interface Plan extends ColumnOptions {
  spec: Specification;
  method: Method;
  targeting: boolean | number;
  covariance: CovarianceName;
  stationary: boolean;
  start: Params | undefined;
  fixed: Params;
  intervals?: IntervalSettings;
}

const isTargeting = (value: unknown): boolean =>
  typeof value === "boolean" || (typeof value === "number" && value > 0 && value < Infinity);

const fitSchema = fields({
  ...modelFields,
  ...columnFields,
  method: v.optional(choice(METHODS)),
  targeting: v.optional(
    v.custom<boolean | number>(isTargeting, expected("true, false or a positive variance")),
  ),
  covariance: v.optional(choice(COVARIANCES)),
  stationary: v.optional(flag),
  start: v.optional(v.unknown()),
  fixed: v.optional(v.unknown()),
  intervals: v.optional(intervalSchema),
});

const REGRESSION_COVARIANCES: Partial<Record<Method, readonly CovarianceName[]>> = {
  ls: ["sandwich", "none"],
  qgls: ["information-block", "sandwich", "none"],
};

function checkRegression({ spec, method, covariance }: Plan, allowed: readonly CovarianceName[]): void {
  const { family, distribution } = spec;
  if (!suitsRegression(family))
    refuseCombination(
      `method "${method}" regresses squared residuals on their past, which needs garch or gjr, not ${spec.variance.type}. Use "ml".`,
    );
  if (spec.mean.inMean)
    refuseCombination(
      `method "${method}" fits the mean before the variance, so the variance cannot be in it. Use "ml".`,
    );
  if (spec.regressors.scale.length > 0)
    refuseCombination(
      `method "${method}" is linear in the variance, so it cannot take scale regressors. Use "ml".`,
    );
  if (!spec.errors.gaussian)
    refuseCombination(
      `method "${method}" uses no error distribution, so it cannot estimate "${distribution}". Leave distribution out, or use "ml".`,
    );
  if (!allowed.includes(covariance))
    refuseCombination(
      `covariance "${covariance}" does not hold for method "${method}", which maximises no likelihood. Use ${allowed.join(", ")}.`,
    );
}

function checkRobust({ spec, targeting, covariance, fixed }: Plan): void {
  const refuse = (why: string): never => refuseCombination(`method "robust" ${why}.`);
  if (!spec.family.scalable)
    refuse(
      `corrects the scale through omega and the news, which needs garch, gjr, tsgarch, tgarch or aparch, not ${spec.variance.type}`,
    );
  if (spec.mean.inMean) refuse("fits the mean before the variance, so the variance cannot be in it");
  if (!spec.errors.gaussian)
    refuse(`assumes no distribution, so it cannot estimate "${spec.distribution}". Leave distribution out`);
  if (targeting !== false)
    refuse(
      "sets the scale from the standardised residuals, and targeting would set it again. Drop one of the two",
    );
  if (covariance !== "sandwich" && covariance !== "none")
    refuse(`stacks the scores of its steps, so its covariance is "sandwich" or "none", not "${covariance}"`);
  const { boundsOf } = spec.family.coordinates(spec, fixed);
  const held = spec.parameters.find(
    (own) => fixed[own.name] && isScaled({ parameter: own, persistent: boundsOf(own).persistent === true }),
  );
  if (held) refuse(`rescales ${held.name}, so that cannot be fixed, other than at 0`);
}

export function checkPlan(plan: Plan): Plan {
  const { spec, method, targeting, fixed } = plan;
  if (method === "robust") checkRobust(plan);
  if (plan.intervals?.method === "profile" && method in REGRESSION_COVARIANCES)
    refuseCombination(
      `method "${method}" maximises no likelihood, so it has no profile. Use "bootstrap" or "wald" intervals.`,
    );
  checkFittable(spec.distribution);
  if (targeting !== false && typeof spec.family.targeting === "string")
    refuseCombination(`${spec.family.label} cannot be targeted: ${spec.family.targeting}.`);
  if (targeting !== false && spec.mean.inMean)
    refuseCombination(
      "With the variance in the mean, the residuals depend on the variance model, so their variance is no target for it. Drop one of the two.",
    );
  if (targeting !== false && "omega" in fixed)
    refuseCombination("Targeting sets omega, so it cannot be fixed as well. Drop one of the two.");
  if (typeof targeting === "number" && spec.regressors.scale.length > 0)
    refuseCombination("Scale regressors move the variance, so a known one cannot be its target. Use true.");
  const derived = derivedName(spec);
  if (derived !== undefined && derived in fixed)
    refuseCombination(`${spec.family.label} sets ${derived} itself. Fix alpha1 instead.`);
  const allowed = REGRESSION_COVARIANCES[method];
  if (allowed) checkRegression(plan, allowed);
  return plan;
}

function readValues(spec: Specification, values: unknown, where: string): Params {
  const params = readParams(values, parameterNames(spec), where);
  checkRanges(spec, params, where);
  return params;
}

export function readPlan(options: FitOptions, where: string): Plan {
  const given = parse(fitSchema, options, where);
  const { meanRegressors, varianceRegressors, scaleRegressors, realized } = given;
  const { method = "ml", targeting = false, stationary = true } = given;
  const regressors = byEquation((equation) => Object.keys(given[OPTION_OF[equation]] ?? {}));
  checkRegressorCount(regressors);
  const spec = specify(given, regressors);
  return {
    spec,
    method,
    targeting,
    stationary,
    intervals: given.intervals,
    meanRegressors,
    varianceRegressors,
    scaleRegressors,
    realized,
    covariance: given.covariance ?? REGRESSION_COVARIANCES[method]?.[0] ?? "sandwich",
    start: given.start === undefined ? undefined : readValues(spec, given.start, `${where}.start`),
    fixed: {
      ...spec.family.defaults?.fixed,
      ...(given.fixed !== undefined && readValues(spec, given.fixed, `${where}.fixed`)),
    },
  };
}

export function isFitOption(name: string): boolean {
  return Object.hasOwn(fitSchema.entries, name);
}

export function planFit(options: FitOptions, where = "options"): Plan {
  return checkPlan(readPlan(options, where));
}
