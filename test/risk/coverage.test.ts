import { expect, test } from "vitest";
import { christoffersen, dynamicQuantile, kupiec } from "../../src/risk/coverage.js";
import { quantileStatistic } from "../../src/risk/quantile-statistic.js";
import {
  autoregress,
  draws,
  expectNear,
  expectNominalSize,
  expectPower,
  expectRefusal,
  expectUsable,
} from "../diagnostics/support.js";
import { dem2gbp } from "../support/data.js";

// A normal 5% value at risk from the previous 50 squared returns.
const valueAtRisk = dem2gbp
  .slice(50)
  .map((_, t) => (1.645 * Math.hypot(...dem2gbp.slice(t, t + 50))) / Math.sqrt(50));
const breaches = valueAtRisk.map((limit, t) => +(dem2gbp[t + 50] < -limit));

const total = (values) => values.reduce((sum, value) => sum + value, 0);

test("Kupiec and Christoffersen match SciPy's G-tests of the counts and the transitions", () => {
  expectNear(kupiec(breaches, 0.05).statistic, 2.288550110364323);
  const { independence, conditionalCoverage } = christoffersen(breaches, 0.05);
  expectNear(independence.statistic, 6.08474409931863);
  const sum = 2.288550110364323 + 6.08474409931863;
  expectNear(conditionalCoverage.statistic, sum);
});

test.each([1, 1e-200])(
  "the dynamic quantile test matches a statsmodels regression, in units of %d",
  (unit) => {
    const result = dynamicQuantile(
      breaches,
      valueAtRisk.map((limit) => limit * unit),
      0.05,
    );
    expectNear(result.statistic, 24.530084902481466);
    expect(result.pValue).toBeLessThan(0.01);
  },
);

test.each([
  [0, 0.99, "too few"],
  [1, 0.01, "too many"],
])("breaches that are all %d have closed forms", (value, chance, verdict) => {
  const same = Array(500).fill(value);
  expectNear(kupiec(same, 0.01).statistic, -2 * 500 * Math.log(chance));
  expect(kupiec(same, 0.01).verdict).toContain(verdict);
  expect(christoffersen(same, 0.01).independence).toMatchObject({ statistic: 0, pValue: 1 });
  const dynamic = dynamicQuantile(same, Array(500).fill(2.3), 0.01);
  expectNear(dynamic.statistic, (496 * (value - 0.01) ** 2) / (0.01 * 0.99));
  expect(dynamic.degreesOfFreedom).toBe(1);
});

test("every short sequence of breaches gives usable answers", () => {
  for (const length of [2, 3, 6, 9])
    for (let bits = 0; bits < 2 ** length; bits++) {
      const hits = Array.from({ length }, (_, t) => (bits >> t) & 1);
      expectUsable(christoffersen(hits, 0.05).conditionalCoverage);
      expectUsable(dynamicQuantile(hits, valueAtRisk.slice(0, length), 0.05));
    }
});

test("no breach in 250 days at 1% is as extreme as seven or more, by the binomial law", () => {
  const chances = [0.99 ** 250];
  for (let k = 1; k < 7; k++) chances[k] = (chances[k - 1] * (251 - k)) / k / 99;
  expectNear(kupiec(Array(250).fill(0), 0.01).pValue, 1 - total(chances.slice(1)));
});

test.each([0.1, 0.5, 0.8])("p-values at level %d are the chances of all sequences as extreme", (level) => {
  const length = 9;
  const all = Array.from({ length: 2 ** length }, (_, bits) => {
    const hits = Array.from({ length }, (_, t) => (bits >> t) & 1);
    const count = total(hits);
    const chance = level ** count * (1 - level) ** (length - count);
    const dynamic = dynamicQuantile(hits, valueAtRisk.slice(0, length), level);
    return { count, chance, dynamic, kupiec: kupiec(hits, level), ...christoffersen(hits, level) };
  });
  const tail = (among, name, { statistic }) =>
    total(among.map((other) => (other[name].statistic > statistic - 1e-8 ? other.chance : 0))) /
    total(among.map(({ chance }) => chance));
  for (const one of all) {
    for (const name of ["kupiec", "conditionalCoverage"])
      expectNear(one[name].pValue, tail(all, name, one[name]));
    const sameCount = all.filter(({ count }) => count === one.count);
    expectNear(one.independence.pValue, tail(sameCount, "independence", one.independence));
    // A simulated p-value has a standard error of about 10% of itself, or 0.005 if that is more.
    const exact = tail(all, "dynamic", one.dynamic);
    expect(Math.abs(one.dynamic.pValue - exact)).toBeLessThan(0.01 + 0.3 * exact);
  }
});

test("the statistic that is simulated is the regression's", () => {
  const times = [...breaches.keys()].filter((t) => breaches[t]);
  expectNear(quantileStatistic(Float64Array.from(valueAtRisk), 4, 0.05)(times), 24.530084902481466);
});

test("a long series of forecasts is judged by chi-squared", () => {
  const hits = draws(1)
    .uniforms(10_000)
    .map((u) => +(u < 0.1));
  const { statistic, pValue } = christoffersen(hits, 0.1).conditionalCoverage;
  expectNear(pValue, Math.exp(-statistic / 2));
});

test("the dynamic quantile test keeps its size with five expected breaches, and repeats itself", () => {
  const run = (hits) => dynamicQuantile(hits, valueAtRisk.slice(0, 500), 0.01);
  expectNominalSize((random) => run(random.uniforms(500).map((u) => +(u < 0.01))));
  expect(run(breaches.slice(0, 500))).toEqual(run(breaches.slice(0, 500)));
});

const atRate = (rate) => (random) => random.uniforms(1000).map((u) => +(u < rate));
const inRuns = (random) => autoregress(random.normals(1000), 0.8).map((x) => +(x > 2.14));

test.each([
  ["Kupiec", (hits) => kupiec(hits, 0.1), atRate(0.15)],
  ["independence", (hits) => christoffersen(hits, 0.1).independence, inRuns],
  ["conditional coverage", (hits) => christoffersen(hits, 0.1).conditionalCoverage, inRuns],
  ["dynamic quantile", (hits) => dynamicQuantile(hits, valueAtRisk.slice(0, 1000), 0.1), inRuns],
])("%s has its nominal size and power", (_, run, alternative) => {
  expectNominalSize((random) => run(atRate(0.1)(random)));
  expectPower((random) => run(alternative(random)));
});

test("bad input is refused", () => {
  expectRefusal(() => kupiec([0, 2], 0.01), "invalid-data", "breaches[1] is 2");
  expectRefusal(() => christoffersen(breaches, 99), "invalid-option", "level is 99");
  expectRefusal(() => dynamicQuantile(breaches, [1, 2], 0.01), "invalid-data", "valueAtRisk has 2");
});
