// The memory of a pass in single precision. The series is cut into four segments, one to a lane, so that a step of a
// recursion moves all four on and needs no shuffle.
import { MU, SERIES_MEAN } from "../layout";
import { add } from "../math/single";
import { get, set } from "../memory/access";
import { count, output } from "../memory/model";
import { setVector, vector } from "../memory/vectors";
import { length, returns, segments } from "../memory/workspace";

// Mu, omega, alpha, gamma and beta, which is the order of their slots.
export const M = 0;
export const O = 1;
export const A = 2;
export const G = 3;
export const B = 4;

// The coefficients: the parameters, with the intercept in omega's place, and the intercept's derivatives in omega and mu.
export const OMEGA_FACTOR = 5;
export const INTERCEPT_SLOPE = 6;
export const INTERCEPT_CURVE = 7;
export const COEFFICIENTS = memory.data(16 * 8, 16);

// The recursions: h, its slope in each parameter, and its second derivatives. Those not listed are zero.
export const LEVEL = 0;
export const SLOPES = 1;
/** In beta and each parameter. */
export const BETA_CURVES = 6;
/** In mu and each of mu, alpha and gamma. Omega's place is empty, since that one is a multiple of omega's slope. */
export const MU_CURVES = 11;
export const STATE_SIZE = 15;

/** The recursions' values at the next step. */
export const STATE = memory.data(16 * STATE_SIZE, 16);

// The sums: of q − 1, of log h in two parts, of ε/h and 1/h, the gradient through h, and the Hessian row by row.
export const SURPRISES = 0;
export const EXPONENTS = 1;
export const MANTISSAS = 2;
export const SHIFTS = 3;
export const INVERSES = 4;
export const GRADIENT = 5;
export const HESSIAN = 10;
export const SUMS = memory.data(16 * (HESSIAN + 5 * 5), 16);

export function addVector(table: usize, index: i32, x: v128): void {
  setVector(table, index, add(vector(table, index), x));
}

/** The last segment may be up to three returns short of this. */
export function segmentLength(): i32 {
  return (length() + 3) >> 2;
}

/** The segments hold the returns less this, so that a large mean does not use up a single's digits. */
export function centre(): f64 {
  return count(MU) > 0 ? output(SERIES_MEAN) : 0;
}

export function cutIntoSegments(): void {
  const steps = segmentLength();
  const mean = centre();
  for (let t = length(); t < 4 * steps; t++) set(returns, t, mean);
  for (let t = 0; t < steps; t++)
    setVector(
      segments,
      t,
      f32x4(
        (get(returns, t) - mean) as f32,
        (get(returns, t + steps) - mean) as f32,
        (get(returns, t + 2 * steps) - mean) as f32,
        (get(returns, t + 3 * steps) - mean) as f32,
      ),
    );
}
