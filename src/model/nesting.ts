// When one model is a special case of another, and how its parameters become a point of the larger one.
import type { Params } from "../input/parameters.js";
import { withParams, type ResolvedModel } from "./resolve.js";
import { longestLag, type Specification } from "./specification.js";
import { powerOf } from "./terms.js";

type Place = "inside" | "edge" | undefined;

function hasOrdersOf({ mean, variance }: Specification, large: Specification): boolean {
  const inMean =
    mean.ar <= large.mean.ar && mean.ma <= large.mean.ma && (large.mean.constant || !mean.constant);
  const hasRisk = mean.inMean === undefined || mean.inMean === large.mean.inMean;
  const sameMemory = variance.truncation === large.variance.truncation;
  return (
    inMean &&
    hasRisk &&
    sameMemory &&
    variance.arch <= large.variance.arch &&
    variance.garch <= large.variance.garch
  );
}

/** Whether `small` is `large` with restrictions, and if so whether any of them is on an edge. */
export function placeIn(small: Specification, large: Specification): Place {
  const sameStart =
    small.presample === large.presample &&
    (small.presample !== "first" || longestLag(small) === longestLag(large));
  const steps = [
    small.family === large.family ? "inside" : large.family.contains[small.variance.type],
    small.errors === large.errors ? "inside" : large.errors.contains[small.distribution],
  ];
  if (!sameStart || !hasOrdersOf(small, large) || steps.includes(undefined)) return undefined;
  const fewerLags = small.variance.arch < large.variance.arch || small.variance.garch < large.variance.garch;
  const bounded = large.parameters.some(({ group, range }) => group === "alpha" && range[0] === 0);
  return steps.includes("edge") || (fewerLags && bounded) ? "edge" : "inside";
}

/** The parameters at which `large` is the nested model `small`. */
export function embed(small: Specification, params: Params, large: Specification): Params {
  const shapes = large.errors.specialise(small.errors.generalise(params));
  const own = small.family === large.family ? {} : large.family.fromNested?.(withParams(small, params));
  const all = { ...params, ...shapes, ...own };
  return Object.fromEntries(large.parameters.map(({ name }) => [name, all[name] ?? 0]));
}

/** Whether the other recursion can run on the same level and news as this model's. */
export function sharesLevel({ spec, terms }: ResolvedModel, { family }: Specification): boolean {
  if (family.recursion !== spec.family.recursion) return spec.variance.type in family.contains;
  return family.power === "estimated" || family.power === powerOf(spec, terms).value;
}

/** Whether a shape or the skew of other errors has a finite value at this model's. A t has none for normal errors. */
export function hasShape({ spec, params }: ResolvedModel, { errors }: Specification, name: string): boolean {
  const own = spec.errors.simulated ? spec.errors.simulated.reducesTo(params) : spec.distribution;
  if (own === undefined) return false;
  const place = errors.contains[own];
  const sameBase = spec.errors.kernel.base === errors.kernel.base;
  const sameSkew =
    spec.errors.symmetric ||
    (spec.errors.kernel.skewed === errors.kernel.skewed && (sameBase || errors.kernel.skewed));
  if (name === "skew") return sameSkew;
  return sameBase || place === "inside" || (name === "p" && place === "edge");
}

/** Whether both are recursions in h itself, whose persistences therefore mean the same. */
export function fitsLevelOf({ spec }: ResolvedModel, { family }: Specification): boolean {
  return [spec.family, family].every(({ forecast }) => forecast !== undefined);
}
