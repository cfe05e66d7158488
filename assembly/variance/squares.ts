// What the stages share among the recursions on v = h whose first news is ε², and whose second is 0 before the sample.
import * as layout from "../layout";
import { ALPHA, DELTA, OMEGA, SHAPE, SLOT_COUNT } from "../layout";
import * as workspace from "../memory/workspace";
import * as level from "./level";
import * as meanSquare from "./mean-square";
import { addProduct, clear, copy, fill } from "../math/column";
import { bytes, get } from "../memory/access";
import { column } from "../memory/arena";
import { count, output, parameter, setOutput, setting, slot } from "../memory/model";
import { startBounds } from "./bounds";

/** Fills the levels with their intercept, and the time before the sample with s². */
export function startFilter(): void {
  const square = output(layout.MEAN_SQUARE);
  setOutput(layout.MEAN_SIZE, square);
  level.startLevels(parameter(OMEGA) * (setting(layout.TARGETED) ? square : 1));
  level.fillPresample(workspace.levels, square);
  fill(workspace.sizeNews - bytes(count(ALPHA)), square, count(ALPHA));
  workspace.clearPast(workspace.signNews);
  if (setting(layout.BOUNDED)) startBounds();
}

export function prepareTangents(): void {
  meanSquare.computeSquareSlopes();
  copy(workspace.presampleSlopes, workspace.squareSlopes, slot(SLOT_COUNT));
  copy(workspace.sizeSlopes, workspace.squareSlopes, slot(SLOT_COUNT));
  for (let k = 0; k < slot(SHAPE); k++) level.fillPresampleNews(k, get(workspace.sizeSlopes, k), 0);
}

/** Sets the block's tangent of ε², and clears that of the second news. */
export function startNewsTangents(k: i32, start: i32, n: i32): void {
  const size = column(workspace.sizeTangents, k);
  clear(size, n);
  clear(column(workspace.signTangents, k), n);
  if (k < slot(DELTA))
    addProduct(size, 2, workspace.residuals + bytes(start), column(workspace.residualTangents, k), n);
}

/** `ofFirst` is the adjoint of the first few levels, which are s² itself. */
export function propagatePresampleAdjoint(ofFirst: f64): void {
  const before = level.adjointBefore(0, ALPHA) + level.adjointBefore(0, layout.BETA);
  meanSquare.propagateSquareAdjoint(ofFirst + before + level.propagateTargetAdjoint());
}
