// The backward sweep. For weights w, the sum Σ w[t]·∂h[t]/∂θ equals Σ λ[t]·(what θ multiplies in h[t]),
// where λ[t] = w[t] + beta·λ[t+1]: one recursion serves every parameter. With w = l_h that is the gradient,
// and its own derivatives, through ν = ∂λ/∂beta, are the Hessian's terms in ∂²h.
import * as layout from "../layout";
import { ALPHA, BETA, GAMMA, MU, OMEGA } from "../layout";
import { addCrossTerm, addCurvature } from "../matrices";
import { count, parameter, setting, slot } from "../model";
import {
  add,
  addMul,
  both,
  bytes,
  DOUBLE,
  firstOf,
  get,
  ifNegative,
  increase,
  mul,
  PAIR,
  read,
  set,
  sub,
  total,
} from "../vector";
import { crossTerms, length, levels, returns } from "../workspace";
import { is, No, Yes } from "./flag";
import * as past from "./recursion";

/** Adds Σ λ[t]·(what θ multiplies) to out[θ], from the sums of λ[t] times 1, ε², bad ε², h and weighted ε. */
function contract(out: usize, ones: f64, squares: f64, bad: f64, variances: f64, news: f64): void {
  increase(out, slot(OMEGA), past.omegaFactor * ones);
  increase(out, slot(ALPHA), squares);
  if (count(GAMMA) > 0) increase(out, slot(GAMMA), bad);
  increase(out, slot(BETA), variances);
  if (count(MU) > 0) increase(out, slot(MU), parameter(OMEGA) * past.omegaFactorSlope * ones - 2 * news);
}

function sweep<Twice, Mean, Asymmetric>(out: usize, w: usize): void {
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

  // The first observation is driven by what stands before the sample.
  const lambda0 = get(w, 0) + beta * firstOf(lambda);
  const pastNews = (alpha + beta) * past.pastResidual + gamma * past.pastBadResidual;
  const allOnes = total(ones) + lambda0;
  const news = alpha * total(residuals) + gamma * total(badResiduals) + lambda0 * pastNews;
  const ofSquare = lambda0 * past.pastSquare;
  contract(
    out,
    allOnes,
    total(squares) + ofSquare,
    total(badSquares) + lambda0 * past.pastBadSquare,
    total(variances) + ofSquare,
    news,
  );
  if (!is<Twice>()) return;

  const nu0 = firstOf(lambda) + beta * firstOf(nu);
  contract(
    crossTerms + bytes(slot(BETA) * slot(layout.SLOT_COUNT)),
    total(nuOnes) + nu0,
    total(nuSquares) + nu0 * past.pastSquare,
    total(nuBadSquares) + nu0 * past.pastBadSquare,
    total(nuVariances) + nu0 * past.pastSquare,
    total(nuNews) + nu0 * pastNews + lambda0 * past.pastResidual,
  );
  if (!is<Mean>()) return;
  addCrossTerm(slot(OMEGA), slot(MU), past.omegaFactorSlope * allOnes);
  addCrossTerm(slot(ALPHA), slot(MU), -2 * (total(residuals) + lambda0 * past.pastResidual));
  if (is<Asymmetric>())
    addCrossTerm(slot(GAMMA), slot(MU), -2 * (total(badResiduals) + lambda0 * past.pastBadResidual));
  const ofTarget = setting(layout.TARGETED) ? parameter(OMEGA) * allOnes : 0;
  const ofPast = lambda0 * ((alpha + beta) * past.pastCount + gamma * past.pastBadCount);
  addCurvature(slot(MU), slot(MU), 2 * (alpha * total(ones) + gamma * total(badCounts) + ofPast + ofTarget));
}

/** out[θ] += Σ w[t]·∂h[t]/∂θ. With `Twice`, the Hessian also gains Σ w[t]·∂²h[t]/∂θ∂θ′. */
export function sweepBackward<Twice>(out: usize, w: usize): void {
  const asymmetric = count(GAMMA) > 0;
  if (count(MU) > 0) {
    if (asymmetric) sweep<Twice, Yes, Yes>(out, w);
    else sweep<Twice, Yes, No>(out, w);
  } else if (asymmetric) sweep<Twice, No, Yes>(out, w);
  else sweep<Twice, No, No>(out, w);
}
