// The Hessian's terms in first derivatives. With d = ∂h/∂θ, which follows the same recursion as h,
//
//   Σ l_hh·d·d′,  and in mu's row, where ∂ε/∂mu = −1,  also −Σ l_hε·d.
//
// The sums are named by their two parameters: mu, omega, alpha, gamma, beta.
import { expected } from "../density/information";
import { ALPHA, BETA, GAMMA, MU, OMEGA } from "../layout";
import { addCurvature } from "../pass/matrices";
import { count, parameter, slot } from "../memory/model";
import { add, addMul, both, ifNegative, mul, pair, sub, total } from "../math/vector";
import { bytes, get, PAIR, read, set } from "../memory/access";
import { length, levels, returns } from "../memory/workspace";
import { l_he, l_hh } from "./local";
import { is, No, Yes } from "../math/flag";
import * as past from "./recursion";
import { advance } from "./recursion";

/** The sums' lower triangle, row by row. */
const TRIANGLE = memory.data(8 * 15, 8);
const GROUPS = memory.data<i32>([MU, OMEGA, ALPHA, GAMMA, BETA]);

function addTriangle(): void {
  for (let i = 0, at = 0; i < 5; i++)
    for (let j = 0; j <= i; j++, at++) {
      const row = load<i32>(GROUPS + 4 * i);
      const column = load<i32>(GROUPS + 4 * j);
      if (count(row) > 0 && count(column) > 0) addCurvature(slot(row), slot(column), get(TRIANGLE, at));
    }
}

function sweep<Expected, Mean, Asymmetric>(): void {
  const y = returns;
  const h = levels;
  const curvatures = l_hh();
  const crosses = l_he();
  const mu = parameter(MU);
  const alpha = parameter(ALPHA);
  const gamma = parameter(GAMMA);
  const beta = parameter(BETA);
  const interceptSlope = parameter(OMEGA) * past.omegaFactorSlope;
  const omegaDriver = past.omegaFactor * (1 + beta);
  const expectedCurvature = expected(1, 1);
  set(curvatures, length(), 0);
  set(crosses, length(), 0);

  let lastNews = pair(
    0,
    interceptSlope - 2 * ((alpha + beta) * past.pastResidual + gamma * past.pastBadResidual),
  );
  let lastSquares = pair(0, past.pastSquare);
  let lastBadSquares = pair(0, past.pastBadSquare);
  let lastVariances = lastSquares;
  let dMu = both(0);
  let dOmega = pair(past.omegaFactor, omegaDriver);
  let dAlpha = both(0);
  let dGamma = both(0);
  let dBeta = both(0);
  // prettier-ignore
  let mm = both(0),
      om = mm, oo = mm,
      am = mm, ao = mm, aa = mm,
      gm = mm, go = mm, ga = mm, gg = mm,
      bm = mm, bo = mm, ba = mm, bg = mm, bb = mm;
  for (let t: usize = 0, end = bytes(length()); t < end; t += PAIR) {
    const e = is<Mean>() ? sub(read(y + t), both(mu)) : read(y + t);
    const squares = mul(e, e);
    const variances = read(h + t);
    dAlpha = advance(lastSquares, squares, dAlpha, beta);
    dBeta = advance(lastVariances, variances, dBeta, beta);
    lastSquares = squares;
    lastVariances = variances;

    const cross = read(crosses + t);
    const w = is<Expected>() ? mul(both(expectedCurvature), mul(cross, cross)) : read(curvatures + t);
    const wOmega = mul(w, dOmega);
    const wAlpha = mul(w, dAlpha);
    oo = addMul(oo, wOmega, dOmega);
    ao = addMul(ao, wOmega, dAlpha);
    bo = addMul(bo, wOmega, dBeta);
    aa = addMul(aa, wAlpha, dAlpha);
    ba = addMul(ba, wAlpha, dBeta);
    bb = addMul(bb, mul(w, dBeta), dBeta);
    if (is<Asymmetric>()) {
      const badSquares = ifNegative(e, squares);
      dGamma = advance(lastBadSquares, badSquares, dGamma, beta);
      lastBadSquares = badSquares;
      const wGamma = mul(w, dGamma);
      go = addMul(go, wGamma, dOmega);
      ga = addMul(ga, wGamma, dAlpha);
      gg = addMul(gg, wGamma, dGamma);
      bg = addMul(bg, wGamma, dBeta);
    }
    if (is<Mean>()) {
      const news = add(both(interceptSlope), past.weighNews<Asymmetric>(e, e, -2 * alpha, -2 * gamma));
      dMu = advance(lastNews, news, dMu, beta);
      lastNews = news;
      const wMu = is<Expected>() ? mul(w, dMu) : sub(mul(w, dMu), cross);
      mm = addMul(mm, is<Expected>() ? wMu : sub(wMu, cross), dMu);
      om = addMul(om, wMu, dOmega);
      am = addMul(am, wMu, dAlpha);
      if (is<Asymmetric>()) gm = addMul(gm, wMu, dGamma);
      bm = addMul(bm, wMu, dBeta);
    }
    dOmega = addMul(both(omegaDriver), both(beta * beta), dOmega);
  }
  set(TRIANGLE, 0, total(mm));
  set(TRIANGLE, 1, total(om));
  set(TRIANGLE, 2, total(oo));
  set(TRIANGLE, 3, total(am));
  set(TRIANGLE, 4, total(ao));
  set(TRIANGLE, 5, total(aa));
  set(TRIANGLE, 6, total(gm));
  set(TRIANGLE, 7, total(go));
  set(TRIANGLE, 8, total(ga));
  set(TRIANGLE, 9, total(gg));
  set(TRIANGLE, 10, total(bm));
  set(TRIANGLE, 11, total(bo));
  set(TRIANGLE, 12, total(ba));
  set(TRIANGLE, 13, total(bg));
  set(TRIANGLE, 14, total(bb));
}

/** With `Expected`, l_hh is taken at its expectation, from the 1/h that stands in place of l_hε. */
export function addTangentProducts<Expected>(): void {
  const asymmetric = count(GAMMA) > 0;
  if (count(MU) > 0) {
    if (asymmetric) sweep<Expected, Yes, Yes>();
    else sweep<Expected, Yes, No>();
  } else if (asymmetric) sweep<Expected, No, Yes>();
  else sweep<Expected, No, No>();
  addTriangle();
}
