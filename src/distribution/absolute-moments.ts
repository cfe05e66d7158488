import { affine, constant, exp, lift, linear, minus, ONE, times, type Jet } from "../numeric/jet.js";
import { Law } from "./law.js";
import type { ErrorFamily } from "./registry.js";

/** The expected news of the power family. */
export interface AbsoluteMoments {
  /** E|z|^δ */
  size: Jet;
  /** E[|z|^δ·1[z < 0]], which is half of that only under symmetry or at δ = 1. */
  sign: Jet;
}

const SYMMETRIC_SQUARE: AbsoluteMoments = { size: ONE, sign: constant(0.5) };
const INFINITE: AbsoluteMoments = { size: constant(Infinity), sign: constant(Infinity) };

export function absoluteMoments(errors: ErrorFamily, shapes: readonly Jet[], delta: Jet): AbsoluteMoments {
  const { base, form } = errors;
  if (form !== "symmetric") {
    const [size, sign] = lift(
      ([power, ...values]) => new Law(errors, values).absoluteMoments(power),
      [delta, ...shapes],
    );
    return { size, sign };
  }
  if (delta.value === 2 && delta.slopes === null) return SYMMETRIC_SQUARE;
  if (delta.value >= base.tailIndex(shapes.map(({ value }) => value))) return INFINITE;
  const logMass = base.logMoment(constant(0), shapes);
  const logVariance = minus(base.logMoment(constant(2), shapes), logMass);
  const size = exp(linear(1, minus(base.logMoment(delta, shapes), logMass), -0.5, times(delta, logVariance)));
  return { size, sign: affine(0, 0.5, size) };
}
