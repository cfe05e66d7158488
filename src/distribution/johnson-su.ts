// Johnson's SU: x = sinh((N + skew)/shape) for a standard normal N.
import * as jet from "../numeric/jet.js";
import { affine, linear, log, over, plus, times } from "../numeric/jet.js";
import { integrate, lineRule, type Rule } from "../numeric/quadrature.js";
import { erfc, exp, ln, pow } from "../numeric/special.js";
import type { AsymmetricBase } from "./asymmetric.js";
import { LawOfMoments } from "./law.js";

const [LEAST_SHAPE, LARGEST_SHAPE] = [0.4, 100];
/** At this skew/shape, x is lognormal to within 0.3%. */
const LARGEST_TILT = 3;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

const normalPdf = (N: number): number => exp((-N * N) / 2) / ROOT_TWO_PI;
const normalCdf = (N: number): number => erfc(-N / Math.SQRT2) / 2;
const asinh = (x: number): number => Math.sign(x) * ln(Math.abs(x) + Math.sqrt(1 + x * x));

class JohnsonLaw extends LawOfMoments {
  readonly tailIndex = Infinity;

  constructor(
    private readonly shape: number,
    private readonly skew: number,
    private readonly mean: number,
    private readonly deviation: number,
  ) {
    super();
  }

  /** The N that gives z. */
  private normalOf(z: number): number {
    return this.shape * asinh(this.mean + this.deviation * z) - this.skew;
  }

  private errorOf(N: number): number {
    const growth = exp((N + this.skew) / this.shape);
    return ((growth - 1 / growth) / 2 - this.mean) / this.deviation;
  }

  pdf(z: number): number {
    const x = this.mean + this.deviation * z;
    return (this.deviation * this.shape * normalPdf(this.normalOf(z))) / Math.sqrt(1 + x * x);
  }

  logSlope(z: number): number {
    const x = this.mean + this.deviation * z;
    const q = Math.sqrt(1 + x * x);
    return (-this.deviation * (x / q + this.shape * this.normalOf(z))) / q;
  }

  /** A power of z is a sum of terms exp(k·(N + skew)/shape), whose partial means are lognormal ones. */
  protected partialMoment(order: number, bound: number, side = 1): number {
    const { shape, skew, mean, deviation } = this;
    let weights = [1];
    for (let n = 0; n < order; n++) {
      const lower = [0, 0, ...weights, 0, 0];
      weights = lower
        .slice(2)
        .map((next, i) => (side * ((lower[i] - next) / 2 - mean * lower[i + 1])) / deviation);
    }
    const limit = this.normalOf(side * bound);
    return weights.reduce((total, weight, i) => {
      const k = (i - order) / shape;
      return total + weight * exp(k * skew + (k * k) / 2) * normalCdf(side * (limit - k));
    }, 0);
  }

  /** Near the normal, those terms cancel to too few digits for a derivative. */
  override absoluteMoments(power: number): [whole: number, negative: number] {
    if (this.shape < 5) return super.absoluteMoments(power);
    const negative = integrate(this.rule(), (z) => (z < 0 ? pow(-z, power) : 0));
    return [integrate(this.rule(), (z) => pow(Math.abs(z), power)), negative];
  }

  protected makeRule(): Rule {
    const { nodes, weights } = lineRule([this.normalOf(0)]);
    return {
      nodes: nodes.map((N) => this.errorOf(Math.max(-40, Math.min(N, 40)))),
      weights: weights.map((weight, i) => weight * normalPdf(nodes[i])),
    };
  }
}

export const johnsonSu: AsymmetricBase = {
  name: "johnson-su",
  parameters: [
    {
      name: "shape",
      lower: LEAST_SHAPE,
      upper: LARGEST_SHAPE,
      start: 1.8,
      search: {
        lower: 1 / LARGEST_SHAPE,
        upper: 1 / LEAST_SHAPE,
        toValue: jet.inverse,
        toCoordinate: (shape) => 1 / shape,
      },
    },
    {
      name: "skew",
      lower: -LARGEST_TILT * LARGEST_SHAPE,
      upper: LARGEST_TILT * LARGEST_SHAPE,
      start: 0,
      search: {
        lower: -LARGEST_TILT,
        upper: LARGEST_TILT,
        toValue: (tilt, [shape]) => jet.times(tilt, shape),
        toCoordinate: (skew, [shape]) => skew / shape,
      },
    },
  ],
  // With w = exp(1/shape²) and Ω = skew/shape, the mean is √w·sinh Ω and the variance (w − 1)·(w·cosh 2Ω + 1)/2.
  summarise(shape, skew) {
    const logW = jet.inverse(times(shape, shape));
    const [up, down] = [1, -1].map((sign) => jet.exp(linear(0.5, logW, sign, over(skew, shape))));
    return {
      mean: linear(0.5, up, -0.5, down),
      variance: times(
        affine(-1, 1, jet.exp(logW)),
        affine(0.5, 0.25, plus(times(up, up), times(down, down))),
      ),
      logConstant: affine(-ln(ROOT_TWO_PI), 1, log(shape)),
    };
  },
  law: (...values) => new JohnsonLaw(...values),
};
