// Special functions. Unlike Math.exp, Math.log and Math.pow, these give the same bits in every engine,
// so whatever feeds a seeded simulation is computed with them.
import { elementary } from "../kernel/index.js";
import libraries from "./libraries.cjs";

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

const loaded = {
  betainc: once(libraries.loadBetainc),
  digamma: once(libraries.loadDigamma),
  erfc: once(libraries.loadErfc),
  gammainc: once(libraries.loadGammainc),
  gammaln: once(libraries.loadGammaln),
};

export const digamma = (x: number): number => loaded.digamma()(x);
export const erfc = (x: number): number => loaded.erfc()(x);
export const gammaln = (x: number): number => loaded.gammaln()(x);

/** The Bernoulli numbers B₂ to B₁₄, which reach double precision from this argument on. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];
const ASYMPTOTIC = 12;

/**
 * ψ′(x) for x > 0, by ψ′(x) = 1/x² + ψ′(x + 1) and the series 1/x + 1/(2x²) + Σ B₂ₖ/x^(2k+1). The library's covers
 * negative arguments too, at three kilobytes of the root entry.
 */
export function trigamma(x: number): number {
  let sum = 0;
  for (; x < ASYMPTOTIC; x++) sum += 1 / (x * x);
  const w = 1 / (x * x);
  return sum + w / 2 + (1 + w * BERNOULLI.reduceRight((rest, b) => b + w * rest)) / x;
}

/** The regularised incomplete beta function I_x(a, b), or 1 − I_x(a, b). */
export const betainc = (x: number, a: number, b: number, tail: "lower" | "upper"): number =>
  loaded.betainc()(x, a, b, true, tail === "upper");

/** P(X > x) for X gamma with this shape. */
export const gammaTail = (x: number, shape: number): number => loaded.gammainc()(x, shape, true, true);

export function exp(x: number): number {
  return elementary().exp(x);
}

export function ln(x: number): number {
  return elementary().log(x);
}

export function pow(x: number, y: number): number {
  return elementary().pow(x, y);
}

/** log(exp(y)·K₁(y)) for the modified Bessel function K₁, from y = 0.003 on. */
export function logScaledBessel(y: number): number {
  return elementary().logScaledBessel(ln(y));
}
