import { describe, expect, it } from "vitest";
import { plainDensity, plainExpectation } from "../../bench/twin/plain-density.js";
import { filter, fit, summary } from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { codes, mean, regressorColumns, valuesLike, worstError } from "../support/models.js";

describe("units", () => {
  it.each([1e-2, 100, 1e-30])("returns times %s give the same fit", (unit) => {
    for (const targeting of [false, true]) {
      const options = { mean: { ar: 1 }, variance: "gjr", distribution: "t", targeting };
      const [plain, scaled] = [1, unit].map((factor) =>
        fit(
          dow.map((y) => factor * y),
          options,
        ),
      );
      const factors = { mu: unit, omega: unit ** 2, target: unit ** 2 };
      for (const table of ["params", "standardErrors"]) {
        const expected = Object.entries(plain[table]).map(([name, value]) => value * (factors[name] ?? 1));
        expect(worstError(Object.values(scaled[table]), expected, 0)).toBeLessThan(1e-7);
      }
      expect(scaled.logLikelihood).toBeCloseTo(plain.logLikelihood - dow.length * Math.log(unit), 6);
    }
  });

  it.each(["aparch", "egarch"])("%s with regressors has the same shape in any units", (variance) => {
    const columns = regressorColumns(dow.length);
    const [plain, scaled] = [1, 0.01].map((factor) =>
      fit(
        dow.map((y) => factor * y),
        { variance, ...columns },
      ),
    );
    expect(
      worstError(
        scaled.conditionalVariance,
        plain.conditionalVariance.map((h) => h * 1e-4),
        0,
      ),
    ).toBeLessThan(1e-5);
    expect(
      filter(
        dow.map((y) => y / 100),
        { ...scaled.model, ...columns },
      ).logLikelihood,
    ).toBeCloseTo(scaled.logLikelihood, 6);
  });
});

describe("fixed", () => {
  const cases = [
    [{ variance: "gjr", distribution: "skew-t", mean: { ar: 2, ma: 0 } }],
    [{ variance: "aparch", distribution: "generalized-t" }],
    [{ variance: "egarch", distribution: "t", ...regressorColumns(dow.length) }],
  ];
  it.each(cases)("holding any one parameter at its estimate changes nothing (%#)", (options) => {
    const free = fit(dow, options);
    for (const [name, value] of Object.entries(free.params)) {
      const held = fit(dow, { ...options, fixed: { [name]: value } });
      expect(held.logLikelihood, name).toBeCloseTo(free.logLikelihood, 2);
      expect(held).toMatchObject({
        params: { [name]: value },
        standardErrors: { [name]: 0 },
        fixed: [name],
        estimatedParameters: free.estimatedParameters - 1,
      });
    }
  });

  it("reduces APARCH to GJR, and GJR to GARCH", () => {
    expect(fit(dow, { variance: "aparch", fixed: { delta: 2 } }).logLikelihood).toBeCloseTo(
      fit(dow, { variance: "gjr" }).logLikelihood,
      6,
    );
    expect(fit(dow, { variance: "gjr", fixed: { gamma1: 0 } }).logLikelihood).toBeCloseTo(
      fit(dow).logLikelihood,
      6,
    );
  });

  it("gives what follows from fixed values alone an error of 0", () => {
    const { standardErrors, warnings } = fit(dow, {
      variance: "igarch",
      distribution: "t",
      fixed: { omega: 0.001, alpha1: 0.06 },
    });
    expect(standardErrors.beta1).toBe(0);
    expect(warnings).toEqual([]);
  });

  it("is a filter when it holds everything", () => {
    const params = { mu: 0.1, omega: 0.1, alpha1: 0.1, beta1: 0.8 };
    const result = fit(dow, { fixed: params });
    expect(result).toMatchObject({ params, status: "converged", estimatedParameters: 0 });
    expect(result.logLikelihood).toBeCloseTo(filter(dow, { params }).logLikelihood, 8);
  });
});

describe("start", () => {
  it("reaches the same maximum from afar, and from nearby in fewer passes", () => {
    const usual = fit(dem2gbp);
    for (const start of [
      { mu: 3, omega: 50, alpha1: 0, beta1: 0 },
      { alpha1: 0.9, beta1: 0.9 },
      { omega: 0 },
    ])
      expect(fit(dem2gbp, { start }).logLikelihood).toBeCloseTo(usual.logLikelihood, 7);
    expect(fit(dem2gbp, { start: usual.params }).passes).toBeLessThan(usual.passes / 2);
  });
});

describe("stationary", () => {
  it("holds the persistence at its limit, which the unrestricted fit passes", () => {
    const [bounded, free] = [true, false].map((stationary) =>
      fit(dem2gbp, { distribution: "t", stationary }),
    );
    expect(bounded.status).toBe("boundary");
    expect(bounded.persistence).toBeLessThanOrEqual(1 - 1e-6);
    expect(bounded.persistence).toBeCloseTo(1 - 1e-6, 10);
    expect(bounded.warnings[0].message).toContain("persistence");
    expect(free.persistence).toBeGreaterThan(1);
    expect(free.unconditionalVariance).toBe(Infinity);
    expect(codes(free)).toEqual(["not-stationary"]);
  });
});

describe("targeting", () => {
  it("matches the residuals' mean square under skew, and counts the target", () => {
    const options = { mean: { ar: 1 }, variance: "gjr", distribution: "skew-t" };
    const result = fit(dem2gbp, { ...options, targeting: true });
    const { omega, alpha1, gamma1, beta1 } = result.params;
    const kappa = plainExpectation(plainDensity("skew-t", result.params), (z) => (z < 0 ? z * z : 0));
    expect(omega / (1 - alpha1 - gamma1 * kappa - beta1)).toBeCloseTo(
      mean(result.residuals.map((e) => e * e)),
      6,
    );
    expect(result.target).toBeCloseTo(result.unconditionalVariance, 10);
    expect(result.aic).toBeCloseTo(2 * 8 - 2 * result.logLikelihood, 9);
    expect(result.bic).toBeCloseTo(8 * Math.log(1974) - 2 * result.logLikelihood, 9);
  });

  it("matches the power family's own moment", () => {
    const { params, residuals, target } = fit(dow, {
      variance: "aparch",
      distribution: "skew-ged",
      targeting: true,
    });
    const { omega, alpha1, gamma1, beta1, delta } = params;
    const expectation = (g) => plainExpectation(plainDensity("skew-ged", params), g);
    const persistence = alpha1 * expectation((z) => (Math.abs(z) - gamma1 * z) ** delta) + beta1;
    expect(target).toBeCloseTo(mean(residuals.map((e) => Math.abs(e) ** delta)), 9);
    expect(omega).toBeCloseTo((target / expectation((z) => Math.abs(z) ** delta)) * (1 - persistence), 7);
  });

  it("allows for the variance regressors' mean effect", () => {
    const columns = regressorColumns(dow.length);
    const { params, persistence, residuals } = fit(dow, { targeting: true, ...columns });
    const intercept = params.omega + params["variance.b"] * mean(columns.varianceRegressors.b);
    expect(intercept / (1 - persistence)).toBeCloseTo(mean(residuals.map((e) => e * e)), 9);
  });

  it("takes a known variance, which is not counted", () => {
    const result = fit(dow, { targeting: 1.5 });
    expect(result.unconditionalVariance).toBeCloseTo(1.5, 10);
    expect(result.estimatedParameters).toBe(3);
    expect(result.standardErrors).not.toHaveProperty("target");
  });

  it("warns only where the fourth moment is missing", () => {
    expect(codes(fit(dem2gbp, { distribution: "t", targeting: true }))).toContain("no-fourth-moment");
    expect(codes(fit(dow, { distribution: "ged", targeting: true }))).not.toContain("no-fourth-moment");
  });
});

it("agrees with least squares under a constant variance", () => {
  const { params, standardErrors } = fit(dow, { variance: { arch: 0, garch: 0 }, covariance: "hessian" });
  const variance = mean(dow.map((y) => (y - mean(dow)) ** 2));
  const expected = { mu: mean(dow), omega: variance };
  expect(worstError(valuesLike(params, expected), Object.values(expected))).toBeLessThan(1e-6);
  expect(
    worstError(valuesLike(standardErrors, expected), [
      Math.sqrt(variance / dow.length),
      variance * Math.sqrt(2 / dow.length),
    ]),
  ).toBeLessThan(1e-6);
});

describe("summary", () => {
  it("shows the published estimates with their tests and the fit's statistics", () => {
    const text = summary(fit(dem2gbp));
    expect(text).toMatch(
      /^GARCH\(1,1\) with normal errors\nQuasi-maximum likelihood, 1974 observations, sandwich/,
    );
    expect(text).toMatch(/alpha1 +0\.153134 +0\.053531\d +2\.86 +0\.0042/);
    // AIC is 2·4 + 2·1106.608, and the half-life is log(0.5)/log(0.959108).
    for (const line of [
      /AIC +2221\.216/,
      /AIC per observation +1\.12524/,
      /Half-life.* 16\.6/,
      /Long-run volatility.* 0\.51299/,
      /Status +converged/,
    ])
      expect(text).toMatch(line);
  });

  it("gives the skew as xi, marks fixed values and lists warnings", () => {
    const text = summary(fit(dow.slice(0, 400), { distribution: "skew-t", fixed: { skew: 0.6 } }));
    expect(text).toMatch(/skew as xi +2\.00000 +fixed/);
    expect(text).toContain("Warning: There are only 400 observations");
  });

  it("sets fits side by side", () => {
    expect(summary([fit(dow), fit(dow, { targeting: true })])).toMatch(
      /Unrestricted +Std\. error +Targeted +Std\. error/,
    );
  });
});
