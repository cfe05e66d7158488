// The backward sweep. For weights w, the sum Σ w[t]·∂h[t]/∂θ equals Σ λ[t]·(what θ multiplies in h[t]),
// where λ[t] = w[t] + beta·λ[t+1]: one recursion serves every parameter. With w = l_h that is the gradient,
// and its own derivatives, through ν = ∂λ/∂beta, are the Hessian's terms in ∂²h.
import * as layout from "../layout";
import { ALPHA, BETA, GAMMA, MU, OMEGA } from "../layout";
import { addCrossTerm, addCurvature } from "../pass/matrices";
import { count, parameter, setting, slot } from "../memory/model";
import { add, addMul, both, firstOf, ifNegative, mul, sub, total } from "../math/vector";
import { bytes, DOUBLE, get, increase, PAIR, read, set } from "../memory/access";
import { crossTerms, length, levels, returns } from "../memory/workspace";
import { is, No, Yes } from "../math/flag";
import * as past from "./recursion";

/** Sums over the series of λ[t], or of ν[t], times each thing that drives h[t]. */
@unmanaged
class Drivers {
  ones: f64;
  squares: f64;
  badSquares: f64;
  variances: f64;
  /** Of (alpha + gamma·1[ε < 0])·ε, which times −2 is the slope of the news in mu. */
  news: f64;
  residuals: f64;
  badResiduals: f64;
  badCounts: f64;
  /** λ[1] or ν[1], where the sweep ended. */
  last: f64;
}

const ofLambda = changetype<Drivers>(memory.data(offsetof<Drivers>(), 8));
const ofNu = changetype<Drivers>(memory.data(offsetof<Drivers>(), 8));

/** Adds the first observation, which what stands before the sample drives, then out[θ] += Σ (what θ multiplies). */
function contract(out: usize, sums: Drivers, first: f64): void {
  const pastNews =
    (parameter(ALPHA) + parameter(BETA)) * past.pastResidual + parameter(GAMMA) * past.pastBadResidual;
  const ones = sums.ones + first;
  increase(out, slot(OMEGA), past.omegaFactor * ones);
  increase(out, slot(ALPHA), sums.squares + first * past.pastSquare);
  if (count(GAMMA) > 0) increase(out, slot(GAMMA), sums.badSquares + first * past.pastBadSquare);
  increase(out, slot(BETA), sums.variances + first * past.pastSquare);
  if (count(MU) > 0)
    increase(
      out,
      slot(MU),
      parameter(OMEGA) * past.omegaFactorSlope * ones - 2 * (sums.news + first * pastNews),
    );
}

/** The second derivatives of the intercept and of the news in mu. */
function addMeanCurvature(first: f64): void {
  const alpha = parameter(ALPHA);
  const gamma = parameter(GAMMA);
  const ones = ofLambda.ones + first;
  addCrossTerm(slot(OMEGA), slot(MU), past.omegaFactorSlope * ones);
  addCrossTerm(slot(ALPHA), slot(MU), -2 * (ofLambda.residuals + first * past.pastResidual));
  if (count(GAMMA) > 0)
    addCrossTerm(slot(GAMMA), slot(MU), -2 * (ofLambda.badResiduals + first * past.pastBadResidual));
  addCrossTerm(slot(BETA), slot(MU), -2 * first * past.pastResidual);
  const ofTarget = setting(layout.TARGETED) ? parameter(OMEGA) * ones : 0;
  const ofPast = first * ((alpha + parameter(BETA)) * past.pastCount + gamma * past.pastBadCount);
  addCurvature(
    slot(MU),
    slot(MU),
    2 * (alpha * ofLambda.ones + gamma * ofLambda.badCounts + ofPast + ofTarget),
  );
}

function sweep<Twice, Mean, Asymmetric>(w: usize): void {
  const y = returns;
  const h = levels;
  const mu = parameter(MU);
  const alpha = parameter(ALPHA);
  const gamma = parameter(GAMMA);
  const beta = parameter(BETA);
  for (let t = 0; t < 3; t++) set(w, length() + t, 0);

  // At step t these hold the values for t + 1, which is what the observation at t drives.
  let lambda = both(0);
  let nu = both(0);
  // Sums of λ, then of ν, times the driver that each name gives.
  let ones = both(0);
  let squares = both(0);
  let badSquares = both(0);
  let variances = both(0);
  let residuals = both(0);
  let badResiduals = both(0);
  let badCounts = both(0);
  let nuOnes = both(0);
  let nuSquares = both(0);
  let nuBadSquares = both(0);
  let nuVariances = both(0);
  let nuNews = both(0);
  for (let t = bytes((length() - 1) & ~1) as isize; t >= 0; t -= PAIR) {
    const later = read(w + t + PAIR);
    if (is<Twice>()) nu = addMul(addMul(later, both(2 * beta), lambda), both(beta * beta), nu);
    lambda = addMul(addMul(read(w + t + DOUBLE), both(beta), later), both(beta * beta), lambda);
    const e = is<Mean>() ? sub(read(y + t), both(mu)) : read(y + t);
    const moved = mul(lambda, e);
    const squared = mul(moved, e);
    ones = add(ones, lambda);
    squares = add(squares, squared);
    variances = addMul(variances, lambda, read(h + t));
    if (is<Asymmetric>()) badSquares = add(badSquares, ifNegative(e, squared));
    if (is<Mean>()) residuals = add(residuals, moved);
    if (is<Mean>() && is<Asymmetric>()) badResiduals = add(badResiduals, ifNegative(e, moved));
    if (!is<Twice>()) continue;
    const nuMoved = mul(nu, e);
    const nuSquared = mul(nuMoved, e);
    nuOnes = add(nuOnes, nu);
    nuSquares = add(nuSquares, nuSquared);
    nuVariances = addMul(nuVariances, nu, read(h + t));
    if (is<Asymmetric>()) nuBadSquares = add(nuBadSquares, ifNegative(e, nuSquared));
    if (is<Mean>()) nuNews = add(nuNews, past.weighNews<Asymmetric>(e, nuMoved, alpha, gamma));
    if (is<Mean>() && is<Asymmetric>()) badCounts = add(badCounts, ifNegative(e, lambda));
  }
  // Stored at once: V8 would keep a sum in memory throughout the loop if it had to outlive a call.
  ofLambda.ones = total(ones);
  ofLambda.squares = total(squares);
  ofLambda.badSquares = total(badSquares);
  ofLambda.variances = total(variances);
  ofLambda.residuals = total(residuals);
  ofLambda.badResiduals = total(badResiduals);
  ofLambda.badCounts = total(badCounts);
  ofLambda.news = alpha * total(residuals) + gamma * total(badResiduals);
  ofLambda.last = firstOf(lambda);
  ofNu.ones = total(nuOnes);
  ofNu.squares = total(nuSquares);
  ofNu.badSquares = total(nuBadSquares);
  ofNu.variances = total(nuVariances);
  ofNu.news = total(nuNews);
  ofNu.last = firstOf(nu);
}

/** out[θ] += Σ w[t]·∂h[t]/∂θ. With `Twice`, the Hessian also gains Σ w[t]·∂²h[t]/∂θ∂θ′. */
export function sweepBackward<Twice>(out: usize, w: usize): void {
  const asymmetric = count(GAMMA) > 0;
  if (count(MU) > 0) {
    if (asymmetric) sweep<Twice, Yes, Yes>(w);
    else sweep<Twice, Yes, No>(w);
  } else if (asymmetric) sweep<Twice, No, Yes>(w);
  else sweep<Twice, No, No>(w);
  const first = get(w, 0) + parameter(BETA) * ofLambda.last;
  contract(out, ofLambda, first);
  if (!is<Twice>()) return;
  contract(
    crossTerms + bytes(slot(BETA) * slot(layout.SLOT_COUNT)),
    ofNu,
    ofLambda.last + parameter(BETA) * ofNu.last,
  );
  if (count(MU) > 0) addMeanCurvature(first);
}
