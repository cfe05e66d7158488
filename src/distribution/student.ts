import { affine, inverse, linear, logGamma, minus, plus } from "../numeric/jet.js";
import { ln } from "../numeric/special.js";
import type { Base } from "./base.js";
import { generalizedT, LEAST_TAIL_INDEX } from "./generalized-t.js";

const MOST_DEGREES = 500;

/** g(x) = −((ν + 1)/2)·log(1 + x²), with ν degrees of freedom. */
export const student: Base = {
  name: "student",
  generalise: ({ shape }) => ({ p: 2, q: shape / 2 }),
  specialise: ({ q }) => ({ shape: Math.min(2 * q, MOST_DEGREES) }),
  parameters: [
    {
      name: "shape",
      lower: LEAST_TAIL_INDEX,
      upper: MOST_DEGREES,
      start: 6.5,
      // The likelihood is flat in ν as it grows, but close to quadratic in 1/ν.
      search: {
        lower: 1 / MOST_DEGREES,
        upper: 1 / LEAST_TAIL_INDEX,
        toValue: inverse,
        toCoordinate: (nu) => 1 / nu,
      },
    },
  ],
  logKernel: (x, [nu]) => (-(nu + 1) / 2) * ln(1 + x * x),
  slope: (x, [nu]) => (-(nu + 1) * x) / (1 + x * x),
  // B((r + 1)/2, (ν − r)/2)/2
  logMoment(r, [nu]) {
    const numerator = plus(logGamma(affine(0.5, 0.5, r)), logGamma(linear(0.5, nu, -0.5, r)));
    return affine(-Math.LN2, 1, minus(numerator, logGamma(affine(0.5, 0.5, nu))));
  },
  tailShare: (r, x, [nu]) => generalizedT.tailShare(r, x, [2, nu / 2]),
  tailIndex: ([nu]) => nu,
};
