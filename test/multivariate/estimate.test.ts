import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it, vi } from "vitest";
import { fit } from "../../src/index.js";
import * as margins from "../../src/estimate/fit.js";
import {
  correlationAt,
  covarianceAt,
  fitMultivariate,
  forecastMultivariate,
  minimumVarianceWeights,
} from "../../src/multivariate/index.js";
import { portfolioRisk, testConstantCorrelation } from "../../src/multivariate/index.js";
import { mapValues, namesOf, simulated, someStocks, twin } from "./support.js";

const DYNAMICS = ["constant", "dcc", "cdcc", "adcc", "bekk"];
const few = someStocks("AXP GE XOM", 0, 400);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function expectRegular(rows) {
  const matrix = new Matrix(rows);
  expect(matrix.isSymmetric() && new CholeskyDecomposition(matrix).isPositiveDefinite()).toBe(true);
}

it.each(DYNAMICS)("%s has the twin's matrices, asked for in any order", (dynamics) => {
  const fixed = dynamics === "constant" ? {} : { a: 0.03, b: 0.9, ...(dynamics === "adcc" && { g: 0.02 }) };
  const result = fitMultivariate(few, { dynamics, fixed });
  const each = Object.values(few).map((y) => (dynamics === "bekk" ? y : fit(y)));
  const scaleAt = (i, t) => (dynamics === "bekk" ? 1 : Math.sqrt(each[i].conditionalVariance[t]));
  const z = each.map((own, i) =>
    dynamics === "bekk"
      ? own.map((y) => y - own.reduce((sum, x) => sum + x) / 400)
      : own.residuals.map((e, t) => e / scaleAt(i, t)),
  );
  const { matrices, value } = twin(z, dynamics, fixed);
  for (const t of [399, 0, 1, 2, 250, 100])
    expect(covarianceAt(result, t)).toEqual(
      matrices[t]
        .to2DArray()
        .map((row, i) => row.map((own, j) => expect.closeTo(own * scaleAt(i, t) * scaleAt(j, t), 9))),
    );
  const logScales = z.flatMap((column, i) => Array.from(column, (_, t) => Math.log(scaleAt(i, t))));
  expect(result.logLikelihood).toBeCloseTo(value - logScales.reduce((sum, own) => sum + own), 7);
  const next = matrices[400];
  expect(forecastMultivariate(result).correlation[0][0][1]).toBeCloseTo(
    next.get(0, 1) / Math.sqrt(next.get(0, 0) * next.get(1, 1)),
    10,
  );
});

it.each([
  { dynamics: "dcc", params: { a: 0.04, b: 0.93, shape: 7 } },
  { dynamics: "cdcc", params: { a: 0.06, b: 0.9 } },
  { dynamics: "adcc", params: { a: 0.02, b: 0.92, g: 0.04 } },
  { dynamics: "bekk", params: { a: 0.04, b: 0.93, shape: 9 } },
])("recovers $params under $dynamics", (model) => {
  const series = simulated({ ...model, n: 4 }, 6000, 1);
  for (const likelihood of ["full", "composite"]) {
    const result = fitMultivariate(series, {
      dynamics: model.dynamics,
      likelihood,
      distribution: model.params.shape ? "t" : "normal",
    });
    expect(result.status).toBe("converged");
    for (const [name, truth] of Object.entries(model.params)) {
      expect(Math.abs(result.params[name] - truth)).toBeLessThan(3.3 * result.standardErrors[name]);
      expect(result.standardErrors[name]).toBeLessThan(truth / 3);
    }
  }
});

it.each([
  { dynamics: "dcc", likelihood: "full" },
  { dynamics: "cdcc", likelihood: "composite" },
  { dynamics: "bekk", likelihood: "full" },
])("95% intervals cover 90 to 98% under $dynamics by $likelihood likelihood", (options) => {
  const params = { a: 0.04, b: 0.92 };
  const fits = Array.from({ length: 200 }, (_, seed) =>
    fitMultivariate(simulated({ ...options, params }, 2000, seed), options),
  );
  for (const [name, truth] of Object.entries(params)) {
    const covered = fits.filter(
      (own) => Math.abs(own.params[name] - truth) < 1.96 * own.standardErrors[name],
    ).length;
    expect(covered).toBeGreaterThanOrEqual(180);
    expect(covered).toBeLessThanOrEqual(196);
  }
});

it("the test of constant correlation has its size and power", () => {
  const rejections = (model, n) =>
    Array.from({ length: 100 }, (_, seed) =>
      testConstantCorrelation(
        fitMultivariate(simulated({ ...model, n }, 600, seed), {
          dynamics: "constant",
          margins: { covariance: "none" },
        }),
      ),
    ).filter(({ pValue }) => pValue < 0.05).length;
  for (const n of [3, 25])
    expect(rejections({ dynamics: "constant", params: {} }, n)).toBeLessThanOrEqual(11);
  expect(rejections({ params: { a: 0.05, b: 0.9 } }, 5)).toBeGreaterThan(85);
});

describe("shrinkage", () => {
  const loadings = namesOf(200).map((_, i) => 0.3 + (0.45 * i) / 200);
  const target = loadings.map((p, i) => loadings.map((q, j) => (i === j ? 1 : p * q)));
  const series = simulated({ dynamics: "bekk", params: { a: 0, b: 0 }, target }, 400, 2);

  it("lowers the true variance of a minimum-variance portfolio of 200 series on 400 dates", () => {
    const [sample, shrunk] = ["sample", "shrinkage"].map((own) => {
      const result = fitMultivariate(series, { target: own, margins: { covariance: "none" } });
      expect([result.likelihood, result.logLikelihood, codesOf(result).includes("noisy-target")]).toEqual([
        "composite",
        null,
        own === "sample",
      ]);
      const w = Matrix.rowVector(Object.values(minimumVarianceWeights(result)));
      return w.mmul(new Matrix(target)).mmul(w.transpose()).get(0, 0);
    });
    expect(shrunk).toBeLessThan(0.8 * sample);
  });

  it.each(DYNAMICS)("gives positive definite matrices under %s with more series than dates", (dynamics) => {
    const wide = mapValues(Object.fromEntries(Object.entries(series).slice(0, 60)), (y) => y.slice(0, 45));
    expect(() => fitMultivariate(wide, { dynamics })).toThrow(/singular.*"shrinkage"/);
    const result = fitMultivariate(wide, { dynamics, target: "shrinkage" });
    [
      covarianceAt(result, 0),
      correlationAt(result, 44),
      ...forecastMultivariate(result, { horizon: 3 }).covariance,
    ].forEach(expectRegular);
  });
});

describe("margins", () => {
  it("are shared, or set by name", () => {
    const result = fitMultivariate(few, { margins: { variance: "gjr", GE: { distribution: "t" } } });
    expect(result.margins.AXP.params).toEqual(fit(few.AXP, { variance: "gjr" }).params);
    expect(result.margins.GE.params).toEqual(fit(few.GE, { variance: "gjr", distribution: "t" }).params);
  });

  it.each([
    { variance: "egarch", mean: { ar: 1, holdBack: true } },
    { variance: "igarch", zeros: "skip" },
    { targeting: true },
    { method: "robust" },
    { variance: "ewma" },
  ])("%o leave the standard errors near those of the usual ones", (options) => {
    const series = someStocks("AXP GE XOM");
    const [own, usual] = [options, {}].map(
      (margins) => fitMultivariate(series, { margins }).standardErrors.a,
    );
    expect(Math.abs(Math.log(own / usual))).toBeLessThan(0.7);
  });

  it("that fail are named, in the fit and in its figures", () => {
    const real = margins.fitWithIntervals;
    const spy = vi.spyOn(margins, "fitWithIntervals").mockImplementation((y, plan) => ({
      ...real(y, plan),
      ...(y[9] === few.GE[9] && { status: "failed" }),
    }));
    const result = fitMultivariate(few);
    spy.mockRestore();
    expect(result.status).toBe("failed");
    expect(portfolioRisk(result).warnings).toContainEqual({
      code: "failed-margin",
      message: expect.stringContaining('of "GE" failed'),
    });
  });
});

it("says when the correlations do not move", () => {
  const result = fitMultivariate(simulated({ dynamics: "constant", params: {} }, 1000, 4));
  expect(result.status).not.toBe("failed");
  expect(codesOf(result)).toContain("no-dynamics");
});

it.each([
  [{ ...few, KO: few.GE.slice(1) }, {}, /"KO" has 399 returns, but "AXP" has 400/],
  [{ ...few, KO: few.GE.map((y) => -2 * y) }, {}, /"GE" and "KO" are the same series/],
  [{ ...few, KO: few.GE.map(() => 0) }, {}, /"KO" never changes/],
  [{ ...few, KO: few.GE.with(7, NaN) }, {}, /"KO"\[7\] is NaN/],
  [
    { ...few, SUM: few.GE.map((y, t) => y + few.XOM[t]) },
    { dynamics: "bekk" },
    /"SUM" is a combination of "GE", "XOM"\./,
  ],
  [{ GE: few.GE }, {}, /At least 2 series/],
  [few.GE, {}, /object of returns by name/],
  [Object.fromEntries(namesOf(2001).map((name) => [name, few.GE])), {}, /limit is 2000/],
  [
    Object.fromEntries(namesOf(101).map((name) => [name, few.GE])),
    { likelihood: "full" },
    /at most 100 series/,
  ],
  [few, { fixed: { a: 0.1, b: 0.9 } }, /a \+ b too large/],
  [few, { dates: few.GE.map((_, t) => new Date(-t * 864e5).toISOString()) }, /oldest first/],
  [few, { fixed: { g: 0.1 } }, /g is not a parameter/],
  [few, { dynamics: "bekk", margins: {} }, /takes no model for the margins/],
  [few, { margins: { GE: { variance: "gj" } } }, /^"GE": .*gjr/],
])("refuses bad input %#", (series, options, message) => {
  expect(() => fitMultivariate(series, options)).toThrow(message);
});
