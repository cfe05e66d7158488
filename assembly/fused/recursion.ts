// What the fused loops share: GJR(1,1) with a zero or constant mean, two observations per vector.
//
//   h[t] = intercept + alpha·ε²[t−1] + gamma·ε²[t−1]·1[ε < 0] + beta·h[t−1],   ε = y − mu
import * as layout from "../layout";
import { count, input, output, parameter, setOutput, setting } from "../memory/model";
import { add, addMul, between, both, ifNegative, mul, sub, total } from "../math/vector";
import { bytes, PAIR, read, set } from "../memory/access";
import { length, returns } from "../memory/workspace";
import { is } from "../math/flag";

/**
 * The next pair of x[t] = driver[t−1] + beta·x[t−1], unrolled so that it waits for one multiplication:
 * x[t] = driver[t−1] + beta·driver[t−2] + beta²·x[t−2]. To start at x[0], let the last drivers be (0, x[0]).
 */
export function advance(lastDrivers: v128, drivers: v128, last: v128, beta: f64): v128 {
  return addMul(addMul(between(lastDrivers, drivers), both(beta), lastDrivers), both(beta * beta), last);
}

// What stands before the sample: ε² and h, ε²·1[ε < 0], and the ε, ε·1[ε < 0], 1 and 1[ε < 0] that their
// derivatives in mu are made of. A backcast does not move with mu, so its last four are zero.
export let pastSquare: f64 = 0;
export let pastBadSquare: f64 = 0;
export let pastResidual: f64 = 0;
export let pastBadResidual: f64 = 0;
export let pastCount: f64 = 0;
export let pastBadCount: f64 = 0;

/** The intercept is omega times this: s² under targeting, otherwise 1. Then its slope in mu. */
export let omegaFactor: f64 = 0;
export let omegaFactorSlope: f64 = 0;

function averageBadNews(mu: f64): void {
  let squares = both(0);
  let residuals = both(0);
  let counts = both(0);
  for (let at = returns, end = returns + bytes(length()); at < end; at += PAIR) {
    const e = sub(read(at), both(mu));
    const bad = ifNegative(e, e);
    squares = addMul(squares, bad, bad);
    residuals = add(residuals, bad);
    counts = add(counts, ifNegative(e, both(1)));
  }
  pastBadSquare = total(squares) / (length() as f64);
  pastBadResidual = total(residuals) / (length() as f64);
  pastBadCount = total(counts) / (length() as f64);
}

export function prepareRecursion(): void {
  const mu = parameter(layout.MU);
  // The spare element of an odd series becomes a residual of zero.
  set(returns, length(), mu);
  const meanResidual = output(layout.SERIES_MEAN) - mu;
  const meanSquare = output(layout.SERIES_VARIANCE) + meanResidual * meanResidual;
  setOutput(layout.MEAN_SQUARE, meanSquare);
  setOutput(layout.MEAN_SIZE, meanSquare);
  omegaFactor = setting(layout.TARGETED) ? meanSquare : 1;
  omegaFactorSlope = setting(layout.TARGETED) ? -2 * meanResidual : 0;

  const sample = setting(layout.PRESAMPLE) == layout.FROM_SAMPLE;
  pastSquare = sample ? meanSquare : input(layout.BACKCAST);
  pastResidual = sample ? meanResidual : 0;
  pastCount = sample ? 1 : 0;
  pastBadSquare = pastSquare / 2;
  pastBadResidual = pastBadCount = 0;
  if (sample && count(layout.GAMMA) > 0) averageBadNews(mu);
}

/** (alpha + gamma·1[ε < 0])·x */
export function weighNews<Asymmetric>(e: v128, x: v128, alpha: f64, gamma: f64): v128 {
  return mul(is<Asymmetric>() ? add(both(alpha), ifNegative(e, both(gamma))) : both(alpha), x);
}
