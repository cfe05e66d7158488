// Scale regressors: the variance recursion runs on e = w·ε, where w = exp(−c′x/2).
//
//   ∂e/∂θ = w·∂ε/∂θ      ∂e/∂c_j = −x_j·e/2      ∂²e/∂c_j∂θ = −(x_j/2)·∂e/∂θ
//
// That is how c reaches later variances. In its own observation's density it moves s = log h by x instead,
// and leaves the residual alone, so that a kink of the density in the residual is no kink in c.
import { column } from "../memory/arena";
import { addProduct, addScaled, affine, clear, copy, dot, multiply, sum } from "../math/column";
import { FROM_HISTORY, MAX_LAG, PAST_SCALED_RESIDUALS, PRESAMPLE, SCALE_REGRESSOR } from "../layout";
import { scratch } from "../memory/local";
import { addCrossTerms, addCurvature } from "../pass/matrices";
import { count, INPUTS, parameter, setting, slot } from "../memory/model";
import { add, mul } from "../math/vector";
import { bytes, PAIR, read, write } from "../memory/access";
import { exponentials } from "../math/vector-math";
import * as workspace from "../memory/workspace";
import { inverseScales, newsAdjoints, residualTangents, scaleRegressor } from "../memory/workspace";

/** Σ c′x, which the scales add to Σ log h. */
export let sumLogScales: f64 = 0;

export function isScaled(): bool {
  return count(SCALE_REGRESSOR) > 0;
}

export function scaleResiduals(): void {
  const n = workspace.length();
  clear(inverseScales, n + 1);
  for (let j = 0; j < count(SCALE_REGRESSOR); j++)
    addScaled(inverseScales, parameter(SCALE_REGRESSOR, j), scaleRegressor(j), n);
  sumLogScales = sum(inverseScales, n);
  exponentials(inverseScales, -0.5, inverseScales, n);
  multiply(workspace.residuals, workspace.unscaledResiduals, inverseScales, n);
  const past = workspace.residuals - bytes(MAX_LAG);
  if (setting(PRESAMPLE) == FROM_HISTORY) copy(past, INPUTS + bytes(PAST_SCALED_RESIDUALS), MAX_LAG);
  else clear(past, MAX_LAG);
}

function computeOwnTangent(j: i32, start: i32, n: i32): void {
  const tangent = column(residualTangents, slot(SCALE_REGRESSOR) + j);
  clear(tangent, n + 1);
  addProduct(tangent, -0.5, scaleRegressor(j) + bytes(start), workspace.residuals + bytes(start), n);
}

export function scaleTangents(start: i32, n: i32): void {
  const w = inverseScales + bytes(start);
  for (let k = 0; k < slot(SCALE_REGRESSOR); k++)
    multiply(column(residualTangents, k), column(workspace.unscaledTangents, k), w, n);
  for (let j = 0; j < count(SCALE_REGRESSOR); j++) computeOwnTangent(j, start, n);
}

/** Turns the block's tangents of s, in the table D, and of the residuals into those that the density sees. */
export function shiftToDensity(D: usize, start: i32, n: i32): void {
  for (let j = 0; j < count(SCALE_REGRESSOR); j++) {
    addScaled(column(D, slot(SCALE_REGRESSOR) + j), 1, scaleRegressor(j) + bytes(start), n);
    clear(column(residualTangents, slot(SCALE_REGRESSOR) + j), n);
  }
}

export function shiftToRecursion(D: usize, start: i32, n: i32): void {
  for (let j = 0; j < count(SCALE_REGRESSOR); j++) {
    addScaled(column(D, slot(SCALE_REGRESSOR) + j), -1, scaleRegressor(j) + bytes(start), n);
    computeOwnTangent(j, start, n);
  }
}

/**
 * Enters with the density's part of e's adjoints in `newsAdjoints` and the variances' in `residualAdjoints`.
 * Leaves the variances' part in the first, and the whole adjoint of ε in the second.
 */
export function unscaleAdjoints(): void {
  for (let t: usize = 0; t < bytes(workspace.length()); t += PAIR) {
    const throughNews = read(workspace.residualAdjoints + t);
    const whole = add(throughNews, read(newsAdjoints + t));
    write(workspace.residualAdjoints + t, mul(whole, read(inverseScales + t)));
    write(newsAdjoints + t, throughNews);
  }
}

export function addScaleCurvature(start: i32, n: i32): void {
  const first = slot(SCALE_REGRESSOR);
  for (let j = 0; j < count(SCALE_REGRESSOR); j++) {
    multiply(scratch, newsAdjoints + bytes(start), scaleRegressor(j) + bytes(start), n);
    affine(scratch, 0, -0.5, scratch, n);
    addCrossTerms(first + j, scratch, residualTangents, first, n);
    for (let k = first; k <= first + j; k++)
      addCurvature(first + j, k, dot(scratch, column(residualTangents, k), n));
  }
}
