// The memory of a stepwise pass: for each quantity, a ring of the jets of its last few observations.
import { LAMBDA } from "../layout";
import * as jet from "../math/jet";
import { bytes } from "../memory/access";
import { reserve } from "../memory/arena";
import { count, longestLag } from "../memory/model";
import { recursion } from "../variance/recursion";

/** Observations between two visits to the density. It exceeds the longest lag. */
export const RUN = 64;

// Single jets, for `single`.
export const MEAN_SQUARE_JET = 0;
export const MEAN_SIZE_JET = 1;
export const MEAN_SIGN_JET = 2;
export const INTERCEPT_JET = 3;
/** c′x of the scale regressors, and the residual net of them. */
export const LOG_SCALE_JET = 4;
export const SCALED_JET = 5;
/** The sum of each observation's second derivatives, weighted by the criterion's slopes. */
export const CURVATURE_JET = 6;
/** Kept for the recursion from the start of a sweep to its end. */
export const OWN_JET = 7;
/** These three are free for any function's use until it returns. */
export const SPARE_JET = 8;
const SINGLES = SPARE_JET + 3;

let jets: usize = 0;
let stride: usize = 0;
/** One less than the length of the rings that only the recursions read. */
let mask = 0;

export function isStepwise(): bool {
  return count(LAMBDA) > 0 || !recursion.staged;
}

export function reserveRings(): void {
  stride = bytes(jet.room());
  mask = (1 << (32 - clz(longestLag()))) - 1;
  jets = reserve((SINGLES + 3 * RUN + 4 * (mask + 1)) * jet.room());
}

export function single(index: i32): usize {
  return jets + (index as usize) * stride;
}

/** ε, before any scale regressors. */
export function residualAt(t: i32): usize {
  return single(SINGLES + (t & (RUN - 1)));
}

/** log h, with any scale regressors. */
export function logVarianceAt(t: i32): usize {
  return single(SINGLES + RUN + (t & (RUN - 1)));
}

/** The log-likelihood of a realized measure. */
export function measurementAt(t: i32): usize {
  return single(SINGLES + 2 * RUN + (t & (RUN - 1)));
}

export function levelAt(t: i32): usize {
  return single(SINGLES + 3 * RUN + 4 * (t & mask));
}

export function sizeAt(t: i32): usize {
  return levelAt(t) + stride;
}

export function signAt(t: i32): usize {
  return levelAt(t) + 2 * stride;
}

export function deviationAt(t: i32): usize {
  return levelAt(t) + 3 * stride;
}
