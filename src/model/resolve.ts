// From a model as users give it to one that is checked and ready to run.
import * as v from "valibot";
import { Law } from "../distribution/law.js";
import { checkShapes } from "../distribution/registry.js";
import { GarchError } from "../input/error.js";
import { fields, isRecord, parse } from "../input/options.js";
import { readParams, requireParams, type Params } from "../input/parameters.js";
import { layout } from "../kernel/model.js";
import { constant, ZERO } from "../numeric/jet.js";
import { modelFields, type Model } from "./options.js";
import { checkRegressorCount, regressorsIn } from "./regressors.js";
import { isExponential, parameterNames, specify, type Specification } from "./specification.js";
import { convertNews, deriveTerms, valuesOf, type Terms } from "./terms.js";

export interface ResolvedModel {
  spec: Specification;
  params: Params;
  terms: Terms;
}

const modelSchema = fields({ ...modelFields, params: v.unknown() });

function impossible(message: string): never {
  throw new GarchError("invalid-parameter", message);
}

/** Another program's estimate on a bound may miss it by its own rounding, or its solver's tolerance. */
const ROUNDING = 1e-9;

/** Throws unless the values given are possible, and moves those that just miss a bound onto it. */
export function checkRanges(spec: Specification, params: Params, where: string): void {
  checkShapes(spec.errors, params, where);
  for (const {
    name,
    group,
    index,
    range: [lower, upper],
  } of spec.parameters) {
    const value = params[name];
    // Omega has a unit, and is about 1e-9 for quiet returns in fractions.
    const rounding = group === layout.OMEGA ? Number.EPSILON : ROUNDING;
    if (value < lower - rounding || value > upper + rounding) {
      const allowed = upper === Infinity ? `be ${lower} or more` : `lie between ${lower} and ${upper}`;
      impossible(`${where}.${name} is ${value}, but must ${allowed}.`);
    }
    if (value < lower || value > upper) params[name] = value < lower ? lower : upper;
    if (group !== layout.GAMMA || spec.family.news || isExponential(spec)) continue;
    const badNews = params[`alpha${index + 1}`] + value;
    if (badNews < -ROUNDING)
      impossible(`In ${where}, alpha${index + 1} + ${name} is ${badNews}, but must be 0 or more.`);
    if (badNews < 0) params[name] = 0 - params[`alpha${index + 1}`];
  }
}

/** The name of the beta that an integrated model sets itself. */
export function derivedBeta({ family, variance }: Specification): string | undefined {
  return family.integrated ? `beta${variance.garch}` : undefined;
}

/** From parameters that are known to be valid. */
export function withParams(spec: Specification, params: Params): ResolvedModel {
  const terms: Terms = new Array(spec.slots[layout.SLOT_COUNT]).fill(ZERO);
  for (const { name, slot } of spec.parameters) terms[slot] = constant(params[name]);
  for (let lag = 0; lag < spec.variance.arch; lag++) convertNews(spec, terms, lag, "toKernel");
  deriveTerms(spec, terms);
  return { spec, params, terms };
}

export function resolveModel(model: Model, where = "model"): ResolvedModel {
  const options = parse(modelSchema, model, where);
  const regressors = regressorsIn(isRecord(options.params) ? Object.keys(options.params) : []);
  checkRegressorCount(regressors);
  const spec = specify(options, regressors);
  const names = parameterNames(spec);
  const params = readParams(options.params, names, `${where}.params`);
  const derived = derivedBeta(spec);
  requireParams(
    params,
    names.filter((name) => name !== derived),
    `${where}.params`,
  );
  checkRanges(spec, params, `${where}.params`);
  const resolved = withParams(spec, params);
  if (derived === undefined) return resolved;

  const beta = resolved.terms[spec.slots[layout.BETA + 1] - 1].value;
  if (beta < 0)
    impossible(`In ${where}.params, the other coefficients sum to ${1 - beta}, but IGARCH needs 1 or less.`);
  if (Math.abs(params[derived] - beta) > 1e-6)
    impossible(
      `${where}.params.${derived} is ${params[derived]}, but IGARCH sets it to ${beta}. Leave it out.`,
    );
  params[derived] = beta;
  return resolved;
}

export function coefficients({ spec, terms }: ResolvedModel, group: number): number[] {
  return valuesOf(spec, terms, group);
}

export function lawOf(model: ResolvedModel): Law {
  return new Law(model.spec.errors, coefficients(model, layout.SHAPE));
}
