// One forward sweep over the segments, with the derivatives of h carried along. With d = ∂h/∂θ and q = ε²/h,
//
//   gradient = Σ l_h·d          Hessian = Σ l_hh·d·d′ + l_h·∂²h,  and in mu's row also −Σ l_hε·d
//   l_h = (q − 1)/(2h)          l_hh = (1/2 − q)/h², which averages −1/(2h²)          l_hε = ε/h², which averages 0
//
// The sums are named by their parameters: mu, omega, alpha, gamma, beta.
import { is } from "../math/flag";
import { add, addMul, div, four, mantissa, mul, sub } from "../math/single";
import { setVector, vector } from "../memory/vectors";
import { length, segments } from "../memory/workspace";
import * as at from "./memory";
import { A, B, COEFFICIENTS, G, M, O, segmentLength, STATE, SUMS } from "./memory";

/** An observation's part in an entry of the Hessian where h has a second derivative. */
function entry<Observed>(weighted: v128, slope: v128, l_h: v128, curve: v128): v128 {
  return is<Observed>() ? addMul(mul(weighted, slope), l_h, curve) : mul(weighted, slope);
}

function setCurvature(row: i32, column: i32, x: v128): void {
  setVector(SUMS, at.HESSIAN + 5 * row + column, x);
}

/**
 * Moves the state from step `from` to the segments' ends. With `Summing` it fills SUMS, and without it writes the final
 * state back to STATE. Without `Observed`, the Hessian is the expected one.
 */
export function sweep<Summing, Observed, Mean, Asymmetric>(from: i32): void {
  const y = segments;
  const steps = segmentLength();
  const lengths = i32x4.replace_lane(i32x4.splat(steps), 3, length() - 3 * steps);
  const one = four(1);
  const half = four(0.5);
  const mu = vector(COEFFICIENTS, M);
  const intercept = vector(COEFFICIENTS, O);
  const alpha = vector(COEFFICIENTS, A);
  const gamma = vector(COEFFICIENTS, G);
  const beta = vector(COEFFICIENTS, B);
  const factor = vector(COEFFICIENTS, at.OMEGA_FACTOR);
  const interceptSlope = vector(COEFFICIENTS, at.INTERCEPT_SLOPE);
  const interceptCurve = vector(COEFFICIENTS, at.INTERCEPT_CURVE);

  let h = vector(STATE, at.LEVEL);
  let dMu = vector(STATE, at.SLOPES + M);
  let dOmega = vector(STATE, at.SLOPES + O);
  let dAlpha = vector(STATE, at.SLOPES + A);
  let dGamma = vector(STATE, at.SLOPES + G);
  let dBeta = vector(STATE, at.SLOPES + B);
  let dBetaMu = vector(STATE, at.BETA_CURVES + M);
  let dBetaOmega = vector(STATE, at.BETA_CURVES + O);
  let dBetaAlpha = vector(STATE, at.BETA_CURVES + A);
  let dBetaGamma = vector(STATE, at.BETA_CURVES + G);
  let dBetaBeta = vector(STATE, at.BETA_CURVES + B);
  let dMuMu = vector(STATE, at.MU_CURVES + M);
  let dMuAlpha = vector(STATE, at.MU_CURVES + A);
  let dMuGamma = vector(STATE, at.MU_CURVES + G);
  let product = one;
  let exponents = i32x4.splat(0);
  // prettier-ignore
  let surprises = four(0), shifts = surprises, inverses = surprises,
      m = surprises, o = m, a = m, g = m, b = m,
      mm = m,
      om = m, oo = m,
      am = m, ao = m, aa = m,
      gm = m, go = m, ga = m, gg = m,
      bm = m, bo = m, ba = m, bg = m, bb = m;
  for (let t = from; t < steps; t++) {
    const e = is<Mean>() ? sub(vector(y, t), mu) : vector(y, t);
    const square = mul(e, e);
    if (is<Summing>()) {
      const counted = i32x4.lt_s(i32x4.splat(t), lengths);
      const inverse = v128.and(div(one, h), counted);
      const q = mul(square, inverse);
      const surprise = sub(q, one);
      surprises = add(surprises, surprise);
      product = mul(product, v128.bitselect(h, one, counted));
      exponents = i32x4.add(exponents, i32x4.shr_u(product, 23));
      product = mantissa(product);

      const l_h = mul(mul(half, inverse), surprise);
      const l_hh = mul(is<Observed>() ? sub(half, q) : four(-0.5), mul(inverse, inverse));
      const wOmega = mul(l_hh, dOmega);
      const wAlpha = mul(l_hh, dAlpha);
      o = addMul(o, l_h, dOmega);
      a = addMul(a, l_h, dAlpha);
      b = addMul(b, l_h, dBeta);
      oo = addMul(oo, wOmega, dOmega);
      ao = addMul(ao, wOmega, dAlpha);
      aa = addMul(aa, wAlpha, dAlpha);
      bo = add(bo, entry<Observed>(wOmega, dBeta, l_h, dBetaOmega));
      ba = add(ba, entry<Observed>(wAlpha, dBeta, l_h, dBetaAlpha));
      bb = add(bb, entry<Observed>(mul(l_hh, dBeta), dBeta, l_h, dBetaBeta));
      if (is<Asymmetric>()) {
        const wGamma = mul(l_hh, dGamma);
        g = addMul(g, l_h, dGamma);
        go = addMul(go, wGamma, dOmega);
        ga = addMul(ga, wGamma, dAlpha);
        gg = addMul(gg, wGamma, dGamma);
        bg = add(bg, entry<Observed>(wGamma, dBeta, l_h, dBetaGamma));
      }
      if (is<Mean>()) {
        const shift = mul(e, inverse);
        const l_he = mul(shift, inverse);
        const wMu = is<Observed>() ? sub(mul(l_hh, dMu), l_he) : mul(l_hh, dMu);
        shifts = add(shifts, shift);
        inverses = add(inverses, inverse);
        m = addMul(m, l_h, dMu);
        mm = add(mm, entry<Observed>(is<Observed>() ? sub(wMu, l_he) : wMu, dMu, l_h, dMuMu));
        om = addMul(om, wMu, dOmega);
        am = add(am, entry<Observed>(wMu, dAlpha, l_h, dMuAlpha));
        if (is<Asymmetric>()) gm = add(gm, entry<Observed>(wMu, dGamma, l_h, dMuGamma));
        bm = add(bm, entry<Observed>(wMu, dBeta, l_h, dBetaMu));
      }
    }

    // Each recursion is x = driver + beta·x, and moves before those that drive it.
    const isBad = f32x4.lt(e, four(0));
    const weight = is<Asymmetric>() ? add(alpha, v128.and(isBad, gamma)) : alpha;
    const squareSlope = mul(four(-2), e);
    if (is<Observed>()) {
      dBetaOmega = addMul(dOmega, beta, dBetaOmega);
      dBetaAlpha = addMul(dAlpha, beta, dBetaAlpha);
      dBetaBeta = addMul(add(dBeta, dBeta), beta, dBetaBeta);
      if (is<Asymmetric>()) dBetaGamma = addMul(dGamma, beta, dBetaGamma);
    }
    if (is<Observed>() && is<Mean>()) {
      dBetaMu = addMul(dMu, beta, dBetaMu);
      dMuMu = addMul(add(interceptCurve, add(weight, weight)), beta, dMuMu);
      dMuAlpha = addMul(squareSlope, beta, dMuAlpha);
      if (is<Asymmetric>()) dMuGamma = addMul(v128.and(isBad, squareSlope), beta, dMuGamma);
    }
    if (is<Mean>()) dMu = addMul(addMul(interceptSlope, weight, squareSlope), beta, dMu);
    if (is<Asymmetric>()) dGamma = addMul(v128.and(isBad, square), beta, dGamma);
    dOmega = addMul(factor, beta, dOmega);
    dAlpha = addMul(square, beta, dAlpha);
    dBeta = addMul(h, beta, dBeta);
    h = addMul(addMul(intercept, weight, square), beta, h);
  }

  if (!is<Summing>()) {
    setVector(STATE, at.LEVEL, h);
    setVector(STATE, at.SLOPES + M, dMu);
    setVector(STATE, at.SLOPES + O, dOmega);
    setVector(STATE, at.SLOPES + A, dAlpha);
    setVector(STATE, at.SLOPES + G, dGamma);
    setVector(STATE, at.SLOPES + B, dBeta);
    setVector(STATE, at.BETA_CURVES + M, dBetaMu);
    setVector(STATE, at.BETA_CURVES + O, dBetaOmega);
    setVector(STATE, at.BETA_CURVES + A, dBetaAlpha);
    setVector(STATE, at.BETA_CURVES + G, dBetaGamma);
    setVector(STATE, at.BETA_CURVES + B, dBetaBeta);
    setVector(STATE, at.MU_CURVES + M, dMuMu);
    setVector(STATE, at.MU_CURVES + A, dMuAlpha);
    setVector(STATE, at.MU_CURVES + G, dMuGamma);
    return;
  }
  setVector(SUMS, at.MANTISSAS, product);
  setVector(SUMS, at.EXPONENTS, exponents);
  setVector(SUMS, at.SURPRISES, surprises);
  setVector(SUMS, at.SHIFTS, shifts);
  setVector(SUMS, at.INVERSES, inverses);
  setVector(SUMS, at.GRADIENT + M, m);
  setVector(SUMS, at.GRADIENT + O, o);
  setVector(SUMS, at.GRADIENT + A, a);
  setVector(SUMS, at.GRADIENT + G, g);
  setVector(SUMS, at.GRADIENT + B, b);
  setCurvature(M, M, mm);
  setCurvature(O, M, om);
  setCurvature(O, O, oo);
  setCurvature(A, M, am);
  setCurvature(A, O, ao);
  setCurvature(A, A, aa);
  setCurvature(G, M, gm);
  setCurvature(G, O, go);
  setCurvature(G, A, ga);
  setCurvature(G, G, gg);
  setCurvature(B, M, bm);
  setCurvature(B, O, bo);
  setCurvature(B, A, ba);
  setCurvature(B, G, bg);
  setCurvature(B, B, bb);
}
