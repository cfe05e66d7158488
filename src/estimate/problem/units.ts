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
import type { Sample } from "./sample.js";

/** unit^δ: the unit of the level, and of the moment that targeting matches. */
export function levelUnit(spec: Specification, { unit }: Sample, terms: Terms): Jet {
  if (isExponential(spec)) return ONE;
  return spec.family.power === 2
    ? constant(unit * unit)
    : exp(affine(0, Math.log(unit), powerOf(spec, terms)));
}

function factorOf(
  spec: Specification,
  sample: Sample,
  terms: Terms,
  { group, index }: Parameter,
): Jet | null {
  if (group === layout.MU) return constant(sample.unit);
  if (group === layout.MEAN_REGRESSOR) return constant(sample.unit / sample.meanScalings[index].unit);
  if (group === layout.OMEGA) return levelUnit(spec, sample, terms);
  if (group === layout.VARIANCE_REGRESSOR)
    return affine(0, 1 / sample.varianceScalings[index].unit, levelUnit(spec, sample, terms));
  return null;
}

/** What the kernel's intercept holds beyond omega: the centres of the regressors and, in logs, the unit. */
function interceptShift(spec: Specification, sample: Sample, terms: Terms): Jet {
  const effects = groupOf(spec, terms, layout.VARIANCE_REGRESSOR);
  const centres = sum(
    sample.varianceScalings.map(({ centre, unit }, j) => affine(0, centre / unit, effects[j])),
  );
  if (!isExponential(spec)) return centres;
  return linear(1, centres, -2 * Math.log(sample.unit), minus(ONE, totalOf(spec, terms, layout.BETA)));
}

/** `terms` must hold delta, and for omega also the betas and the variance regressors. */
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
