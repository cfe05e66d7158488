// The two-piece construction that standardises and skews every base. With m = E|y| of the base at unit
// variance, a = 2λm and b² = 1 + 3λ² − a², the density is b·f((a + bz)/(1 + λ·sign(a + bz))).
import * as jet from "../numeric/jet.js";
import type { Density } from "../kernel/index.js";
import { affine, constant, linear, log, minus, over, plus, power, times, type Jet } from "../numeric/jet.js";
import type { Base } from "./base.js";
import type { ShapeParameter } from "./family.js";

export const SKEW: ShapeParameter = {
  name: "skew",
  lower: -1,
  upper: 1,
  start: 0,
  open: "both",
  // rugarch's ξ of the Fernández–Steel family
  alias: { name: "xi", of: (skew) => power(over(affine(1, 1, skew), affine(1, -1, skew)), constant(0.5)) },
  search: { lower: -0.999, upper: 0.999, toValue: (skew) => skew, toCoordinate: (skew) => skew },
};

export function place(base: Base, shapes: readonly Jet[], skew: Jet | undefined): Density {
  const logMass = base.logMoment(jet.ZERO, shapes);
  const logDeviation = linear(0.5, base.logMoment(constant(2), shapes), -0.5, logMass);
  const logConstant = affine(-Math.LN2, 1, minus(logDeviation, logMass));
  if (skew === undefined)
    return { logConstant, mode: jet.ZERO, logSlopeLeft: logDeviation, logSlopeRight: logDeviation };

  const m = jet.exp(minus(base.logMoment(jet.ONE, shapes), plus(logMass, logDeviation)));
  const a = affine(0, 2, times(skew, m));
  const logB = affine(0, 0.5, log(minus(affine(1, 3, times(skew, skew)), times(a, a))));
  const logSlope = plus(logB, logDeviation);
  return {
    logConstant: plus(logConstant, logB),
    mode: affine(0, -1, jet.over(a, jet.exp(logB))),
    logSlopeLeft: minus(logSlope, log(affine(1, -1, skew))),
    logSlopeRight: minus(logSlope, log(affine(1, 1, skew))),
  };
}
