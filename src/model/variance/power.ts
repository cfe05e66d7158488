// What the families whose level is σ^δ have in common, given their news.
import { GarchError } from "../../input/error.js";
import type { Terms } from "../../kernel/index.js";
import { constant, power as jetPower, minus, ONE, over, plus, sum, times, ZERO } from "../../numeric/jet.js";
import type { Jet } from "../../numeric/jet.js";
import { pow } from "../../numeric/special.js";
import type { Specification } from "../specification.js";
import { lagsOf, powerOf, valuesOf } from "../terms.js";
import { lagged, NON_NEGATIVE, parameter, spreadWeights } from "./family.js";
import type { Bounds, Interval, Order, Parameter, Targeting, VarianceFamily } from "./family.js";
import { powerRatio, varianceShare, type News } from "./power-moments.js";

/** In units of the sample variance. */
const LEAST_OMEGA = 1e-12;
const OMEGA = parameter("omega", "omega", 0, NON_NEGATIVE);

/** Omega, and each lag's alpha, gamma where it has a range, and beta. */
export function powerParameters({ arch, garch }: Omit<Order, "type">, gamma?: Interval): Parameter[] {
  const gammas = gamma ? lagged("gamma", arch, gamma) : [];
  return [OMEGA].concat(lagged("alpha", arch, NON_NEGATIVE), gammas, lagged("beta", garch, NON_NEGATIVE));
}

export function powerBounds({ group }: Parameter): Partial<Bounds> {
  if (group === "omega")
    return { lower: LEAST_OMEGA, describe: () => "omega is at its lower bound, next to 0" };
  return { persistent: group === "alpha" || group === "beta" };
}

/** The family of σ^δ = ω + α·size + β·σ^δ, which others vary. */
export function powerFamily(
  power: VarianceFamily["power"],
  news: News,
): Omit<VarianceFamily, "label" | "contains"> {
  /** Σα·E[size] + Σγ·E[sign] + Σβ */
  function persistenceOf(spec: Specification, terms: Terms, expected?: { size: Jet; sign: Jet }): Jet {
    if (power === 2 && terms.gamma.length === 0) return plus(sum(terms.alpha), sum(terms.beta));
    const { size, sign } = expected ?? news.expected(spec, terms);
    if (size.value === Infinity) return size;
    return plus(plus(times(sum(terms.alpha), size), times(sum(terms.gamma), sign)), sum(terms.beta));
  }

  const targeting: Targeting = {
    factor(spec, terms) {
      const expected = power === 2 ? undefined : news.expected(spec, terms);
      const rest = minus(ONE, persistenceOf(spec, terms, expected));
      return expected ? over(rest, expected.size) : rest;
    },
    intercept: (spec, terms, variance) =>
      times(
        minus(ONE, persistenceOf(spec, terms)),
        jetPower(constant(Math.sqrt(variance)), powerOf(spec, terms)),
      ),
    // With the surprises u = size − m·v and n = sign − E[sign]·v, where m = E[size], an observation's influence on
    // mean(|ε|^δ) is u + m·(Σα·u + Σγ·n)/(1 − persistence). Unlike |ε|^δ, it is uncorrelated.
    influence(spec, terms) {
      const expected = news.expected(spec, terms);
      const gain = expected.size.value / (1 - persistenceOf(spec, terms, expected).value);
      const [ofSize, ofSign] = [1 + gain * sum(terms.alpha).value, gain * sum(terms.gamma).value];
      return [ofSize, ofSign, -ofSize * expected.size.value - ofSign * expected.sign.value];
    },
    hasVariance(model, kurtosis) {
      const delta = powerOf(model.spec, model.terms).value;
      const seen = delta === 2 && model.spec.errors.gaussian ? Math.max(kurtosis, 3) : undefined;
      return (
        model.spec.errors.tailIndex(valuesOf(model.terms.shape)) > 2 * delta &&
        varianceShare(model, news, seen) < 1
      );
    },
  };

  /** At δ = 2 the recursion is linear in its own expectations. */
  const forecast: VarianceFamily["forecast"] = ({ spec, terms }, past, horizon, adjust) => {
    const { alpha, gamma, beta } = lagsOf(terms);
    const expectedSign = horizon > 1 ? news.expected(spec, terms).sign.value : 0;
    const variance = new Float64Array(horizon);
    for (let step = 0; step < horizon; step++) {
      let h = terms.omega[0].value;
      for (let i = 0; i < beta.length; i++) {
        const t = past.variances.length + step - 1 - i;
        const earlier = i < step ? variance[step - 1 - i] : past.variances[t];
        const [size, sign] =
          i < step ? [1, expectedSign] : news.of(past.scaledResiduals[t] / Math.sqrt(earlier), 2);
        h += (alpha[i] * size + gamma[i] * sign + beta[i]) * earlier;
      }
      variance[step] = adjust(h, step);
    }
    return variance;
  };

  return {
    recursion: "powerRecursion",
    power,
    parameters: (order) => powerParameters(order),
    units: (spec, terms, unit) => ({
      factor: power === 2 ? times(unit, unit) : jetPower(unit, powerOf(spec, terms)),
      shift: ZERO,
    }),
    levelOf: (spec, terms, variance) => variance ** (powerOf(spec, terms).value / 2),
    varianceAt: (spec, terms, level) => level ** (2 / powerOf(spec, terms).value),
    coordinates: () => ({ boundsOf: powerBounds }),
    isLinear: () => power === 2,
    start: spreadWeights,
    targeting,
    linearInSquares: power === 2,
    persistence: persistenceOf,
    varianceMoment(model, r, level) {
      const s = (2 * r) / powerOf(model.spec, model.terms).value;
      return level <= 0 ? 0 : s === 1 ? level : pow(level, s) * powerRatio(model, news, s);
    },
    surprise({ spec, terms }, z, v) {
      const [[size, sign], expected] = [news.of(z, powerOf(spec, terms).value), news.expected(spec, terms)];
      const { alpha, gamma } = lagsOf(terms);
      return (
        v * ((alpha[0] ?? 0) * (size - expected.size.value) + (gamma[0] ?? 0) * (sign - expected.sign.value))
      );
    },
    rest({ spec, terms }, level) {
      if (!(level > 0))
        throw new GarchError(
          "invalid-parameter",
          "The model's omega gives no positive variance to start from. Raise it, or simulate from a result.",
        );
      const { size, sign } = news.expected(spec, terms);
      return size.value === Infinity ? [level, 1, 0.5] : [level, size.value, sign.value];
    },
    forecast: power === 2 ? forecast : undefined,
  };
}
