// FIGARCH's weights on the last L squares, from its own terms phi, d and beta:
//
//   δ[1] = d,   δ[i] = δ[i−1]·(i − 1 − d)/i,   λ[1] = phi − beta + d,   λ[i] = beta·λ[i−1] + δ[i] − phi·δ[i−1]
import { OWN, SHAPE, TRUNCATION } from "../layout";
import * as jet from "../math/jet";
import { get, set } from "../memory/access";
import { reserve } from "../memory/arena";
import { setting, slot } from "../memory/model";

/** The values, from lag L down to lag 1, so that they line up with the squares that they weigh. */
export let weights: usize = 0;
/** Entry i is the sum of the weights beyond lag i. */
export let tails: usize = 0;
/** Two jets of δ, then those of the weights. */
let jets: usize = 0;

export function lags(): i32 {
  return setting(TRUNCATION);
}

export function reserveWeights(): void {
  weights = reserve(lags());
  tails = reserve(lags() + 1);
  jets = reserve((lags() + 2) * jet.room());
}

export function weightAt(lag: i32): usize {
  return jets + ((lag + 1) as usize) * jet.stride();
}

/** With derivatives up to `order`. */
export function computeWeights(order: i32): void {
  const phi = slot(OWN);
  const d = phi + 1;
  const beta = phi + 2;
  jet.carryUpTo(order, slot(SHAPE));
  // δ[0] = λ[0] = −1 gives the first lag the formula of the others.
  jet.setConstant(jets, -1);
  for (let i = 1; i <= lags(); i++) {
    const before = weightAt(-(i & 1));
    const delta = weightAt((i & 1) - 1);
    const weight = weightAt(i);
    jet.setScaled(delta, ((i - 1) as f64) / (i as f64), before);
    jet.addTerm(delta, -1 / (i as f64), d, before);
    jet.setScaled(weight, 1, delta);
    jet.addTerm(weight, -1, phi, before);
    jet.addTerm(weight, 1, beta, i == 1 ? before : weightAt(i - 1));
    set(weights, lags() - i, jet.value(weight));
  }
  set(tails, lags(), 0);
  for (let i = lags(); i > 0; i--) set(tails, i - 1, get(tails, i) + get(weights, lags() - i));
}
