// The maps between search coordinates, the kernel's terms and the user's parameters.
import type { Params } from "../../input/parameters.js";
import { layout } from "../../kernel/model.js";
import { groupOf, isExponential, type Parameter, type Specification } from "../../model/specification.js";
import {
  convertNews,
  deriveTerms,
  newsMoments,
  persistenceOf,
  powerOf,
  totalOf,
  valuesOf,
  type Terms,
} from "../../model/terms.js";
import { fromPartials, toPartials } from "../../numeric/autoregression.js";
import { affine, constant, minus, ONE, over, power, times, ZERO, type Jet } from "../../numeric/jet.js";
import { coordinatesOf, type Coordinate } from "./coordinates.js";
import type { Plan } from "../options.js";
import type { Sample } from "../../model/sample.js";
import { fromUserUnits, toUserUnits } from "./units.js";

/** A hair inside 1 − 1e-6, so that rounding never carries a persistence past it. */
const STATIONARY_LIMIT = 1 - 1e-6 - 1e-14;

/** The polynomials are 1 − Σ ar·L^i and 1 + Σ ma·L^j. */
function signOf(group: number): number {
  return group === layout.AR ? 1 : -1;
}

/** Omega's units depend on the other parameters, and the variance regressors' on delta and the scale's. */
function inConversionOrder(parameters: readonly Parameter[]): Parameter[] {
  const place = ({ group }: Parameter): number => [layout.VARIANCE_REGRESSOR, layout.OMEGA].indexOf(group);
  return parameters.toSorted((a, b) => place(a) - place(b));
}

export class Chart {
  readonly spec: Specification;
  readonly coordinates: Coordinate[];
  /** The most that `load` may be; Infinity when it is free. */
  readonly limit: number;
  private readonly fixed: Parameter[];
  private readonly blank: Terms = [];

  constructor(
    readonly plan: Plan,
    readonly sample: Sample,
  ) {
    this.spec = plan.spec;
    this.coordinates = coordinatesOf(plan);
    this.fixed = inConversionOrder(plan.spec.parameters.filter(({ name }) => name in plan.fixed));
    const bounded = plan.stationary || plan.targeting !== false;
    this.limit = plan.spec.family.integrated ? 1 : bounded ? STATIONARY_LIMIT : Infinity;
    for (let slot = 0; slot < plan.spec.slots[layout.SLOT_COUNT]; slot++) this.blank.push(ZERO);
  }

  /** Everything but the derived terms. */
  place(x: readonly Jet[]): Terms {
    const { spec, coordinates } = this;
    const terms = this.blank.slice();
    for (let i = 0; i < x.length; i++) terms[coordinates[i].parameter.slot] = x[i];
    for (const parameter of this.fixed)
      terms[parameter.slot] = fromUserUnits(
        spec,
        this.sample,
        terms,
        parameter,
        this.plan.fixed[parameter.name],
      );
    for (const { parameter, form, scale } of coordinates) {
      const { group, index, slot } = parameter;
      if (scale) terms[slot] = scale.toValue(terms[slot], groupOf(spec, terms, layout.SHAPE));
      else if (form === "weight" && group === layout.GAMMA)
        terms[slot] = minus(terms[slot], terms[spec.slots[layout.ALPHA] + index]);
      else if (form === "partial" && index === 0)
        fromPartials(groupOf(spec, terms, group)).forEach(
          (phi, lag) => (terms[slot + lag] = affine(0, signOf(group), phi)),
        );
    }
    if (spec.family.news && this.fixed.length > 0)
      for (let lag = 0; lag < spec.variance.arch; lag++)
        if (this.hasFixedNews(lag)) convertNews(spec, terms, lag, "toKernel");
    return terms;
  }

  private hasFixedNews(lag: number): boolean {
    return this.fixed.some(
      ({ group, index }) => index === lag && (group === layout.ALPHA || group === layout.GAMMA),
    );
  }

  /** The kernel's terms. Under an estimated target, the OMEGA slot holds the factor of mean(|ε|^δ). */
  terms(x: readonly Jet[]): Terms {
    const { spec } = this;
    const { targeting } = this.plan;
    const terms = this.place(x);
    deriveTerms(spec, terms);
    if (targeting === false) return terms;
    const moments = spec.family.power === 2 ? undefined : newsMoments(spec, terms);
    const rest = minus(ONE, persistenceOf(spec, terms, moments));
    if (targeting === true) terms[spec.slots[layout.OMEGA]] = moments ? over(rest, moments.size) : rest;
    else
      terms[spec.slots[layout.OMEGA]] = times(
        rest,
        power(constant(Math.sqrt(targeting) / this.sample.unit), powerOf(spec, terms)),
      );
    return terms;
  }

  /** What `limit` bounds: the persistence, its size in EGARCH, or all but the last beta in IGARCH. */
  load(x: readonly Jet[]): Jet {
    const terms = this.place(x);
    if (!isExponential(this.spec)) return persistenceOf(this.spec, terms);
    const total = totalOf(this.spec, terms, layout.BETA);
    return affine(0, total.value < 0 ? -1 : 1, total);
  }

  /** The user's parameters, in the order of the table. `target` is mean(|ε|^δ) in the kernel's units. */
  parameters(kernelTerms: Terms, target: Jet): Jet[] {
    const { spec, plan } = this;
    const terms = kernelTerms.slice();
    const omega = spec.slots[layout.OMEGA];
    if (plan.targeting === true) terms[omega] = times(terms[omega], target);
    for (let lag = 0; lag < spec.variance.arch; lag++) convertNews(spec, terms, lag, "fromKernel");
    return spec.parameters.map((parameter) =>
      parameter.name in plan.fixed
        ? constant(plan.fixed[parameter.name])
        : toUserUnits(spec, this.sample, terms, parameter, terms[parameter.slot]),
    );
  }

  /** Writes values in the user's units over a list by slot in the standardised ones. */
  overlay(values: readonly number[], given: Params): number[] {
    const terms = values.map(constant);
    for (const parameter of inConversionOrder(this.spec.parameters))
      if (parameter.name in given)
        terms[parameter.slot] = fromUserUnits(
          this.spec,
          this.sample,
          terms,
          parameter,
          given[parameter.name],
        );
    return terms.map(({ value }) => value);
  }

  /** The nearest coordinates to standardised parameters, listed by slot. */
  locate(values: readonly number[]): number[] {
    const { spec } = this;
    const terms = values.map(constant);
    for (let lag = 0; lag < spec.variance.arch; lag++) convertNews(spec, terms, lag, "toKernel");
    return this.coordinates.map(({ parameter: { group, index, slot }, form, scale, lower, upper }) => {
      let x = values[slot];
      if (scale) x = scale.toCoordinate(x, groupOf(spec, values, layout.SHAPE));
      else if (form === "weight")
        x = terms[slot].value + (group === layout.GAMMA ? terms[spec.slots[layout.ALPHA] + index].value : 0);
      else if (form === "partial")
        x = toPartials(valuesOf(spec, terms, group).map((phi) => signOf(group) * phi))?.[index] ?? 0;
      return Math.min(Math.max(x, lower), upper);
    });
  }
}
