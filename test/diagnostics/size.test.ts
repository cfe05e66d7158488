// The post-fit tests where their textbook p-values reject correct models too often.
import { describe, expect, test } from "vitest";
import { archLM } from "../../src/diagnostics/arch-lm.js";
import { autocorrelations } from "../../src/diagnostics/autocorrelation.js";
import { ljungBoxOfSquares } from "../../src/diagnostics/ljung-box.js";
import { simulatedPValue } from "../../src/diagnostics/monte-carlo.js";
import { remainingClustering } from "../../src/diagnostics/remaining-clustering.js";
import { shuffledAutocorrelations } from "../../src/diagnostics/shuffle.js";
import { startUpLength } from "../../src/diagnostics/start-up.js";
import { diagnose, filter, fit, simulate } from "../../src/index.js";
import { standardise } from "../../src/numeric/sample-moments.js";
import { clustered, draws, expectNear, expectNominalSize, expectPower } from "./support.js";

test("a simulated p-value is Besag and Clifford's", () => {
  expect(simulatedPValue(1, 99, () => 0)).toBe(1 / 100);
  expect(simulatedPValue(1, 99, (index) => Number(index < 3))).toBe(4 / 100);
  // The fifth draw to reach the statistic is the ninth of all; a tie counts, despite rounding.
  expect(simulatedPValue(0.1 + 0.2, 99, (index) => (index % 2 ? 0 : 0.3))).toBe(5 / 9);
});

describe("tests on squared residuals", () => {
  test("shuffles give every order's autocorrelations equally often", () => {
    const x = standardise(Float64Array.of(0, 1, 5));
    const shuffled = shuffledAutocorrelations(x, 2);
    // An order and its reverse agree, so the middle value decides.
    for (const order of [
      [0, 1, 5],
      [1, 0, 5],
      [0, 5, 1],
    ]) {
      const expected = autocorrelations(order, 2);
      const matches = Array.from({ length: 3000 }, (_, index) => shuffled(index)).filter((r) =>
        r.every((value, k) => Math.abs(value - expected[k]) < 1e-12),
      );
      expectNear(matches.length, 1000, 0.1);
    }
  });

  test("two outliers side by side are as rare as their chance of lying within ten lags", () => {
    const z = draws(1).normals(200).fill(30, 100, 102);
    const { ljungBoxSquares, archLM: regression } = remainingClustering(z, 2);
    expect(ljungBoxSquares.statistic).toBe(ljungBoxOfSquares(z).statistic);
    expect(regression.statistic).toBe(archLM(z).statistic);
    // Of the 19,900 pairs of places, 1,945 are that near. Chi-squared says under one in a million.
    expect(ljungBoxSquares.pValue).toBeGreaterThan(0.03);
    expect(ljungBoxSquares.pValue).toBeLessThan(0.15);
    expect(regression.pValue).toBeGreaterThan(0.005);
  });

  test.each(["ljungBoxSquares", "archLM"])("%s has its size under heavy tails, and power", (name) => {
    const heavy = (z) => z * Math.exp(0.15 * z * z);
    expectNominalSize((random) => remainingClustering(random.normals(100).map(heavy), 2)[name]);
    expectPower((random) => remainingClustering(clustered(random.normals(300)), 2)[name]);
  });
});

describe("Nyblom's test", () => {
  test("the start-up ends when the start's share is 5%, or after a fifth of the series", () => {
    const flat = new Float64Array(1000).fill(2);
    expect(startUpLength(flat, [0.9])).toBe(Math.ceil(Math.log(0.05) / Math.log(0.9)));
    expect(startUpLength(flat, [0.999])).toBe(200);
    expect(startUpLength(flat, [])).toBe(1);
  });

  const model = { variance: "igarch", params: { mu: 0, omega: 0.02, alpha1: 0.1, beta1: 0.9 } };

  test("a recursion that starts far too high is not a change in the parameters", () => {
    const results = Array.from({ length: 400 }, (_, seed) =>
      filter(simulate(model, { length: 1000, seed }).returns, model),
    )
      .filter(({ conditionalVariance: h }) => h[0] > 10 * h[60])
      .map((result) => diagnose(result).nyblom.joint);
    const share = (holds) => results.filter(holds).length / results.length;
    // Hansen's 5% point for three parameters is 1.01.
    expect(share(({ statistic }) => statistic > 1.01)).toBeGreaterThan(0.25);
    expect(share(({ pValue }) => pValue < 0.05)).toBeLessThan(0.12);
  });

  test("a change in the mean is still found", () => {
    const { returns } = simulate(model, { length: 1000, seed: 1 });
    const { nyblom } = diagnose(fit(returns.map((value, t) => value + (t < 500 ? 0 : 0.5))));
    expect(nyblom.joint.pValue).toBeLessThan(0.01);
  });
});
