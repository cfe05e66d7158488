// One cell, ready to run: its model, a plan per estimator, and the layout of a replication's row.
//
// A row is the sample variance, then for each estimator FIT_COLUMNS, its parameters, DERIVED_COLUMNS, its
// standard errors by covariance and any intervals by method. Checkpoints store rows, so a new layout of the same
// study needs a new version.
import type { IntervalSettings } from "../estimate/intervals/options.js";
import { IMPLIED } from "../estimate/intervals/quantities.js";
import { planFit, type FitOptions, type Plan } from "../estimate/options.js";
import { GarchError } from "../input/error.js";
import { choice, isRecord, parse, show } from "../input/options.js";
import { resolveModel, type ResolvedModel } from "../model/resolve.js";
import { parameterNames, targetsVariance } from "../model/specification.js";
import { COVARIANCES, type CovarianceName } from "../result/fit.js";
import { invalidStudy } from "./format.js";
import { intervalColumns, type Covering } from "./intervals.js";
import type { Study, StudyEstimator } from "./types.js";

export const STATUSES = ["converged", "boundary", "failed"] as const;
const FIT_COLUMNS = ["status", "logLikelihood", "aic", "bic"];
export const DERIVED_COLUMNS = ["persistence", "unconditionalVariance", "oneStepVaRBias", "longRunVaRBias"];

/** All that decides a cell's numbers, as plain data. */
export type CellSettings = Required<
  Pick<Study, "seed" | "replications" | "length" | "burnIn" | "model" | "estimators">
>;

export type Covariance = Exclude<CovarianceName, "none">;

export interface Estimator extends Covering {
  name: string;
  /** With the first of `covariances`. */
  plan: Plan;
  covariances: Covariance[];
  parameters: string[];
  /** The quantities that have standard errors. */
  uncertain: string[];
  columns: string[];
  /** Where its columns start in a row. */
  offset: number;
}

export interface Cell {
  settings: CellSettings;
  model: ResolvedModel;
  estimators: Estimator[];
  /** Values per row. */
  width: number;
}

export function errorColumn(quantity: string, covariance: string): string {
  return `se.${quantity}.${covariance}`;
}

function readCovariances(given: unknown, where: string): Covariance[] {
  const names = Array.isArray(given)
    ? Array.from(given, (name: unknown, at) => parse(choice(COVARIANCES), name, `${where}[${at}]`))
    : [parse(choice(COVARIANCES), given, where)];
  return [...new Set(names)].filter((name) => name !== "none");
}

/** Refusals of a combination of options do not say whose options they are. */
export function naming<T>(where: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof GarchError) || error.message.includes(where)) throw error;
    throw invalidStudy(`In ${where}: ${error.message}`, error);
  }
}

function readIntervals(
  options: FitOptions,
  given: StudyEstimator["intervals"],
  where: string,
): IntervalSettings[] {
  const all = [given]
    .flat()
    .flatMap((intervals) => planFit({ ...options, intervals }, where).intervals ?? []);
  if (new Set(all.map(({ method }) => method)).size < all.length)
    throw invalidStudy(`${where}.intervals names a method twice. Give the second to another estimator.`);
  return all;
}

function prepareEstimator(name: string, given: StudyEstimator, offset: number): Estimator {
  const where = `study.estimators.${name}`;
  if (!isRecord(given as unknown))
    throw invalidStudy(`${where} is ${show(given)}, but must be an object of options for fit.`);
  const regressors = Object.keys(given).find((key) =>
    /^((mean|variance|scale)Regressors|realized)$/.test(key),
  );
  if (regressors) throw invalidStudy(`${where}.${regressors} is given, but a study simulates no regressors.`);
  const { covariance = "none", intervals: wanted = [], ...options } = given;
  const covariances = readCovariances(covariance, `${where}.covariance`);
  const [plan] = [...covariances, "none" as const].map((each) =>
    naming(where, () => planFit({ ...options, covariance: each }, where)),
  );
  const parameters = parameterNames(plan.spec);
  const uncertain = parameters.filter((parameter) => !(parameter in plan.fixed));
  const intervals = naming(where, () => readIntervals(options, wanted, where));
  const covering = { intervals, covered: [...uncertain, ...IMPLIED] };
  if (plan.targeting === true && targetsVariance(plan.spec)) uncertain.push("unconditionalVariance");
  const errors = covariances.flatMap((each) => uncertain.map((quantity) => errorColumn(quantity, each)));
  const columns = [
    ...FIT_COLUMNS,
    ...parameters,
    ...DERIVED_COLUMNS,
    ...errors,
    ...intervalColumns(covering),
  ];
  return { name, plan, covariances, parameters, uncertain, ...covering, columns, offset };
}

/** The plan for one path, with its measure if the estimator takes that. */
export function planFor({ plan }: Estimator, realized: Float64Array | undefined): Plan {
  return plan.spec.family.measurement ? { ...plan, realized } : plan;
}

export function prepareCell(settings: CellSettings): Cell {
  const model = naming("study.model", () => resolveModel(settings.model, "study.model"));
  const regressor = Object.keys(model.params).find((name) => name.includes("."));
  if (regressor)
    throw invalidStudy(`study.model.params.${regressor} is given, but a study simulates no regressors.`);
  let width = 1;
  const estimators = Object.entries(settings.estimators).map(([name, given]) => {
    const estimator = prepareEstimator(name, given, width);
    if (estimator.plan.spec.family.measurement && !model.spec.family.measurement)
      throw invalidStudy(
        `study.estimators.${name} needs a realized measure, which only a "realized" study.model simulates.`,
      );
    width += estimator.columns.length;
    return estimator;
  });
  if (estimators.length === 0)
    throw invalidStudy('study.estimators is empty, but needs at least one, such as { "qml": {} }.');
  return { settings, model, estimators, width };
}
