import { describe, expect, it } from "vitest";
import {
  backtest,
  compareForecasts,
  distribution,
  fit,
  forecast,
  modelConfidenceSet,
} from "../../src/index.js";
import { rollingForecast, valueAtRisk } from "../../src/index.js";
import { confidenceSetPValues } from "../../src/risk/confidence-set.js";
import { shortfallTest } from "../../src/risk/shortfall-test.js";
import { dow, stocks } from "../support/data.js";
import { codesOf } from "./support.js";

const normal = distribution("normal");
const sum = (values) => values.reduce((total, value) => total + value, 0);
const share = (count, holds) => sum(Array.from({ length: count }, (_, seed) => Number(holds(seed)))) / count;

describe("your own forecasts", () => {
  const withBreaches = (count, length = 250) => ({
    realised: Array.from({ length }, (_, t) => (t < count ? -3 : 0.5)),
    valueAtRisk: Array(length).fill(2),
    level: 0.99,
  });

  it("get Basel's zones, over all and over the last year", () => {
    const zones = [0, 4, 5, 9, 10].map((count) => backtest(withBreaches(count)).levels[0].trafficLight);
    expect(zones).toEqual(["green", "green", "yellow", "yellow", "red"]);
    expect(backtest(withBreaches(30, 500)).levels[0]).toMatchObject({
      trafficLight: "red",
      lastYear: { forecasts: 250, breaches: 0, trafficLight: "green" },
    });
  });

  it("list the breaches of their side", () => {
    const own = { ...withBreaches(1), dates: Array.from({ length: 250 }, (_, t) => `d${t}`) };
    expect(backtest(own).levels[0].exceptions).toEqual([{ index: 0, date: "d0", loss: 3, valueAtRisk: 2 }]);
    expect(backtest({ ...own, side: "short" }).levels[0].breaches).toBe(0);
  });

  it("are checked for their sign, units and length", () => {
    const own = withBreaches(2);
    expect(() => backtest({ ...own, valueAtRisk: Array(250).fill(-2) })).toThrow("positive loss");
    expect(codesOf(backtest({ ...own, valueAtRisk: Array(250).fill(0.02) }))).toEqual(["other-units"]);
    expect(() => backtest({ ...own, valueAtRisk: [2] })).toThrow("same dates");
    expect(() => backtest({ ...own, horizon: 30 })).toThrow("at least 300");
  });
});

describe("several periods", () => {
  it("forecast the sum from the past alone", () => {
    const y = dow.slice(0, 1010);
    const options = { variance: "gjr", mean: { ar: 1 } };
    const { rows } = rollingForecast(y, {
      window: 1000,
      horizon: 5,
      paths: 200_000,
      refitEvery: 9,
      side: "short",
      fit: options,
    });
    const own = fit(y.slice(0, 1000), options);
    const { cumulativeMean, cumulativeVariance } = forecast(own, { horizon: 5 });
    expect(rows).toHaveLength(6);
    expect(rows[0]).toMatchObject({
      index: 1000,
      madeOn: 999,
      madeFor: 1004,
      realised: sum(y.slice(1000, 1005)),
    });
    expect([rows[0].mean, rows[0].variance]).toEqual(
      [cumulativeMean[4], cumulativeVariance[4]].map((x) => expect.closeTo(x, 6)),
    );
    expect(rows[0].valueAtRisk[0] / valueAtRisk(own, { horizon: 5, side: "short" }).valueAtRisk).toBeCloseTo(
      1,
      1,
    );
  });

  it("sum only days with a trade where zeros are skipped", () => {
    const y = [...stocks.T.slice(0, 500), 1, 0, 2, 0, 0, 4];
    const { rows } = rollingForecast(y, { window: 500, horizon: 2, paths: 1000, fit: { zeros: "skip" } });
    expect(rows.map(({ realised, madeFor }) => [realised, madeFor])).toEqual([
      [3, 502],
      [0, 502],
      [6, 505],
      [0, 505],
      [0, 505],
    ]);
  });

  const levelOf = (seed, horizon, factor = 1) => {
    const z = [...normal.sample(1009, { seed })];
    const realised = z.slice(9).map((_, t) => sum(z.slice(t, t + 10)));
    const limit = -factor * normal.quantile(0.05) * Math.sqrt(10);
    return backtest({ realised, valueAtRisk: realised.map(() => limit), level: 0.05, horizon }).levels[0];
  };

  it("keep the tests' size, which the overlap would ruin, and their power", () => {
    const levels = Array.from({ length: 80 }, (_, seed) => levelOf(seed, 10));
    for (const pick of [
      (own) => own.kupiec,
      (own) => own.christoffersen.conditionalCoverage,
      (own) => own.dynamicQuantile,
    ])
      expect(share(80, (seed) => pick(levels[seed]).pValue < 0.05)).toBeLessThan(0.1);
    expect(share(80, (seed) => levels[seed].trafficLight !== "green")).toBeLessThan(0.13);
    expect(share(10, (seed) => levelOf(seed, 1).christoffersen.independence.pValue < 0.05)).toBe(1);
    expect(share(10, (seed) => levelOf(seed, 10, 0.6).kupiec.pValue < 0.05)).toBeGreaterThan(0.8);
  });

  it("simulate the shortfall's p-value, which for one forecast is level·(1 − violation)", () => {
    expect(shortfallTest([0.05], 0.1, true).pValue).toBeCloseTo(0.05, 2);
  });
});

describe("the model confidence set", () => {
  const lossesOf = (seed, gaps) =>
    gaps.map((gap, i) => normal.sample(400, { seed, stream: i }).map((z) => z + gap));

  it("for two models is the two-sided test of their difference", () => {
    const [a, b] = lossesOf(3, [0, 0.1]);
    const gaps = [...a].map((loss, t) => loss - b[t]);
    const t = sum(gaps) / Math.sqrt(sum(gaps.map((gap) => (gap - sum(gaps) / 400) ** 2)));
    expect(Math.min(...confidenceSetPValues([a, b], 50_000, 1))).toBeCloseTo(2 * normal.cdf(-Math.abs(t)), 2);
  });

  it("keeps equally good models together about 90% of the time, and drops a worse one", () => {
    const all = Array.from({ length: 200 }, (_, seed) =>
      confidenceSetPValues(lossesOf(seed, [0, 0, 0, 0.4]), 500, 5),
    );
    expect(Math.abs(share(200, (seed) => Math.min(...all[seed].slice(0, 3)) >= 0.1) - 0.9)).toBeLessThan(
      0.06,
    );
    expect(share(200, (seed) => all[seed][3] < 0.1)).toBeGreaterThan(0.99);
  });

  it("rejects a constant variance on a stock, and keeps a model's own copy", () => {
    const run = (variance, more = {}) =>
      rollingForecast(stocks.GE, { window: 1000, refitEvery: 250, fit: { variance }, ...more });
    const [garch, constant] = [run("garch"), run({ arch: 0, garch: 0 })];
    for (const loss of ["qlike", "quantile"])
      expect(
        modelConfidenceSet([garch, constant, garch], { loss }).models.map(({ included }) => included),
      ).toEqual([true, false, true]);
    expect(() => modelConfidenceSet([garch])).toThrow("two or more");
    expect(() => modelConfidenceSet([garch, constant], { loss: "quantile", level: 0.1 })).toThrow(
      "no value at risk",
    );
    expect(() => compareForecasts(garch, { ...garch, horizon: 2 })).toThrow("different horizons");
  });
});
