import { describe, expect, it } from "vitest";
import {
  deserialize,
  distribution,
  filter,
  fit,
  fittedSeries,
  forecast,
  predictionIntervals,
} from "../../src/index.js";
import { serialize, simulate, valueAtRisk } from "../../src/index.js";
import { trigamma } from "../../src/numeric/special.js";
import { briefingOf } from "../../src/report/briefing.js";
import { dem2gbp, dow, stocks } from "../support/data.js";
import { codesOf, file, fitOf, rows } from "./support.js";

const Z = 1.959963984540054;
const result = await fitOf(file(0, rows.length), { variance: "gjr", distribution: "skew-t" });

it.each([
  [{}, 9],
  [{ method: "historical" }, 9],
  [{ horizon: 5 }, 1],
])("a short position's risk is a long one's in the mirrored model, with %j", (options, digits) => {
  const params = { mu: 0.05, omega: 0.02, alpha1: 0.05, beta1: 0.9, shape: 6, skew: -0.3 };
  const own = filter(dow, { distribution: "skew-t", params });
  const mirrored = filter(
    dow.map((y) => -y),
    { distribution: "skew-t", params: { ...params, mu: -0.05, skew: 0.3 } },
  );
  const [short, long] = [valueAtRisk(own, { ...options, side: "short" }), valueAtRisk(mirrored, options)];
  for (const name of ["valueAtRisk", "expectedShortfall"])
    expect(short[name]).toBeCloseTo(long[name], digits);
});

describe("prediction intervals", () => {
  it("are those of a normal autoregression under a constant variance", () => {
    const model = {
      mean: { ar: 1 },
      variance: { arch: 0, garch: 0 },
      params: { mu: 0.3, ar1: 0.5, omega: 1, "mean.x": 2 },
    };
    const own = filter(dow, model, { meanRegressors: { x: dow.map((_, t) => t % 2) } });
    const options = { horizon: 3, meanRegressors: { x: [1, 0, 4] } };
    const { mean, cumulativeMean } = forecast(own, options);
    const { returns, cumulativeReturns, prices } = predictionIntervals(own, options);
    const ends = (centre, variance) =>
      [-Z, Z].map((z) => expect.closeTo(centre + z * Math.sqrt(variance), 1));
    expect(returns).toEqual([1, 1.25, 1.3125].map((variance, step) => ends(mean[step], variance)));
    expect(cumulativeReturns[2]).toEqual(ends(cumulativeMean[2], 1 + 1.5 ** 2 + 1.75 ** 2));
    expect(prices).toBeNull();
  });

  it("end at each side's value at risk, and give prices", () => {
    const { cumulativeReturns, prices } = predictionIntervals(result, { horizon: 10, coverage: 0.9 });
    const lossOf = (horizon, side) => valueAtRisk(result, { level: 0.05, horizon, side }).valueAtRisk;
    expect(cumulativeReturns[0]).toEqual([
      expect.closeTo(-lossOf(1, "long"), 9),
      expect.closeTo(lossOf(1, "short"), 9),
    ]);
    expect(cumulativeReturns[9][0] / -lossOf(10, "long")).toBeCloseTo(1, 1);
    expect(prices[9][1]).toBeCloseTo(2753.2 * Math.exp(cumulativeReturns[9][1] / 100), 6);
  });
});

describe("a briefing", () => {
  const brief = (own, options, about?) => briefingOf(own, { horizon: 1, ...options }, () => ({}), about);

  it.each([
    ["%", 1e6, (loss) => 1e6 * (1 - Math.exp(-loss / 100))],
    ["%", -1e6, (loss) => 1e6 * (Math.exp(loss / 100) - 1)],
    ["bp", 1e6, (loss) => 1e6 * (1 - Math.exp(-loss / 1e4))],
    ["points", -50, (loss) => 50 * loss],
  ])("in %s puts a position of %d into money", (unit, position, cost) => {
    const [{ valueAtRisk, money, side }] = brief(result, { position }, { unit }).risk;
    expect([side, money.valueAtRisk]).toEqual([
      position < 0 ? "short" : "long",
      expect.closeTo(cost(valueAtRisk), 5),
    ]);
  });

  it("does not guess a unit in silence", () => {
    expect(codesOf(brief(fit(dow), { position: 1 }))).toContain("assumed-unit");
    expect(() => brief(fit(dow.map((y) => y / 100)), { position: 1 })).toThrow("--unit");
  });

  it("annualises, over the days with a trade where zeros are skipped", async () => {
    const { volatility, annualVolatility } = forecast(result);
    expect(annualVolatility[0]).toBeCloseTo(volatility[0] * Math.sqrt(252), 12);
    const stale = await fitOf(
      file(0, 2001, (price, t) => (t % 5 === 0 && t > 0 ? +rows[t - 1][1] : price)),
      { zeros: "skip" },
    );
    expect(stale.source.periodsPerYear).toBeCloseTo(0.8 * 252, -1);
  });
});

describe("fittedSeries", () => {
  it("follows the model's equations, with dates", () => {
    const {
      dates,
      returns,
      mean,
      volatility,
      standardisedResiduals: z,
      probabilities,
    } = fittedSeries(result);
    const { mu, shape, skew } = result.params;
    for (const t of [0, 1970, dow.length - 1]) {
      expect([dates[t], returns[t], mean[t]]).toEqual([
        rows[t + 1][0],
        expect.closeTo(dow[t], 12),
        expect.closeTo(mu, 12),
      ]);
      expect(z[t]).toBeCloseTo((dow[t] - mu) / volatility[t], 12);
      expect(probabilities[t]).toBeCloseTo(distribution("skew-t", { shape, skew }).cdf(z[t]), 12);
    }
  });

  it("has no residual for a skipped or held-back return, and ranks for a robust fit", () => {
    const own = fit(stocks.T, { zeros: "skip", mean: { ar: 1, holdBack: true }, method: "robust" });
    const { probabilities } = fittedSeries(own);
    const ranked = probabilities.filter(Number.isFinite).sort();
    expect(ranked).toHaveLength(own.observations - own.skipped.length - 1);
    expect([probabilities[own.skipped[5]], ranked[9]]).toEqual([NaN, 10 / (ranked.length + 1)]);
  });
});

it("results carry t and p values, also once they are restored", () => {
  const own = fit(dem2gbp, { fixed: { beta1: 0.8 } });
  const t = own.params.mu / own.standardErrors.mu;
  expect(own.tValues).toMatchObject({ mu: t, beta1: null });
  expect(own.pValues.mu).toBeCloseTo(2 * distribution("normal").cdf(-Math.abs(t)), 12);
  expect(deserialize(serialize(own)).pValues).toEqual(own.pValues);
});

describe("simulate with the caller's errors", () => {
  const model = { mean: "zero", params: { omega: 0.1, alpha1: 0.1, beta1: 0.8 } };

  it("runs the recursion on them, across portions, paths and the burn-in", () => {
    const errors = Array.from({ length: 2 * 20_003 }, (_, t) => Math.sin(t * t) * 1.4);
    const expected = [0, 1].flatMap((path) => {
      let h = 1;
      const own = errors.slice(path * 20_003, (path + 1) * 20_003).map((z) => {
        const y = Math.sqrt(h) * z;
        h = 0.1 + 0.1 * y * y + 0.8 * h;
        return y;
      });
      return own.slice(3);
    });
    const { returns, length } = simulate(model, { errors, paths: 2, burnIn: 3 });
    expect(length).toBe(20_000);
    expect(Math.max(...expected.map((y, t) => Math.abs(y - returns[t])))).toBeLessThan(1e-10);
    // The next call draws again.
    expect(simulate(model, { length: 3, seed: 1 }).returns).not.toEqual(
      simulate(model, { length: 3, seed: 2 }).returns,
    );
  });

  it("refuses too few, and one that is missing", () => {
    expect(() => simulate(model, { errors: [1, 2, 3], paths: 2 })).toThrow("has 3 values");
    expect(() => simulate(model, { errors: [1, NaN] })).toThrow("errors[1] is NaN");
  });
});

it("trigamma has its known values", () => {
  expect(trigamma(1)).toBeCloseTo(Math.PI ** 2 / 6, 14);
  expect(trigamma(0.5)).toBeCloseTo(Math.PI ** 2 / 2, 14);
  expect(trigamma(0.25) + trigamma(0.75)).toBeCloseTo(2 * Math.PI ** 2, 13);
});
