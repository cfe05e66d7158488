// The outer product of the scores under normal errors. A score is l_h·∂h/∂θ, less l_ε for mu, so their
// product is the sum that ./tangents makes, with l_h² in place of l_hh and l_h·l_ε in place of l_hε.
import { hasNormalErrors } from "../density/index";
import { clear, copy } from "../math/column";
import { MU, SLOT_COUNT, TARGETED } from "../layout";
import { addCurvature, clearMatrices, finishHessian } from "../pass/matrices";
import { count, parameter, setting, slot } from "../memory/model";
import { addMul, both, mul, sub, total } from "../math/vector";
import { bytes, PAIR, read, write } from "../memory/access";
import { hessian, length, outerProduct, returns } from "../memory/workspace";
import { No, Yes } from "../math/flag";
import { sweepForward } from "./forward";
import { l_h, l_he, l_hh } from "./local";
import { prepareRecursion } from "./recursion";
import { addTangentProducts } from "./tangents";

/** Shapes and the target's influence need the stages, which keep each observation's score. */
export function hasFusedOuterProduct(): bool {
  return hasNormalErrors() && !setting(TARGETED);
}

export function computeOuterProduct(): void {
  prepareRecursion();
  clearMatrices();
  sweepForward<Yes, No, No>();
  const y = returns;
  const slopes = l_h();
  const squares = l_hh();
  const inverses = l_he();
  const mu = both(parameter(MU));
  let ofResiduals = both(0);
  for (let t: usize = 0, end = bytes(length()); t < end; t += PAIR) {
    const l_e = mul(sub(mu, read(y + t)), read(inverses + t));
    ofResiduals = addMul(ofResiduals, l_e, l_e);
    write(squares + t, mul(read(slopes + t), read(slopes + t)));
    write(inverses + t, mul(read(slopes + t), l_e));
  }
  addTangentProducts<No>();
  if (count(MU) > 0) addCurvature(slot(MU), slot(MU), total(ofResiduals));
  finishHessian();
  const slots = slot(SLOT_COUNT);
  clear(outerProduct, (slots + 1) * (slots + 1));
  for (let i = 0; i < slots; i++)
    copy(outerProduct + bytes(i * (slots + 1)), hessian + bytes(i * slots), slots);
}
