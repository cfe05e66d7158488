// The families that run on the variance itself.
import { refuseCombination } from "../../input/error.js";
import { impossible, ROUNDING, type Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { constant, linear, minus, ONE, sum, ZERO, type Jet } from "../../numeric/jet.js";
import { pow } from "../../numeric/special.js";
import type { ResolvedModel } from "../resolve.js";
import { powerOf, valuesOf } from "../terms.js";
import { ANY, parameter, spreadWeights, type Bounds, type Parameter, type VarianceFamily } from "./family.js";
import type { News } from "./power-moments.js";
import { powerBounds, powerFamily, powerParameters } from "./power.js";

/** size = |z|^δ, and sign is its part for z < 0. */
export const THRESHOLD_NEWS: News = {
  of: (z, delta) => [pow(Math.abs(z), delta), z < 0 ? pow(-z, delta) : 0],
  expected: (spec, terms) => spec.errors.absoluteMoments(terms.shape, powerOf(spec, terms)),
  products(law, delta, kurtosis) {
    const [whole, negative] = kurtosis ? [kurtosis, kurtosis / 2] : law.absoluteMoments(2 * delta);
    return [whole, negative, negative];
  },
};

/** A lag whose alpha and gamma are both free is searched as the weights of good and of bad news, each 0 or more. */
export function isWeighed(fixed: Params, lag: number): boolean {
  return !(`alpha${lag + 1}` in fixed || `gamma${lag + 1}` in fixed);
}

/** Each lag's alpha and gamma by name, after `convert` has taken them from the kernel's. */
export function newsParams(
  { terms }: ResolvedModel,
  convert = (alpha: Jet, gamma: Jet): Jet[] => [alpha, gamma],
): Params {
  const params: Params = {};
  terms.alpha.forEach((alpha, i) => {
    [params[`alpha${i + 1}`], params[`gamma${i + 1}`]] = valuesOf(convert(alpha, terms.gamma[i] ?? ZERO));
  });
  return params;
}

/** h = ω + α·ε² + β·h */
export const garch: VarianceFamily = {
  ...powerFamily(2, THRESHOLD_NEWS),
  label: "GARCH",
  profiledPowers: [2],
  scalable: true,
  contains: { ewma: "edge", igarch: "edge" },
  fromNested: newsParams,
};

/** h = ω + (α + γ·1[ε < 0])·ε² + β·h, with α + γ ≥ 0 */
export const gjr: VarianceFamily = {
  ...garch,
  label: "GJR-GARCH",
  contains: { ...garch.contains, garch: "inside" },
  parameters: (order) => powerParameters(order, ANY),
  check({ arch }, params, where) {
    for (let lag = 1; lag <= arch; lag++) {
      const badNews = params[`alpha${lag}`] + params[`gamma${lag}`];
      if (badNews < -ROUNDING)
        impossible(`In ${where}, alpha${lag} + gamma${lag} is ${badNews}, but must be 0 or more.`);
      if (badNews < 0) params[`gamma${lag}`] = 0 - params[`alpha${lag}`];
    }
  },
  coordinates({ variance }, fixed) {
    const weighed = Array.from({ length: variance.arch }, (_, lag) => isWeighed(fixed, lag));
    const addAlpha =
      (sign: number) =>
      ({ alpha, gamma }: Terms): void =>
        weighed.forEach((free, i) => free && (gamma[i] = linear(1, gamma[i], sign, alpha[i])));
    function boundsOf(parameter: Parameter): Partial<Bounds> {
      const { name, group, index, range } = parameter;
      if (group !== "alpha" && group !== "gamma") return powerBounds(parameter);
      const partner = fixed[`${group === "alpha" ? "gamma" : "alpha"}${index + 1}`] ?? 0;
      const describe =
        group === "gamma" ? () => `alpha${index + 1} + ${name} is at its bound of 0` : undefined;
      return { lower: Math.max(range[0], 0 - partner), persistent: true, describe };
    }
    return { boundsOf, toTerms: addAlpha(-1), toParameters: addAlpha(-1), fromParameters: addAlpha(1) };
  },
  isLinear: ({ errors }) => errors.symmetric,
  start(terms, dynamics) {
    const { tilt = 0 } = dynamics;
    spreadWeights(terms, dynamics);
    terms.gamma = terms.alpha.map(({ value }) => constant(2 * tilt * value));
    terms.alpha = terms.alpha.map(({ value }) => constant((1 - tilt) * value));
  },
};

const allButLastBeta = ({ alpha, beta }: Terms): Jet => sum(alpha.concat(beta.slice(0, -1)));

function setLastBeta(terms: Terms): void {
  const rest = minus(ONE, allButLastBeta(terms));
  terms.beta[terms.beta.length - 1] = Math.abs(rest.value) < 1e-12 ? { ...rest, value: 0 } : rest;
}

/** GARCH with the last β set so that the persistence is 1. */
export const igarch: VarianceFamily = {
  ...garch,
  label: "IGARCH",
  profiledPowers: undefined,
  scalable: false,
  contains: { ewma: "edge" },
  derived: (order) => `beta${order.garch}`,
  check(order) {
    if (order.garch === 0)
      refuseCombination("IGARCH sets its last beta, so variance.garch must be 1 or more.");
  },
  derive: (_, terms) => setLastBeta(terms),
  coordinates: () => ({ boundsOf: powerBounds, toParameters: setLastBeta }),
  constraint: {
    of: allButLastBeta,
    limit: 1,
    describe: ({ spec }) => `beta${spec.variance.garch} is at its bound of 0`,
  },
  start: (terms, dynamics) => spreadWeights(terms, { ...dynamics, news: 1 - dynamics.memory }),
  // With a persistence of 1, omega is the variance's drift.
  omegaShare: () => 0.005,
  targeting: "its persistence is 1, so it has no long-run variance to match",
  persistence: () => ONE,
};

const DECAY = parameter("beta1", "beta", 0, [0, 1]);

/** RiskMetrics' h = (1 − β)·ε² + β·h. Its decay β is held at 0.94 or at a given value, and its mean is zero. */
export const ewma: VarianceFamily = {
  ...garch,
  label: "EWMA",
  profiledPowers: undefined,
  scalable: false,
  firstOrder: { title: () => "EWMA", instead: "use igarch with omega fixed at 0" },
  contains: {},
  defaults: { constant: false, fixed: { beta1: 0.94 } },
  parameters: () => [DECAY],
  sizes: () => ({ omega: 1, alpha: 1 }),
  derive: (_, terms) => void (terms.alpha[0] = minus(ONE, terms.beta[0])),
  fromNested: undefined,
  constraint: { of: () => ZERO, limit: 1 },
  targeting: igarch.targeting,
  persistence: () => ONE,
  intercept: (_, effect) => effect,
  rest: (model, level) => garch.rest(model, level > 0 ? level : 1),
};
