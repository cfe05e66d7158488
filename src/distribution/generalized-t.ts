import { affine, inverse, log, logGamma, minus, plus, times } from "../numeric/jet.js";
import { betainc, exp, gammaln, ln, pow } from "../numeric/special.js";
import { peakOrder, type Base } from "./base.js";

export const LARGEST_Q = 500;
/** The variance needs p·q > 2; estimates stay at or above this. */
export const LEAST_TAIL_INDEX = 2.01;

/** g(x) = −(q + 1/p)·log(1 + |x|^p): Student's t at p = 2, and the GED as q grows. */
export const generalizedT: Base = {
  name: "generalized-t",
  generalise: ({ p, q }) => ({ p, q }),
  specialise: ({ p, q }) => ({ p, q }),
  parameters: [
    { name: "p", lower: 0.2, upper: 50, start: 2, lowerGiven: ({ q = Infinity }) => LEAST_TAIL_INDEX / q },
    {
      name: "q",
      lower: 0,
      upper: LARGEST_Q,
      start: 3.25,
      open: "lower",
      atTop: `p·q is at its bound of ${LEAST_TAIL_INDEX}`,
      // 1/q runs evenly from 1/500 to p/2.01, which turns the bound on p·q into an interval.
      search: {
        lower: 0,
        upper: 1,
        toValue: (share, [p]) =>
          inverse(affine(1 / LARGEST_Q, 1, times(share, affine(-1 / LARGEST_Q, 1 / LEAST_TAIL_INDEX, p)))),
        toCoordinate: (q, [p]) => (1 / q - 1 / LARGEST_Q) / (p / LEAST_TAIL_INDEX - 1 / LARGEST_Q),
      },
    },
  ],
  logKernel: (x, [p, q]) => -(q + 1 / p) * (x < 1 ? ln(1 + pow(x, p)) : p * ln(x) + ln(1 + pow(x, -p))),
  slope: (x, [p, q]) => -(p * q + 1) / (x * (1 + pow(x, -p))),
  // B((r + 1)/p, q − r/p)/p
  logMoment(r, [p, q]) {
    const perP = inverse(p);
    const numerator = plus(logGamma(times(affine(1, 1, r), perP)), logGamma(minus(q, times(r, perP))));
    return minus(numerator, plus(logGamma(plus(q, perP)), log(p)));
  },
  tailShare(r, x, [p, q]) {
    const [size, a, b] = [pow(x, p), (r + 1) / p, q - r / p];
    // Where x^p would overflow, the tail is a pure power.
    if (size > 1e200) return exp(gammaln(a + b) - gammaln(a) - gammaln(b + 1) - p * b * ln(x));
    return size < 1 ? betainc(size / (1 + size), a, b, "upper") : betainc(1 / (1 + size), b, a, "lower");
  },
  tailIndex: ([p, q]) => p * q,
  peak: {
    exponent: ([p]) => p,
    // −(pq + 1)²·B(2 − 1/p, q + 2/p)/B(1/p, q)
    expectedCurvature([p, q]) {
      const k = q + 1 / p;
      const ratio = exp(gammaln(peakOrder(p)) + gammaln(q + 2 / p) - gammaln(1 / p) - gammaln(q));
      return (-p * p * k * ratio) / (k + 1);
    },
  },
  conflict: ([p, q]) =>
    p * q > 2 ? undefined : `p·q is ${p * q}, but must exceed 2 for the variance to exist.`,
};
