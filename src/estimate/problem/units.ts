// Estimation runs on standardised data. These convert a parameter between those units and the user's.
import { layout } from "../../kernel/model.js";
import { groupOf, isExponential, type Parameter, type Specification } from "../../model/specification.js";
import { powerOf, totalOf, type Terms } from "../../model/terms.js";
import {
  affine,
  constant,
  exp,
  linear,
  minus,
  ONE,
  over,
  plus,
  sum,
  times,
  type Jet,
} from "../../numeric/jet.js";
import type { Sample, Scaling } from "../../model/sample.js";

/** Σ coefficient·centre/unit: what centring the columns of one group has taken out of their effect. */
function centredEffect(spec: Specification, scalings: readonly Scaling[], terms: Terms, group: number): Jet {
  const effects = groupOf(spec, terms, group);
  return sum(scalings.map(({ centre, unit }, j) => affine(0, centre / unit, effects[j])));
}

/** The log of the unit of σ in the recursion: that of the returns, less the scale regressors' mean effect. */
function logUnit(spec: Specification, { unit, scalings }: Sample, terms: Terms): Jet {
  return affine(Math.log(unit), -0.5, centredEffect(spec, scalings.scale, terms, layout.SCALE_REGRESSOR));
}

/** unit^δ: the unit of the level, and of the moment that targeting matches. */
export function levelUnit(spec: Specification, sample: Sample, terms: Terms): Jet {
  if (isExponential(spec)) return ONE;
  return spec.family.power === 2 && sample.scalings.scale.length === 0
    ? constant(sample.unit * sample.unit)
    : exp(times(logUnit(spec, sample, terms), powerOf(spec, terms)));
}

function factorOf(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  { group, index }: Parameter,
): Jet | null {
  if (group === layout.MU) return constant(sample.unit);
  if (group === layout.MEAN_REGRESSOR) return constant(sample.unit / sample.scalings.mean[index].unit);
  if (group === layout.SCALE_REGRESSOR) return constant(1 / sample.scalings.scale[index].unit);
  if (group === layout.OMEGA) return levelUnit(spec, sample, terms);
  if (group === layout.VARIANCE_REGRESSOR)
    return affine(0, 1 / sample.scalings.variance[index].unit, levelUnit(spec, sample, terms));
  return null;
}

/** What the kernel's intercept holds beyond omega: the centres of the regressors and, in logs, the unit. */
function interceptShift(spec: Specification, sample: Sample, terms: Terms): Jet {
  const centres = centredEffect(spec, sample.scalings.variance, terms, layout.VARIANCE_REGRESSOR);
  if (!isExponential(spec)) return centres;
  return linear(
    1,
    centres,
    -2,
    times(logUnit(spec, sample, terms), minus(ONE, totalOf(spec, terms, layout.BETA))),
  );
}

/** `terms` must hold delta and the scale regressors, and for omega also the betas and the variance regressors. */
export function toUserUnits(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  parameter: Parameter,
  value: Jet,
): Jet {
  const factor = factorOf(spec, sample, terms, parameter);
  if (factor === null) return value;
  return times(
    parameter.group === layout.OMEGA ? minus(value, interceptShift(spec, sample, terms)) : value,
    factor,
  );
}

export function fromUserUnits(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  parameter: Parameter,
  value: number,
): Jet {
  const factor = factorOf(spec, sample, terms, parameter);
  if (factor === null) return constant(value);
  const scaled = over(constant(value), factor);
  return parameter.group === layout.OMEGA ? plus(scaled, interceptShift(spec, sample, terms)) : scaled;
}
