// A model's coefficients by group. They are jets, so that estimation gets its chain rule from the same formulas
// that everything else evaluates with constants.
import type { Jet } from "../numeric/jet.js";

/** In the order of the kernel's slots. `own` holds any further terms of a recursion, and `shape` includes the skew. */
// prettier-ignore
export const GROUPS = [
  "mu", "meanRegressor", "ar", "ma", "lambda", "scaleRegressor", "delta", "omega", "alpha", "gamma", "beta",
  "varianceRegressor", "own", "shape",
] as const;

export type Group = (typeof GROUPS)[number];
export type Terms = Record<Group, Jet[]>;

/** Spelled out, since a pass makes one of these and V8 builds a literal far faster than it adds keys. */
export function byGroup<T, U>(from: Record<Group, T>, f: (entry: T) => U): Record<Group, U> {
  // prettier-ignore
  return {
    mu: f(from.mu), meanRegressor: f(from.meanRegressor), ar: f(from.ar), ma: f(from.ma), lambda: f(from.lambda),
    scaleRegressor: f(from.scaleRegressor), delta: f(from.delta), omega: f(from.omega), alpha: f(from.alpha),
    gamma: f(from.gamma), beta: f(from.beta), varianceRegressor: f(from.varianceRegressor), own: f(from.own),
    shape: f(from.shape),
  };
}

export function bySlot(terms: Terms): Jet[] {
  const slots: Jet[] = [];
  byGroup(terms, (group) => {
    for (let i = 0; i < group.length; i++) slots.push(group[i]);
  });
  return slots;
}

export const NO_TERMS = byGroup({} as Terms, (): Jet[] => []);
