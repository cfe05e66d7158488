// Engle and Ng's (1993) NAGARCH: h = ω + α·(ε − γ·σ)² + β·h. The kernel has it multiplied out.
import type { Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { affine, constant, larger, minus, ONE, over } from "../../numeric/jet.js";
import { plus, power, sum, times, ZERO } from "../../numeric/jet.js";
import type { Jet } from "../../numeric/jet.js";
import type { Specification } from "../specification.js";
import { ANY, spreadWeights, type Coordinates, type VarianceFamily } from "./family.js";
import { isWeighed, newsParams } from "./garch.js";
import type { News } from "./power-moments.js";
import { powerBounds, powerFamily, powerParameters } from "./power.js";

const NEWS: News = {
  of: (z) => [z * z, z],
  expected: () => ({ size: ONE, sign: ZERO }),
  products: (law, _, kurtosis) => (kurtosis ? [kurtosis, 0, 1] : [law.moment(4), law.moment(3), 1]),
};

/** α·ε² − 2αγ·ε·σ + (β + αγ²)·h */
function toTerms({ alpha, gamma, beta }: Terms): void {
  gamma.forEach((shift, i) => {
    const product = times(alpha[i], shift);
    [gamma[i], beta[i]] = [affine(0, -2, product), plus(beta[i], times(product, shift))];
  });
}

/** Short of 0, where the slopes of √α and √b are infinite. */
const LEAST_WEIGHT = 1e-8;
/** Beyond this γ, even the best news of a sample lowers the variance. */
const LARGE_SHIFT = 10;

const shiftText = (name: string): string =>
  `${name} is so large that α·γ² has taken the place of β. Do not read it as a leverage effect; for that, prefer GJR`;

/**
 * The likelihood has a long curved ridge on which γ grows as α and β fall. So a lag with all three free is searched
 * as α, the whole weight b = β + αγ² of h, and ρ = γ·√(α/b), which β ≥ 0 keeps within ±1. A lag whose β is
 * fixed or absent is searched as α and γ·√α.
 */
function coordinates({ variance: { arch, garch } }: Specification, fixed: Params): Coordinates {
  const paired = Array.from({ length: arch }, (_, i) => i).filter((i) => isWeighed(fixed, i));
  const hasBeta = (i: number): boolean => i < garch && !(`beta${i + 1}` in fixed);
  function toParameters({ alpha, gamma, beta }: Terms): void {
    for (const i of paired) {
      const [rho, b] = [gamma[i], hasBeta(i) ? beta[i] : ONE];
      gamma[i] = times(rho, power(over(b, alpha[i]), constant(0.5)));
      if (hasBeta(i)) beta[i] = times(b, affine(1, -1, times(rho, rho)));
    }
  }
  return {
    boundsOf(parameter) {
      const { group, index } = parameter;
      if (!paired.includes(index) || !["alpha", "gamma", "beta"].includes(group))
        return powerBounds(parameter);
      if (group !== "gamma") return { lower: LEAST_WEIGHT, persistent: true };
      if (!hasBeta(index)) return { persistent: true };
      const describe = (params: Params): string =>
        `beta${index + 1} is at its bound of 0${Math.abs(params[parameter.name]) > LARGE_SHIFT ? `, and ${shiftText(parameter.name)}` : ""}`;
      return { lower: -1, upper: 1, describe };
    },
    toParameters,
    toTerms(terms) {
      toParameters(terms);
      toTerms(terms);
    },
    fromParameters({ alpha, gamma, beta }) {
      for (const i of paired) {
        const shift = gamma[i].value * Math.sqrt(alpha[i].value);
        const b = beta[i].value + shift * shift;
        if (!hasBeta(i)) gamma[i] = constant(shift);
        else [gamma[i], beta[i]] = [constant(shift && shift / Math.sqrt(b)), constant(b)];
      }
    },
  };
}

/**
 * A premium in the mean moves the residual as γ does, by λ·∂g/∂σ. So the filter itself has the memory
 * β + α·(γ + λ·∂g/∂σ)², and beyond 1 it never forgets its start. The slope is taken at the sample's variance.
 */
function limited({ alpha, gamma, beta, lambda }: Terms, { mean }: Specification): Jet {
  const persistence = plus(sum(alpha), sum(beta));
  if (!mean.inMean) return persistence;
  const shift = affine(0, mean.inMean === "volatility" ? 1 : 2, lambda[0]);
  return larger(persistence, plus(sum(beta), times(shift, minus(times(sum(alpha), shift), sum(gamma)))));
}

export const nagarch: VarianceFamily = {
  ...powerFamily(2, NEWS),
  label: "NAGARCH",
  recursion: "nagarchRecursion",
  contains: { ewma: "edge", igarch: "edge", garch: "inside" },
  fromNested: newsParams,
  parameters: (order) => powerParameters(order, ANY),
  sizes: ({ arch, garch }) => ({ beta: Math.max(arch, garch) }),
  toTerms,
  coordinates,
  isLinear: () => false,
  constraint: {
    of: limited,
    describe: ({ terms }) =>
      sum(terms.alpha.concat(terms.beta)).value < 1 - 2e-6
        ? "gamma and lambda together leave the filter only just able to forget its start"
        : undefined,
  },
  linearInSquares: false,
  // In a lag without β, a large γ of either sign stands in for it.
  startsFor: ({ arch, garch }) =>
    arch > garch ? [6, 20, -6].map((tilt) => ({ news: 1, memory: 0, tilt })) : [],
  // Where β is 0, the warning about that bound says so.
  warnings({ params }) {
    const isLarge = (own: string): boolean => /^gamma\d/.test(own) && Math.abs(params[own]) > LARGE_SHIFT;
    const name = Object.keys(params).find(
      (own) => isLarge(own) && params[own.replace("gamma", "beta")] !== 0,
    );
    return name ? [{ code: "large-shift", message: `${shiftText(name)}.` }] : [];
  },
  collapse:
    "With a large gamma, NAGARCH's variance can fall to omega and stay there: refit the model, or use GJR.",
  start(terms, dynamics) {
    const { news, tilt = 0 } = dynamics;
    const alpha = Math.abs(tilt) > 1 ? 1 / (2 + tilt * tilt) : news / (1 + tilt * tilt);
    spreadWeights(terms, { ...dynamics, news: alpha });
    terms.gamma.fill(constant(tilt));
  },
};
