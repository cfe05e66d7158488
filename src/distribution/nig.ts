// The normal inverse Gaussian at δ = 1, with the shape ζ = √(α² − β²) and the skew ρ = β/α:
//
//   f(x) = (α/π)·K₁(α·q)/q·exp(ζ + β·x),   q = √(1 + x²)
import { affine, constant, inverse, log, power, times } from "../numeric/jet.js";
import { halfLineRule, integrate, type Rule } from "../numeric/quadrature.js";
import { exp, ln, logScaledBessel, pow } from "../numeric/special.js";
import type { AsymmetricBase } from "./asymmetric.js";
import { LawOfMoments } from "./law.js";

const [LEAST_SHAPE, LARGEST_SHAPE] = [0.01, 500];
const LARGEST_SKEW = 0.99;

class NigLaw extends LawOfMoments {
  readonly tailIndex = Infinity;
  private readonly alpha: number;

  constructor(
    private readonly shape: number,
    private readonly skew: number,
    private readonly mean: number,
    private readonly deviation: number,
  ) {
    super();
    this.alpha = shape / Math.sqrt(1 - skew * skew);
  }

  private logPdf(z: number): number {
    const { shape, skew, alpha, mean, deviation } = this;
    const x = mean + deviation * z;
    const q = Math.sqrt(1 + x * x);
    const exponent = shape + alpha * (skew * x - q);
    return exponent > -800
      ? exponent + logScaledBessel(alpha * q) + ln((alpha * deviation) / (Math.PI * q))
      : -Infinity;
  }

  pdf(z: number): number {
    const logPdf = this.logPdf(z);
    return logPdf === -Infinity ? 0 : exp(logPdf);
  }

  logSlope(z: number): number {
    const step = 1e-4 * Math.min(1, 1 / this.deviation);
    return (this.logPdf(z + step) - this.logPdf(z - step)) / (2 * step);
  }

  /** A narrow peak lies at x = 0. One that is not narrow is within a standard deviation of the mean. */
  private get peak(): number {
    return Math.max(-1, Math.min(-this.mean / this.deviation, 1));
  }

  /** By quadrature: at 0 on the law's own rule, and elsewhere outwards over the tail that does not hold the peak. */
  protected partialMoment(order: number, bound: number, side = 1): number {
    const power = (w: number): number => (order < 2 ? (order ? w : 1) : order === 2 ? w * w : pow(w, order));
    if (bound === Infinity && order < 2) return 1 - order;
    if (bound === 0 || Math.abs(bound) === Infinity)
      return integrate(this.rule(), (z) => (side * z <= bound ? power(side * z) : 0));
    const outwards = bound < side * this.peak ? -1 : 1;
    const tail = integrate(halfLineRule(), (distance) => {
      const w = bound + outwards * distance;
      return power(w) * this.pdf(side * w);
    });
    return outwards < 0 ? tail : this.partialMoment(order, Infinity, side) - tail;
  }

  protected makeRule(): Rule {
    return this.ruleBetween([0, this.peak]);
  }
}

export const nig: AsymmetricBase = {
  name: "nig",
  parameters: [
    {
      name: "shape",
      lower: LEAST_SHAPE,
      upper: LARGEST_SHAPE,
      start: 1.8,
      // The kurtosis grows as 1/ζ and the skewness as 1/√ζ, in which the likelihood is close to quadratic.
      search: {
        lower: LARGEST_SHAPE ** -0.5,
        upper: LEAST_SHAPE ** -0.5,
        toValue: (root) => inverse(times(root, root)),
        toCoordinate: (shape) => shape ** -0.5,
      },
    },
    {
      name: "skew",
      lower: -1,
      upper: 1,
      start: 0,
      open: "both",
      search: {
        lower: -LARGEST_SKEW,
        upper: LARGEST_SKEW,
        toValue: (skew) => skew,
        toCoordinate: (skew) => skew,
      },
    },
  ],
  // The mean is ρ/√(1 − ρ²), and the variance 1/(ζ·(1 − ρ²)).
  summarise(shape, skew) {
    const rest = affine(1, -1, times(skew, skew));
    const stretch = power(rest, constant(-0.5));
    return {
      mean: times(skew, stretch),
      variance: inverse(times(shape, rest)),
      logConstant: affine(-ln(Math.PI), 1, log(times(shape, stretch))),
    };
  },
  law: (...values) => new NigLaw(...values),
};
