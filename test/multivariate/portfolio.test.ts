import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { backtest, deserialize, distribution, forecast } from "../../src/index.js";
import * as mv from "../../src/multivariate/index.js";
import { meanOf, sumOf } from "../../src/numeric/matrix.js";
import { portfolioReport } from "../../src/report/index.js";
import { mapValues, simulated, someStocks } from "./support.js";

const NAMES = "AXP GE XOM";
const result = mv.fitMultivariate(someStocks(NAMES), { distribution: "t" });
const weights = { AXP: 0.7, GE: 0.5, XOM: -0.2 };
const [next] = mv.forecastMultivariate(result).covariance;
const against = (w) => next.map((row) => sumOf(row.map((own, j) => own * w[j])));

describe("risk", () => {
  it("over one step is the t's quantile, and a contribution is the weight times the slope", () => {
    const risk = mv.portfolioRisk(result, { weights, level: 0.99 });
    const w = Object.values(weights);
    const law = distribution("t", { shape: result.params.shape });
    expect(risk.volatility ** 2).toBeCloseTo(sumOf(against(w).map((own, i) => own * w[i])), 10);
    expect(risk.valueAtRisk).toBeCloseTo(-law.quantile(0.01) * risk.volatility - risk.mean, 10);
    expect(risk.expectedShortfall).toBeCloseTo(-law.tailMean(0.01) * risk.volatility - risk.mean, 10);
    const moved = mv.portfolioRisk(result, { weights: { ...weights, GE: 0.5 + 1e-7 } }).valueAtRisk;
    expect(risk.contributions.GE).toBeCloseTo((0.5 * (moved - risk.valueAtRisk)) / 1e-7, 5);
  });

  it("over several steps of independent normal returns grows with the root of time", () => {
    const plain = mv.fitMultivariate(someStocks(NAMES), { dynamics: "bekk", fixed: { a: 0, b: 0 } });
    const [one, nine] = [1, 9].map((horizon) => mv.portfolioRisk(plain, { weights, horizon }));
    expect(Math.abs(nine.valueAtRisk - (3 * (one.valueAtRisk + one.mean) - 9 * one.mean))).toBeLessThan(
      3 * nine.simulationError,
    );
    expect(sumOf(Object.values(nine.contributions))).toBeCloseTo(nine.valueAtRisk, 9);
    expect(sumOf(Object.values(nine.shortfallContributions))).toBeCloseTo(nine.expectedShortfall, 9);
    for (const name in weights)
      expect(nine.contributions[name] / nine.valueAtRisk).toBeCloseTo(
        one.contributions[name] / one.valueAtRisk,
        1,
      );
  });

  it("warns when a few paths decide it", () => {
    const fixed = { omega: 0.05, alpha1: 0.5, gamma1: 0, beta1: 0.97 };
    const wild = mv.fitMultivariate(someStocks("GE XOM", 0, 300), {
      margins: { variance: "egarch", fixed },
      distribution: "t",
      fixed: { shape: 3 },
    });
    const isFreakish = (own) =>
      mv
        .portfolioRisk(own, { horizon: 10, paths: 20_000 })
        .warnings.some(({ code }) => code === "freak-paths");
    expect([wild, result].map(isFreakish)).toEqual([true, false]);
  });

  it.each([
    [{ weights: { GEE: 1 } }, /"GEE".*"GE"/],
    [{ weights: { GE: 0 } }, /all zero/],
    [{ weights: [1, 1, 1] }, /object of weights/],
  ])("refuses %o", (options, message) => expect(() => mv.portfolioRisk(result, options)).toThrow(message));
});

it("every series has the same covariance with the portfolio of least variance", () => {
  const w = Object.values(mv.minimumVarianceWeights(result));
  expect(sumOf(w)).toBeCloseTo(1, 12);
  expect(against(w)).toEqual(w.map(() => expect.closeTo(against(w)[0], 10)));
});

it("a hedge ratio is a covariance over a variance", () => {
  const past = mv.covarianceAt(result, 500);
  expect(mv.hedgeRatios(result, { against: "XOM" }).GE).toBeCloseTo(next[1][2] / next[2][2], 12);
  expect(mv.hedgeRatios(result, { against: "GE", at: 500 }).AXP).toBeCloseTo(past[0][1] / past[1][1], 12);
});

describe("simulation", () => {
  it.each(["dcc", "cdcc", "adcc", "bekk"])("under %s has the forecast's covariances", (dynamics) => {
    const own = mv.fitMultivariate(someStocks(NAMES), { dynamics });
    const [length, paths] = [20, 30_000];
    const { AXP, GE } = mv.simulateMultivariate(own, { length, paths, seed: 1 }).returns;
    const { mean, covariance } = mv.forecastMultivariate(own, { horizon: length });
    for (const k of [0, 19]) {
      const products = Array.from(
        { length: paths },
        (_, path) => (AXP[path * length + k] - mean[k][0]) * (GE[path * length + k] - mean[k][1]),
      );
      expect(Math.abs(meanOf(products) / covariance[k][0][1] - 1)).toBeLessThan(0.05);
    }
    if (own.margins.GE)
      expect(covariance[19][1][1]).toBeCloseTo(forecast(own.margins.GE, { horizon: 20 }).variance[19], 10);
  });

  it("gives path i from stream i", () => {
    const draw = (options) => mv.simulateMultivariate(result, { length: 40, seed: 5, ...options }).returns.GE;
    expect(draw({ paths: 3 }).slice(80)).toEqual(draw({ stream: 2 }));
  });
});

describe.each(["cdcc", "bekk"])("a fit of %s", (dynamics) => {
  const dates = Array.from({ length: 520 }, (_, t) => new Date(t * 864e5).toISOString().slice(0, 10));
  const early = mv.fitMultivariate(someStocks(NAMES, 0, 500), {
    dynamics,
    fixed: { a: 0.03, b: 0.9 },
    dates: dates.slice(0, 500),
  });
  const carry = (own, from, to) =>
    mv.updateMultivariate(own, someStocks(NAMES, from, to), { dates: dates.slice(from, to) });

  it("is updated to what it had forecast, at once or day by day", () => {
    const later = carry(early, 500, 520);
    expect(mv.covarianceAt(later, dates[500])).toEqual(
      mv.forecastMultivariate(early).covariance[0].map((row) => row.map((own) => expect.closeTo(own, 10))),
    );
    expect(carry(carry(early, 500, 501), 501, 520).logLikelihood).toBeCloseTo(later.logLikelihood, 8);
    expect(() => carry(later, 519, 520)).toThrow(/Give only later ones/);
  });

  it("is saved and restored exactly, and not when damaged", () => {
    const text = mv.serializeMultivariate(early);
    expect(mv.deserializeMultivariate(text)).toEqual(early);
    expect(() => mv.deserializeMultivariate(text.replace('"a":0.03', '"a":0.04'))).toThrow(/checksum/);
    expect(() => deserialize(text)).toThrow(/not a saved fit of one series/);
  });
});

it("opens a saved fit of version 1", () => {
  const saved = mv.deserializeMultivariate(
    readFileSync(new URL("../fixtures/saved-multivariate-v1.json", import.meta.url), "utf8"),
  );
  const fresh = mv.fitMultivariate(someStocks("GE XOM", 0, 120), {
    dynamics: "adcc",
    distribution: "t",
    fixed: saved.params,
  });
  expect(saved.dates).toHaveLength(120);
  expect(mv.portfolioRisk(saved).valueAtRisk).toBeCloseTo(mv.portfolioRisk(fresh).valueAtRisk, 3);
});

describe("a rolling portfolio", () => {
  const series = simulated({ params: { a: 0.04, b: 0.93 } }, 3000, 3);
  const { forecasts } = mv.rollingPortfolio(series, {
    window: 1000,
    refitEvery: 250,
    weights: "minimum-variance",
  });

  it("is the risk of a fit that has seen only the past", () => {
    const rows = (from, to) => mapValues(series, (y) => y.slice(from, to));
    const risk = mv.portfolioRisk(
      mv.updateMultivariate(mv.fitMultivariate(rows(250, 1250)), rows(1250, 1260)),
      { weights: "minimum-variance" },
    );
    expect(forecasts[0].valueAtRisk[260]).toBeCloseTo(risk.valueAtRisk, 5);
    expect(forecasts[0].realised[260]).toBeCloseTo(
      sumOf(Object.keys(series).map((name) => risk.weights[name] * series[name][1260])),
      5,
    );
  });

  it("passes Kupiec's test under the true model", () => {
    for (const own of forecasts) expect(backtest(own).levels[0].kupiec.pValue).toBeGreaterThan(0.01);
  });
});

it("keeps names as text in the report", () => {
  const { AXP, GE } = someStocks("AXP GE", 0, 300);
  const html = portfolioReport(mv.fitMultivariate({ "<img src=x>": AXP, constructor: GE }));
  expect(html).toContain("&lt;img src=x&gt;");
  expect(html).not.toMatch(/<img|NaN|undefined/);
});
