import { describe, expect, it } from "vitest";
import { filter, fit, moments, newsImpact, simulate } from "../../src/index.js";
import { dem2gbp } from "../support/data.js";
import { mean, modelOfOrder, typicalModel, worstError } from "../support/models.js";

describe("Pauly and Kosater's kurtosis", () => {
  const dynamics = [
    [0.5, 0],
    [0.22, 0],
    [0.35, 0.45],
    [0.15, 0.72],
    [0.085, 0.89],
  ];
  const kurtoses = (shape, weight, shift) =>
    dynamics.map(
      ([alpha1, beta1]) =>
        moments({
          mean: "zero",
          distribution: "ged-mixture",
          params: { omega: 1, alpha1, beta1, shape, weight, shift },
        }).kurtosis,
    );
  const none = Infinity;

  it.each([
    [2, 0, 0, [9, 3, 9, 4, 4]],
    [1, 0, 0, [none, 8, none, 11, 22]],
    [0.75, 0, 0, [none, 17, none, 48, none]],
    [0.6, 0, 0, [none, 60, none, none, none]],
    [0.5, 0, 0, [none, none, none, none, none]],
    [1, 0.025, 6, [none, 27, none, none, none]],
    [1, 0.025, 8, [none, 90, none, none, none]],
  ])("table 4.1, row (%s, %s, %s)", (shape, weight, shift, published) => {
    expect(kurtoses(shape, weight, shift).map(Math.round)).toEqual(published);
  });

  it("equation (2.10)", () => {
    const [alpha, beta, ofErrors] = [0.1, 0.8, 3 + 6 / (9 - 4)];
    const expected =
      (ofErrors * (1 + alpha + beta) * (1 - alpha - beta)) /
      (1 - ofErrors * alpha ** 2 - beta ** 2 - 2 * alpha * beta);
    const implied = moments({
      mean: "zero",
      distribution: "t",
      params: { omega: 0.3, alpha1: alpha, beta1: beta, shape: 9 },
    });
    expect(
      worstError(
        [implied.kurtosis, implied.unconditionalVariance, implied.halfLife],
        [expected, 3, Math.log(0.5) / Math.log(0.9)],
      ),
    ).toBeLessThan(1e-10);
  });
});

describe.each(["garch", "gjr", "tsgarch", "tgarch", "aparch", "egarch"])(
  "the moments of %s are those of a long path",
  (type) => {
    it.each([
      [1, 1],
      [2, 2],
    ])("of order (%s, %s)", (arch, garch) => {
      const model = modelOfOrder({
        type,
        distribution: "skew-normal",
        arch,
        garch,
        ar: 0,
        ma: 0,
        constant: false,
      });
      const { returns } = simulate(model, { length: 3e6, seed: 2 });
      const variance = mean(returns.map((y) => y * y));
      const implied = moments(model);
      expect(worstError([implied.unconditionalVariance], [variance])).toBeLessThan(0.012);
      expect(worstError([implied.kurtosis], [mean(returns.map((y) => y ** 4)) / variance ** 2])).toBeLessThan(
        type === "aparch" ? 0.1 : 0.06,
      );
    });
  },
);

it("finds no long-run variance in IGARCH, and no fourth moment in EGARCH with t errors", () => {
  expect(moments(typicalModel("igarch"))).toEqual({
    persistence: 1,
    halfLife: Infinity,
    unconditionalVariance: Infinity,
    hasFourthMoment: false,
    kurtosis: Infinity,
  });
  expect(moments(typicalModel("egarch", "t")).hasFourthMoment).toBe(false);
});

describe("the news impact curve", () => {
  it("is Engle and Ng's for GJR", () => {
    const h = 0.05 / (1 - 0.05 - 0.1 / 2 - 0.83);
    const expected = [0.15 * 4, 0, 0.05 * 4].map((news) => 0.05 + news + 0.83 * h);
    expect(
      worstError(newsImpact(typicalModel("gjr"), { shocks: [-2, 0, 2] }).variance, expected),
    ).toBeLessThan(1e-12);
  });

  it.each(["tgarch", "aparch", "egarch"])(
    "in %s is one step of the filter from the resting variance",
    (variance) => {
      const model = { ...typicalModel(variance), presample: "first" };
      const { omega, delta = 1 } = model.params;
      const level = omega / (1 - moments(model).persistence);
      const shock = -(variance === "egarch" ? Math.exp(level / 2) : level ** (1 / delta));
      // Under "first", two residuals of the resting size start the filter at the resting variance.
      const { conditionalVariance } = filter([shock + 0.05, shock + 0.05], model);
      expect(newsImpact(model, { shocks: [shock] }).variance[0]).toBeCloseTo(conditionalVariance[1], 10);
    },
  );

  it("rests an integrated fit at its mean variance", () => {
    const result = fit(dem2gbp, { variance: "igarch" });
    const { omega, beta1 } = result.params;
    expect(newsImpact(result).variance[50]).toBeCloseTo(omega + beta1 * mean(result.conditionalVariance), 12);
  });
});
