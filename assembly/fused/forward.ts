// The forward sweep: the variances, and each observation's derivatives in h, with q = x² = b²·ε²/h.
//
//   normal   l = −(log h + q)/2                  l_h = (q − 1)/(2h)      l_ε = −ε/h
//                                                l_hh = (1/2 − q)/h²     l_hε = ε/h²      l_εε = −1/h
//   t        l = −(log h + (ν + 1)·log(1 + q))/2      F = −(ν + 1)/(1 + q)
//            l_h = −(1 + F·q)/(2h)               l_ε = F·b²·ε/h
//
// Other densities, and t's second derivatives, are left to ./symmetric, which gets q and 1/h.
// Each sum of logarithms is the logarithm of one product, whose exponent is moved out at every step.
import * as layout from "../layout";
import { count, input, parameter } from "../memory/model";
import { add, addMul, both, div, firstOf, mul, pair, secondOf, sub, total } from "../math/vector";
import { bytes, get, PAIR, read, set, write } from "../memory/access";
import * as workspace from "../memory/workspace";
import { is, No, Yes } from "../math/flag";
import { l_h, l_he, l_hh, Sums } from "./local";
import { advance, omegaFactor, pastBadSquare, pastSquare, weighNews } from "./recursion";

function mantissa(x: v128): v128 {
  return v128.or(v128.and(x, i64x2.splat(0xfffffffffffff)), both(1));
}

function addExponent(exponents: v128, x: v128): v128 {
  return i64x2.add(exponents, i64x2.shr_u(x, 52));
}

/** Each holds the product of the mantissas, then the sum of the biased exponents. */
const PRODUCT = memory.data(16, 8);
const TAIL_PRODUCT = memory.data(16, 8);

function storeProduct(at: usize, mantissas: v128, exponents: v128): void {
  set(at, 0, firstOf(mantissas) * secondOf(mantissas));
  set(at, 1, (i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1)) as f64);
}

function logOfProduct(at: usize, factors: i32): f64 {
  return Math.log(get(at, 0)) + Math.LN2 * (get(at, 1) - 1023 * (factors as f64));
}

function sweep<Normal, Student, Curved, Mean, Asymmetric>(): void {
  const y = workspace.returns;
  const levels = workspace.levels;
  const slopes = l_h();
  const curvatures = l_hh();
  const crosses = l_he();
  const n = workspace.length();
  const mu = parameter(layout.MU);
  const intercept = parameter(layout.OMEGA) * omegaFactor;
  const alpha = parameter(layout.ALPHA);
  const gamma = parameter(layout.GAMMA);
  const beta = parameter(layout.BETA);
  const b2 = Math.exp(2 * input(layout.LOG_SLOPE_RIGHT));
  const nu = parameter(layout.SHAPE);

  let lastDrivers = pair(0, intercept + (alpha + beta) * pastSquare + gamma * pastBadSquare);
  let h = both(0);
  let product = both(1);
  let exponents = i64x2.splat(0);
  let tailProduct = both(1);
  let tailExponents = i64x2.splat(0);
  let stretches = both(0);
  let shifts = both(0);
  let inverses = both(0);
  for (let t: usize = 0; t < bytes(n); t += PAIR) {
    const e = is<Mean>() ? sub(read(y + t), both(mu)) : read(y + t);
    const square = mul(e, e);
    const drivers = add(both(intercept), weighNews<Asymmetric>(e, square, alpha, gamma));
    h = advance(lastDrivers, drivers, h, beta);
    lastDrivers = drivers;
    write(levels + t, h);
    product = mul(product, h);
    exponents = addExponent(exponents, product);
    product = mantissa(product);

    if (is<Student>()) {
      // With wide = h·(1 + q), one division gives both 1/h and 1/wide.
      const scaled = mul(both(b2), square);
      const wide = add(h, scaled);
      const inverse = div(both(1), mul(h, wide));
      const perWide = mul(inverse, h);
      tailProduct = mul(tailProduct, wide);
      tailExponents = addExponent(tailExponents, tailProduct);
      tailProduct = mantissa(tailProduct);
      stretches = addMul(stretches, scaled, perWide);
      shifts = addMul(shifts, e, perWide);
      write(crosses + t, mul(inverse, wide));
      write(slopes + t, mul(inverse, sub(mul(both(nu / 2), scaled), mul(both(0.5), h))));
      continue;
    }
    const inverse = div(both(1), h);
    if (!is<Normal>()) {
      write(curvatures + t, mul(mul(both(b2), square), inverse));
      write(crosses + t, inverse);
      continue;
    }
    const shift = mul(e, inverse);
    const q = mul(e, shift);
    stretches = add(stretches, q);
    if (is<Mean>()) shifts = add(shifts, shift);
    write(slopes + t, mul(both(0.5), sub(mul(shift, shift), inverse)));
    if (!is<Curved>()) write(crosses + t, inverse);
    else write(curvatures + t, mul(sub(both(0.5), q), mul(inverse, inverse)));
    if (is<Curved>() && is<Mean>()) {
      inverses = add(inverses, inverse);
      write(crosses + t, mul(shift, inverse));
    }
  }

  // Stored at once: V8 would keep a sum in memory throughout the loop if it had to outlive a call.
  storeProduct(PRODUCT, product, exponents);
  storeProduct(TAIL_PRODUCT, tailProduct, tailExponents);
  Sums.stretch = -total(stretches);
  Sums.l_e = -total(shifts);
  Sums.l_ee = -total(inverses);
}

/** The spare element of an odd series has added its h to the products, and 1/h to the inverses. */
function finishSums(student: bool): void {
  const n = workspace.length();
  const spare = n & 1 ? get(workspace.levels, n) : 1;
  Sums.logVariance = logOfProduct(PRODUCT, n + (n & 1)) - Math.log(spare);
  Sums.l_ee += n & 1 ? 1 / spare : 0;
  Sums.kernel = Sums.stretch / 2;
  if (!student) return;
  const weight = parameter(layout.SHAPE) + 1;
  Sums.kernel =
    -0.5 * weight * (logOfProduct(TAIL_PRODUCT, n + (n & 1)) - Math.log(spare) - Sums.logVariance);
  Sums.stretch *= weight;
  Sums.l_e *= weight * Math.exp(2 * input(layout.LOG_SLOPE_RIGHT));
}

/**
 * With neither density flag, the sweep stops at q and 1/h. `Curved` adds the normal's second derivatives;
 * every other sweep leaves 1/h in their place.
 */
export function sweepForward<Normal, Student, Curved>(): void {
  if (count(layout.GAMMA) > 0) sweep<Normal, Student, Curved, Yes, Yes>();
  else if (is<Normal>() && count(layout.MU) == 0) sweep<Normal, Student, Curved, No, No>();
  else sweep<Normal, Student, Curved, Yes, No>();
  finishSums(is<Student>());
}
