// The power family of Ding, Granger and Engle (1993), and its two cases that run on σ.
import { affine, inverse, linear, minus, over, plus, power, times, ZERO, type Jet } from "../../numeric/jet.js";
import type { VarianceFamily } from "./family.js";
import { garch } from "./garch.js";

/** Good news weighs α·(1 − γ)^δ and bad news α·(1 + γ)^δ. */
function toKernel(alpha: Jet, gamma: Jet, delta: Jet): [Jet, Jet] {
  const good = times(alpha, power(affine(1, -1, gamma), delta));
  const bad = times(alpha, power(affine(1, 1, gamma), delta));
  return [good, minus(bad, good)];
}

function fromKernel(good: Jet, extra: Jet, delta: Jet): [Jet, Jet] {
  const up = power(good, inverse(delta));
  const down = power(plus(good, extra), inverse(delta));
  // Without news, gamma has no effect.
  if (up.value + down.value === 0) return [good, ZERO];
  const gamma = over(minus(down, up), plus(down, up));
  const oneSided = up.value === 0 || down.value === 0;
  return [
    power(linear(0.5, up, 0.5, down), delta),
    oneSided ? { ...ZERO, value: Math.sign(gamma.value) } : gamma,
  ];
}

/** σ^δ = ω + α·(|ε| − γ·ε)^δ + β·σ^δ */
export const aparch: VarianceFamily = {
  ...garch,
  label: "APARCH",
  power: "estimated",
  gamma: [-1, 1],
  news: { toKernel, fromKernel },
};

/** Zakoïan's threshold model: δ = 1. */
export const tgarch: VarianceFamily = { ...aparch, label: "TGARCH", power: 1 };

/** Taylor and Schwert's model: δ = 1 and γ = 0. */
export const tsgarch: VarianceFamily = { ...garch, label: "TS-GARCH", power: 1 };
