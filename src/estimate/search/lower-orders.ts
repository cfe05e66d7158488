// Mixed ARMA terms and longer variance recursions have many maxima. So that a model never ends below one
// of lower order, those are fitted first, and it also starts from their estimates.
import type { Params } from "../../input/parameters.js";
import { embed } from "../../model/nesting.js";
import { derivedName, isInMean, modelName, specify, type Specification } from "../../model/specification.js";
import type { Plan } from "../options.js";

/** Beyond this many lower orders, only the search's own restarts stand in for them. */
const MOST_ORDERS = 16;

/** One lag fewer, in each place where several maxima are likely. */
function lowerOrders(spec: Specification): Specification[] {
  const { mean, variance } = spec;
  // The model without the variance in its mean takes a small part of the time, and has been through all the rest.
  if (mean.inMean) return [specify({ ...spec, mean: { ...mean, inMean: undefined } }, spec.regressors)];
  const [mixed, recursive] = [mean.ar > 0 && mean.ma > 0, variance.garch > 0];
  if ((mixed ? mean.ar * mean.ma : 1) * (recursive ? variance.arch * variance.garch : 1) > MOST_ORDERS)
    return [];
  const lower: Partial<Specification>[] = [];
  if (mixed && mean.ar > 1) lower.push({ mean: { ...mean, ar: mean.ar - 1 } });
  if (mixed && mean.ma > 1) lower.push({ mean: { ...mean, ma: mean.ma - 1 } });
  if (recursive && variance.arch > 1) lower.push({ variance: { ...variance, arch: variance.arch - 1 } });
  if (variance.garch > 1) lower.push({ variance: { ...variance, garch: variance.garch - 1 } });
  if (spec.family.simpler) lower.push({ variance: { ...variance, type: spec.family.simpler.type } });
  return lower.map((change) => specify({ ...spec, ...change }, spec.regressors));
}

/** The estimates of the next lower orders, as points of this model. `estimate` fits one from its own such points. */
export function lowerOrderStarts(
  plan: Plan,
  estimate: (plan: Plan, starts: Params[]) => Params,
  known = new Map<string, Params>(),
): Params[] {
  if (plan.method !== "ml") return [];
  return lowerOrders(plan.spec).flatMap((spec) => {
    // A fixed term that the smaller model lacks, or sets itself, makes it no special case of this one.
    const lacksFixed = Object.keys(plan.fixed).some(
      (name) => !spec.parameters.some((own) => own.name === name) || name === derivedName(spec),
    );
    const means =
      spec.family === plan.spec.family ||
      spec.parameters.every((own) => !(own.name in plan.fixed) || isInMean(own) || own.group === "shape");
    if (lacksFixed || !means) return [];
    const lower: Plan = { ...plan, spec, start: undefined, covariance: "none" };
    if (!known.has(modelName(spec)))
      known.set(modelName(spec), estimate(lower, lowerOrderStarts(lower, estimate, known)));
    const estimates = known.get(modelName(spec))!;
    const nested = embed(spec, estimates, plan.spec);
    const own = spec.family === plan.spec.family ? [] : plan.spec.family.simpler!.starts(estimates);
    return [...own.map((params) => ({ ...nested, ...params })), nested];
  });
}

/** Whether a simpler model's estimates take the place of the usual start. */
export function startsFromSimpler({ mean, family }: Specification): boolean {
  return mean.inMean !== undefined || family.simpler !== undefined;
}
