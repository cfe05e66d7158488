// Reading a model's terms, and handing them to the kernel.
import type { Law } from "../distribution/family.js";
import { byGroup, type Coefficients, type Terms } from "../kernel/index.js";
import { constant, type Jet } from "../numeric/jet.js";
import type { ResolvedModel } from "./resolve.js";
import type { Specification } from "./specification.js";

export function valuesOf(jets: readonly Jet[]): number[] {
  return jets.map(({ value }) => value);
}

export function mapTerms(terms: Terms, change: (term: Jet) => Jet): Terms {
  return byGroup(terms, (group) => (group.length === 0 ? group : group.map(change)));
}

export function copyOf(terms: Terms): Terms {
  return byGroup(terms, (group) => (group.length === 0 ? group : group.slice()));
}

/** δ, the power of the news. */
export function powerOf({ family }: Specification, terms: Terms): Jet {
  return family.power === "estimated" ? terms.delta[0] : constant(family.power);
}

export function lawOf({ spec, terms }: ResolvedModel): Law {
  return spec.errors.law(valuesOf(terms.shape));
}

export function coefficientsOf(spec: Specification, terms: Terms, withDerivatives = false): Coefficients {
  const density = spec.errors.density(valuesOf(terms.shape), withDerivatives);
  return { terms, power: powerOf(spec, terms).value, density };
}

/** The coefficients of the level's recursion, padded to one length. */
export function lagsOf({ alpha, gamma, beta }: Terms): Record<"alpha" | "gamma" | "beta", number[]> {
  const longest = alpha.length > beta.length ? alpha : beta;
  const padded = (group: Jet[]): number[] => longest.map((_, i) => group[i]?.value ?? 0);
  return { alpha: padded(alpha), gamma: padded(gamma), beta: padded(beta) };
}

const RISKS = { volatility: Math.sqrt, variance: (h: number): number => h, "log-variance": Math.log };

/** λ·g(h), the variance's term in the mean. */
export function premiumAt({ spec: { mean }, params }: ResolvedModel, variance: number): number {
  return mean.inMean ? params.lambda * RISKS[mean.inMean](variance) : 0;
}
