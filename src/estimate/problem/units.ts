// Estimation runs on standardised data. A parameter in the user's units is (its value there − shift)·factor.
import type { Terms } from "../../kernel/index.js";
import type { Sample, Scaling } from "../../model/sample.js";
import type { Specification } from "../../model/specification.js";
import type { Parameter, Units } from "../../model/variance/family.js";
import { affine, constant, exp, log, ONE, plus, sum, ZERO, type Jet } from "../../numeric/jet.js";

/** Σ coefficient·centre/unit: what centring the columns of one group has taken out of their effect. */
function centredEffect(scalings: readonly Scaling[], effects: readonly Jet[]): Jet {
  return sum(scalings.map(({ centre, unit }, j) => affine(0, centre / unit, effects[j])));
}

/** σ's unit lacks the scale regressors' mean effect. */
function unitOfSigma({ unit, scalings }: Sample, terms: Terms): Jet {
  if (scalings.scale.length === 0) return constant(unit);
  return exp(affine(Math.log(unit), -0.5, centredEffect(scalings.scale, terms.scaleRegressor)));
}

/** Of the level, and so of the moment that targeting matches. */
export function levelUnits(spec: Specification, sample: Sample, terms: Terms): Units {
  return spec.family.units(spec, terms, unitOfSigma(sample, terms));
}

/** The measure, like the variance, is net of the scale regressors. */
function measureShift(
  { family }: Specification,
  sample: Sample,
  terms: Terms,
  parameter: Parameter,
): Jet | undefined {
  if (!family.measureShift) return undefined;
  const logUnit = log(unitOfSigma(sample, terms));
  const centre = affine(sample.measureCentre - 2 * Math.log(sample.unit), 2, logUnit);
  return family.measureShift(parameter, terms, logUnit, centre);
}

const POWER_OF_UNIT = { volatility: 0, variance: -1, "log-variance": 1 };

/** `terms` must hold delta and the scale regressors, and for omega and own terms also those of the variance. */
export function unitsOf(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  parameter: Parameter,
): Units | undefined {
  const [{ group, index }, { unit, scalings }] = [parameter, sample];
  const by = (factor: Jet): Units => ({ factor, shift: ZERO });
  if (group === "mu") return by(constant(unit));
  if (group === "lambda") return by(constant(unit ** POWER_OF_UNIT[spec.mean.inMean!]));
  if (group === "meanRegressor") return by(constant(unit / scalings.mean[index].unit));
  if (group === "scaleRegressor") return by(constant(1 / scalings.scale[index].unit));
  const ofMeasure = measureShift(spec, sample, terms, parameter);
  if (group !== "omega" && group !== "varianceRegressor")
    return ofMeasure && { factor: ONE, shift: ofMeasure };
  const { factor, shift } = levelUnits(spec, sample, terms);
  if (group === "varianceRegressor") return by(affine(0, 1 / scalings.variance[index].unit, factor));
  const centred = centredEffect(scalings.variance, terms.varianceRegressor);
  return {
    factor,
    shift: plus(spec.family.omegaOf?.(terms, centred) ?? centred, ofMeasure ? plus(shift, ofMeasure) : shift),
  };
}
