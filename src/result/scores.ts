import { completeTerms } from "../model/resolve.js";
import { loadSample } from "../model/sample.js";
import { derivedName } from "../model/specification.js";
import { copyOf } from "../model/terms.js";
import { affine, constant, variables } from "../numeric/jet.js";
import { unitVector } from "../numeric/matrix.js";
import { runModel } from "./filter.js";
import { resolveResult, returnsOf, type Filtered } from "./filtered.js";
import { isFit } from "./fit.js";

/** Each counted observation's score for each freely estimated parameter. Under targeting, omega moves with the rest. */
export function scoresOf(result: Filtered): Record<string, Float64Array> {
  const model = resolveResult(result);
  const { spec, params } = model;
  const targeted = isFit(result) && result.targeting !== false;
  const held = [targeted ? "omega" : derivedName(spec), ...(isFit(result) ? result.fixed : [])];
  const free = spec.parameters.filter(({ name }) => !held.includes(name));

  const terms = copyOf(spec.blank);
  for (const { name, group, index } of spec.parameters) terms[group][index] = constant(params[name]);
  variables(free.map(({ name }) => params[name])).forEach(
    (jet, i) => (terms[free[i].group][free[i].index] = jet),
  );
  completeTerms(spec, terms);
  if (targeted) {
    const level = params.omega / (1 - result.persistence);
    terms.omega[0] = affine(level, -level, spec.family.persistence(spec, terms));
  }
  const sample = loadSample(spec, returnsOf(result), result.regressors, "score");
  const pass = runModel({ spec, params, terms }, sample, undefined, { derivatives: "none", scores: true });
  return Object.fromEntries(
    pass.scores(free.map((_, i) => unitVector(free.length, i))).map((scores, i) => [free[i].name, scores]),
  );
}
