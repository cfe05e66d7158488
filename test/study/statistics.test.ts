import { describe, expect, it } from "vitest";
import { distribution, fit, simulate } from "../../src/index.js";
import { COVARIANCES } from "../../src/result/fit.js";
import { summariseInference, summariseQuantity } from "../../src/study/statistics.js";
import { runHere, study } from "./support.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const close = (value, digits = 9) => expect.closeTo(value, digits);

function pathsOf({ model, length, burnIn, seed, replications }) {
  return Array.from(
    { length: replications },
    (_, stream) => simulate(model, { length, burnIn, seed, stream }).returns,
  );
}

async function onlyCell(changes) {
  return (await runHere({ ...study, ...changes }, { keepEstimates: true })).cells[0];
}

describe("a column of estimates", () => {
  it("has the moments and quantiles of 1 to 5 about a truth of 2", () => {
    // Errors −1, 0, 1, 2, 3. The sample variance is 2.5, and that of the squared errors 13.5.
    expect(summariseQuantity(Float64Array.of(5, 1, NaN, 3, 2, 4), 2)).toMatchObject({
      count: 5,
      mean: 3,
      bias: 1,
      mse: 3,
      monteCarloError: { mean: close(Math.sqrt(2.5 / 5)), mse: close(Math.sqrt(13.5 / 5)) },
      biasDistribution: {
        unit: "percent",
        quantiles: { p5: close(-40), p25: 0, p50: 50, p75: 100, p95: close(140) },
      },
    });
  });

  it("counts infinite estimates in the quantiles, but not in the mean", () => {
    expect(summariseQuantity(Float64Array.of(1, 2, 3, Infinity, Infinity), 0)).toMatchObject({
      count: 3,
      mean: 2,
      biasDistribution: { unit: "absolute", quantiles: { p50: 3, p75: null } },
    });
  });

  it("has the normal's density and the median's error √(π/2n) for a normal sample", () => {
    const normal = distribution("normal");
    const { density, medianError } = summariseQuantity(
      normal.sample(200_000, { seed: 1 }),
      0,
    ).biasDistribution;
    const width = (density.to - density.from) / density.heights.length;
    density.heights.forEach((height, bin) =>
      expect(Math.abs(height - normal.pdf(density.from + (bin + 0.5) * width))).toBeLessThan(0.015),
    );
    expect(medianError / Math.sqrt(Math.PI / 2 / 200_000)).toBeCloseTo(1, 0.5);
  });

  it("judges intervals only where a standard error exists", () => {
    // 1 ± 0.196 holds the truth and not zero; 3 ± 0.196 holds neither; 1 ± 1.96 holds both.
    expect(
      summariseInference(Float64Array.of(1, 3, 1, 1), Float64Array.of(0.1, 0.1, 1, NaN), 1),
    ).toMatchObject({
      count: 3,
      meanVariance: close(1.02 / 3),
      coverage: close(2 / 3),
      significant: close(2 / 3),
    });
  });
});

describe("a cell", () => {
  it("equals a plain loop over simulate and fit, with Anatolyev and Khrapov's (23) and (24)", async () => {
    const estimators = { ...study.estimators, t: { mean: "zero", distribution: "t" } };
    const cell = await onlyCell({ estimators });
    const paths = pathsOf(study);
    for (const [name, options] of Object.entries(estimators)) {
      const fits = paths.map((returns) => fit(returns, { ...options, covariance: "none" }));
      const { estimates, quantities, aic, converged } = cell.estimators[name];
      expect([...estimates.alpha1]).toEqual(fits.map(({ params }) => params.alpha1));
      expect(aic).toBeCloseTo(mean(fits.map((one) => one.aic)), 9);
      expect(converged).toBe(fits.filter(({ status }) => status === "converged").length);
      expect(quantities.persistence.mse).toBeCloseTo(
        mean(fits.map((one) => (one.persistence - 0.9) ** 2)),
        12,
      );
      fits.forEach(({ params, persistence, unconditionalVariance }, i) => {
        const quantile = params.shape
          ? distribution("t", { shape: params.shape }).quantile(0.05)
          : -1.6448536;
        expect(estimates.oneStepVaRBias[i]).toBeCloseTo(
          100 * quantile * (Math.sqrt(params.omega + persistence) - 1),
          5,
        );
        expect(estimates.longRunVaRBias[i] / (Math.sqrt(unconditionalVariance) - 1)).toBeCloseTo(
          -164.48536,
          4,
        );
      });
    }
    expect([...cell.historicalVariances]).toEqual(
      paths.map((y) => close(mean(y.map((value) => value ** 2)))),
    );
  });

  it.each([
    [{}, COVARIANCES.slice(0, -1)],
    [{ variance: "gjr", distribution: "t" }, ["opg", "sandwich", "information"]],
    [{ targeting: true, mean: { ar: 1 } }, ["hessian", "sandwich", "bollerslev-wooldridge"]],
    [{ variance: "egarch", distribution: "ged" }, ["opg", "hessian"]],
    [{ method: "qgls" }, ["information-block", "sandwich"]],
  ])("has the standard errors of separate fits, on bounds too: %j", async (options, covariance) => {
    const model = { mean: "zero", params: { omega: 0.3, alpha1: 0.1, beta1: 0.6 } };
    const { estimates } = (await onlyCell({ model, estimators: { a: { ...options, covariance } } }))
      .estimators.a;
    pathsOf({ ...study, model }).forEach((returns, i) => {
      for (const name of covariance)
        for (const [key, error] of Object.entries(
          fit(returns, { ...options, covariance: name }).standardErrors,
        )) {
          const found = estimates[`se.${key === "target" ? "unconditionalVariance" : key}.${name}`][i];
          if (error === null) expect(found).toBeNaN();
          else expect(found / error).toBeCloseTo(1, 3);
        }
    });
  });

  it("matches Pauly and Kosater's Table A-2 at T = 800", async () => {
    const variance = { arch: 1, garch: 0 };
    const { estimators } = await onlyCell({
      replications: 1000,
      length: 800,
      model: { variance, distribution: "ged", params: { mu: -0.29, omega: 0.5, alpha1: 0.5, shape: 1 } },
      estimators: { qml: { variance, stationary: false, covariance: ["sandwich", "hessian", "opg"] } },
    });
    const { mse, monteCarloError, inference } = estimators.qml.quantities.alpha1;
    expect(Math.abs(mse - 141.143e-4)).toBeLessThan(4 * monteCarloError.mse);
    for (const [name, published] of Object.entries({ sandwich: 141.817, hessian: 58.626, opg: 27.278 }))
      expect((1e4 * inference[name].meanVariance) / published).toBeCloseTo(1, 1);
  });

  it("translates the truth into each estimator's terms, or has none", async () => {
    const { estimators, historicalVariance } = await onlyCell({
      replications: 1,
      model: {
        mean: { ar: 1, ma: 1 },
        params: { mu: 1, ar1: 0.5, ma1: 0.2, omega: 0.1, alpha1: 0.2, beta1: 0.7 },
      },
      estimators: {
        wider: { mean: { ar: 2 }, variance: "aparch", distribution: "skew-ged" },
        other: { variance: "egarch", distribution: "t" },
      },
    });
    const truths = ({ quantities }) =>
      Object.fromEntries(Object.entries(quantities).map(([name, q]) => [name, q.truth]));
    expect(truths(estimators.wider)).toMatchObject({
      ar1: 0.5,
      ar2: 0,
      alpha1: close(0.2),
      gamma1: 0,
      delta: 2,
      shape: 2,
      skew: 0,
    });
    expect(truths(estimators.other)).toMatchObject({
      mu: 1,
      omega: null,
      persistence: null,
      shape: null,
      unconditionalVariance: close(1),
    });
    // The variance of an ARMA(1,1) is σ²·(1 + 2φθ + θ²)/(1 − φ²).
    expect(historicalVariance.truth).toBeCloseTo(1.24 / 0.75, 12);
  });

  it("counts a path that cannot be fitted as failed, and survives JSON", async () => {
    const model = { mean: "zero", params: { omega: 1e-200, alpha1: 0.1, beta1: 0.8 } };
    const result = await runHere({ ...study, model });
    expect(result.cells[0].estimators.qml).toMatchObject({
      failed: 12,
      aic: null,
      quantities: { omega: { count: 0 } },
    });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});
