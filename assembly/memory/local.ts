// The derivatives of each observation's criterion l with respect to its own residual ε, its s = log h
// and the shape parameters: one block column each. The density stage fills them, the variance and mean
// stages add their curvature, and `matrices` contracts them with the tangents.
import { clear } from "../math/column";
import { BLOCK, MAX_SHAPES } from "../layout";
import { bytes } from "./access";

const COLUMN = 8 * (BLOCK + 8);

export const l_s = memory.data(COLUMN, 16);
export const l_e = memory.data(COLUMN, 16);
export const l_ss = memory.data(COLUMN, 16);
export const l_se = memory.data(COLUMN, 16);
export const l_ee = memory.data(COLUMN, 16);
/** One column per shape parameter each; see `ofShape`. */
export const l_shape = memory.data(MAX_SHAPES * COLUMN, 16);
export const l_sShape = memory.data(MAX_SHAPES * COLUMN, 16);
export const l_eShape = memory.data(MAX_SHAPES * COLUMN, 16);

/** Free for any function's use until it returns. */
export const scratch = memory.data(COLUMN, 16);

export function ofShape(columns: usize, index: i32): usize {
  return columns + bytes(index * (BLOCK + 8));
}

export function clearSecondDerivatives(n: i32): void {
  clear(l_ss, n);
  clear(l_se, n);
  clear(l_ee, n);
  memory.fill(l_sShape, 0, MAX_SHAPES * COLUMN);
  memory.fill(l_eShape, 0, MAX_SHAPES * COLUMN);
}

// How many derivatives a stage is asked for.
export const VALUE_ONLY = 0;
export const FIRST_ORDER = 1;
export const SECOND_ORDER = 2;
