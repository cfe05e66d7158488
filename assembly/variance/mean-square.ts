// s² = mean(ε²), from which the pre-sample level is made. It moves with the mean parameters, and
// without that dependence the Fiorentini benchmark loses three digits.
import { column } from "../memory/arena";
import { addScaled, affine, dot } from "../math/column";
import { BLOCK, DELTA, MEAN_SQUARE } from "../layout";
import { l_ee } from "../memory/local";
import { addCurvature } from "../pass/matrices";
import { computeResidualTangents, hasCurvedResiduals } from "../mean/arma";
import { output, setOutput, slot } from "../memory/model";
import { bytes, get, increase } from "../memory/access";
import { length, residualAdjoints, residuals, residualTangents, squareSlopes } from "../memory/workspace";

let squareAdjoint: f64 = 0;

export function computeMeanSquare(): void {
  setOutput(MEAN_SQUARE, dot(residuals, residuals, length()) / (length() as f64));
}

export function accumulateSquareSlopes(start: i32, n: i32): void {
  const e = residuals + bytes(start);
  for (let k = 0; k < slot(DELTA); k++)
    increase(squareSlopes, k, (2 * dot(e, column(residualTangents, k), n)) / (length() as f64));
}

export function computeSquareSlopes(): void {
  for (let start = 0; slot(DELTA) > 0 && start < length(); start += BLOCK) {
    computeResidualTangents(start, min(BLOCK, length() - start));
    accumulateSquareSlopes(start, min(BLOCK, length() - start));
  }
}

/** ∂ log s² / ∂θ_k */
export function logSquareSlope(k: i32): f64 {
  return get(squareSlopes, k) / output(MEAN_SQUARE);
}

/** Adds adjoint·∂²s²; `addSquareCurvature` finishes it. */
export function propagateSquareAdjoint(adjoint: f64): void {
  squareAdjoint = adjoint / (length() as f64);
  if (adjoint != 0 && hasCurvedResiduals())
    addScaled(residualAdjoints, 2 * squareAdjoint, residuals, length());
}

/** Adds adjoint·∂² log s² = adjoint·(∂²s²/s² − ∂ log s²·∂ log s²′). */
export function propagateLogSquareAdjoint(adjoint: f64): void {
  propagateSquareAdjoint(adjoint == 0 ? 0 : adjoint / output(MEAN_SQUARE));
  if (adjoint == 0) return;
  for (let i = 0; i < slot(DELTA); i++)
    for (let j = 0; j <= i; j++) addCurvature(i, j, -adjoint * logSquareSlope(i) * logSquareSlope(j));
}

export function addSquareCurvature(n: i32): void {
  if (slot(DELTA) > 0) affine(l_ee, 2 * squareAdjoint, 1, l_ee, n);
}
