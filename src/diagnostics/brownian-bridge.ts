// The limit of the KPSS and Nyblom statistics: Q = ∫ |B(r)|² dr for a Brownian bridge B of m dimensions.
// Q is Σ λ[j]·χ²(m), so its cumulant function is K(s) = −(m/2) Σ log(1 − 2λ[j]s), which is inverted here.
import type { Trend } from "./trend.js";

/** Eigenvalues kept. The rest enter through their mean, which costs about 1e-7 in probability. */
const TERMS = 200;
/** Step and length of the trapezoid rule, whose error falls exponentially with the step. */
const STEP = 1 / 16;
const MAX_STEPS = 320;

/** The root of tan y = y just below (j + ½)π. */
function tangentRoot(j: number): number {
  let y = (j + 0.5) * Math.PI;
  for (let iteration = 0; iteration < 12; iteration++) y = j * Math.PI + Math.atan(y);
  return y;
}

/** λ[j] = 1/frequency(j)², largest first, and the sum of them all. A linear trend gives the second-level bridge. */
const SPECTRUM = {
  constant: { frequency: (j: number) => j * Math.PI, sum: 1 / 6 },
  linear: { frequency: (j: number) => (j % 2 ? (j + 1) * Math.PI : 2 * tangentRoot(j / 2)), sum: 1 / 15 },
};

/** The s between `low` and `high` at which K(s) − sx − log |s| is least. */
function saddlePoint(x: number, m: number, eigenvalues: number[], low: number, high: number): number {
  for (let iteration = 0; iteration < 60; iteration++) {
    const s = (low + high) / 2;
    const slope = eigenvalues.reduce((sum, lambda) => sum + (m * lambda) / (1 - 2 * lambda * s), -x - 1 / s);
    if (slope > 0) high = s;
    else low = s;
  }
  return (low + high) / 2;
}

/**
 * (1/2πi) ∫ exp(K(s) − sx)/s ds along a hyperbola that crosses the real axis at `saddle`: P(Q > x) when
 * that is positive and P(Q > x) − 1 when it is negative. On this path the integrand dies away quickly
 * and hardly cancels, so that tiny probabilities keep their digits.
 */
function contourIntegral(x: number, m: number, eigenvalues: number[], saddle: number): number {
  const curvature = eigenvalues.reduce(
    (sum, lambda) => sum + 2 * m * (lambda / (1 - 2 * lambda * saddle)) ** 2,
    1 / saddle ** 2,
  );
  const width = 1 / Math.sqrt(curvature);
  let integral = 0;
  for (let step = 0; step < MAX_STEPS; step++) {
    const [cosh, sinh] = [Math.cosh(step * STEP), Math.sinh(step * STEP)];
    const [real, imaginary] = [saddle + (width * (cosh - 1)) / 2, width * sinh];
    // The modulus and phase of the integrand times ds/du.
    let logModulus = -real * x + Math.log((width * Math.hypot(sinh / 2, cosh)) / Math.hypot(real, imaginary));
    let phase = -imaginary * x + Math.atan2(cosh, sinh / 2) - Math.atan2(imaginary, real);
    for (const lambda of eigenvalues) {
      const a = 1 - 2 * lambda * real;
      const b = -2 * lambda * imaginary;
      logModulus -= (m / 4) * Math.log(a * a + b * b);
      phase -= (m / 2) * Math.atan2(b, a);
    }
    const modulus = Math.exp(logModulus);
    integral += (step === 0 ? 0.5 : 1) * modulus * Math.sin(phase);
    if (modulus <= 1e-13 * Math.abs(integral)) break;
  }
  return (integral * STEP) / Math.PI;
}

/** P(Q > statistic). With one dimension and a constant trend this is the Cramér–von Mises distribution. */
export function squaredBridgeTail(statistic: number, dimensions: number, trend: Trend = "constant"): number {
  const { frequency, sum } = SPECTRUM[trend];
  const eigenvalues = Array.from({ length: TERMS }, (_, j) => 1 / frequency(j + 1) ** 2);
  const x = statistic - dimensions * eigenvalues.reduce((rest, lambda) => rest - lambda, sum);
  if (x <= 0) return 1;
  // Integrate for the smaller tail. K has its first singularity at 1/(2λ[1]).
  const upper = statistic > dimensions * sum;
  const [low, high] = upper ? [0, 0.5 / eigenvalues[0]] : [-(1 + (dimensions * TERMS) / 2) / x, 0];
  const saddle = saddlePoint(x, dimensions, eigenvalues, low, high);
  return (upper ? 0 : 1) + contourIntegral(x, dimensions, eigenvalues, saddle);
}
