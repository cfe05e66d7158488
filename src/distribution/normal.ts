import { layout } from "../kernel/model.js";
import { affine, logGamma, plus } from "../numeric/jet.js";
import { gammaTail } from "../numeric/special.js";
import type { Base } from "./base.js";

/** g(x) = −x²/2 */
export const normal: Base = {
  code: layout.NORMAL,
  parameters: [],
  logKernel: (x) => (-x * x) / 2,
  slope: (x) => -x,
  // 2^((r − 1)/2)·Γ((r + 1)/2)
  logMoment: (r) => plus(affine(-Math.LN2 / 2, Math.LN2 / 2, r), logGamma(affine(0.5, 0.5, r))),
  tailShare: (r, x) => gammaTail((x * x) / 2, (r + 1) / 2),
  tailIndex: () => Infinity,
};
