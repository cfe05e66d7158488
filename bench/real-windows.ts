// Seeded windows of real stocks, each with a model and random starts for it.
import { FITTED_DISTRIBUTIONS } from "../src/distribution/registry.js";
import type { FitOptions, Params } from "../src/index.js";
import { VARIANCE_TYPES } from "../src/model/variance/registry.js";
import { uniforms, type HardCase } from "./hard-series.js";
import { stocks } from "./measure.js";

/** The stocks have no realized measure, and EWMA has nothing to estimate. */
export const TYPES = VARIANCE_TYPES.filter((type) => type !== "realized" && type !== "ewma");
const LENGTHS = [250, 500, 500, 1000];

export function realWindow(
  index: number,
  seed: number,
): Pick<HardCase, "returns" | "options" | "randomStart"> {
  const uniform = uniforms(seed, index);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(uniform(0, choices.length))];
  const [all, length] = [pick(stocks), pick(LENGTHS)];
  const from = Math.floor(uniform(0, all.length - length));
  const returns = Float64Array.from(all.slice(from, from + length));
  const [variance, distribution] = [TYPES[index % TYPES.length], pick(FITTED_DISTRIBUTIONS)];
  const targeting = uniform() < 0.25 && !["igarch", "egarch", "figarch"].includes(variance);
  const options: FitOptions = { variance, distribution, targeting, covariance: "none" };
  const deviation = Math.sqrt(returns.reduce((sum, y) => sum + y * y, 0) / length);

  function randomDynamics(): Params {
    const total = 1 - 10 ** uniform(-3, 0);
    if (variance === "egarch") {
      const omega = (1 - total) * (2 * Math.log(deviation) + uniform(-1, 0.5));
      return { omega, alpha1: uniform(-0.05, 0.5), gamma1: uniform(-0.2, 0.2), beta1: total };
    }
    const omega = deviation ** 2 * (1 - total) * 10 ** uniform(-1, 0.3);
    if (variance === "component") {
      const fast = total * uniform();
      const alpha1 = fast * uniform() ** 2;
      return { omega, alpha1, beta1: fast - alpha1, rho: total, phi: (fast - alpha1) * uniform() ** 3 };
    }
    if (variance === "figarch") {
      const d = uniform();
      const phi = uniform(0, (1 - d) / 2);
      return { omega, phi, d, beta1: Math.sqrt(uniform()) * (d + phi) };
    }
    const delta = variance === "aparch" ? uniform(0.6, 3.5) : variance.startsWith("t") ? 1 : 2;
    const alpha1 = total * uniform() ** 2;
    const start: Params = {
      omega: deviation ** delta * (1 - total) * 10 ** uniform(-1, 0.3),
      alpha1,
      beta1: total - alpha1,
    };
    if (variance === "gjr") start.gamma1 = uniform(-1, 1) * alpha1;
    else if (!["garch", "igarch", "tsgarch"].includes(variance)) start.gamma1 = uniform(-0.95, 0.95);
    return variance === "aparch" ? { ...start, delta } : start;
  }

  function randomStart(): Params {
    const start: Params = { mu: uniform(-0.15, 0.15) * deviation, ...randomDynamics() };
    if (distribution === "generalized-t") Object.assign(start, { p: uniform(1, 3), q: uniform(2.5, 10) });
    else if (distribution.endsWith("ged")) start.shape = uniform(0.8, 2.5);
    else if (distribution.endsWith("t")) start.shape = 2 + 10 ** uniform(-0.3, 1.5);
    else if (distribution !== "normal" && distribution !== "skew-normal")
      Object.assign(start, { shape: 10 ** uniform(0, 1), skew: uniform(-0.3, 0.3) });
    if (distribution.startsWith("skew")) start.skew = uniform(-0.3, 0.3);
    return start;
  }
  return { returns, options, randomStart };
}
