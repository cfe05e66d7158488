// From a model as users give it to one that is checked and ready to run.
import * as v from "valibot";
import { checkShapes } from "../distribution/registry.js";
import { fields, isRecord, parse } from "../input/options.js";
import { impossible, readParams, requireParams, ROUNDING, type Params } from "../input/parameters.js";
import type { Terms } from "../kernel/index.js";
import { constant } from "../numeric/jet.js";
import { modelFields, type Model } from "./options.js";
import { checkRegressorCount, regressorsIn } from "./regressors.js";
import { derivedName, parameterNames, specify, type Specification } from "./specification.js";
import { copyOf } from "./terms.js";

export interface ResolvedModel {
  spec: Specification;
  params: Params;
  terms: Terms;
}

const modelSchema = fields({ ...modelFields, params: v.unknown() });

/** Throws unless the values given are possible, and moves those that just miss a bound onto it. */
export function checkRanges(spec: Specification, params: Params, where: string): void {
  checkShapes(spec.errors, params, where);
  for (const { name, group, range } of spec.parameters) {
    const [lower, upper] = range;
    const value = params[name];
    // Omega has a unit, and is about 1e-9 for quiet returns in fractions.
    const rounding = group === "omega" ? Number.EPSILON : ROUNDING;
    if (value < lower - rounding || value > upper + rounding) {
      const allowed = upper === Infinity ? `be ${lower} or more` : `lie between ${lower} and ${upper}`;
      impossible(`${where}.${name} is ${value}, but must ${allowed}.`);
    }
    if (value < lower || value > upper) params[name] = value < lower ? lower : upper;
  }
  spec.family.check?.(spec.variance, params, where);
}

/** The kernel's terms, from those of the family's parameters. */
export function completeTerms(spec: Specification, terms: Terms): Terms {
  spec.family.toTerms?.(terms);
  spec.family.derive?.(spec, terms);
  return terms;
}

/** From parameters that are known to be valid. */
export function withParams(spec: Specification, params: Params): ResolvedModel {
  const terms = copyOf(spec.blank);
  for (const { name, group, index } of spec.parameters) terms[group][index] = constant(params[name]);
  return { spec, params, terms: completeTerms(spec, terms) };
}

export function resolveModel(model: Model, where = "model"): ResolvedModel {
  const options = parse(modelSchema, model, where);
  const regressors = regressorsIn(isRecord(options.params) ? Object.keys(options.params) : []);
  checkRegressorCount(regressors);
  const spec = specify(options, regressors);
  const names = parameterNames(spec);
  const params = readParams(options.params, names, `${where}.params`);
  const derived = derivedName(spec);
  const required = names.filter((name) => name !== derived);
  requireParams(params, required, `${where}.params`);
  checkRanges(spec, params, `${where}.params`);
  const resolved = withParams(spec, params);
  if (derived === undefined) return resolved;

  const beta = resolved.terms.beta.at(-1)!.value;
  if (beta < 0)
    impossible(
      `In ${where}.params, the other coefficients sum to ${1 - beta}, but ${spec.family.label} needs 1 or less.`,
    );
  if (Math.abs(params[derived] - beta) > 1e-6)
    impossible(
      `${where}.params.${derived} is ${params[derived]}, but ${spec.family.label} sets it to ${beta}. Leave it out.`,
    );
  params[derived] = beta;
  return resolved;
}
