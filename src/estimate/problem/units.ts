// Estimation runs on standardised data. A parameter in the user's units is (its value there − shift)·factor.
import type { Terms } from "../../kernel/index.js";
import type { Sample, Scaling } from "../../model/sample.js";
import type { Specification } from "../../model/specification.js";
import type { Parameter, Units } from "../../model/variance/family.js";
import { affine, constant, exp, plus, sum, ZERO, type Jet } from "../../numeric/jet.js";

/** Σ coefficient·centre/unit: what centring the columns of one group has taken out of their effect. */
function centredEffect(scalings: readonly Scaling[], effects: readonly Jet[]): Jet {
  return sum(scalings.map(({ centre, unit }, j) => affine(0, centre / unit, effects[j])));
}

/** Of the level, and so of the moment that targeting matches. σ's unit lacks the scale regressors' mean effect. */
export function levelUnits(spec: Specification, { unit, scalings }: Sample, terms: Terms): Units {
  const ofSigma =
    scalings.scale.length === 0
      ? constant(unit)
      : exp(affine(Math.log(unit), -0.5, centredEffect(scalings.scale, terms.scaleRegressor)));
  return spec.family.units(spec, terms, ofSigma);
}

/** `terms` must hold delta and the scale regressors, and for omega also the betas and the variance regressors. */
export function unitsOf(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  { group, index }: Parameter,
): Units | undefined {
  const { unit, scalings } = sample;
  const by = (factor: Jet): Units => ({ factor, shift: ZERO });
  if (group === "mu") return by(constant(unit));
  if (group === "meanRegressor") return by(constant(unit / scalings.mean[index].unit));
  if (group === "scaleRegressor") return by(constant(1 / scalings.scale[index].unit));
  if (group !== "omega" && group !== "varianceRegressor") return undefined;
  const { factor, shift } = levelUnits(spec, sample, terms);
  if (group === "varianceRegressor") return by(affine(0, 1 / scalings.variance[index].unit, factor));
  return { factor, shift: plus(centredEffect(scalings.variance, terms.varianceRegressor), shift) };
}
