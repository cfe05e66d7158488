import { describe, expect, it } from "vitest";
import { filter, fit, simulate } from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import {
  DISTRIBUTIONS,
  EVERY_PAIR,
  modelOfOrder,
  ESTIMATED,
  FIRST_ORDER_ONLY,
  IN_MEAN,
  regressorColumns,
  typicalModel,
  TARGETED,
} from "../support/models.js";

function expectRecovered(result, truth) {
  expect(result.status).toBe("converged");
  for (const [name, value] of Object.entries(truth))
    expect(Math.abs(result.params[name] - value) / result.standardErrors[name], name).toBeLessThan(3.8);
}

describe("a long simulated series gives back its parameters within their standard errors", () => {
  it.each(EVERY_PAIR.filter(([variance]) => ESTIMATED.includes(variance)))(
    "%s with %s errors",
    (variance, distribution) => {
      const model = typicalModel(variance, distribution);
      const { returns, realized } = simulate(model, { length: 20_000, burnIn: 200, seed: 11 });
      expectRecovered(fit(returns, { variance, distribution, realized }), model.params);
      if (TARGETED.includes(variance))
        expectRecovered(fit(returns, { variance, distribution, targeting: true }), model.params);
    },
  );

  it.each(ESTIMATED.map((variance, i) => [variance, IN_MEAN[i % 3]]))(
    "%s with its %s in the mean",
    (type, inMean) => {
      const { params, ...options } = modelOfOrder({
        type,
        distribution: "t",
        arch: 1,
        garch: 1,
        ar: 1,
        ma: 0,
        constant: true,
        inMean,
        truncation: 50,
      });
      const { returns, realized } = simulate(
        { ...options, params },
        { length: 20_000, burnIn: 200, seed: 12 },
      );
      expectRecovered(fit(returns, { ...options, realized }), params);
    },
  );

  it.each(ESTIMATED)("%s of order (1, 2) with an ARMA mean and regressors", (type) => {
    const model = modelOfOrder({
      type,
      distribution: "t",
      arch: 1,
      garch: 2,
      ar: 1,
      ma: 1,
      constant: true,
      regressors: true,
    });
    const columns = regressorColumns(30_000);
    const { params, ...options } = model;
    const { returns, realized } = simulate(model, { length: 30_000, burnIn: 100, seed: 5, ...columns });
    const result = fit(returns, { ...options, ...columns, realized });
    expectRecovered(result, params);
    expect(filter(returns, result.model, { ...columns, realized }).logLikelihood).toBeCloseTo(
      result.logLikelihood,
      6,
    );
  });
});

describe.each([
  ["dem2gbp", dem2gbp],
  ["dow", dow],
])("on %s a model is never below one nested in it", (_, returns) => {
  const height = (options) => fit(returns, { ...options, covariance: "none" }).logLikelihood;
  const expectRising = (chain) =>
    chain
      .map(height)
      .reduce(
        (lower, higher, i) => (
          expect(higher, JSON.stringify(chain[i])).toBeGreaterThan(lower - 2e-3),
          higher
        ),
      );

  it.each(DISTRIBUTIONS)("across variance models with %s errors", (distribution) => {
    for (const chain of [
      ["igarch", "garch", "gjr", "aparch"],
      ["tsgarch", "tgarch", "aparch"],
      ["garch", "component"],
    ])
      expectRising(chain.map((variance) => ({ variance, distribution, stationary: false })));
  });

  it.each(ESTIMATED.filter((type) => type !== "realized"))(
    "across distributions and orders of %s",
    (type) => {
      for (const chain of [
        ["normal", "ged", "skew-ged"],
        ["normal", "skew-normal", "skew-ged"],
        ["t", "skew-t"],
        ["t", "generalized-t"],
      ])
        expectRising(chain.map((distribution) => ({ variance: type, distribution })));
      for (const inMean of type === "figarch" ? [] : IN_MEAN)
        expectRising([{ variance: type }, { variance: type, mean: { inMean } }]);
      if (FIRST_ORDER_ONLY.includes(type)) return;
      for (const distribution of ["normal", "t"])
        for (const chain of [
          [
            [1, 1],
            [2, 1],
            [2, 2],
            [3, 3],
          ],
          [
            [1, 1],
            [1, 2],
            [2, 2],
          ],
        ])
          expectRising(chain.map(([arch, garch]) => ({ variance: { type, arch, garch }, distribution })));
    },
  );

  it("across ARMA orders, and without targeting", () => {
    for (const chain of [
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [2, 1],
        [2, 2],
      ],
      [
        [0, 1],
        [1, 1],
        [1, 2],
        [2, 2],
      ],
    ])
      expectRising(chain.map(([ar, ma]) => ({ mean: { ar, ma } })));
    for (const variance of ["garch", "gjr", "tsgarch", "tgarch", "aparch"])
      expectRising([{ variance, targeting: true }, { variance }]);
  });
});

it("keeps long ARMA means above the shorter ones in them", () => {
  const height = (ar, ma) => fit(dow, { mean: { ar, ma }, covariance: "none" }).logLikelihood;
  expect(Math.min(height(3, 2), height(2, 3))).toBeGreaterThan(height(2, 2) - 1e-6);
});

it.each([900, 946, 1225])(
  "claims an EGARCH maximum on the 500 Dow returns from %s only where it is one, in any units",
  (from) => {
    const window = dow.slice(from, from + 500);
    const [result, scaled] = [1, 0.01].map((unit) =>
      fit(
        window.map((y) => unit * y),
        { variance: "egarch" },
      ),
    );
    expect(scaled.status).toBe(result.status);
    if (result.status === "failed")
      return expect(result.warnings[0].message).toContain("never forgets its start");
    expect(scaled.params.beta1).toBeCloseTo(result.params.beta1, 3);
    expect(fit(window, { variance: "egarch", start: result.params }).logLikelihood).toBeLessThan(
      result.logLikelihood + 0.01,
    );
  },
);
