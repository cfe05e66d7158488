import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { plainDensity, plainExpectation } from "../../bench/twin/plain-density.js";
import { distribution } from "../../src/index.js";
import { mean, SHAPES, worstError } from "../support/models.js";

// Figures from an implementation of the same definitions that shares no code with this one.
const references = JSON.parse(
  readFileSync(new URL("../fixtures/distributions.json", import.meta.url), "utf8"),
);

it.each(references)("$name $params has the reference values", (reference) => {
  const law = distribution(reference.name, reference.params);
  for (const [method, points] of Object.entries({
    pdf: reference.x,
    cdf: reference.x,
    quantile: reference.p,
    tailMean: reference.p,
  }))
    expect(
      worstError(
        points.map((point) => law[method](point)),
        reference[method],
        1e-4,
      ),
      method,
    ).toBeLessThan(1e-7);
});

it.each(Object.entries(SHAPES))("%s has the moments of its density", (name, params) => {
  const law = distribution(name, params);
  const moments = [0, 1, 2, 3, 4].map((order) =>
    plainExpectation(plainDensity(name, params), (z) => z ** order),
  );
  expect(worstError([1, law.mean, law.variance, law.skewness, law.kurtosis], moments, 1)).toBeLessThan(1e-6);
});

it("has no moments beyond its tail index", () => {
  expect(distribution("t", { shape: 4 }).kurtosis).toBe(Infinity);
  expect(distribution("skew-t", { shape: 3, skew: 0.2 }).skewness).toBeNaN();
});

it("gives the mixture Pauly and Kosater's skewness and kurtosis (table A-13)", () => {
  const { skewness, kurtosis } = distribution("ged-mixture", { shape: 1, weight: 0.025, shift: 6 });
  expect(skewness).toBeCloseTo(2.02, 2);
  expect(Math.round(kurtosis)).toBe(12);
});

const EXTREMES = [
  ["t", { shape: 2.01 }],
  ["t", { shape: 500 }],
  ["ged", { shape: 0.2 }],
  ["ged", { shape: 50 }],
  ["generalized-t", { p: 0.5, q: 4.1 }],
  ["generalized-t", { p: 12, q: 0.2 }],
  ["skew-t", { shape: 3, skew: 0.99 }],
  ["skew-ged", { shape: 0.6, skew: -0.9 }],
  ["skew-normal", { skew: 0.5 }],
  ["ged-mixture", { shape: 1, weight: 0.025, shift: 8 }],
  ["nig", { shape: 0.01, skew: 0.3 }],
  ["nig", { shape: 0.5, skew: -0.99 }],
  ["nig", { shape: 500, skew: 0.9 }],
  ["johnson-su", { shape: 0.4, skew: -1 }],
  ["johnson-su", { shape: 100, skew: 200 }],
  ["normal", {}],
];

describe.each(EXTREMES)("%s %j", (name, params) => {
  const law = distribution(name, params);

  it("inverts its distribution function, far into the tails", () => {
    const levels = fc.oneof(
      fc.integer({ min: 1, max: 999 }).map((i) => i / 1000),
      fc.integer({ min: 4, max: 100 }).map((digits) => 10 ** -digits),
    );
    fc.assert(
      fc.property(levels, (p) => void expect(law.cdf(law.quantile(p)) / p).toBeCloseTo(1, 7)),
      { seed: 1, numRuns: 60 },
    );
    expect([law.quantile(0), law.quantile(1), law.cdf(-Infinity), law.pdf(Infinity)]).toEqual([
      -Infinity,
      Infinity,
      0,
      0,
    ]);
    expect(law.cdf(Infinity)).toBeCloseTo(1, 15);
  });

  it("draws from itself, in the body and the tails, and independently", () => {
    const n = 400_000;
    const draws = law.sample(n, { seed: 3 });
    for (const p of [1e-4, 1e-3, 0.02, 0.2, 0.45, 0.5, 0.7, 0.95, 0.999, 0.9999]) {
      const quantile = law.quantile(p);
      expect(
        Math.abs(mean(draws.map((z) => z < quantile)) - p) / Math.sqrt((p * (1 - p)) / n),
        `${p}`,
      ).toBeLessThan(4.2);
    }
    const median = law.quantile(0.5);
    expect(
      Math.abs(mean(draws.map((z, t) => z < median === draws[(t + 1) % n] < median)) - 0.5) *
        2 *
        Math.sqrt(n),
    ).toBeLessThan(4);
  });
});

it("refuses what is not a distribution or a probability", () => {
  expect(() => distribution("normla")).toThrow('Did you mean "normal"?');
  expect(() => distribution("t")).toThrow("params.shape is missing");
  expect(() => distribution("skew-normal", { skew: 1 })).toThrow("params.skew is 1");
  expect(() => distribution("normal").quantile(1.5)).toThrow("p is 1.5");
});
