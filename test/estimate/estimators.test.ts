import { Matrix, inverse, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { fit, simulate } from "../../src/index.js";
import { mean, path, typicalModel, valuesLike, worstError } from "../support/models.js";

const arch = { type: "garch", arch: 1, garch: 0 };
const replicate = (model, length, count, estimate) =>
  Array.from({ length: count }, (_, stream) => estimate(path(model, length, 7, stream)));

function regress(rows, y, weights) {
  const X = new Matrix(rows);
  const weighted = X.transpose().mulRowVector(weights);
  return {
    coefficients: solve(weighted.mmul(X), weighted.mmul(Matrix.columnVector(y))).to1DArray(),
    inverse: inverse(weighted.mmul(X)),
  };
}

describe("for ARCH(1), the two-step estimators are Pauly and Kosater's regressions", () => {
  const y = Array.from(
    path(
      { variance: arch, distribution: "ged", params: { mu: -0.29, omega: 0.5, alpha1: 0.3, shape: 1.3 } },
      1500,
    ),
  );
  const squaresAbout = (mu) => y.map((value) => (value - mu) ** 2);
  const lagged = (squares) => squares.map((_, t) => [1, squares[t - 1] ?? mean(squares)]);
  const squares = squaresAbout(mean(y));
  const ordinary = regress(
    lagged(squares),
    squares,
    y.map(() => 1),
  ).coefficients;
  const h = lagged(squares).map(([, square]) => ordinary[0] + ordinary[1] * square);

  it("least squares (3.12)", () => {
    expect(
      worstError(Object.values(fit(y, { variance: arch, method: "ls" }).params), [mean(y), ...ordinary]),
    ).toBeLessThan(1e-6);
  });

  it("QGLS (3.10) and (3.14), with the covariances (3.13) and (3.15)", () => {
    const result = fit(y, { variance: arch, method: "qgls" });
    const [mu] = regress(
      y.map(() => [1]),
      y,
      h.map((value) => 1 / value),
    ).coefficients;
    const weighted = regress(
      lagged(squares),
      squares,
      h.map((value) => value ** -2),
    ).coefficients;
    expect(worstError(Object.values(result.params), [mu, ...weighted])).toBeLessThan(1e-6);

    const fitted = Array.from(result.conditionalVariance);
    const z2 = squaresAbout(mu).map((square, t) => square / fitted[t]);
    const kurtosis = mean(z2.map((value) => value * value)) / mean(z2) ** 2;
    const ofVariance = regress(
      lagged(squaresAbout(mu)),
      squares,
      fitted.map((value) => value ** -2),
    ).inverse.diag();
    const variances = [
      1 / (y.length * mean(fitted.map((value) => 1 / value))),
      ...ofVariance.map((value) => (kurtosis - 1) * value),
    ];
    expect(worstError(Object.values(result.standardErrors), variances.map(Math.sqrt))).toBeLessThan(1e-6);
  });

  it("targeted least squares (3.20)", () => {
    const centred = squares.map((square) => square - mean(squares));
    const [alpha1] = regress(
      centred.map((_, t) => [centred[t - 1] ?? 0]),
      centred,
      y.map(() => 1),
    ).coefficients;
    const expected = { omega: mean(squares) * (1 - alpha1), alpha1 };
    expect(
      worstError(
        valuesLike(fit(y, { variance: arch, method: "ls", targeting: true }).params, expected),
        Object.values(expected),
      ),
    ).toBeLessThan(1e-6);
  });
});

// Their table A-2: Laplace errors, T = 1600, the mean estimated variance of alpha times 10,000.
it.each([
  ["information-block", 28.359],
  ["opg", 12.699],
  ["hessian", 28.85],
  ["sandwich", 70.639],
  ["bollerslev-wooldridge-block", 69.267],
])("the %s covariance averages what Pauly and Kosater found", (covariance, published) => {
  const model = {
    variance: arch,
    distribution: "ged",
    params: { mu: -0.29, omega: 0.5, alpha1: 0.5, shape: 1 },
  };
  const variances = replicate(
    model,
    1600,
    400,
    (y) => fit(y, { variance: arch, covariance }).standardErrors.alpha1 ** 2,
  );
  expect(worstError([1e4 * mean(variances)], [published])).toBeLessThan(0.06);
});

it.each(["t", "skew-ged", "generalized-t"])(
  "under a correct model with %s errors, all covariances agree in a long series",
  (distribution) => {
    const returns = path(typicalModel("gjr", distribution), 60_000);
    for (const targeting of [false, true]) {
      const errors = (covariance) =>
        Object.values(fit(returns, { variance: "gjr", distribution, targeting, covariance }).standardErrors);
      const sandwich = errors("sandwich");
      for (const covariance of ["hessian", "opg", "information", "bollerslev-wooldridge"])
        expect(worstError(errors(covariance), sandwich), covariance).toBeLessThan(0.15);
    }
  },
);

describe("95% intervals cover the truth", () => {
  const gjr = {
    variance: "gjr",
    distribution: "skew-normal",
    params: { mu: 0.1, omega: 0.1, alpha1: 0.06, gamma1: 0.08, beta1: 0.78, skew: -0.3 },
  };
  const garch = { params: { mu: 0.1, omega: 0.2, alpha1: 0.12, beta1: 0.68 } };
  const tgarch = {
    variance: "tgarch",
    params: { mu: 0.1, omega: 0.1, alpha1: 0.12, gamma1: 0.3, beta1: 0.8 },
  };
  it.each([
    ["targeted GJR under skew", gjr, { targeting: true }],
    ["targeted TGARCH", tgarch, { targeting: true }],
    ["targeted QGLS", garch, { method: "qgls", targeting: true }],
    ["least squares", garch, { method: "ls" }],
  ])("%s", (_, model, options) => {
    const { params, ...structure } = model;
    const fits = replicate(model, 6000, 300, (y) => fit(y, { ...structure, ...options }));
    const size = (y) => (model.variance === "tgarch" ? Math.abs(y - 0.1) : (y - 0.1) ** 2);
    const truths = { ...params, ...(options.targeting && { target: mean(path(model, 2e6, 99).map(size)) }) };
    for (const [name, truth] of Object.entries(truths)) {
      const coverage = mean(
        fits.map((result) =>
          Number(
            Math.abs((result.params[name] ?? result.target) - truth) < 1.96 * result.standardErrors[name],
          ),
        ),
      );
      expect(coverage, name).toBeGreaterThan(0.89);
      expect(coverage, name).toBeLessThan(0.99);
    }
  });
});

describe("modified maximum likelihood", () => {
  it("is maximum likelihood under normal errors, where the tangent is exact", () => {
    const returns = path(typicalModel("garch"), 2000);
    expect(fit(returns, { method: "mml" }).logLikelihood).toBeCloseTo(fit(returns).logLikelihood, 3);
  });

  it.each(["garch", "tsgarch"])(
    "lands close to maximum likelihood for MA(1)-%s with free shapes",
    (variance) => {
      const typical = typicalModel(variance, "generalized-t");
      const options = { variance, distribution: "generalized-t", mean: { ma: 1 } };
      const returns = path({ ...options, params: { ...typical.params, ma1: -0.35 } }, 3000);
      const [exact, modified] = ["ml", "mml"].map((method) => fit(returns, { ...options, method }));
      expect(modified.status).toBe("converged");
      expect(modified.logLikelihood).toBeLessThan(exact.logLikelihood);
      for (const [name, value] of Object.entries(exact.params))
        expect(Math.abs(modified.params[name] - value) / exact.standardErrors[name], name).toBeLessThan(0.3);
    },
  );

  it.each([
    ["the scores jump over zero at the peak of the density", { p: 1.5, q: 4 }, 418],
    ["an outlier lies far beyond the last order statistic", { p: 2, q: 2.5 }, 167],
  ])("finds its root where %s", (_, shapes, stream) => {
    const options = { distribution: "generalized-t", mean: { ma: 1, constant: false } };
    const params = { ma1: -0.35, omega: 0.05, alpha1: 0.1, beta1: 0.85, ...shapes };
    const { returns } = simulate({ ...options, params }, { length: 500, burnIn: 100, seed: 2019, stream });
    const [exact, modified] = ["ml", "mml"].map((method) => fit(returns, { ...options, method }));
    expect(modified.status).not.toBe("failed");
    // A move of one standard error costs 0.5.
    expect(exact.logLikelihood - modified.logLikelihood).toBeLessThan(0.5);
  });
});
