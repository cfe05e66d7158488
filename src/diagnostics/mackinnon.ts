// Asymptotic p-values of the Dickey–Fuller statistics: p = Φ(polynomial), with the coefficients for one
// series from MacKinnon (1994), "Approximate asymptotic distribution functions for unit-root and
// cointegration tests", as tabulated in statsmodels. `left` applies up to `split` and `right` above it.
import { normalTail } from "../numeric/tail-probability.js";
import type { Trend } from "./trend.js";

const TAU = {
  constant: {
    split: -1.61,
    left: [2.1659, 1.4412, 0.038269],
    right: [1.7339, 0.93202, -0.12745, -0.010368],
    turningPoints: [-18.83, 2.74],
  },
  linear: {
    split: -2.89,
    left: [3.2512, 1.6047, 0.049588],
    right: [2.5261, 0.61654, -0.37956, -0.060285],
    turningPoints: [-16.18, 0.7],
  },
};

// Here `left` is a polynomial in log |alpha|.
const ALPHA = {
  constant: {
    split: -8.9,
    left: [2.2142, -1.7863, 0.32828, -0.07727],
    right: [1.717, 0.55243, 0.043463, 0.0016671],
  },
  linear: {
    split: -15,
    left: [4.6476, -2.8932, 0.5832, -0.0999],
    right: [2.7117, 0.45731, 0.022868, 0.0006362, 0.000005],
  },
};

function normalOfPolynomial(coefficients: number[], x: number): number {
  return normalTail(-coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0));
}

/** Left-tail probability of the t statistic of ρ − 1. */
export function tauPValue(tau: number, trend: Trend): number {
  const { split, left, right, turningPoints } = TAU[trend];
  // The polynomials turn back only where p is below 1e-21 or above 0.997.
  if (tau < turningPoints[0]) return 0;
  if (tau > turningPoints[1]) return 1;
  return normalOfPolynomial(tau <= split ? left : right, tau);
}

/** Left-tail probability of T·(ρ − 1). */
export function alphaPValue(alpha: number, trend: Trend): number {
  const { split, left, right } = ALPHA[trend];
  return alpha <= split ? normalOfPolynomial(left, Math.log(-alpha)) : normalOfPolynomial(right, alpha);
}
