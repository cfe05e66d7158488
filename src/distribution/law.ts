// What follows for any distribution from its density and its partial moments.
import { lift } from "../numeric/jet.js";
import { lineRule, type Rule } from "../numeric/quadrature.js";
import { ln, pow } from "../numeric/special.js";
import type { ErrorFamily, Law } from "./family.js";

export abstract class LawOfMoments implements Law {
  abstract readonly tailIndex: number;
  private weightedRule: Rule | undefined;
  /** A search asks for the same power several times. */
  private latest?: { power: number; moments: [number, number] };

  abstract pdf(z: number): number;
  abstract logSlope(z: number): number;
  /** E[w^order·1[w ≤ bound]] for w = side·z and a whole order. The side is 1 by default. */
  protected abstract partialMoment(order: number, bound: number, side?: number): number;
  protected abstract makeRule(): Rule;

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
    if (this.latest?.power !== power) {
      const { nodes, weights } = this.rule();
      let [negative, positive] = [0, 0];
      for (let i = 0; i < nodes.length; i++) {
        const term = weights[i] > 0 ? weights[i] * pow(Math.abs(nodes[i]), power) : 0;
        if (nodes[i] < 0) negative += term;
        else positive += term;
      }
      this.latest = { power, moments: [negative + positive, negative] };
    }
    return this.latest.moments;
  }

  rule(): Rule {
    return (this.weightedRule ??= this.makeRule());
  }

  /** A rule for a density that is smooth between these points. */
  protected ruleBetween(breaks: number[]): Rule {
    const { nodes, weights } = lineRule(breaks.sort((a, b) => a - b));
    return { nodes, weights: weights.map((weight, i) => weight * this.pdf(nodes[i])) };
  }
}

/** Keeps the last few laws, since differences in a parameter come back to them and their rules are costly. */
export function remembering(make: (values: readonly number[]) => Law): (values: readonly number[]) => Law {
  const recent: [values: readonly number[], law: Law][] = [];
  return (values) => {
    const known = recent.find(([own]) => own.every((value, i) => value === values[i]));
    if (!known && recent.unshift([values.slice(), make(values)]) > 8) recent.pop();
    return (known ?? recent[0])[1];
  };
}

/** `absoluteMoments` of a family that has no formula for their derivatives. */
export function momentsByDifferences(
  law: (values: readonly number[]) => Pick<Law, "absoluteMoments">,
): ErrorFamily["absoluteMoments"] {
  return (shapes, delta) => {
    const [size, sign] = lift(([power, ...values]) => law(values).absoluteMoments(power), [delta, ...shapes]);
    return { size, sign };
  };
}
