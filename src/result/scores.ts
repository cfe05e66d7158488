import { layout } from "../kernel/model.js";
import { view } from "../kernel/series.js";
import { derivedBeta } from "../model/resolve.js";
import { resolveResult, returnsOf, type Filtered } from "./filtered.js";
import { convertNews, deriveTerms, persistenceOf } from "../model/terms.js";
import { affine, constant, variables } from "../numeric/jet.js";
import { runModel } from "./filter.js";
import { isFit } from "./fit.js";
import { loadSample } from "../model/sample.js";

/** Each counted observation's score for each freely estimated parameter. Under targeting, omega moves with the rest. */
export function scoresOf(result: Filtered): Record<string, Float64Array> {
  const model = resolveResult(result);
  const { spec, params } = model;
  const targeted = isFit(result) && result.targeting !== false;
  const held = [targeted ? "omega" : derivedBeta(spec), ...(isFit(result) ? result.fixed : [])];
  const free = spec.parameters.filter(({ name }) => !held.includes(name));

  const terms = model.terms.slice();
  for (const { name, slot } of spec.parameters) terms[slot] = constant(params[name]);
  variables(free.map(({ name }) => params[name])).forEach((jet, i) => (terms[free[i].slot] = jet));
  for (let lag = 0; lag < spec.variance.arch; lag++) convertNews(spec, terms, lag, "toKernel");
  deriveTerms(spec, terms);
  if (targeted) {
    const level = params.omega / (1 - result.persistence);
    terms[spec.slots[layout.OMEGA]] = affine(level, -level, persistenceOf(spec, terms));
  }

  const { length } = loadSample(spec, returnsOf(result), result.regressors, "score");
  runModel({ spec, params, terms }, layout.WITH_SCORES);
  const scores = free.map(() => new Float64Array(length));
  terms.forEach(({ slopes }, slot) => {
    const ofSlot = view(layout.SCORE_ARRAY, length, slot);
    slopes?.forEach((slope, i) => {
      for (let t = 0; slope !== 0 && t < length; t++) scores[i][t] += slope * ofSlot[t];
    });
  });
  return Object.fromEntries(free.map(({ name }, i) => [name, scores[i]]));
}
