import { affine, log, logGamma, minus, over } from "../numeric/jet.js";
import { exp, gammaln, gammaTail, pow } from "../numeric/special.js";
import { peakOrder, type Base } from "./base.js";
import { LARGEST_Q } from "./generalized-t.js";

/** g(x) = −|x|^ν: Laplace at ν = 1, normal at ν = 2. */
export const ged: Base = {
  name: "ged",
  generalise: ({ shape }) => ({ p: shape, q: LARGEST_Q }),
  specialise: ({ p }) => ({ shape: p }),
  parameters: [{ name: "shape", lower: 0.2, upper: 50, start: 1.3 }],
  logKernel: (x, [nu]) => -pow(x, nu),
  slope: (x, [nu]) => -nu * pow(x, nu - 1),
  // Γ((r + 1)/ν)/ν
  logMoment: (r, [nu]) => minus(logGamma(over(affine(1, 1, r), nu)), log(nu)),
  tailShare: (r, x, [nu]) => gammaTail(Math.min(pow(x, nu), 1e6), (r + 1) / nu),
  tailIndex: () => Infinity,
  peak: {
    exponent: ([nu]) => nu,
    expectedCurvature: ([nu]) => -nu * nu * exp(gammaln(peakOrder(nu)) - gammaln(1 / nu)),
  },
};
