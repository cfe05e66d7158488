// The chain rule from local derivatives to parameters. With D = ∂s/∂θ and E = ∂ε/∂θ,
//
//   score    = l_s·D + l_e·E
//   Hessian  = Σ l_ss·D·D′ + l_se·(D·E′ + E·D′) + l_ee·E·E′  +  C + C′
//
// The first sum fills the lower triangle of `hessian`. `crossTerms` is C: whatever pairs one parameter
// with a table of tangents, as the shapes do, and as beta does in β·v.
import { column, STRIDE } from "../memory/arena";
import { addDots, clear, combine, copy, multiply, sum } from "../math/column";
import { SHAPE, SLOT_COUNT } from "../layout";
import { l_e, l_ee, l_eShape, l_s, l_se, l_shape, l_ss, l_sShape, ofShape, scratch } from "../memory/local";
import * as jet from "../math/jet";
import { residualSlots, slot } from "../memory/model";
import { bytes, get, increase, set } from "../memory/access";
import { crossTerms, gradient, hessian } from "../memory/workspace";
import { outerProduct, residualTangents, scoreColumns } from "../memory/workspace";

function row(matrix: usize, index: i32): usize {
  return matrix + bytes(index * slot(SLOT_COUNT));
}

export function clearMatrices(): void {
  const slots = slot(SLOT_COUNT);
  clear(gradient, slots);
  clear(hessian, slots * slots);
  clear(crossTerms, slots * slots);
}

/** Adds `amount` to the Hessian's entry (i, j), and so to (j, i), for j ≤ i. */
export function addCurvature(i: i32, j: i32, amount: f64): void {
  increase(row(hessian, i), j, amount);
}

/** Adds the second derivative of θ_i·f, where f has the slope `amount` in θ_j. */
export function addCrossTerm(i: i32, j: i32, amount: f64): void {
  increase(row(crossTerms, i), j, amount);
}

/** Adds the second derivative of θ_i·Σ w·f, where f has the `count` tangents in `table`. */
export function addCrossTerms(i: i32, w: usize, table: usize, count: i32, n: i32): void {
  addDots(row(crossTerms, i), w, table, STRIDE, count, n);
}

export function addJetCurvature(x: usize): void {
  for (let i = 0; i < jet.rows; i++) for (let j = 0; j <= i; j++) addCurvature(i, j, get(jet.row(x, i), j));
}

/** Adds factor·∂x·∂x′ for a jet x. */
export function addSlopeProducts(factor: f64, x: usize): void {
  for (let i = 0; i < jet.variables; i++)
    for (let j = 0; j <= i; j++) addCurvature(i, j, factor * jet.slope(x, i) * jet.slope(x, j));
}

export function accumulateGradient(D: usize, n: i32): void {
  const shapes = slot(SHAPE);
  addDots(gradient, l_s, D, STRIDE, shapes, n);
  addDots(gradient, l_e, residualTangents, STRIDE, residualSlots(), n);
  for (let k = shapes; k < slot(SLOT_COUNT); k++) increase(gradient, k, sum(ofShape(l_shape, k - shapes), n));
}

export function accumulateHessian(D: usize, n: i32): void {
  const means = residualSlots();
  const shapes = slot(SHAPE);
  for (let k = 0; k < shapes; k++) {
    multiply(scratch, l_ss, column(D, k), n);
    addDots(row(hessian, k), scratch, D, STRIDE, k + 1, n);
  }
  for (let k = 0; k < means; k++) {
    multiply(scratch, l_se, column(residualTangents, k), n);
    addCrossTerms(k, scratch, D, shapes, n);
    multiply(scratch, l_ee, column(residualTangents, k), n);
    addDots(row(hessian, k), scratch, residualTangents, STRIDE, k + 1, n);
  }
  for (let k = shapes; k < slot(SLOT_COUNT); k++) {
    addCrossTerms(k, ofShape(l_sShape, k - shapes), D, shapes, n);
    addCrossTerms(k, ofShape(l_eShape, k - shapes), residualTangents, means, n);
  }
}

/** Fills `scoreColumns` with each observation's score. */
export function computeScores(D: usize, n: i32): void {
  for (let k = 0; k < slot(SLOT_COUNT); k++) {
    const score = column(scoreColumns, k);
    if (k < residualSlots()) combine(score, l_s, column(D, k), l_e, column(residualTangents, k), n);
    else if (k < slot(SHAPE)) multiply(score, l_s, column(D, k), n);
    else copy(score, ofShape(l_shape, k - slot(SHAPE)), n);
  }
}

/** Adds the products of the first `columns` score columns to the lower triangle. */
export function accumulateOuterProduct(columns: i32, n: i32): void {
  for (let k = 0; k < columns; k++) {
    const out = outerProduct + bytes(k * (slot(SLOT_COUNT) + 1));
    addDots(out, column(scoreColumns, k), scoreColumns, STRIDE, k + 1, n);
  }
}

export function mirror(matrix: usize, size: i32): void {
  for (let i = 0; i < size; i++)
    for (let j = 0; j < i; j++) set(matrix, j * size + i, get(matrix, i * size + j));
}

export function finishHessian(): void {
  for (let i = 0; i < slot(SLOT_COUNT); i++)
    for (let j = 0; j <= i; j++) addCurvature(i, j, get(row(crossTerms, i), j) + get(row(crossTerms, j), i));
  mirror(hessian, slot(SLOT_COUNT));
}
