import * as v from "valibot";
import { GarchError, refuseCombination, type GarchErrorCode } from "../../input/error.js";
import type { OtherCode } from "../../input/warning-codes.js";
import { choice, fields, parse } from "../../input/options.js";
import { readVaryingSeries } from "../../input/series.js";
import { embed } from "../../model/nesting.js";
import { derivedName, specify } from "../../model/specification.js";
import { chiSquaredTail } from "../../numeric/tail-probability.js";
import type { Fit } from "../../result/fit.js";
import { FEWEST_OBSERVATIONS } from "../fit-plan.js";
import { fitWithIntervals } from "../fit.js";
import { checkPlan, readPlan, type FitOptions, type Plan } from "../options.js";
import { candidateName, listCandidates, USUAL_CANDIDATES, type CandidateGrid } from "./candidates.js";
import { nesting } from "./nesting.js";

/** Akaike's or the Bayesian information criterion. */
export type Criterion = "aic" | "bic";

/** One candidate of a comparison. It has either a fit or an error. */
export interface Candidate {
  name: string;
  /** 1 is the best. Null if the candidate was refused or its fit failed. */
  rank: number | null;
  /** How far the criterion is above the best one's. */
  difference: number | null;
  fit: Fit | null;
  /** Why the candidate was refused. */
  error: { code: GarchErrorCode | OtherCode; message: string } | null;
}

/** A likelihood-ratio test of a candidate against one that it is nested in. */
export interface LikelihoodRatio {
  restricted: string;
  general: string;
  statistic: number;
  degreesOfFreedom: number;
  pValue: number;
  /** The restriction is on the edge of the parameter space, where the chi-squared p-value is only a guide. */
  onEdge: boolean;
  /** No other candidate lies between the two. */
  adjacent: boolean;
}

/** Candidates from best to worst, and the tests of all nested pairs. */
export interface Comparison {
  criterion: Criterion;
  candidates: Candidate[];
  tests: LikelihoodRatio[];
}

interface Entry extends Candidate {
  plan: Plan | null;
}
type Fitted = Entry & { plan: Plan; fit: Fit };

const compareSchema = fields({ criterion: v.optional(choice(["aic", "bic"]), "aic") });

/** A mistyped option stops the comparison; a combination without meaning only marks its candidate. */
function enter(options: FitOptions, index: number): Entry {
  const name = `candidate ${index + 1}`;
  const entry: Entry = { name, rank: null, difference: null, fit: null, error: null, plan: null };
  try {
    const plan = readPlan(options, `candidates[${index}]`);
    entry.name = candidateName(plan);
    // One list of candidates shares its columns, and only some take the measure.
    entry.plan = checkPlan(plan.spec.family.measurement ? plan : { ...plan, realized: undefined });
  } catch (error) {
    if (!(error instanceof GarchError) || error.code === "invalid-option") throw error;
    entry.error = { code: error.code, message: error.message };
  }
  return entry;
}

/** Likelihoods compare only over the same returns, so every candidate holds back as many as any does. */
function alignSamples(plans: Plan[]): void {
  if (new Set(plans.map(({ spec }) => spec.zeros === "skip")).size > 1)
    refuseCombination("Some candidates skip zeros and some keep them, so their likelihoods do not compare.");
  if (!plans.some(({ spec }) => spec.mean.holdBack)) return;
  const holdBack = Math.max(...plans.map(({ spec: { mean } }) => mean.holdBack ?? mean.ar));
  for (const plan of plans)
    plan.spec = specify({ ...plan.spec, mean: { ...plan.spec.mean, holdBack } }, plan.spec.regressors);
}

const maximumOf = (fit: Fit): number => fit.jointLogLikelihood ?? fit.logLikelihood;

/** With those of a realized measure's equation. An estimated target takes omega's place. */
function freeCount({ spec, fixed, targeting }: Plan): number {
  const derived = typeof targeting === "number" || derivedName(spec) !== undefined;
  return spec.parameters.length - Object.keys(fixed).length - Number(derived);
}

function tryFit(returns: Float64Array, entry: Entry, plan: Plan): void {
  try {
    const fit = fitWithIntervals(returns, plan);
    const held = entry.fit?.status === "failed" ? -Infinity : entry.fit && maximumOf(entry.fit);
    if (held === null || (fit.status !== "failed" && maximumOf(fit) > held)) entry.fit = fit;
  } catch (error) {
    if (!(error instanceof GarchError)) throw error;
    if (entry.fit === null) entry.error = { code: error.code, message: error.message };
  }
}

/** A larger model that ends below one nested in it has missed its maximum, and starts again from there. */
function restartFromNested(returns: Float64Array, fitted: Fitted[]): void {
  const bySize = fitted.toSorted((a, b) => a.fit.estimatedParameters - b.fit.estimatedParameters);
  for (const large of bySize)
    for (const small of bySize)
      if (
        small.fit.status !== "failed" &&
        maximumOf(small.fit) > maximumOf(large.fit) + 1e-6 &&
        nesting(small.plan, large.plan)
      )
        tryFit(returns, large, {
          ...large.plan,
          start: embed(small.plan.spec, small.fit.params, large.plan.spec),
        });
}

function likelihoodRatios(fitted: Fitted[]): LikelihoodRatio[] {
  const larger = fitted.map((small) =>
    fitted.filter(
      (large) => freeCount(large.plan) > freeCount(small.plan) && nesting(small.plan, large.plan),
    ),
  );
  return fitted.flatMap((small, i) =>
    larger[i].map((large) => {
      const statistic = Math.max(2 * (maximumOf(large.fit) - maximumOf(small.fit)), 0);
      const degreesOfFreedom = freeCount(large.plan) - freeCount(small.plan);
      return {
        restricted: small.name,
        general: large.name,
        statistic,
        degreesOfFreedom,
        pValue: chiSquaredTail(statistic, degreesOfFreedom),
        onEdge: nesting(small.plan, large.plan) === "edge",
        adjacent: !larger[i].some((middle) => larger[fitted.indexOf(middle)].includes(large)),
      };
    }),
  );
}

/** The options of `compare`. */
export type CompareOptions = {
  /** What ranks the candidates. The default is `"aic"`. */
  criterion?: Criterion;
};

/**
 * Fits several specifications and estimators and ranks them by AIC (the default) or BIC, with
 * likelihood-ratio tests of the nested pairs. A candidate that cannot be fitted is listed with the reason.
 * The default candidates are GARCH, GJR and EGARCH with normal, t, GED and skew-t errors.
 * @example compare(returns, { arma: { ar: 1, ma: 1 }, variance: "gjr", distribution: ["t", "ged"] }, { criterion: "bic" })
 */
export function compare(
  returns: ArrayLike<number>,
  candidates: readonly FitOptions[] | CandidateGrid = USUAL_CANDIDATES,
  options: CompareOptions = {},
): Comparison {
  const { criterion } = parse(compareSchema, options);
  const series = readVaryingSeries(returns, "returns", FEWEST_OBSERVATIONS);
  const entries = listCandidates(candidates).map(enter);
  alignSamples(entries.flatMap(({ plan }) => plan ?? []));
  const seen = new Set<string>();
  entries.forEach((entry, i) => {
    if (seen.has(entry.name)) entry.name += ` (${i + 1})`;
    seen.add(entry.name);
    if (entry.plan) tryFit(series, entry, entry.plan);
  });
  const fitted = entries.filter((entry): entry is Fitted => entry.fit !== null);
  restartFromNested(series, fitted);

  const ranked = fitted
    .filter(({ fit }) => fit.status !== "failed")
    .sort((a, b) => a.fit[criterion] - b.fit[criterion]);
  ranked.forEach((entry, i) =>
    Object.assign(entry, { rank: i + 1, difference: entry.fit[criterion] - ranked[0].fit[criterion] }),
  );
  const ordered = [...ranked, ...entries.filter(({ rank }) => rank === null)];
  return {
    criterion,
    candidates: ordered.map(({ plan: _, ...candidate }) => candidate),
    tests: likelihoodRatios(ranked),
  };
}
