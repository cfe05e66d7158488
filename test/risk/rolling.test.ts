import { describe, expect, it } from "vitest";
import {
  backtest,
  compareForecasts,
  diagnose,
  fit,
  forecast,
  rollingForecast,
  update,
  valueAtRisk,
} from "../../src/index.js";
import { dow } from "../support/data.js";
import { mean, path, regressorColumns, typicalModel } from "../support/models.js";

const options = { variance: "gjr", distribution: "t" };
const returns = dow.slice(1400, 2030);

describe("rollingForecast", () => {
  it.each(["rolling", "expanding"])(
    "gives, for a %s window, what separate fits and updates give",
    (scheme) => {
      const dates = returns.map((_, t) => `day ${t}`);
      const { rows } = rollingForecast(returns, {
        window: 500,
        scheme,
        refitEvery: 40,
        dates,
        levels: [0.975],
        fit: options,
      });
      const row = rows[43];
      const result = update(
        fit(returns.slice(scheme === "rolling" ? 40 : 0, 540), options),
        returns.slice(540, 543),
      );
      expect(rows).toHaveLength(130);
      expect(row).toMatchObject({
        index: 543,
        madeOn: "day 542",
        madeFor: "day 543",
        refitted: false,
        realised: returns[543],
      });
      expect(row.variance).toBeCloseTo(forecast(result).variance[0], 4);
      expect(row.valueAtRisk[0]).toBeCloseTo(valueAtRisk(result, { level: 0.025 }).valueAtRisk, 4);
    },
  );

  it("does not look ahead", () => {
    const settings = {
      window: 500,
      refitEvery: 3,
      errors: "historical",
      fit: { targeting: true, presample: "backcast", ...regressorColumns(630) },
    };
    const [plain, changed] = [returns, returns.with(560, 25)].map(
      (series) => rollingForecast(series, settings).rows,
    );
    expect(changed.slice(0, 60)).toEqual(plain.slice(0, 60));
    expect({ ...changed[60], realised: 0, probability: 0 }).toEqual({
      ...plain[60],
      realised: 0,
      probability: 0,
    });
    expect(changed[63].variance).not.toBeCloseTo(plain[63].variance, 2);
  });

  it("reaches maxima as high from warm starts as from cold ones, through the crash of 1987", () => {
    const [warm, cold] = [true, false].map(
      (warmStart) => rollingForecast(returns, { window: 500, warmStart, fit: options }).rows,
    );
    expect(
      Math.max(...cold.map(({ logLikelihood }, t) => logLikelihood - warm[t].logLikelihood)),
    ).toBeLessThan(1e-4);
  });

  it("has a forecast for every day even where EGARCH breaks down", () => {
    const { rows } = rollingForecast(dow.slice(700), {
      window: 250,
      refitEvery: 60,
      fit: { variance: "egarch" },
    });
    expect(rows).toHaveLength(1577);
    expect(rows.every(({ variance }) => variance > 0 && variance < Infinity)).toBe(true);
  });

  it("marks a window that cannot be fitted, and goes on with the last parameters", () => {
    const { rows } = rollingForecast([...dow.slice(0, 100), ...new Array(100).fill(0), 1], {
      window: 100,
      refitEvery: 100,
    });
    expect(rows[100]).toMatchObject({ refitted: true, status: "failed", params: rows[0].params });
  });
});

describe("backtest", () => {
  const simulated = path(typicalModel("gjr", "t"), 5000, 3);
  const run = (fit) => rollingForecast(simulated, { window: 1500, refitEvery: 250, fit });
  const [right, flat] = [run(options), run({ variance: { arch: 0, garch: 0 } })];

  it("keeps the true model and rejects a constant variance", () => {
    const { levels, fits } = backtest(right);
    expect(fits.converged + fits.boundary).toBe(14);
    expect(levels[1].breaches).toBe(
      right.rows.filter(({ realised, valueAtRisk }) => realised < -valueAtRisk[1]).length,
    );
    for (const level of levels)
      for (const test of [
        level.kupiec,
        level.christoffersen.independence,
        level.dynamicQuantile,
        level.shortfall,
      ])
        expect(test.pValue).toBeGreaterThan(0.01);
    expect(backtest(flat).levels[1].dynamicQuantile.pValue).toBeLessThan(0.005);
  });

  it("prefers the true model's variance, and only compares forecasts of the same returns", () => {
    const { qlike } = compareForecasts(right, flat);
    expect(qlike.statistic).toBeLessThan(-3);
    expect(qlike.first).toBeLessThan(qlike.second);
    expect(() => compareForecasts(right, rollingForecast(dow, { window: 2400, refitEvery: 200 }))).toThrow(
      "not of the same returns",
    );
  });
});

describe("diagnose", () => {
  const pValues = ({ ljungBox, ljungBoxSquares, archLM, signBias, nyblom, goodnessOfFit }) =>
    [ljungBox, ljungBoxSquares, archLM, signBias.joint, nyblom.joint, goodnessOfFit].map(
      ({ pValue }) => pValue,
    );

  it("rarely rejects a true model", () => {
    const all = Array.from({ length: 200 }, (_, stream) =>
      pValues(diagnose(fit(path(typicalModel("garch"), 1500, 5, stream)))),
    );
    for (let test = 0; test < 6; test++) {
      const size = mean(all.map((values) => Number(values[test] < 0.05)));
      expect(size, `test ${test}`).toBeGreaterThan(0);
      expect(size, `test ${test}`).toBeLessThan(0.11);
    }
  });

  it("finds each thing that a model leaves out", () => {
    const model = {
      mean: { ar: 1 },
      variance: "gjr",
      distribution: "t",
      params: { mu: 0, ar1: 0.2, omega: 0.05, alpha1: 0, gamma1: 0.25, beta1: 0.82, shape: 6 },
    };
    const stable = path(model, 12_000);
    const [ljungBox, squares, archLM, , , goodnessOfFit] = pValues(
      diagnose(fit(stable, { variance: { arch: 1, garch: 0 } })),
    );
    const { signBias } = diagnose(fit(stable, { mean: { ar: 1 }, distribution: "t" }));
    const { nyblom } = diagnose(fit(stable.map((y, t) => (t < 6000 ? y : 2 * y))));
    expect(Math.max(squares, archLM)).toBeLessThan(0.02);
    expect(Math.max(ljungBox, goodnessOfFit, signBias.joint.pValue, nyblom.joint.pValue)).toBeLessThan(0.01);
  });
});
