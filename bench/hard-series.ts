// Seeded series on which an optimiser is likely to stop at the wrong maximum, and random starts for them.
import { distribution, simulate, type FitOptions, type Params } from "../src/index.js";

export const KINDS = [
  "short",
  "near-integrated",
  "white noise",
  "3 degrees of freedom",
  "outliers",
  "many zeros",
  "common root",
] as const;

export interface HardCase {
  kind: (typeof KINDS)[number];
  returns: Float64Array;
  options: FitOptions;
  /** The process has volatility clustering and there are 500 observations or more. */
  counts: boolean;
  randomStart(): Params;
}

const VARIANCES = ["garch", "gjr"] as const;
const DISTRIBUTIONS = ["normal", "normal", "t", "t", "ged", "skew-t"] as const;

export function uniforms(seed: number, stream: number): (low?: number, high?: number) => number {
  const normal = distribution("normal");
  const draws = normal.sample(1000, { seed, stream });
  let used = 0;
  return (low = 0, high = 1) => low + (high - low) * normal.cdf(draws[used++ % draws.length]);
}

export function hardSeries(index: number, seed = 1): HardCase {
  const uniform = uniforms(seed, 3 * index);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(uniform(0, choices.length))];
  const kind = KINDS[index % KINDS.length];
  const length = kind === "short" ? pick([60, 100, 200, 400]) : pick([500, 1000, 2000]);
  const persistence = kind === "near-integrated" ? uniform(0.995, 0.9999) : uniform(0.85, 0.99);
  const alpha1 = kind === "white noise" ? 0 : uniform(0.05, 0.2);
  const ar1 = kind === "common root" ? pick([-1, 1]) * uniform(0.3, 0.95) : 0;
  const ma1 = kind === "common root" ? uniform(-0.04, 0.04) - ar1 : 0;
  const shape = kind === "3 degrees of freedom" ? 3 : uniform(5, 20);
  const params = { mu: 0.03, ar1, ma1, omega: 1 - persistence, alpha1, beta1: persistence - alpha1, shape };
  const { returns, conditionalVariance } = simulate(
    { mean: { ar: 1, ma: 1 }, distribution: "t", params },
    { length, burnIn: 200, seed, stream: 3 * index + 1 },
  );

  for (let count = kind === "outliers" ? pick([1, 1, 2, 3]) : 0; count > 0; count--) {
    const t = Math.floor(uniform(0, length));
    returns[t] = pick([-1, 1]) * uniform(10, 50) * Math.sqrt(conditionalVariance[t]);
  }
  if (kind === "many zeros") {
    const threshold = distribution("normal").quantile(uniform(0.1, 0.5));
    distribution("normal")
      .sample(length, { seed, stream: 3 * index + 2 })
      .forEach((z, t) => z < threshold && (returns[t] = 0));
  }
  const options: FitOptions = {
    mean: kind === "common root" ? { ar: 1, ma: 1 } : "constant",
    variance: pick(VARIANCES),
    distribution: pick(DISTRIBUTIONS),
    covariance: "none",
  };
  const variance = returns.reduce((sum, y) => sum + y * y, 0) / length;

  function randomStart(): Params {
    const total = 1 - 10 ** uniform(-3, 0);
    const news = total * uniform() ** 2;
    const start: Params = {
      mu: uniform(-0.1, 0.1) * Math.sqrt(variance),
      omega: variance * (1 - total) * 10 ** uniform(-1, 0.3),
      alpha1: news,
      beta1: total - news,
    };
    if (options.variance === "gjr") start.gamma1 = uniform(-1, 1) * news;
    if (kind === "common root")
      Object.assign(start, { ar1: uniform(-0.99, 0.99), ma1: uniform(-0.99, 0.99) });
    if (options.distribution === "ged") start.shape = uniform(0.5, 2.5);
    else if (options.distribution !== "normal") start.shape = 2 + 10 ** uniform(-0.5, 1.5);
    if (options.distribution === "skew-t") start.skew = uniform(-0.3, 0.3);
    return start;
  }
  return { kind, returns, options, counts: length >= 500 && kind !== "white noise", randomStart };
}
