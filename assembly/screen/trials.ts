// A rough likelihood of many first-order power models at once: four to a vector, in single precision, on the
// residuals of the last pass. It only finds starting points. With v = σ^δ and q = ε²/σ²,
//
//   v[t] = omega + good·|ε|^δ·1[ε ≥ 0] + bad·|ε|^δ·1[ε < 0] + beta·v[t−1]
//   l = −(log v)/δ − q/2,   or for Student's t   −(log v)/δ − ((ν + 1)/2)·log(1 + q/(ν − 2))
//
// The slopes and the expected information are in omega, good and bad, which v is linear in. Without asymmetry,
// `good` weighs all news.
import * as layout from "../layout";
import { TRIAL_INFORMATION, TRIAL_SIZE, TRIAL_SLOPES } from "../layout";
import { sum, whereNegative } from "../math/column";
import { is, No, Yes } from "../math/flag";
import { add, addMul, div, four, mantissa, mul, sub } from "../math/single";
import { powers } from "../math/vector-math";
import { computeResiduals } from "../mean/arma";
import { bytes, DOUBLE, get, set } from "../memory/access";
import { output } from "../memory/model";
import { integerAt, laneAddress, setVector, singleAt, vector } from "../memory/vectors";
import { length, levelAdjoints, residualAdjoints, residuals } from "../memory/workspace";

const TRIALS = memory.data(8 * TRIAL_SIZE * layout.MOST_TRIALS, 16);
/** One vector for each entry of a row. */
const LANES = memory.data(16 * TRIAL_SIZE, 16);
/** The mantissas' product and the exponents' sum, of v and then of 1 + q/(ν − 2). */
const PRODUCTS = memory.data(16 * 4, 16);
/** Added to all news, so that a slope which only decays never becomes subnormal, which is slow. */
const FAINT: f64 = 1e-12;

let power: f64 = 2;
let isAsymmetric = false;
let meanGood: f64 = 0;
let meanBad: f64 = 0;

export function trialsAddress(): usize {
  return TRIALS;
}

/**
 * Returns mean(|ε|^δ), for a δ of ½, 1, 2 or 4. Each observation takes two singles of `levelAdjoints`, its good and bad
 * news, and one of `residualAdjoints`, its square.
 */
export function prepareTrials(delta: f64, asymmetric: bool): f64 {
  const n = length();
  computeResiduals();
  powers(levelAdjoints, residuals, (power = delta), n);
  whereNegative(residualAdjoints, residuals, levelAdjoints, n);
  const meanSize = sum(levelAdjoints, n) / (n as f64);
  isAsymmetric = asymmetric;
  meanBad = asymmetric ? sum(residualAdjoints, n) / (n as f64) : 0;
  meanGood = meanSize - meanBad;
  for (let t = 0; t < n; t++) {
    const bad = asymmetric ? get(residualAdjoints, t) : 0;
    store<f32>(levelAdjoints + bytes(t), (get(levelAdjoints, t) - bad + FAINT) as f32);
    store<f32>(levelAdjoints + bytes(t), (bad + FAINT) as f32, 4);
    store<f32>(residualAdjoints + bytes(t), (get(residuals, t) * get(residuals, t) + FAINT) as f32);
  }
  return meanSize;
}

/** 1/σ² from 1/v. */
function inverseVariance(inverse: v128, doubledPower: i32): v128 {
  if (doubledPower == 4) return inverse;
  if (doubledPower == 8) return f32x4.sqrt(inverse);
  const square = mul(inverse, inverse);
  return doubledPower == 2 ? square : mul(square, square);
}

/** Sums w·q − 1 times d = ∂ log v, and d·d′, where w is 1 or the t's weight. Under normal errors it also sums q − 1. */
function sweep<Asymmetric, Student>(nu: f64): void {
  const omega = vector(LANES, layout.TRIAL_OMEGA);
  const good = vector(LANES, layout.TRIAL_GOOD);
  const bad = vector(LANES, layout.TRIAL_BAD);
  const beta = vector(LANES, layout.TRIAL_BETA);
  const doubledPower = (2 * power) as i32;
  const perTail = four(1 / (nu - 2));
  const weight = four(nu + 1);
  const news = levelAdjoints;
  const squares = residualAdjoints;

  const past = four(Math.pow(output(layout.MEAN_SQUARE), power / 2));
  let dOmega = four(1);
  let dGood = four(meanGood);
  let dBad = four(meanBad);
  let v = addMul(addMul(addMul(omega, good, dGood), bad, dBad), beta, past);
  let product = four(1);
  let tailProduct = four(1);
  let exponents = i32x4.splat(0);
  let tailExponents = i32x4.splat(0);
  // prettier-ignore
  let surprises = four(0), o = surprises, g = o, b = o, oo = o, go = o, gg = o, bo = o, bg = o, bb = o;
  for (let t: usize = 0, end = bytes(length()); t < end; t += DOUBLE) {
    const inverse = div(four(1), v);
    let q = mul(v128.load32_splat(squares + t), inverseVariance(inverse, doubledPower));
    product = mul(product, v);
    exponents = i32x4.add(exponents, i32x4.shr_u(product, 23));
    product = mantissa(product);
    if (is<Student>()) {
      const ratio = mul(q, perTail);
      const wide = add(four(1), ratio);
      tailProduct = mul(tailProduct, wide);
      tailExponents = i32x4.add(tailExponents, i32x4.shr_u(tailProduct, 23));
      tailProduct = mantissa(tailProduct);
      q = div(mul(weight, ratio), wide);
    }
    const surprise = sub(q, four(1));
    if (!is<Student>()) surprises = add(surprises, surprise);
    const ofOmega = mul(dOmega, inverse);
    const ofGood = mul(dGood, inverse);
    o = addMul(o, surprise, ofOmega);
    g = addMul(g, surprise, ofGood);
    oo = addMul(oo, ofOmega, ofOmega);
    go = addMul(go, ofGood, ofOmega);
    gg = addMul(gg, ofGood, ofGood);

    const goodNews = v128.load32_splat(news + t);
    let driver = addMul(omega, good, goodNews);
    if (is<Asymmetric>()) {
      const ofBad = mul(dBad, inverse);
      const badNews = v128.load32_splat(news + t, 4);
      b = addMul(b, surprise, ofBad);
      bo = addMul(bo, ofBad, ofOmega);
      bg = addMul(bg, ofBad, ofGood);
      bb = addMul(bb, ofBad, ofBad);
      driver = addMul(driver, bad, badNews);
      dBad = addMul(badNews, beta, dBad);
    }
    v = addMul(driver, beta, v);
    dOmega = addMul(four(1), beta, dOmega);
    dGood = addMul(goodNews, beta, dGood);
  }
  setVector(PRODUCTS, 0, product);
  setVector(PRODUCTS, 1, exponents);
  setVector(PRODUCTS, 2, tailProduct);
  setVector(PRODUCTS, 3, tailExponents);
  setVector(LANES, layout.TRIAL_VALUE, surprises);
  setVector(LANES, TRIAL_SLOPES, o);
  setVector(LANES, TRIAL_SLOPES + 1, g);
  setVector(LANES, TRIAL_SLOPES + 2, b);
  setVector(LANES, TRIAL_INFORMATION, oo);
  setVector(LANES, TRIAL_INFORMATION + 1, go);
  setVector(LANES, TRIAL_INFORMATION + 2, gg);
  setVector(LANES, TRIAL_INFORMATION + 3, bo);
  setVector(LANES, TRIAL_INFORMATION + 4, bg);
  setVector(LANES, TRIAL_INFORMATION + 5, bb);
}

function logOfProduct(which: i32, lane: i32): f64 {
  const exponent = integerAt(PRODUCTS, 2 * which + 1, lane) - 127 * (length() as f64);
  return Math.log(singleAt(PRODUCTS, 2 * which, lane)) + Math.LN2 * exponent;
}

/** From the sweep's sums to the row of one lane. */
function finishRow(row: usize, lane: i32, nu: f64): void {
  const student = isFinite(nu);
  const information = (2 / (power * power)) * (student ? nu / (nu + 3) : 1);
  for (let entry = TRIAL_SLOPES; entry < TRIAL_SIZE; entry++)
    set(row, entry, (entry < TRIAL_INFORMATION ? 1 / power : information) * singleAt(LANES, entry, lane));
  const misfit = student ? (nu + 1) * logOfProduct(1, lane) : singleAt(LANES, layout.TRIAL_VALUE, lane);
  set(row, layout.TRIAL_VALUE, -logOfProduct(0, lane) / power - misfit / 2);
}

/** Completes the first `count` rows. ν is infinite for normal errors. */
export function evaluateTrials(count: i32, nu: f64): void {
  for (let first = 0; first < count; first += 4) {
    // Spare lanes repeat the last row.
    for (let lane = 0; lane < 4; lane++)
      for (let entry = 0; entry < layout.TRIAL_VALUE; entry++)
        store<f32>(
          laneAddress(LANES, entry, lane),
          get(TRIALS, min(first + lane, count - 1) * TRIAL_SIZE + entry) as f32,
        );
    if (isFinite(nu)) {
      if (isAsymmetric) sweep<Yes, Yes>(nu);
      else sweep<No, Yes>(nu);
    } else if (isAsymmetric) sweep<Yes, No>(nu);
    else sweep<No, No>(nu);
    for (let lane = 0; lane < 4; lane++) finishRow(TRIALS + bytes((first + lane) * TRIAL_SIZE), lane, nu);
  }
}
