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
  trigamma: once(libraries.loadTrigamma),
};

export const digamma = (x: number): number => loaded.digamma()(x);
export const erfc = (x: number): number => loaded.erfc()(x);
export const gammaln = (x: number): number => loaded.gammaln()(x);
export const trigamma = (x: number): number => loaded.trigamma()(x);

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
