// The risk premium λ·g(h) in the mean, where g is √h, h or log h.
import { IN_MEAN, LAMBDA, LOG_UNIT, OF_LOG_VARIANCE, OF_VOLATILITY } from "../layout";
import * as jet from "../math/jet";
import { affine } from "../math/column";
import { logs, powers } from "../math/vector-math";
import { input, parameter, setting } from "../memory/model";

/** g(h) as a jet, from that of log h and the value of √h. */
export function setRisk(g: usize, logVariance: usize, sigma: f64): void {
  if (setting(IN_MEAN) == OF_LOG_VARIANCE)
    jet.apply(g, logVariance, jet.value(logVariance) + input(LOG_UNIT), 1, 0);
  else if (setting(IN_MEAN) == OF_VOLATILITY) jet.setExponential(g, 0.5, logVariance, sigma);
  else jet.setExponential(g, 1, logVariance, sigma * sigma);
}

/** out = λ·g(h) for a column of simulated σ. */
export function computePremiums(out: usize, sigma: usize, n: i32): void {
  powers(out, sigma, setting(IN_MEAN) == OF_VOLATILITY ? 1 : 2, n);
  if (setting(IN_MEAN) == OF_LOG_VARIANCE) logs(out, out, n);
  affine(out, 0, parameter(LAMBDA), out, n);
}
