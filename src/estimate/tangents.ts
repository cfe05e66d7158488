// The tangents m + n·z of the score function ψ = −f′/f at the expected order statistics of a sample.
import type { Law } from "../distribution/family.js";

/** The quantiles at i/(T + 1). Away from the tails, cubic interpolation with slope 1/f saves most of them. */
function orderStatistics(law: Law, length: number): Float64Array {
  const quantiles = new Float64Array(length);
  const exact = (i: number): number => (quantiles[i] = law.quantile((i + 1) / (length + 1)));
  exact(0);
  for (let from = 0; from < length - 1;) {
    const span = Math.max(1, Math.floor(Math.min(from, length - 1 - from, length / 4) / 8));
    const [low, high] = [quantiles[from], exact(from + span)];
    const [leaving, arriving] = [low, high].map((z) => span / (length + 1) / law.pdf(z) - (high - low));
    for (let i = 1; i < span; i++) {
      const u = i / span;
      quantiles[from + i] = low + u * (high - low) + u * (1 - u) * ((1 - u) * leaving - u * arriving);
    }
    from += span;
  }
  return quantiles;
}

export interface Tangents {
  intercepts: Float64Array;
  slopes: Float64Array;
  /** ψ itself, for a residual outside the range of the order statistics. */
  beyond(z: number): number | undefined;
}

export function tangentsOf(law: Law, length: number): Tangents {
  const points = orderStatistics(law, length);
  const psi = (z: number): number => -law.logSlope(z);
  const slopes = points.map((z) => {
    // A peaked ψ has no tangent at the mode, so within the noise of an order statistic a chord stands in.
    const noise = 1 / Math.sqrt(length);
    const step = psi(z - noise) * psi(z + noise) < 0 ? noise : 1e-5;
    return (psi(z + step) - psi(z - step)) / (2 * step);
  });
  return {
    intercepts: points.map((z, i) => psi(z) - slopes[i] * z),
    slopes,
    beyond: (z) => (z < points[0] || z > points[length - 1] ? psi(z) : undefined),
  };
}
