// Hansen, Huang and Shek's (2012) realized GARCH, which is driven by a measure x of each period's variance:
//
//   log h = ω + α·log x + β·log h,   log x = ξ + φ·log h + τ1·z + τ2·(z² − 1) + u
//
// The kernel has the second equation put into the first: its omega is ω + α·ξ, its beta is β + α·φ, and its news is
// the measure's surprise.
import { impossible } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { constant, linear, plus, sum, times } from "../../numeric/jet.js";
import { exp, ln } from "../../numeric/special.js";
import type { ResolvedModel } from "../resolve.js";
import { lagsOf, lawOf } from "../terms.js";
import { LARGEST_ERROR } from "../../kernel/index.js";
import { egarch } from "./egarch.js";
import { ANY, lagged, NON_NEGATIVE, parameter, spreadWeights, type VarianceFamily } from "./family.js";
import { sumOverResponses } from "./log-moments.js";

const OMEGA = parameter("omega", "omega");
const MEASUREMENT = ["xi", "phi", "tau1", "tau2", "sigmaU"];
const OWN = MEASUREMENT.map((name, index) =>
  parameter(name, "own", index, name === "sigmaU" ? NON_NEGATIVE : ANY),
);
/** Below this, the measure is all but a function of the returns. */
const LEAST_DEVIATION = 1e-3;
const SERIES_TERMS = 40;

function toTerms({ omega, alpha, beta, own: [xi, phi] }: Terms): void {
  omega[0] = plus(omega[0], times(sum(alpha), xi));
  alpha.forEach((weight, i) => (beta[i] = plus(beta[i], times(weight, phi))));
}

/** log E[h^r] − r·E[log h], over the errors up to this size. */
function logMomentRatio(model: ResolvedModel, r: number, largest: number): number {
  const { alpha, beta } = lagsOf(model.terms);
  const { tau1, tau2, sigmaU } = model.params;
  // The coefficients E[τ(z)^n]/n! of the leverage term's moment generating function.
  const series = new Float64Array(SERIES_TERMS);
  const { nodes, weights } = lawOf(model).rule();
  nodes.forEach((z, i) => {
    if (Math.abs(z) > largest) return;
    const leverage = tau1 * z + tau2 * (z * z - 1);
    for (let n = 0, term = weights[i]; n < SERIES_TERMS && Math.abs(term) > 1e-30; term *= leverage / ++n)
      series[n] += term;
  });
  return sumOverResponses([alpha], beta, r, ([a]) => {
    let mean = 0;
    for (let n = SERIES_TERMS - 1; n >= 0; n--) mean = mean * a + series[n];
    return ln(mean / series[0]) - (a * series[1]) / series[0] + (a * sigmaU) ** 2 / 2;
  });
}

export const realized: VarianceFamily = {
  label: "Realized GARCH",
  recursion: "realizedRecursion",
  power: 2,
  contains: {},
  measurement: MEASUREMENT,
  measureError: ({ xi, phi, tau1, tau2, sigmaU }, x, h, z) =>
    (Math.log(x) - xi - phi * Math.log(h) - tau1 * z - tau2 * (z * z - 1)) / sigmaU,
  parameters: ({ arch, garch }) =>
    [OMEGA].concat(lagged("alpha", arch, ANY), lagged("beta", garch, ANY), OWN),
  sizes: ({ arch, garch }) => ({ beta: Math.max(arch, garch) }),
  check(_, { sigmaU }, where) {
    if (sigmaU === 0) impossible(`${where}.sigmaU is 0, but must be positive.`);
  },
  toTerms,
  units: egarch.units,
  measureShift({ name }, { alpha, own: [, phi] }, logUnit, centre) {
    if (name === "omega") return times(centre, sum(alpha));
    return name === "xi" ? linear(-1, centre, 2, times(phi, logUnit)) : undefined;
  },
  levelOf: egarch.levelOf,
  varianceAt: egarch.varianceAt,
  coordinates: () => ({
    boundsOf: ({ name, group }) =>
      name === "sigmaU" ? { lower: LEAST_DEVIATION } : { persistent: group === "alpha" || group === "beta" },
    toTerms,
  }),
  isLinear: () => false,
  constraint: egarch.constraint,
  // A realized measure says far more than a squared return, and so takes more of the weight.
  start(terms, { news, memory, lags }) {
    const weight = Math.min(0.02 + 3 * news, 0.6) * (news + memory);
    spreadWeights(terms, { news: weight, memory: news + memory - weight, lags });
    terms.own = [0, 1, 0, 0.1, 0.6].map(constant);
  },
  targeting: egarch.targeting,
  linearInSquares: false,
  persistence: egarch.persistence,
  intercept: ({ terms }, effect) => terms.omega[0].value + effect,
  // The news is quadratic in z. If errors that no sample shows would decide a moment, it is infinite or as good as that.
  varianceMoment(model, r, level) {
    const [seen, whole] = [LARGEST_ERROR / 2, LARGEST_ERROR].map((largest) =>
      logMomentRatio(model, r, largest),
    );
    return whole - seen < 0.1 ? exp(r * level + whole) : Infinity;
  },
  allowsMoments: ({ spec: { errors }, params }) => params.tau2 <= 0 || errors.kernel.base === "normal",
  surprise: ({ params: { alpha1, tau1, tau2 } }, z) => alpha1 * (tau1 * z + tau2 * (z * z - 1)),
  rest: egarch.rest,
  memory: { rows: ({ arch, garch }) => Math.max(arch, garch), of: (_, { measures }) => measures.map(ln) },
  wildPaths: true,
};
