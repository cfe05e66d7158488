import { describe, expect, it } from "vitest";
import {
  compare,
  filter,
  fit,
  longRunValueAtRisk,
  moments,
  summary,
  update,
  valueAtRisk,
} from "../../src/index.js";
import { returnsOf } from "../../src/result/filtered.js";
import { dem2gbp, stocks } from "../support/data.js";
import { codes, mean, path, thrown, worstError } from "../support/models.js";

describe("the long run", () => {
  it("is infinite at the limit of the persistence, unless it is targeted", () => {
    const result = fit(dem2gbp, { distribution: "t" });
    expect(result.persistence).toBeGreaterThan(1 - 2e-6);
    expect([
      result.unconditionalVariance,
      moments(result).halfLife,
      longRunValueAtRisk(result).valueAtRisk,
    ]).toEqual([Infinity, Infinity, Infinity]);
    const targeted = fit(dem2gbp, { targeting: 0.3, fixed: { alpha1: 0.1, beta1: 0.8999985 } });
    expect(moments(targeted).unconditionalVariance).toBeCloseTo(0.3, 6);
  });

  it("comes with a warning when it is far from the sample", () => {
    const result = filter(dem2gbp, { params: { mu: 0, omega: 0.003, alpha1: 0.1, beta1: 0.8999 } });
    expect(codes(longRunValueAtRisk(result))).toEqual(["distant-long-run"]);
    expect(summary(result)).toContain("The long-run volatility is 5.48");
  });
});

describe("a persistent mean", () => {
  const model = { mean: { ar: 1 }, params: { mu: 5, ar1: 0.97, omega: 0.005, alpha1: 0.1, beta1: 0.85 } };
  const returns = Array.from(path(model, 500));

  it("is warned of, and a weak one is not", () => {
    expect(codes(fit(returns, { mean: { ar: 1 } }))).toContain("persistent-mean");
    expect(codes(fit(returns, { mean: { ar: 1, holdBack: true } }))).not.toContain("persistent-mean");
    expect(codes(fit(stocks.IBM, { mean: { ar: 1 } }))).not.toContain("persistent-mean");
  });

  it("is, with holdBack, the regression on the lagged return", () => {
    const held = fit(returns, { mean: { ar: 1, holdBack: true } });
    const { params, logLikelihood, bic } = fit(returns.slice(1), {
      meanRegressors: { lag: returns.slice(0, -1) },
    });
    expect(held.logLikelihood).toBeCloseTo(logLikelihood, 6);
    expect(held.bic).toBeCloseTo(bic, 5);
    expect(held.params.mu).toBeCloseTo(params.mu / (1 - params["mean.lag"]), 4);
    expect(worstError(returnsOf(update(held, [5.5])), [...returns, 5.5])).toBeLessThan(1e-12);
  });

  it("then has an interval that covers", () => {
    const fits = Array.from({ length: 400 }, (_, stream) =>
      fit(path(model, 500, 1, stream), { mean: { ar: 1, holdBack: true } }),
    );
    expect(
      mean(
        fits.map(({ params, standardErrors }) => Number(Math.abs(params.mu - 5) < 1.96 * standardErrors.mu)),
      ),
    ).toBeGreaterThan(0.9);
  });

  it("is compared across orders on the same returns", () => {
    const { candidates } = compare(returns, { mean: [1, 3].map((ar) => ({ ar, holdBack: true })) });
    expect(candidates.map(({ fit }) => fit.heldBack)).toEqual([returns.slice(0, 3), returns.slice(0, 3)]);
    expect(thrown(() => fit(returns, { mean: { ar: 2, holdBack: 1 } })).message).toContain("2 AR lags");
  });
});

describe("ten-day value at risk", () => {
  it("is within its stated error of the exact one, where that is known", () => {
    const result = filter(stocks.IBM, { variance: { arch: 0, garch: 0 }, params: { mu: 0.1, omega: 4 } });
    const { valueAtRisk: figure, simulationError, paths } = valueAtRisk(result, { horizon: 10 });
    const deviation = 2 * Math.sqrt(10);
    expect(Math.abs(figure - (2.3263478740408408 * deviation - 1))).toBeLessThan(3 * simulationError);
    // A quantile's error is √(p·(1 − p)/n) over the density there.
    expect(simulationError / (Math.sqrt(0.0099 / paths) / (0.026652 / deviation))).toBeCloseTo(1, 0.6);
    expect(simulationError / figure).toBeLessThan(0.004);
  });

  it("keeps to the paths that are asked for, and has no error one step ahead", () => {
    const result = fit(stocks.IBM);
    expect(valueAtRisk(result, { horizon: 10, paths: 2000 }).paths).toBe(2000);
    expect(valueAtRisk(result).simulationError).toBeNull();
  });
});

it("a targeted TGARCH needs a second moment, and GARCH a fourth", () => {
  const model = {
    variance: "tgarch",
    distribution: "t",
    params: { mu: 0, omega: 0.04, alpha1: 0.07, gamma1: 0.4, beta1: 0.91, shape: 3.5 },
  };
  const warned = (variance) =>
    codes(fit(path(model, 4000), { variance, distribution: "t", targeting: true })).includes(
      "no-fourth-moment",
    );
  expect([warned("tgarch"), warned("garch")]).toEqual([false, true]);
});

it("prices are recognised although one is negative", () => {
  let level = 0;
  const prices = stocks.XOM.slice(0, 500).map((y) => 50 * Math.exp((level += y / 100)));
  expect(codes(fit(prices.with(300, -37)))).toContain("looks-like-prices");
  expect(codes(fit(stocks.XOM.map((y) => y + 10)))).not.toContain("looks-like-prices");
});

it("another program's rounding at a bound is moved onto it", () => {
  const params = { mu: 0, omega: 0.1, alpha1: 0.3, gamma1: -(0.1 + 0.2), beta1: -1e-17 };
  expect(filter(stocks.IBM, { variance: "gjr", params }).params).toMatchObject({ gamma1: -0.3, beta1: 0 });
  expect(
    thrown(() => filter(stocks.IBM, { variance: "gjr", params: { ...params, beta1: -1e-4 } })).code,
  ).toBe("invalid-parameter");
});
