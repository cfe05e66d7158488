// The maps between search coordinates, the kernel's terms and the user's parameters.
import type { Params } from "../../input/parameters.js";
import type { Group, Terms } from "../../kernel/index.js";
import type { Sample } from "../../model/sample.js";
import type { Specification } from "../../model/specification.js";
import { copyOf, valuesOf } from "../../model/terms.js";
import type { Coordinates, Parameter, Targeting } from "../../model/variance/family.js";
import { fromPartials, toPartials } from "../../numeric/autoregression.js";
import { affine, constant, minus, over, plus, times, type Jet } from "../../numeric/jet.js";
import type { Plan } from "../options.js";
import { coordinatesOf, type Coordinate } from "./coordinates.js";
import { unitsOf } from "./units.js";

/** A hair inside 1 − 1e-6, so that rounding never carries a persistence past it. */
const STATIONARY_LIMIT = 1 - 1e-6 - 1e-14;

/** The polynomials are 1 − Σ ar·L^i and 1 + Σ ma·L^j. */
const signOf = (group: Group): number => (group === "ar" ? 1 : -1);

/** Omega's units depend on the other parameters, and those of the variance regressors and of xi on some. */
function inConversionOrder(parameters: readonly Parameter[], given: Params): Parameter[] {
  const place = ({ name, group }: Parameter): number =>
    name === "xi" ? 0 : ["varianceRegressor", "omega"].indexOf(group);
  return parameters.filter(({ name }) => name in given).sort((a, b) => place(a) - place(b));
}

export class Transform {
  readonly spec: Specification;
  readonly coordinates: Coordinate[];
  /** The most that `constraint` may be; Infinity when it is free. */
  readonly limit: number;
  /** Absent unless the plan asks for it. */
  readonly targeting: Targeting | undefined;
  private readonly ofFamily: Coordinates;
  /** With the errors' quick moments, if they have any. */
  readonly searched: Specification;
  private readonly fixed: Parameter[];

  constructor(
    readonly plan: Plan,
    readonly sample: Sample,
  ) {
    const { family, parameters, errors } = (this.spec = plan.spec);
    const { quickMoments } = errors;
    this.searched = quickMoments
      ? { ...plan.spec, errors: { ...errors, absoluteMoments: quickMoments } }
      : plan.spec;
    this.ofFamily = family.coordinates(plan.spec, plan.fixed);
    this.coordinates = coordinatesOf(plan, this.ofFamily);
    this.fixed = inConversionOrder(parameters, plan.fixed);
    this.targeting =
      plan.targeting === false || typeof family.targeting === "string" ? undefined : family.targeting;
    this.limit =
      family.constraint?.limit ?? (plan.stationary || this.targeting ? STATIONARY_LIMIT : Infinity);
  }

  /** Writes values in the user's units over standardised parameters. */
  overlay(terms: Terms, given: Params, parameters = inConversionOrder(this.spec.parameters, given)): void {
    for (const parameter of parameters) {
      const value = constant(given[parameter.name]);
      const units = unitsOf(this.spec, this.sample, terms, parameter);
      terms[parameter.group][parameter.index] = units ? plus(over(value, units.factor), units.shift) : value;
    }
  }

  /** Every parameter in its place, with the variance's still in the family's coordinates. */
  private place(x: readonly Jet[]): Terms {
    const { coordinates } = this;
    const terms = copyOf(this.spec.blank);
    for (let i = 0; i < x.length; i++)
      terms[coordinates[i].parameter.group][coordinates[i].parameter.index] = x[i];
    this.overlay(terms, this.plan.fixed, this.fixed);
    for (const { parameter, partial, scale } of coordinates) {
      const { group, index } = parameter;
      if (scale) terms.shape[index] = scale.toValue(terms.shape[index], terms.shape);
      else if (partial && index === 0)
        terms[group] = fromPartials(terms[group]).map((phi) => affine(0, signOf(group), phi));
    }
    return terms;
  }

  /** The kernel's terms, but for the derived ones and a targeted omega. */
  freeTerms(x: readonly Jet[]): Terms {
    const terms = this.place(x);
    this.ofFamily.toTerms?.(terms);
    return terms;
  }

  /** The kernel's terms. Under an estimated target, omega is the factor of mean(|ε|^δ). */
  terms(x: readonly Jet[]): Terms {
    const { searched: spec, plan, targeting } = this;
    const terms = this.freeTerms(x);
    spec.family.derive?.(spec, terms);
    if (targeting)
      terms.omega[0] =
        typeof plan.targeting === "number"
          ? targeting.intercept(spec, terms, plan.targeting / this.sample.unit ** 2)
          : targeting.factor(spec, terms);
    return terms;
  }

  /** What `limit` bounds. */
  constraint(x: readonly Jet[]): Jet {
    const [spec, terms] = [this.searched, this.freeTerms(x)];
    return spec.family.constraint?.of(terms, spec) ?? spec.family.persistence(spec, terms);
  }

  /** The user's parameters, in the order of the table. `omega` is the standardised intercept under targeting. */
  parameters(x: readonly Jet[], omega: Jet): Jet[] {
    const { spec, plan, sample } = this;
    const terms = this.place(x);
    this.ofFamily.toParameters?.(terms);
    if (this.targeting) terms.omega[0] = omega;
    return spec.parameters.map((parameter) => {
      if (parameter.name in plan.fixed) return constant(plan.fixed[parameter.name]);
      const value = terms[parameter.group][parameter.index];
      const units = unitsOf(spec, sample, terms, parameter);
      return units ? times(minus(value, units.shift), units.factor) : value;
    });
  }

  /** The nearest coordinates to standardised parameters, which it uses up. */
  locate(terms: Terms): number[] {
    this.ofFamily.fromParameters?.(terms);
    return this.coordinates.map(({ parameter: { group, index }, partial, scale, lower, upper }) => {
      let x = terms[group][index].value;
      if (scale) x = scale.toCoordinate(x, valuesOf(terms.shape));
      else if (partial) x = toPartials(terms[group].map(({ value }) => signOf(group) * value))?.[index] ?? 0;
      return Math.min(Math.max(x, lower), upper);
    });
  }
}
