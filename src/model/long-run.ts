// The long-run behaviour that any model implies.
import type { ResolvedModel } from "./resolve.js";

export function persistence({ spec, terms }: ResolvedModel): number {
  return spec.family.persistence(spec, terms).value;
}

/** At the limit that `fit` sets, the long-run level is a million times omega and no path comes near it. */
export function isAtLimit(decay: number): boolean {
  return Math.abs(decay) > 1 - 2e-6;
}

export function interceptOf(model: ResolvedModel, effect: number): number {
  return model.spec.family.intercept?.(model, effect) ?? model.params.omega + effect;
}

/** E[v], the mean of the recursion's level. `effect` is the mean effect of the variance regressors. */
export function longRunLevel(model: ResolvedModel, effect = 0): number {
  const decay = persistence(model);
  return Math.abs(decay) < 1 ? interceptOf(model, effect) / (1 - decay) : Infinity;
}

/** E[h^r], or Infinity. */
export function varianceMoment(model: ResolvedModel, r: number, effect = 0): number {
  const level = longRunLevel(model, effect);
  return level === Infinity ? level : model.spec.family.varianceMoment(model, r, level);
}

/** The variance that follows this one, after an error z or, without one, after news of the expected size. */
export function nextVariance(model: ResolvedModel, variance: number, effect = 0, z?: number): number {
  const { spec, terms } = model;
  const v = spec.family.levelOf(spec, terms, variance);
  const surprise = z === undefined ? 0 : spec.family.surprise(model, z, v);
  return spec.family.varianceAt(spec, terms, interceptOf(model, effect) + persistence(model) * v + surprise);
}
