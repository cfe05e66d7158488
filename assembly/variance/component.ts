// Engle and Lee's component model, with v = h and the transitory part τ = h − q as its second kind of news:
//
//   v[t] = omega + c′x[t] + alpha·ε²[t−1] + gamma·τ[t−1] + beta·v[t−1]
//   τ[t] = a·(ε² − v)[t−1] + b·τ[t−1]
//
// a and b are its own terms. τ is zero wherever v is the pre-sample level.
import { ALPHA, BETA, GAMMA, OWN } from "../layout";
import * as stages from "./component-stages";
import * as squares from "./squares";
import * as jet from "../math/jet";
import { addScaled, affine, divide, multiply } from "../math/column";
import { get, increase, set } from "../memory/access";
import { ownPast, parameter, slot } from "../memory/model";
import { LEVEL, SIGN, SIZE, stateAt } from "../simulation/path";
import { levelAt, signAt, single, sizeAt, SPARE_JET } from "../steps/rings";
import { firstRecursive } from "./level";
import { recursion } from "./recursion";

function stepNews(t: i32, e: usize, _: f64): void {
  const tau = signAt(t);
  jet.setSquare(sizeAt(t), e);
  jet.setConstant(tau, t < 0 ? get(ownPast(1), 0) : 0);
  if (t < firstRecursive()) return;
  const surprise = single(SPARE_JET);
  jet.setScaled(surprise, 1, sizeAt(t - 1));
  jet.addScaled(surprise, -1, levelAt(t - 1));
  jet.addTerm(tau, 1, slot(OWN), surprise);
  jet.addTerm(tau, 1, slot(OWN) + 1, signAt(t - 1));
}

// In a simulation the level multiplies the news, which is therefore z² and τ/v.
function computeNews(size: usize, _: usize, z: usize, n: i32): void {
  multiply(size, z, z, n);
}

function recall(_: usize, sign: usize, v: usize, lags: i32): void {
  set(sign, lags - 1, get(ownPast(1), 0) / get(v, lags - 1));
}

function advanceAlong(v: usize, size: usize, sign: usize, _: bool, n: i32): void {
  for (let t = 0; t < n; t++) {
    const last = get(v, t - 1);
    const square = get(size, t - 1);
    const share = get(sign, t - 1);
    increase(v, t, (parameter(ALPHA) * square + parameter(GAMMA) * share + parameter(BETA)) * last);
    set(sign, t, ((parameter(OWN, 0) * (square - 1) + parameter(OWN, 1) * share) * last) / get(v, t));
  }
}

function advanceAcross(step: i32, n: i32): void {
  const share = stateAt(SIGN, step);
  affine(share, -parameter(OWN, 0), parameter(OWN, 0), stateAt(SIZE, step - 1), n);
  addScaled(share, parameter(OWN, 1), stateAt(SIGN, step - 1), n);
  multiply(share, share, stateAt(LEVEL, step - 1), n);
  divide(share, share, stateAt(LEVEL, step), n);
}

export function use(): void {
  recursion.define(stepNews, computeNews);
  recursion.stage(
    stages.filter,
    squares.prepareTangents,
    stages.computeTangents,
    stages.propagateAdjoints,
    stages.addCurvatures,
  );
  recursion.reserve = stages.reserveStages;
  recursion.remembers = true;
  recursion.recall = recall;
  recursion.advanceAlong = advanceAlong;
  recursion.advanceAcross = advanceAcross;
}
