// One error distribution with its parameters set. Every form is a sum of pieces z = origin + scale·X,
// where X ≥ 0 is half a base, so the base's moments and tail shares give everything in closed form.
import { constant } from "../numeric/jet.js";
import { integrate, lineRule, type Rule } from "../numeric/quadrature.js";
import { exp, ln, pow } from "../numeric/special.js";
import { logMomentValue, type Base } from "./base.js";
import type { Law } from "./family.js";
import { mixture } from "./mixture.js";
import { place } from "./skew.js";

interface Piece {
  origin: number;
  scale: number;
  mass: number;
}

export type Form = "symmetric" | "skewed" | "mixture";

function piecesOf(base: Base, form: Form, values: readonly number[]): Piece[] {
  const count = base.parameters.length;
  const skew = form === "skewed" ? values[count] : 0;
  const shapes = values.slice(0, count).map(constant);
  const placement = place(base, shapes, form === "skewed" ? constant(skew) : undefined);
  const halves = [
    { origin: placement.mode.value, scale: -exp(-placement.logSlopeLeft.value), mass: (1 - skew) / 2 },
    { origin: placement.mode.value, scale: exp(-placement.logSlopeRight.value), mass: (1 + skew) / 2 },
  ];
  if (form !== "mixture") return halves;
  const { weight, deviation, centre, gap } = mixture(values[count], values[count + 1]);
  return halves.flatMap(({ scale, mass }) => [
    { origin: centre, scale: scale / deviation, mass: mass * (1 - weight) },
    { origin: centre + gap, scale: scale / deviation, mass: mass * weight },
  ]);
}

export class TwoPieceLaw implements Law {
  readonly tailIndex: number;
  private readonly shapes: readonly number[];
  private readonly pieces: Piece[];
  private readonly logMass: number;
  private weightedRule: Rule | undefined;

  constructor(
    private readonly base: Base,
    form: Form,
    values: readonly number[],
  ) {
    this.shapes = values.slice(0, base.parameters.length);
    this.pieces = piecesOf(base, form, values);
    this.logMass = logMomentValue(this.base, 0, this.shapes);
    this.tailIndex = this.base.tailIndex(this.shapes);
  }

  pdf(z: number): number {
    let density = 0;
    for (const { origin, scale, mass } of this.pieces) {
      const x = (z - origin) / scale;
      if (x > 0 || (x === 0 && scale > 0))
        density += (mass * exp(this.base.logKernel(x, this.shapes) - this.logMass)) / Math.abs(scale);
    }
    return density;
  }

  logSlope(z: number): number {
    const { origin, scale } = this.pieces[z < this.pieces[0].origin ? 0 : 1];
    return z === origin ? 0 : this.base.slope((z - origin) / scale, this.shapes) / scale;
  }

  /** E[w^order·1[w ≤ bound]] for w = side·z and a whole order, by the binomial theorem. */
  private partialMoment(order: number, bound: number, side = 1): number {
    let total = 0;
    for (const piece of this.pieces) {
      const [origin, scale] = [side * piece.origin, side * piece.scale];
      const x = (bound - origin) / scale;
      for (let r = 0, binomial = 1; r <= order; binomial *= (order - r) / ++r) {
        const beyond = x <= 0 ? 1 : x === Infinity ? 0 : this.base.tailShare(r, x, this.shapes);
        const share = scale < 0 ? beyond : 1 - beyond;
        if (share === 0) continue;
        const moment = r === 0 ? 1 : exp(logMomentValue(this.base, r, this.shapes) - this.logMass);
        total += piece.mass * binomial * pow(origin, order - r) * pow(scale, r) * moment * share;
      }
    }
    return total;
  }

  cdf(z: number): number {
    return this.partialMoment(0, z);
  }

  /** Newton's method on the log of the nearer tail, within a bracket that it may never leave. */
  quantile(p: number): number {
    if (p === 0 || p === 1) return p === 0 ? -Infinity : Infinity;
    const [side, tail] = p > 0.5 ? [-1, 1 - p] : [1, p];
    // Cantelli's inequality brackets the quantile of any law with mean 0 and variance 1.
    let [low, high] = [-1 / Math.sqrt(tail), 1];
    let w = 0;
    for (let iteration = 0; iteration < 500; iteration++) {
      const area = this.partialMoment(0, w, side);
      if (area === tail) break;
      if (area > tail) high = w;
      else low = w;
      const next = w - (ln(area / tail) * area) / this.pdf(side * w);
      if (Math.abs(next - w) <= 1e-14 * Math.abs(w) || high - low <= 4e-16 * Math.abs(w)) break;
      // A bracket that spans orders of magnitude is halved on a log scale.
      const middle =
        low < 4 * Math.min(high, -1) ? -Math.sqrt(-low) * Math.sqrt(-Math.min(high, -1)) : (low + high) / 2;
      w = next > low && next < high ? next : middle;
    }
    return side * w + 0;
  }

  tailMean(p: number, quantile = this.quantile(p)): number {
    return p === 0 ? -Infinity : p === 1 ? 0 : this.partialMoment(1, quantile) / p;
  }

  moment(order: number): number {
    if (order >= this.tailIndex) return order % 2 === 0 ? Infinity : NaN;
    return this.partialMoment(order, Infinity);
  }

  absoluteMoments(power: number): [whole: number, negative: number] {
    if (power >= this.tailIndex) return [Infinity, Infinity];
    if (Number.isInteger(power)) {
      const negative = Math.abs(this.partialMoment(power, 0));
      const whole =
        power === 1 ? 2 * negative : power === 2 ? 1 : negative + Math.abs(this.partialMoment(power, 0, -1));
      return [whole, negative];
    }
    const negative = integrate(this.rule(), (z) => (z < 0 ? pow(-z, power) : 0));
    return [negative + integrate(this.rule(), (z) => (z > 0 ? pow(z, power) : 0)), negative];
  }

  rule(): Rule {
    if (this.weightedRule === undefined) {
      const { nodes, weights } = lineRule(
        [0, ...this.pieces.map(({ origin }) => origin)].sort((a, b) => a - b),
      );
      this.weightedRule = { nodes, weights: weights.map((weight, i) => weight * this.pdf(nodes[i])) };
    }
    return this.weightedRule;
  }
}
