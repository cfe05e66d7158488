// The twin of the kernel's second-order passes for GARCH(1,1) with a constant mean and GED errors.
// The symbols are those of assembly/fused/symmetric.ts; sums are named by their two parameters.
import { exp, log } from "./elementary.js";
import { firstStep, type Inputs, type Sums } from "./gradient.js";

export interface Curvature {
  /** The slope of log b in the shape, and E[g″]. */
  ell: number;
  kink: number;
  /** For a scoring step: the expected curvatures in (z, z), (s, s), (shape, s) and (shape, shape). */
  expected: readonly number[] | null;
}

const RUN = 24;

/** The lower triangle of the Hessian, row by row, without the terms in the density's scale and constant. */
export function gedHessian(
  inputs: Inputs,
  { ell, kink, expected }: Curvature,
): Sums & { triangle: number[] } {
  const { y, mu, omega, alpha, beta, b2 } = inputs;
  const nu = +inputs.shapes[0];
  const first = firstStep(inputs);
  const scoring = expected !== null;
  const [zz, ss, is, ii] = expected ?? [0, 0, 0, 0];
  // prettier-ignore
  let h = +first[0], m = +first[1], o = 1, a = +first[2], b = +first[2],
    d_mm = 2 * (alpha + beta), d_am = m / (alpha + beta), d_bm = d_am, d_bo = 0, d_ba = 0, d_bb = 0,
    value = 0, powers = 0, logPowers = 0, logSquarePowers = 0, inverses = 0, gm = 0, go = 0, ga = 0, gb = 0,
    mm = 0, om = 0, oo = 0, am = 0, ao = 0, aa = 0, bm = 0, bo = 0, ba = 0, bb = 0, im = 0, io = 0, ia = 0, ib = 0;
  for (let t = 0; t < y.length;) {
    let product = 1;
    for (const end = Math.min(t + RUN, y.length); t < end; t++) {
      const e = y[t] - mu;
      const inverse = 1 / h;
      const L = 0.5 * log(b2 * (e * e) * inverse + 1e-300);
      const P = exp(Math.max(nu * L, -700));
      const perE = P / (e + 1e-300);
      const l_h = 0.5 * (nu * P - 1) * inverse;
      product *= h;
      powers += P;
      logPowers += P * L;
      inverses += inverse;
      gm += l_h * m + nu * perE;
      go += l_h * o;
      ga += l_h * a;
      gb += l_h * b;
      let l_hh = ss * inverse * inverse;
      let l_hi = is * inverse;
      let wm = l_hh * m;
      if (!scoring) {
        const C = 1 + nu * L + ell * nu * nu;
        const l_he = 0.5 * nu * nu * perE * inverse;
        l_hh = (0.5 - 0.25 * nu * (2 + nu) * P) * inverse * inverse;
        l_hi = 0.5 * C * P * inverse;
        wm = l_hh * m - l_he;
        logSquarePowers += P * L * L;
        mm += l_h * d_mm - l_he * m;
        im += C * perE;
        am += l_h * d_am;
        bm += l_h * d_bm;
        bo += l_h * d_bo;
        ba += l_h * d_ba;
        bb += l_h * d_bb;
        d_mm = beta * d_mm + 2 * alpha;
        d_am = beta * d_am - 2 * e;
        d_bm = beta * d_bm + m;
        d_bo = beta * d_bo + o;
        d_ba = beta * d_ba + a;
        d_bb = beta * d_bb + 2 * b;
      }
      mm += wm * m;
      om += wm * o;
      am += wm * a;
      bm += wm * b;
      oo += l_hh * o * o;
      ao += l_hh * o * a;
      bo += l_hh * o * b;
      aa += l_hh * a * a;
      ba += l_hh * a * b;
      bb += l_hh * b * b;
      im += l_hi * m;
      io += l_hi * o;
      ia += l_hi * a;
      ib += l_hi * b;
      m = beta * m - 2 * alpha * e;
      o = beta * o + 1;
      a = beta * a + e * e;
      b = beta * b + h;
      h = beta * h + (omega + alpha * (e * e));
    }
    value -= log(product) / 2;
  }
  mm += (scoring ? zz : b2 * kink) * inverses;
  const inShape = scoring
    ? ii * y.length
    : -logSquarePowers - 2 * ell * (powers + nu * logPowers) - (ell * nu) ** 2 * powers;
  const triangle = [mm, om, oo, am, ao, aa, bm, bo, ba, bb, im, io, ia, ib, inShape];
  return { value: value - powers, slopes: [gm, go, ga, gb, -logPowers], stretch: -nu * powers, triangle };
}
