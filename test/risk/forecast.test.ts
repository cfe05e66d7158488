import { describe, expect, it } from "vitest";
import {
  distribution,
  filter,
  fit,
  forecast,
  longRunValueAtRisk,
  simulate,
  valueAtRisk,
} from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import {
  mean,
  modelOfOrder,
  regressorColumns,
  typicalModel,
  IN_MEAN,
  measureFor,
  VARIANCES,
  worstError,
} from "../support/models.js";

describe("forecast", () => {
  it("is Pauly and Kosater's (3.18) for GARCH(1,1)", () => {
    const result = fit(dow);
    const { omega, alpha1, beta1 } = result.params;
    const next = omega + alpha1 * result.residuals.at(-1) ** 2 + beta1 * result.conditionalVariance.at(-1);
    const longRun = omega / (1 - alpha1 - beta1);
    const ahead = forecast(result, { horizon: 30 });
    expect(
      worstError(
        ahead.variance,
        ahead.variance.map((_, j) => longRun + (alpha1 + beta1) ** j * (next - longRun)),
      ),
    ).toBeLessThan(1e-12);
    expect(ahead).toMatchObject({ method: "analytic", paths: null, seed: null });
  });

  it.each(VARIANCES.flatMap((type, i) => [[type], [type, IN_MEAN[i % 3]]]))(
    "of %s agrees with the paths that go on from the result (in the mean: %s)",
    (type, inMean) => {
      const model = modelOfOrder({
        type,
        distribution: "skew-normal",
        arch: 2,
        garch: 2,
        ar: 2,
        ma: 2,
        constant: true,
        regressors: true,
        inMean,
        truncation: 40,
      });
      const result = filter(dow.slice(0, 1975), model, {
        ...regressorColumns(1975),
        ...measureFor(type, 1975),
      });
      const [horizon, paths, future] = [8, 60_000, regressorColumns(8)];
      const ahead = forecast(result, { horizon, ...future });
      const { returns, conditionalVariance } = simulate(result, {
        length: horizon,
        paths,
        seed: 77,
        ...future,
      });
      const over = (value) => mean(Array.from({ length: paths }, (_, path) => value(path * horizon)));
      for (const step of [0, 1, 2, 7]) {
        const total = (at) => returns.subarray(at, at + step + 1).reduce((sum, y) => sum + y);
        expect(
          Math.abs(over((at) => returns[at + step]) - ahead.mean[step]) / ahead.volatility[step],
        ).toBeLessThan(0.02);
        expect(over((at) => conditionalVariance[at + step]) / ahead.variance[step]).toBeCloseTo(1, 1.7);
        expect(
          over((at) => (total(at) - ahead.cumulativeMean[step]) ** 2) / ahead.cumulativeVariance[step],
        ).toBeCloseTo(1, 1.2);
      }
      expect(() => forecast(result, { horizon })).toThrow("future values");
    },
  );

  it("of EGARCH is the mean of h, not the exponential of the mean of log h", () => {
    const [omega, gamma1, beta1] = [0.1, -0.5, 0.9];
    const result = filter(dow, { variance: "egarch", params: { mu: 0, omega, alpha1: 0, gamma1, beta1 } });
    const { variance } = forecast(result, { horizon: 2, paths: 400_000 });
    expect(variance[1] / Math.exp(omega + beta1 * Math.log(variance[0]) + gamma1 ** 2 / 2)).toBeCloseTo(1, 2);
  });

  it("of EGARCH with heavy tails hardly depends on the seed", () => {
    const result = fit(dem2gbp, { variance: "egarch", distribution: "t" });
    const totals = [0, 1, 2].map((seed) => forecast(result, { horizon: 60, seed }).cumulativeVariance[59]);
    expect(Math.max(...totals) / Math.min(...totals)).toBeLessThan(1.05);
  });

  it("by historical simulation takes its asymmetry from the residuals", () => {
    // Three residuals of 1 for each of −3, so the negative ones carry three quarters of the variance.
    const returns = Array.from({ length: 400 }, (_, t) => (t % 4 ? 1 : -3));
    const result = filter(returns, {
      variance: "gjr",
      params: { mu: 0, omega: 3, alpha1: 0, gamma1: 1e-4, beta1: 0 },
    });
    const { variance, method } = forecast(result, { horizon: 2, method: "historical" });
    expect(method).toBe("historical");
    expect((variance[1] - 3) / (1e-4 * variance[0])).toBeCloseTo(0.75, 1.5);
  });
});

describe("value at risk", () => {
  const constant = filter(dow, { params: { mu: 0.1, omega: 4, alpha1: 0, beta1: 0 } });

  it("one step ahead has the normal's textbook values, at a tail probability or a confidence", () => {
    const risk = valueAtRisk(constant, { level: 0.01 });
    expect(risk.valueAtRisk).toBeCloseTo(2 * 2.326348 - 0.1, 5);
    expect(risk.expectedShortfall).toBeCloseTo(2 * 2.665214 - 0.1, 5);
    expect(valueAtRisk(constant, { level: 0.99 })).toEqual(risk);
  });

  it("over several days is that of the summed return", () => {
    const risk = valueAtRisk(constant, { level: 0.05, horizon: 9, paths: 300_000 });
    expect(
      worstError([risk.valueAtRisk, risk.expectedShortfall], [6 * 1.644854 - 0.9, 6 * 2.062713 - 0.9]),
    ).toBeLessThan(0.01);
    const afterCrash = filter(dow.slice(0, 1972), typicalModel("garch"));
    const [day, year] = [1, 250].map(
      (horizon) => valueAtRisk(afterCrash, { horizon, paths: 4000 }).valueAtRisk,
    );
    expect(year).toBeLessThan(0.6 * day * Math.sqrt(250));
  });

  it("agrees between its exact and simulated forms under skew", () => {
    const result = fit(dow, { variance: "aparch", distribution: "skew-t" });
    const [exact, simulated] = ["auto", "simulation"].map((method) =>
      valueAtRisk(result, { level: 0.025, method, paths: 400_000 }),
    );
    expect(
      worstError(
        [simulated.valueAtRisk, simulated.expectedShortfall],
        [exact.valueAtRisk, exact.expectedShortfall],
      ),
    ).toBeLessThan(0.012);
  });

  it("from history is an order statistic, and needs enough of it", () => {
    const normal = distribution("normal");
    const grid = Array.from({ length: 1000 }, (_, i) => normal.quantile((((i * 377) % 1000) + 0.5) / 1000));
    const result = filter(grid, { mean: "zero", params: { omega: 1, alpha1: 0, beta1: 0 } });
    expect(valueAtRisk(result, { level: 0.05, method: "historical" }).valueAtRisk).toBeCloseTo(
      -normal.quantile(0.0495) / Math.sqrt(mean(grid.map((z) => z * z))),
      10,
    );
    expect(() => valueAtRisk(result, { level: 1e-4, method: "historical" })).toThrow("at least 10000");
  });

  it.each([1 / 4, 4])(
    "from history stays true when the model's variance is %s times the real one",
    (omega) => {
      const returns = distribution("normal").sample(20_000, { seed: 1 });
      const result = filter(returns, { mean: "zero", params: { omega, alpha1: 0, beta1: 0 } });
      const risk = valueAtRisk(result, { level: 0.05, method: "historical" });
      expect(Math.abs(risk.valueAtRisk / 1.645 - 1)).toBeLessThan(0.08);
    },
  );

  it("in the long run is Anatolyev and Khrapov's normal quantile of the long-run volatility", () => {
    expect(
      longRunValueAtRisk({
        mean: "zero",
        distribution: "t",
        params: { omega: 0.04, alpha1: 0.09, beta1: 0.9, shape: 5 },
      }).valueAtRisk,
    ).toBeCloseTo(2 * 1.644854, 5);
  });
});
