// Engle and Lee's (1999) component model: a long-run part q, and a transitory part τ = h − q that dies out faster.
//
//   q = ω + ρ·q + φ·(ε² − h),   τ = α·(ε² − h) + (α + β)·τ
//
// The kernel has h = ω + (α + φ)·ε² + (α + β − ρ)·τ + (ρ − α − φ)·h, and τ's two coefficients as its own terms.
import { impossible, ROUNDING, type Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { constant, larger, minus, ONE, plus, ZERO } from "../../numeric/jet.js";
import type { ResolvedModel } from "../resolve.js";
import { longestLag } from "../specification.js";
import { chainedCoordinates, type Link } from "./chained.js";
import { NON_NEGATIVE, parameter, type Coordinates, type Targeting, type VarianceFamily } from "./family.js";
import { garch, THRESHOLD_NEWS } from "./garch.js";
import type { News } from "./power-moments.js";
import { powerBounds, powerFamily, powerParameters } from "./power.js";

const ALPHA = parameter("alpha1", "alpha", 0, NON_NEGATIVE);
const BETA = parameter("beta1", "beta", 0, NON_NEGATIVE);
const RHO = parameter("rho", "own", 0, NON_NEGATIVE);
const PHI = parameter("phi", "own", 1, NON_NEGATIVE);

/** τ is no function of the newest error, and its mean is zero. */
const NEWS: News = { ...THRESHOLD_NEWS, of: (z) => [z * z, 0], expected: () => ({ size: ONE, sign: ZERO }) };
const ofLevel = powerFamily(2, NEWS);

function toTerms(terms: Terms): void {
  const [[alpha], [beta], [rho, phi]] = [terms.alpha, terms.beta, terms.own];
  const [news, fast] = [plus(alpha, phi), plus(alpha, beta)];
  [terms.alpha, terms.gamma, terms.beta, terms.own] = [
    [news],
    [minus(fast, rho)],
    [minus(rho, news)],
    [alpha, fast],
  ];
}

const SUM = "alpha1 + beta1 equals rho, so the two components decay alike";
const LINKS: Link[] = [
  { parameter: ALPHA, interval: (of) => [ZERO, minus(of(RHO), larger(of(BETA), of(PHI)))], atTop: SUM },
  { parameter: BETA, interval: (of) => [of(PHI), minus(of(RHO), of(ALPHA))], atTop: SUM },
  { parameter: PHI, interval: (of) => [ZERO, of(BETA)], atTop: "phi equals beta1" },
];

/** How a GARCH's news and its rate of decay, 1 − persistence, are shared between the two components. */
interface Split {
  /** The news of each, and the decay of each, as multiples of the GARCH's. */
  alpha: number;
  phi: number;
  faster: number;
  slower: number;
}

/** A fast and a slow component; the GARCH with a flicker of a day or two; the GARCH about a level that barely moves. */
const SPLITS: Split[] = [
  { alpha: 0.8, phi: 0.4, faster: 5, slower: 0.3 },
  { alpha: 1, phi: 0.8, faster: Infinity, slower: 0.8 },
  { alpha: 0.95, phi: 0.05, faster: 1.2, slower: 0.03 },
];

function split(news: number, persistence: number, { alpha, phi, faster, slower }: Split): Params {
  const rho = 1 - slower * (1 - persistence);
  const alpha1 = Math.min(alpha * news, 0.9 * rho);
  const fast = Math.max(1 - faster * Math.max(1 - persistence, 0.01), alpha1 + phi * news + 0.05);
  const beta1 = Math.min(fast, rho) - alpha1;
  return { alpha1, beta1, rho, phi: Math.min(phi * news, beta1) };
}

/** The same process as a GARCH(2,2), whose second lags are negative. */
function asGarch(model: ResolvedModel): ResolvedModel {
  const { alpha1, beta1, rho, phi } = model.params;
  const fast = alpha1 + beta1;
  const alpha = [alpha1 + phi, -(phi * fast + alpha1 * rho)].map(constant);
  const beta = [rho + beta1 - phi, phi * fast - beta1 * rho].map(constant);
  return { ...model, terms: { ...model.terms, alpha, gamma: [], beta } };
}

export const component: VarianceFamily = {
  ...ofLevel,
  label: "Component GARCH",
  firstOrder: { title: () => "Component GARCH" },
  recursion: "componentRecursion",
  contains: { garch: "edge" },
  parameters: () => [...powerParameters({ arch: 0, garch: 0 }), ALPHA, BETA, RHO, PHI],
  sizes: () => ({ gamma: 1 }),
  check(_, { alpha1, beta1, rho, phi }, where) {
    if (alpha1 + beta1 > rho + ROUNDING)
      impossible(`In ${where}, alpha1 + beta1 is ${alpha1 + beta1}, but must be at most rho, ${rho}.`);
    if (phi > beta1 + ROUNDING)
      impossible(`In ${where}, phi is ${phi}, but must be at most beta1, ${beta1}.`);
  },
  toTerms,
  // Without a transitory part, any beta between phi and rho will do.
  fromNested({ params: { alpha1 = 0, beta1 = 0 } }): Params {
    return { alpha1: 0, beta1: alpha1 + 0.7 * beta1, rho: alpha1 + beta1, phi: alpha1 };
  },
  coordinates(_, fixed) {
    const least = (fixed.alpha1 ?? 0) + Math.max(fixed.beta1 ?? 0, fixed.phi ?? 0);
    const boundsOf: Coordinates["boundsOf"] = (own) =>
      own === RHO ? { lower: least, persistent: true } : powerBounds(own);
    return chainedCoordinates(LINKS, fixed, boundsOf, toTerms);
  },
  isLinear: () => false,
  start(terms, { news, memory }) {
    const { alpha1, beta1, rho, phi } = split(news, Math.min(news + memory, 0.999), SPLITS[0]);
    [terms.alpha, terms.beta, terms.own] = [[constant(alpha1)], [constant(beta1)], [rho, phi].map(constant)];
  },
  simpler: {
    type: "garch",
    starts: ({ omega, alpha1, beta1 }) =>
      SPLITS.map((how) => {
        const own = split(alpha1, alpha1 + beta1, how);
        return { ...own, omega: omega * how.slower };
      }),
  },
  targeting: {
    ...(ofLevel.targeting as Targeting),
    // Each component adds its own sum of responses to the surprise ε² − h.
    influence(_, { alpha: [news], beta: [memory], own: [alpha, fast] }) {
      const gain =
        1 + (news.value - alpha.value) / (1 - news.value - memory.value) + alpha.value / (1 - fast.value);
      return [gain, 0, -gain];
    },
    hasVariance: (model, kurtosis) => (garch.targeting as Targeting).hasVariance(asGarch(model), kurtosis),
  },
  linearInSquares: false,
  varianceMoment: (model, r, level) => garch.varianceMoment(asGarch(model), r, level),
  forecast({ params: { omega, alpha1, beta1, rho, phi } }, past, horizon, adjust) {
    let [h, tau] = [past.variances.at(-1)!, past.own![0]];
    let surprise = past.scaledResiduals.at(-1)! ** 2 - h;
    return new Float64Array(horizon).map((_, step) => {
      const q = omega + rho * (h - tau) + phi * surprise;
      [tau, surprise] = [alpha1 * surprise + (alpha1 + beta1) * tau, 0];
      return (h = adjust(q + tau, step));
    });
  },
  memory: {
    rows: () => Infinity,
    of({ spec, params: { alpha1, beta1 } }, { scaledResiduals, variances }) {
      let tau = 0;
      for (let t = spec.presample === "first" ? longestLag(spec) : 1; t < variances.length; t++)
        tau = alpha1 * (scaledResiduals[t - 1] ** 2 - variances[t - 1]) + (alpha1 + beta1) * tau;
      return [tau];
    },
  },
};
