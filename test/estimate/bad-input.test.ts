import { describe, expect, it } from "vitest";
import { filter, fit, GarchError, simulate } from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { codes, EVERY_PAIR, measureFor, path, thrown, typicalModel } from "../support/models.js";

const params = { mu: 0, omega: 0.1, alpha1: 0.1, beta1: 0.8 };
const shared = new Float64Array(9);
const wave = dow.map((_, t) => Math.sin(t));

it.each([
  [() => fit(dow.with(412, NaN)), "invalid-data", "returns[412] is NaN"],
  [() => fit(Float64Array.from(dow.with(7, -Infinity))), "invalid-data", "returns[7] is -Infinity"],
  [() => fit(dow.with(3, null)), "invalid-data", "returns[3] is null"],
  [() => fit(dow.with(3, "1.5")), "invalid-data", "Convert text"],
  [() => fit(new BigInt64Array(50)), "invalid-data", "Convert BigInts"],
  [
    () => simulate({ params }, { length: 9, into: { returns: shared, conditionalVariance: shared } }),
    "invalid-option",
    "overlap",
  ],
  [() => fit("returns"), "invalid-data", "array of numbers"],
  [() => fit(dow.map((y) => y * 1e200)), "invalid-data", "Rescale"],
  [() => fit(new Array(100).fill(0.1)), "constant-series", "always 0.1"],
  [() => fit(dow.slice(0, 29)), "too-few-observations", "at least 30"],
  [() => fit(dow.slice(0, 40), { variance: { arch: 30 } }), "too-few-observations", "33 parameters"],
  [() => fit({ length: 10_000_001 }), "too-many-observations", "10 million"],
  [() => fit(dow, { mean: { ar: 51 } }), "invalid-option", "options.mean.ar is 51"],
  [() => fit(dow, { varaince: "gjr" }), "invalid-option", 'Did you mean "variance"?'],
  [() => fit(dow, { variance: "grj" }), "invalid-option", 'Did you mean "gjr"?'],
  [() => fit(dow, { distribution: "student-t" }), "invalid-option", 'Did you mean "t"?'],
  [() => fit(dow, { targeting: -1 }), "invalid-option", "positive variance"],
  [() => fit(dow, null), "invalid-option", "must be an object"],
  [() => fit(dow, { fixed: { alpha: 0.1 } }), "invalid-parameter", 'Did you mean "alpha1"?'],
  [() => fit(dow, { start: { omega: -1 } }), "invalid-parameter", "options.start.omega is -1"],
  [() => fit(dow, { fixed: { alpha1: 0.5, beta1: 0.6 } }), "invalid-parameter", "stationary"],
  [() => fit(dow, { variance: "igarch", targeting: true }), "unsupported-combination", "persistence is 1"],
  [() => fit(dow, { variance: "egarch", targeting: true }), "unsupported-combination", "log h"],
  [() => fit(dow, { targeting: true, fixed: { omega: 1 } }), "unsupported-combination", "sets omega"],
  [() => fit(dow, { variance: "aparch", presample: "backcast" }), "unsupported-combination", "backcast"],
  [() => fit(dow, { distribution: "ged-mixture" }), "unsupported-combination", "simulation only"],
  [() => fit(dow, { method: "ls", variance: "egarch" }), "unsupported-combination", "squared residuals"],
  [() => fit(dow, { method: "qgls", distribution: "t" }), "unsupported-combination", "no error distribution"],
  [() => fit(dow, { method: "ls", covariance: "hessian" }), "unsupported-combination", "no likelihood"],
  [
    () => fit(dow, { meanRegressors: { rate: [1, 2] } }),
    "invalid-regressor",
    "meanRegressors.rate has 2 values",
  ],
  [
    () => fit(dow, { meanRegressors: { a: wave, b: wave.map((x) => 2 * x + 1) } }),
    "invalid-regressor",
    "meanRegressors.b is collinear",
  ],
  [
    () => fit(dow, { varianceRegressors: { one: wave.map(() => 0.3) } }),
    "invalid-regressor",
    "varianceRegressors.one is constant",
  ],
  [() => filter(dow, { params: { ...params, "mean.rate": 1 } }), "invalid-regressor", "meanRegressors.rate"],
  [() => filter(dow, { params: { omega: 1, alpha1: 0, beta1: 0 } }), "invalid-parameter", "mu is missing"],
  [() => filter(dow, { params: { ...params, beta1: NaN } }), "invalid-parameter", "beta1 is NaN"],
  [() => filter(dow, { params: { ...params, beta1: 3 } }), "invalid-parameter", "infinity"],
  [
    () => filter(dow, { variance: "gjr", params: { ...params, gamma1: -0.2 } }),
    "invalid-parameter",
    "alpha1 + gamma1",
  ],
  [() => filter(dow, { variance: "igarch", params }), "invalid-parameter", "IGARCH sets it to 0.9"],
  [
    () => filter(dow, { distribution: "t", params: { ...params, shape: 2 } }),
    "invalid-parameter",
    "between 2.01 and 500",
  ],
  [
    () => filter(dow, { distribution: "generalized-t", params: { ...params, p: 1, q: 2 } }),
    "invalid-parameter",
    "p·q",
  ],
  [() => simulate({ params: { ...params, beta1: 3 } }, { length: 2000 }), "invalid-parameter", "explosive"],
  [() => simulate({ params }, { length: 10, seed: 0.5 }), "invalid-option", "options.seed"],
  [
    () => simulate({ params }, { length: 10, into: { returns: new Float64Array(9) } }),
    "invalid-option",
    "room for 9",
  ],
])("refuses %s, and the next call works", (work, code, cause) => {
  const error = thrown(work);
  expect(error).toBeInstanceOf(GarchError);
  expect(error.code).toBe(code);
  expect(error.message).toContain(cause);
  expect(fit(dem2gbp).params.alpha1).toBeCloseTo(0.153134, 6);
});

describe("hard but real input", () => {
  const noise = path({ mean: "zero", params: { omega: 1, alpha1: 0, beta1: 0 } }, 600, 4);
  const clustered = path(typicalModel("garch"), 600, 4);
  const series = {
    "white noise": noise,
    "persistence at 1": path(typicalModel("igarch"), 600, 4),
    "a 50-sigma outlier": clustered.with(300, 50),
    "half zeros": clustered.map((y, t) => (noise[t] < 0 ? 0 : y)),
  };

  it.each(EVERY_PAIR)(
    "gives %s with %s errors no NaN, and explains each missing error",
    (variance, distribution) => {
      for (const [name, returns] of Object.entries(series)) {
        const result = fit(returns, { variance, distribution, ...measureFor(variance, returns.length) });
        const { logLikelihood, persistence, params, standardErrors, conditionalVariance } = result;
        expect(
          [logLikelihood, persistence, ...Object.values(params), ...conditionalVariance].every(
            Number.isFinite,
          ),
          name,
        ).toBe(true);
        expect(result.unconditionalVariance, name).not.toBeNaN();
        const explained = result.warnings
          .filter(({ code }) => code === "no-standard-error")
          .map(({ message }) => message)
          .join();
        for (const [key, error] of Object.entries(standardErrors))
          expect(
            error === null
              ? explained.includes(key)
              : (error > 0 || result.fixed.includes(key)) && error < Infinity,
            `${name}: ${key}`,
          ).toBe(true);
        expect(codes(result).includes("not-converged"), name).toBe(result.status === "failed");
      }
    },
  );

  it.each(Object.entries(series))(
    "on %s, no small move of a parameter raises a claimed maximum",
    (_, returns) => {
      for (const distribution of ["normal", "t"]) {
        const { model, params, logLikelihood, status } = fit(returns, { distribution });
        expect(status).not.toBe("failed");
        for (const name of Object.keys(params))
          for (const step of [1e-4, -1e-4]) {
            const moved = { ...params, [name]: params[name] + step };
            const allowed =
              Math.min(moved.omega, moved.alpha1, moved.beta1) >= 0 &&
              moved.alpha1 + moved.beta1 <= 1 - 1e-6 &&
              !(moved.shape < 2.01 || moved.shape > 500);
            if (allowed)
              expect(filter(returns, { ...model, params: moved }).logLikelihood).toBeLessThan(
                logLikelihood + 1e-7,
              );
          }
      }
    },
  );

  it("names what is doubtful", () => {
    expect(codes(fit(noise))).toContain("no-clustering");
    expect(codes(fit(noise, { distribution: "t" }))).toContain("no-clustering");
    expect(codes(fit(series["half zeros"]))).toContain("many-zeros");
    expect(codes(fit(series["a 50-sigma outlier"], { distribution: "t" }))).toContain("outlier");
    expect(codes(fit(dow.slice(0, 499)))).toContain("short-series");
    expect(codes(fit(clustered, { mean: { ar: 1, ma: 1 } }))).toContain("common-root");
    let price = 100;
    expect(codes(fit(dow.map((y) => (price *= Math.exp(y / 100)))))).toContain("looks-like-prices");
  });

  it("reports alpha at 0 as a boundary without a standard error", () => {
    const alternating = noise.map((z, t) => z * (t % 2 ? 3 : 1));
    const result = fit(alternating, { variance: { arch: 1, garch: 0 } });
    expect(result).toMatchObject({
      status: "boundary",
      params: { alpha1: 0 },
      standardErrors: { alpha1: null },
    });
    expect(result.warnings.find(({ code }) => code === "boundary").message).toContain("alpha1");
  });
});
