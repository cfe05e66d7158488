// Baillie, Bollerslev and Mikkelsen's (1996) FIGARCH(1,d,1): h = ω/(1 − β) + Σ λ[i]·ε²[t−i], with weights that fall
// as a power of the lag. The kernel's omega is ω/(1 − β), and its own terms are φ, d and β.
import { impossible, ROUNDING, type Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { affine, constant, larger, minus, ONE, over, plus, times, ZERO } from "../../numeric/jet.js";
import { sumOf } from "../../numeric/matrix.js";
import { valuesOf } from "../terms.js";
import { chainedCoordinates, type Link } from "./chained.js";
import { parameter, type Order, type VarianceFamily } from "./family.js";
import { garch, THRESHOLD_NEWS } from "./garch.js";
import { powerBounds, powerFamily, powerParameters } from "./power.js";

const PHI = parameter("phi", "own", 0, [-1, 1]);
const D = parameter("d", "own", 1, [0, 1]);
const BETA = parameter("beta1", "own", 2, [0, 1]);
const USUAL_TRUNCATION = 1000;
/** Short of 1, where β would reach it too and ω/(1 − β) has no limit. */
const LARGEST_BETA = 1 - 1e-6;

/** λ[1] to λ[lags]. */
function weightsOf({ phi, d, beta1 }: Params, { truncation }: Order): Float64Array {
  const weights = new Float64Array(truncation!);
  for (let i = 1, delta = -1, weight = -1; i <= weights.length; i++) {
    const next = (delta * (i - 1 - d)) / i;
    weights[i - 1] = weight = beta1 * weight + next - phi * delta;
    delta = next;
  }
  return weights;
}

function toTerms({ omega, own }: Terms): void {
  omega[0] = over(omega[0], minus(ONE, own[2]));
}

/** 0 ≤ φ ≤ (1 − d)/2 and 0 ≤ β ≤ d + φ keep every weight positive. With d held at 0, any φ below 1 does. */
function linksGiven(fixed: Params): Link[] {
  if (fixed.phi > 0.5 && !("d" in fixed))
    impossible(
      `With phi fixed at ${fixed.phi}, no d above 0 is in range. Fix it at 0.5 or less, or fix d too.`,
    );
  const short = fixed.d === 0;
  return [
    {
      parameter: D,
      interval: (of) => [
        larger(ZERO, "phi" in fixed ? minus(of(BETA), of(PHI)) : affine(-1, 2, of(BETA))),
        affine(LARGEST_BETA, -2, larger(ZERO, of(PHI))),
      ],
      atTop: fixed.phi > 0 ? "d equals 1 − 2·phi" : "d is at its bound of 1, where the model is IGARCH",
    },
    {
      parameter: PHI,
      interval: (of) => [
        larger(ZERO, minus(of(BETA), of(D))),
        short ? constant(LARGEST_BETA) : affine(0.5, -0.5, of(D)),
      ],
      atTop: short ? "phi, the persistence, is at its limit" : "phi equals (1 − d)/2",
    },
    {
      parameter: BETA,
      interval: (of) => [ZERO, affine(0, LARGEST_BETA, plus(of(D), of(PHI)))],
      atTop: "beta1 equals d + phi, so the newest square has no weight",
    },
  ];
}

const ofLevel = powerFamily(2, THRESHOLD_NEWS);

export const figarch: VarianceFamily = {
  ...ofLevel,
  label: "FIGARCH",
  firstOrder: {
    title: ({ truncation }) =>
      `FIGARCH(1,d,1)${truncation === USUAL_TRUNCATION ? "" : ` over ${truncation} lags`}`,
    instead: "fix phi or beta1 at 0 to drop a term",
  },
  recursion: "figarchRecursion",
  contains: {},
  defaults: { truncation: USUAL_TRUNCATION },
  parameters: () => [...powerParameters({ arch: 0, garch: 0 }), PHI, D, BETA],
  check(order, params, where) {
    if (params.beta1 === 1) impossible(`${where}.beta1 is 1, but must be less.`);
    if (!("phi" in params && "d" in params && "beta1" in params)) return;
    const lag = weightsOf(params, order).findIndex((weight) => weight < -ROUNDING) + 1;
    if (lag > 0)
      impossible(
        `In ${where}, the weight of lag ${lag} is negative. 0 ≤ phi ≤ (1 − d)/2 and beta1 ≤ d + phi prevent that.`,
      );
  },
  toTerms,
  omegaOf: ({ own }, level) => times(level, minus(ONE, own[2])),
  coordinates: (_, fixed) => chainedCoordinates(linksGiven(fixed), fixed, powerBounds, toTerms),
  isLinear: () => false,
  constraint: { of: () => ZERO, limit: 1 },
  // The news is the newest square's weight, and the memory sets how slowly the others fall.
  start(terms, { news, memory }) {
    const d = memory === 1 ? 0.98 : memory > 0.95 ? 0.8 : memory > 0.7 ? 0.4 : 0.1 + memory / 4;
    const phi = (memory > 0.5 ? 0.4 : 0.2) * (1 - d);
    terms.own = [phi, d, Math.max(phi + d - (d > 0.9 ? 1 : 1.5) * news - 0.01, 0)].map(constant);
  },
  // At d = 1 it is an IGARCH, which is often a maximum of its own.
  otherMemories: [{ news: 0.045, memory: 1 }],
  otherStarts: [{ news: 0.9, memory: 1 }],
  omegaShare({ own }, order) {
    const [phi, d, beta1] = valuesOf(own);
    return (1 - beta1) * Math.max(1 - sumOf(weightsOf({ phi, d, beta1 }, order)), 0.04);
  },
  targeting: "its weights sum to 1 but for their truncation, so it has no long-run variance to match",
  linearInSquares: false,
  // At d = 0 it is a GARCH(1,1) whose persistence is φ.
  persistence: (_, { own: [phi, d] }) => (d.value > 0 ? ONE : phi),
  intercept: ({ params: { omega, beta1 } }, effect) => omega + (1 - beta1) * effect,
  varianceMoment(model, r, level) {
    const [phi, , beta] = model.terms.own;
    return garch.varianceMoment(
      { ...model, terms: { ...model.terms, alpha: [minus(phi, beta)], beta: [beta] } },
      r,
      level,
    );
  },
  surprise: ({ params: { phi, d, beta1 } }, z, v) => (phi - beta1 + d) * v * (z * z - 1),
  // Paths start at the mean that the truncated weights give, unless they sum so nearly to 1 that rare bursts make it.
  rest(model, level) {
    const rest =
      model.params.d > 0 ? Math.max(1 - sumOf(weightsOf(model.params, model.spec.variance)), 0.01) : 1;
    return ofLevel.rest(model, level / rest);
  },
  forecast({ spec, params, terms }, past, horizon, adjust) {
    const weights = weightsOf(params, spec.variance);
    const squares = new Float64Array(weights.length + horizon);
    squares.set(past.own!);
    for (let t = weights.length; t < squares.length; t++) {
      let h = terms.omega[0].value;
      for (let i = 0; i < weights.length; i++) h += weights[i] * squares[t - 1 - i];
      squares[t] = adjust(h, t - weights.length);
    }
    return squares.slice(weights.length);
  },
  memory: {
    rows: ({ truncation }) => truncation!,
    // A series shorter than the memory still has the pre-sample level in it, which its first variance gives away.
    of({ spec, params, terms }, { scaledResiduals, variances: [first], firstEffect }) {
      const weights = weightsOf(params, spec.variance);
      const implied = (first - terms.omega[0].value - firstEffect) / sumOf(weights);
      const presample = spec.presample === "first" || !(implied > 0 && implied < Infinity) ? first : implied;
      return new Array<number>(weights.length - scaledResiduals.length)
        .fill(presample)
        .concat(scaledResiduals.map((e) => e * e));
    },
  },
};
