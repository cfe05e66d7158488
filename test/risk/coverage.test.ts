import { expect, test } from "vitest";
import { christoffersen, dynamicQuantile, kupiec } from "../../src/risk/coverage.js";
import {
  autoregress,
  expectNear,
  expectNominalSize,
  expectPower,
  expectRefusal,
  expectResult,
  expectUsable,
} from "../diagnostics/support.js";
import { dem2gbp } from "../support/data.js";

// A normal 5% value at risk from the previous 50 squared returns.
const valueAtRisk = dem2gbp
  .slice(50)
  .map((_, t) => (1.645 * Math.hypot(...dem2gbp.slice(t, t + 50))) / Math.sqrt(50));
const breaches = valueAtRisk.map((limit, t) => +(dem2gbp[t + 50] < -limit));

test("Kupiec and Christoffersen match SciPy's G-tests of the counts and the transitions", () => {
  expectResult(kupiec(breaches, 0.05), 2.288550110364323, 0.13033162185033473);
  const { independence, conditionalCoverage } = christoffersen(breaches, 0.05);
  expectResult(independence, 6.08474409931863, 0.01363541160900511);
  const sum = 2.288550110364323 + 6.08474409931863;
  expectResult(conditionalCoverage, sum, Math.exp(-sum / 2));
});

test.each([1, 1e-200])(
  "the dynamic quantile test matches a statsmodels regression, in units of %d",
  (unit) => {
    const result = dynamicQuantile(
      breaches,
      valueAtRisk.map((limit) => limit * unit),
      0.05,
    );
    expectResult(result, 24.530084902481466, 0.0004170692521364533);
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
