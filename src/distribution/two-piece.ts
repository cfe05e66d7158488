// The families that are made of one symmetric base: as it is, skewed in two pieces, or mixed with a shifted copy.
import { studentMoments, type Density } from "../kernel/index.js";
import { affine, compose, constant, exp, linear } from "../numeric/jet.js";
import { minus, ONE, times, variables, ZERO } from "../numeric/jet.js";
import type { Jet } from "../numeric/jet.js";
import { ln } from "../numeric/special.js";
import type { Base } from "./base.js";
import type { ErrorFamily, Nesting } from "./family.js";
import { momentsByDifferences, remembering } from "./law.js";
import { mixture, MIXTURE_PARAMETERS } from "./mixture.js";
import { place, SKEW } from "./skew.js";
import { TwoPieceLaw, type Form } from "./two-piece-law.js";

const SYMMETRIC_SQUARE = { size: ONE, sign: constant(0.5) };
const INFINITE = { size: constant(Infinity), sign: constant(Infinity) };

function densityOf(base: Base, form: Form, values: readonly number[], withDerivatives: boolean): Density {
  const count = base.parameters.length;
  const jets = withDerivatives ? variables(values) : values.map(constant);
  const density = place(base, jets.slice(0, count), form === "skewed" ? jets[count] : undefined);
  if (base.peak && base.peak.exponent(values) < 2)
    density.kinkCurvature = base.peak.expectedCurvature(values);
  if (form !== "mixture") return density;
  const { weight, deviation, centre, gap } = mixture(values[count], values[count + 1]);
  const logSlopeRight = affine(ln(deviation), 1, density.logSlopeRight);
  return { ...density, mode: constant(centre), logSlopeRight, mixture: { weight, gap } };
}

function symmetricMoments(base: Base, shapes: readonly Jet[], delta: Jet): { size: Jet; sign: Jet } {
  if (delta.value === 2 && delta.slopes === null) return SYMMETRIC_SQUARE;
  if (delta.value >= base.tailIndex(shapes.map(({ value }) => value))) return INFINITE;
  const size = compose(
    ([power, ...own]) => {
      const logMass = base.logMoment(ZERO, own);
      const logVariance = minus(base.logMoment(constant(2), own), logMass);
      return exp(linear(1, minus(base.logMoment(power, own), logMass), -0.5, times(power, logVariance)));
    },
    [delta, ...shapes],
  );
  return { size, sign: affine(0, 0.5, size) };
}

/** Whole powers keep their closed form. */
function skewedStudentMoments(base: Base, law: ErrorFamily["law"]): ErrorFamily["absoluteMoments"] {
  return momentsByDifferences((values) => ({
    absoluteMoments: (power) =>
      Number.isInteger(power) || power >= values[0]
        ? law(values).absoluteMoments(power)
        : studentMoments(densityOf(base, "skewed", values, false), values[0], power),
  }));
}

export function twoPiece(base: Base, form: Form, contains: Nesting): ErrorFamily {
  const parameters = [
    ...base.parameters,
    ...{ symmetric: [], skewed: [SKEW], mixture: MIXTURE_PARAMETERS }[form],
  ];
  const law = remembering((values) => new TwoPieceLaw(base, form, values));
  let constantDensity: Density | undefined;
  return {
    parameters,
    kernel: { base: base.name, shapes: base.parameters.length, skewed: form === "skewed" },
    contains,
    symmetric: form === "symmetric",
    gaussian: parameters.length === 0,
    // Without a tail to take it, one large residual can be explained by the skew in place of the variance.
    outlier: form === "skewed" && base.parameters.length === 0 ? 6 : 20,
    law,
    density: (values, withDerivatives) =>
      values.length > 0
        ? densityOf(base, form, values, withDerivatives)
        : (constantDensity ??= densityOf(base, form, [], false)),
    absoluteMoments:
      form === "symmetric"
        ? (shapes, delta) => symmetricMoments(base, shapes, delta)
        : momentsByDifferences(law),
    quickMoments: form === "skewed" && base.name === "student" ? skewedStudentMoments(base, law) : undefined,
    tailIndex: base.tailIndex,
    studentLike: base.name === "normal" || base.name === "student",
    peakExponent: base.peak?.exponent,
    conflict: base.conflict,
    generalise: (params) => ({ ...base.generalise(params), skew: params.skew ?? 0 }),
    specialise: (general) => ({ ...base.specialise(general), skew: general.skew }),
  };
}
