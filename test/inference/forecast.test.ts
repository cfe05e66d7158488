import { expect, it } from "vitest";
import { filter, fit, forecast, update, valueAtRisk } from "../../src/index.js";
import { runStudy, studySummary } from "../../dist/study.js";
import { dem2gbp } from "../support/data.js";
import { holds, mean, SKEWED, TRUTH } from "./support.js";

const BOOTSTRAP = { method: "bootstrap", replications: 99, level: 0.9 };
const result = fit(dem2gbp, { variance: "gjr", intervals: BOOTSTRAP });

/** The 5th and the 95th of a figure over the refits' parameters, each filtered by hand. */
function byHand(returns, figureOf) {
  const { estimates } = result.bootstrap;
  const figures = estimates.mu.map((_, i) => {
    const params = Object.fromEntries(Object.keys(estimates).map((name) => [name, estimates[name][i]]));
    return figureOf(filter(returns, { variance: "gjr", params }));
  });
  figures.sort();
  return [expect.closeTo(figures[4], 9), expect.closeTo(figures[94], 9)];
}

it("gives the percentiles of what the refits forecast from the real returns", () => {
  const { intervals, intervalLevel } = forecast(result, { horizon: 5 });
  expect(intervalLevel).toBe(0.9);
  for (const name of ["mean", "variance", "volatility", "cumulativeMean", "cumulativeVariance"])
    expect(intervals[name][4]).toEqual(byHand(dem2gbp, (own) => forecast(own, { horizon: 5 })[name][4]));
  for (const name of ["valueAtRisk", "expectedShortfall"])
    expect(valueAtRisk(result).intervals[name]).toEqual(byHand(dem2gbp, (own) => valueAtRisk(own)[name]));
});

it("follows an update", () => {
  const expected = byHand([...dem2gbp, -3], (own) => valueAtRisk(own).valueAtRisk);
  expect(valueAtRisk(update(result, [-3])).intervals.valueAtRisk).toEqual(expected);
});

it("gives simulated figures nearly the exact intervals", () => {
  const [exact, simulated] = ["auto", "simulation"].map((method) =>
    valueAtRisk(result, { method, level: 0.05 }),
  );
  for (const end of [0, 1])
    expect(simulated.intervals.valueAtRisk[end] / exact.intervals.valueAtRisk[end]).toBeCloseTo(1, 1);
  const far = valueAtRisk(result, { horizon: 10, method: "historical" });
  expect(holds(far.intervals.valueAtRisk, far.valueAtRisk)).toBe(true);
});

it("takes another level, but only from a bootstrap", () => {
  const [wide, narrow] = [0.9, 0.5].map(
    (intervalLevel) => valueAtRisk(result, { intervalLevel }).intervals.valueAtRisk,
  );
  expect(narrow[0]).toBeGreaterThan(wide[0]);
  const profiled = fit(dem2gbp, { intervals: "profile" });
  expect(forecast(profiled)).not.toHaveProperty("intervals");
  expect(() => forecast(profiled, { intervalLevel: 0.9 })).toThrow(/needs the refits of a bootstrap/);
});

it("has a study count each method's coverage, and that of value at risk", async () => {
  const estimators = {
    qml: { intervals: ["wald", "profile", { method: "bootstrap", replications: 39 }] },
    plain: {},
  };
  const study = { seed: 1, replications: 100, length: 800, burnIn: 100, model: SKEWED, estimators };
  const found = await runStudy(study, { workers: 1, keepEstimates: true });
  const { qml, plain } = found.cells[0].estimators;
  for (const method of ["wald", "profile", "bootstrap"]) {
    const [lower, upper] = ["lower", "upper"].map((end) => qml.estimates[`${end}.alpha1.${method}`]);
    const { coverage, below, above } = qml.quantities.alpha1.intervals[method];
    expect(coverage).toBeCloseTo(mean(lower.map((low, i) => holds([low, upper[i]], TRUTH.alpha1))), 12);
    expect(below).toBeCloseTo(mean(upper.map((high) => high < TRUTH.alpha1)), 12);
    expect(coverage + below + above).toBeCloseTo(1, 12);
  }
  expect(Math.abs(qml.valueAtRiskIntervals.coverage - 0.9)).toBeLessThan(0.1);
  expect(plain.quantities.alpha1).not.toHaveProperty("intervals");
  expect(studySummary(found)).toMatch(/Confidence intervals[^]*one-step 5% VaR +qml +bootstrap +90%/);
}, 60_000);

it("refuses a study that names a method twice", async () => {
  const estimators = { qml: { intervals: ["wald", { method: "wald", level: 0.9 }] } };
  await expect(runStudy({ replications: 1, length: 100, model: SKEWED, estimators })).rejects.toThrow(
    /twice/,
  );
});
