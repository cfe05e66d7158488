// What a symmetric base exp(g(x)) computes for a block, from x². Dividing by x keeps every column even in x:
//
//   F = g′/x      G = (g′ + x·g″)/x      S_i = ∂g/∂shape_i      FS_i = ∂F/∂shape_i
//
// A base returns Σ g. At first order it fills F and S; at second, G, FS and the sums of ∂²g/∂shape_i∂shape_j. When the block's
// length is odd, the spare element of x² is 0, where g and its shape derivatives vanish.
import { BLOCK, MAX_SHAPES } from "../layout";

const COLUMN = 8 * (BLOCK + 8);

export const X = memory.data(COLUMN, 16);
export const F = memory.data(COLUMN, 16);
export const G = memory.data(COLUMN, 16);
/** g itself, filled only when each observation's score is asked for. */
export const LOG_KERNEL = memory.data(COLUMN, 16);
export const S = memory.data(MAX_SHAPES * COLUMN, 16);
export const FS = memory.data(MAX_SHAPES * COLUMN, 16);
/** Entry i + j holds the sum for shapes i and j. */
export const SHAPE_CURVATURE = memory.data(8 * 3, 16);
/** For a base's own use. */
export const LOG_X = memory.data(COLUMN, 16);
export const POWER_X = memory.data(COLUMN, 16);
