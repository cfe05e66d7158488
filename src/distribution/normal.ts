import { affine, constant, logGamma, plus } from "../numeric/jet.js";
import { gammaTail } from "../numeric/special.js";
import type { Base } from "./base.js";
import { LARGEST_Q } from "./generalized-t.js";

/** log √(π/2), for r = 0 and 2 alike. Knowing it spares a Gaussian fit from loading the gamma function. */
const LOG_MASS = constant(0.22579135264472744);

/** g(x) = −x²/2 */
export const normal: Base = {
  name: "normal",
  generalise: () => ({ p: 2, q: LARGEST_Q }),
  specialise: () => ({}),
  parameters: [],
  logKernel: (x) => (-x * x) / 2,
  slope: (x) => -x,
  // 2^((r − 1)/2)·Γ((r + 1)/2)
  logMoment: (r) =>
    r.slopes === null && (r.value === 0 || r.value === 2)
      ? LOG_MASS
      : plus(affine(-Math.LN2 / 2, Math.LN2 / 2, r), logGamma(affine(0.5, 0.5, r))),
  tailShare: (r, x) => gammaTail((x * x) / 2, (r + 1) / 2),
  tailIndex: () => Infinity,
};
