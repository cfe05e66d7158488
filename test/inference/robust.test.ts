import { describe, expect, it } from "vitest";
import {
  deserialize,
  fit,
  forecast,
  rollingForecast,
  serialize,
  simulate,
  valueAtRisk,
} from "../../src/index.js";
import { dow, stocks } from "../support/data.js";
import { mean, pathsOf, SKEWED, standardised, TRUTH } from "./support.js";

const robust = (returns, options = {}) => fit(returns, { ...options, method: "robust" });
const news = dow.map((_, t) => Math.abs(Math.sin(t)));

describe("the estimates", () => {
  it.each([
    {},
    { variance: "gjr", mean: { ar: 1, ma: 1 } },
    { variance: { arch: 2, garch: 2 } },
    { variance: "tgarch", meanRegressors: { news } },
    { variance: "aparch", scaleRegressors: { news } },
    { variance: "tsgarch", varianceRegressors: { news } },
  ])("have QML's mean and residuals of mean square 1, in model %#", (options) => {
    const [own, gaussian] = [robust(dow, options), fit(dow, options)];
    expect(own.status).not.toBe("failed");
    for (const name of Object.keys(own.params).filter((name) => /^(mu|ar|ma|mean\.)/.test(name)))
      expect(own.params[name]).toBeCloseTo(gaussian.params[name], 6);
    expect(mean(standardised(own).map((z) => z * z))).toBeCloseTo(1, 8);
    expect(own.logLikelihood).toBeLessThan(gaussian.logLikelihood);
  });

  it("are those of a t likelihood, but for one factor on omega and alpha", () => {
    const { params } = robust(dow);
    const student = fit(dow, { distribution: "t", stationary: false, fixed: { mu: params.mu } }).params;
    expect(params.beta1).toBeCloseTo(student.beta1, 3);
    expect(params.alpha1 / student.alpha1 / (params.omega / student.omega)).toBeCloseTo(1, 1);
  });

  it("do not depend on the unit", () => {
    const [percent, fraction] = [1, 0.01].map((unit) => robust(dow.map((y) => unit * y)));
    expect(fraction.params.omega * 1e4).toBeCloseTo(percent.params.omega, 7);
    expect(fraction.standardErrors.alpha1).toBeCloseTo(percent.standardErrors.alpha1, 5);
  });

  it("beat QML under heavy tails, with standard errors that match their spread", () => {
    const paths = pathsOf(SKEWED, 3000, 300);
    const [own, gaussian] = [robust, fit].map((estimate) => paths.map((path) => estimate(path)));
    const mse = (fits, name) => mean(fits.map(({ params }) => (params[name] - TRUTH[name]) ** 2));
    expect(mse(own, "beta1")).toBeLessThan(0.7 * mse(gaussian, "beta1"));
    for (const name of Object.keys(TRUTH)) {
      const reported = mean(own.map(({ standardErrors }) => standardErrors[name] ** 2));
      expect(Math.abs(Math.log(reported / mse(own, name))), name).toBeLessThan(0.35);
    }
  });

  it("keep to the limit of the persistence unless it is lifted", () => {
    const [path] = pathsOf({ params: { ...TRUTH, alpha1: 0.17 } }, 1500, 1);
    expect(robust(path, { stationary: false }).persistence).toBeGreaterThan(1);
    expect(robust(path)).toMatchObject({ status: "boundary", unconditionalVariance: Infinity });
  });

  it("exist for every stock", () => {
    const statuses = Object.values(stocks).map((returns) => robust(returns.slice(-500)).status);
    expect(statuses).toHaveLength(30);
    expect(statuses).not.toContain("failed");
  });
});

describe("the risk figures", () => {
  const result = deserialize(serialize(robust(dow)));

  it("come from the residuals", () => {
    const { mean, volatility } = forecast(result);
    const quantile = standardised(result).sort()[Math.ceil(0.01 * dow.length) - 1];
    const risk = valueAtRisk(result);
    expect(risk.method).toBe("historical");
    expect(risk.valueAtRisk).toBeCloseTo(-mean[0] - volatility[0] * quantile, 1);
    expect(valueAtRisk(result, { horizon: 2, paths: 1000 }).method).toBe("historical");
    expect(forecast(result, { horizon: 2 }).method).toBe("analytic");
  });

  it("do so in simulations, which hold the crash", () => {
    const { returns, conditionalVariance } = simulate(result, { length: 1, paths: 20000, seed: 1 });
    expect(Math.min(...returns) / Math.sqrt(conditionalVariance[0])).toBeLessThan(-8);
  });

  it("do so in backtests", () => {
    const run = (errors) =>
      rollingForecast(dow, { window: 2500, refitEvery: 50, errors, fit: { method: "robust" } });
    expect(run(undefined)).toEqual(run("historical"));
    expect(run("model").rows[0].valueAtRisk).not.toEqual(run("historical").rows[0].valueAtRisk);
  });
});

it.each([
  [{ targeting: true }, /targeting would set it again/],
  [{ distribution: "t" }, /assumes no distribution/],
  [{ variance: "egarch" }, /not egarch/],
  [{ mean: { inMean: "variance" } }, /cannot be in it/],
  [{ covariance: "hessian" }, /not "hessian"/],
  [{ fixed: { alpha1: 0.1 } }, /rescales alpha1/],
])("refuses %j", (options, reason) => {
  expect(() => robust(dow, options)).toThrow(reason);
});
