// One error distribution with its parameters set. Every form is a sum of pieces z = origin + scale·X,
// where X ≥ 0 is half a base, so the base's moments and tail shares give everything in closed form.
import { constant } from "../numeric/jet.js";
import type { Rule } from "../numeric/quadrature.js";
import { exp, pow } from "../numeric/special.js";
import { logMomentValue, type Base } from "./base.js";
import { LawOfMoments } from "./law.js";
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

export class TwoPieceLaw extends LawOfMoments {
  readonly tailIndex: number;
  private readonly shapes: readonly number[];
  private readonly pieces: Piece[];
  private readonly logMass: number;

  constructor(
    private readonly base: Base,
    form: Form,
    values: readonly number[],
  ) {
    super();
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

  /** By the binomial theorem. */
  protected partialMoment(order: number, bound: number, side = 1): number {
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

  protected makeRule(): Rule {
    return this.ruleBetween([0, ...this.pieces.map(({ origin }) => origin)]);
  }
}
