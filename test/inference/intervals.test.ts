import { describe, expect, it } from "vitest";
import { deserialize, fit, serialize, summary } from "../../src/index.js";
import { dem2gbp, dow, stocks } from "../support/data.js";
import { holds, mean, pathsOf, SKEWED, standardised, TRUTH } from "./support.js";

const CHI_SQUARED = 3.841459;
const NORMAL_POINT = 1.959964;

describe("profile intervals", () => {
  it.each([
    ["GARCH", dem2gbp, {}],
    ["GJR", dow, { variance: "gjr" }],
    ["APARCH", dem2gbp, { variance: "aparch" }],
    ["EGARCH", dem2gbp, { variance: "egarch" }],
  ])(
    "end where a fit with that value fixed has fallen by k times the critical value, in %s",
    (_, y, options) => {
      const result = fit(y, { ...options, intervals: "profile" });
      const squares = standardised(result).map((z) => z * z);
      const k = (mean(squares.map((square) => square ** 2)) / mean(squares) ** 2 - 1) / 2;
      const share = (held) =>
        (2 * (result.logLikelihood - fit(y, { ...options, ...held }).logLikelihood)) / k / CHI_SQUARED;
      for (const name of ["omega", "alpha1", "beta1"])
        for (const end of result.intervals[name])
          expect(share({ fixed: { [name]: end } }), name).toBeCloseTo(1, 1);
      if (options.variance === undefined || options.variance === "gjr")
        for (const end of result.intervals.unconditionalVariance.filter(Number.isFinite))
          expect(share({ targeting: end })).toBeCloseTo(1, 1);
    },
  );

  it("end on bounds and at infinity where there is no clustering", () => {
    const [noise] = pathsOf({ params: { mu: 0, omega: 1, alpha1: 0, beta1: 0 } }, 500, 1);
    const { intervals } = fit(noise, { distribution: "t", intervals: "profile" });
    expect(intervals.alpha1[0]).toBe(0);
    expect(intervals.shape[1]).toBeCloseTo(500, 6);
    expect(intervals.unconditionalVariance).toEqual([0, Infinity]);
  });

  it("are the unrestricted likelihood's under targeting", () => {
    const [free, targeted] = [false, true].map((targeting) =>
      fit(dem2gbp, { targeting, intervals: "profile" }),
    );
    for (const end of [0, 1])
      expect(targeted.intervals.alpha1[end]).toBeCloseTo(free.intervals.alpha1[end], 3);
  });

  it.each(["ml", "robust"])("cover under skewed errors, by %s", (method) => {
    const fits = pathsOf(SKEWED, 1000, 200).map((path) => fit(path, { method, intervals: "profile" }));
    for (const [name, truth] of Object.entries({ ...TRUTH, persistence: 0.95, unconditionalVariance: 1 }))
      expect(mean(fits.map(({ intervals }) => holds(intervals[name], truth))), name).toBeGreaterThan(0.89);
  });
});

it("makes Wald intervals from the standard errors, cut at the bounds", () => {
  const { params, standardErrors, covarianceMatrix, persistence, intervals } = fit(dem2gbp, {
    intervals: "wald",
  });
  expect(intervals.alpha1[1]).toBeCloseTo(params.alpha1 + NORMAL_POINT * standardErrors.alpha1, 6);
  expect(intervals.omega[0]).toBe(0);
  const { alpha1, beta1 } = covarianceMatrix;
  const error = Math.sqrt(alpha1.alpha1 + 2 * alpha1.beta1 + beta1.beta1);
  expect(intervals.persistence).toEqual([expect.closeTo(persistence - NORMAL_POINT * error, 6), 1]);
});

describe("the bootstrap", () => {
  const run = (settings = {}, options = {}) =>
    fit(dem2gbp, {
      ...options,
      intervals: { method: "bootstrap", replications: 99, level: 0.9, ...settings },
    });

  it("takes the 5th and the 95th of 99 refits", () => {
    const { intervals, bootstrap } = run();
    const sorted = bootstrap.estimates.beta1.toSorted();
    expect(intervals.beta1).toEqual([sorted[4], sorted[94]]);
    expect(bootstrap).toMatchObject({ replications: 99, failed: 0, seed: 0 });
  });

  it("repeats for a seed, and reports its progress", () => {
    const seen = [];
    expect(run({ seed: 4, onProgress: (...counts) => seen.push(counts) })).toEqual(run({ seed: 4 }));
    expect(run({ seed: 5 }).intervals).not.toEqual(run({ seed: 4 }).intervals);
    expect([seen.length, seen.at(-1)]).toEqual([99, [99, 99]]);
  });

  it("has the spread of the standard errors when the model is right", () => {
    const [path] = pathsOf({ params: TRUTH }, 5000, 1);
    const { bootstrap, standardErrors, params } = fit(path, {
      intervals: { method: "bootstrap", replications: 299 },
    });
    for (const name of ["mu", "alpha1"]) {
      const spread = Math.sqrt(mean(bootstrap.estimates[name].map((value) => (value - params[name]) ** 2)));
      expect(Math.abs(Math.log(spread / standardErrors[name]))).toBeLessThan(0.2);
    }
  });

  it("centres on the estimate when the distribution is wrong", () => {
    const [path] = pathsOf(SKEWED, 8000, 1);
    const { intervals, params } = fit(path, {
      distribution: "t",
      intervals: { method: "bootstrap", replications: 99, level: 0.5 },
    });
    expect(holds(intervals.mu, params.mu)).toBe(true);
  });

  it("counts the refits that fail, and warns of many", () => {
    const stale = dem2gbp.slice(0, 300).map((y, t) => (t % 10 === 0 ? 0 : y));
    const { bootstrap, warnings } = fit(stale, {
      mean: "zero",
      distribution: "ged",
      intervals: { method: "bootstrap", replications: 39 },
    });
    expect(bootstrap.failed).toBe(bootstrap.estimates.omega.filter(Number.isNaN).length);
    expect(bootstrap.failed).toBeGreaterThan(1);
    expect(warnings.map(({ code }) => code)).toContain("failed-refits");
  });

  it("is saved and shown", () => {
    const result = run({}, { targeting: true });
    expect(deserialize(serialize(result))).toEqual(result);
    expect(summary(result)).toMatch(
      /90% bootstrap intervals \(99 refits, 0 failed, seed 0\)[^]*long-run variance/,
    );
  });
});

it("ends the long-run variance's profile wherever the persistence's ends below 1", () => {
  const { omega, persistence, unconditionalVariance } = fit(dow, {
    method: "robust",
    intervals: "profile",
  }).intervals;
  expect(unconditionalVariance[1]).toBeLessThan(omega[1] / (1 - persistence[1]));
});

it("doubts the robust estimator's long-run intervals only under very heavy tails", () => {
  const codesAt = (shape) => {
    const [path] = pathsOf({ distribution: "t", params: { ...TRUTH, shape } }, 4000, 1);
    return fit(path, { method: "robust", intervals: "wald" }).warnings.map(({ code }) => code);
  };
  expect(codesAt(3)).toContain("doubtful-interval");
  expect(codesAt(10)).not.toContain("doubtful-interval");
});

it.each([
  { variance: "igarch", fixed: { mu: 0 } },
  { variance: "ewma" },
  { variance: "nagarch", distribution: "skew-t", targeting: true },
  { variance: "component", zeros: "skip" },
  { variance: { type: "figarch", truncation: 50 } },
  { mean: { ar: 1, inMean: "volatility" } },
  { mean: { ar: 2, holdBack: true } },
  { method: "robust", variance: "gjr", covariance: "none" },
])("gives every quantity an interval by each method, in %j", (options) => {
  for (const intervals of ["wald", "profile", { method: "bootstrap", replications: 39 }]) {
    const result = fit(Object.values(stocks)[3].slice(-800), { ...options, intervals });
    const { params, persistence, unconditionalVariance } = result;
    const estimates = { ...params, persistence, unconditionalVariance };
    expect(Object.keys(result.intervals)).toEqual(Object.keys(estimates));
    for (const [name, [lower, upper]] of Object.entries(result.intervals)) {
      expect(lower, name).toBeLessThanOrEqual(upper);
      if (typeof intervals === "string") expect(holds([lower, upper], estimates[name]), name).toBe(true);
      if (result.fixed.includes(name)) expect([lower, upper]).toEqual([params[name], params[name]]);
    }
  }
});

it.each([
  [{ intervals: "profil" }, /Did you mean "profile"/],
  [{ intervals: { level: 95 } }, /intervals.level is 95/],
  [{ intervals: { method: "wald", seed: 1 } }, /Only bootstrap intervals/],
  [{ intervals: { method: "bootstrap", level: 0.99, replications: 99 } }, /at least 199 replications/],
  [{ intervals: "profile", method: "ls" }, /no profile/],
])("refuses %j", (options, reason) => {
  expect(() => fit(dem2gbp, options)).toThrow(reason);
});
