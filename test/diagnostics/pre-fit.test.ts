import { describe, expect, test } from "vitest";
import { adf } from "../../src/diagnostics/adf.js";
import { archLM } from "../../src/diagnostics/arch-lm.js";
import { autocorrelations } from "../../src/diagnostics/autocorrelation.js";
import { jarqueBera } from "../../src/diagnostics/jarque-bera.js";
import { kpss } from "../../src/diagnostics/kpss.js";
import { ljungBox, ljungBoxOfSquares } from "../../src/diagnostics/ljung-box.js";
import { phillipsPerron } from "../../src/diagnostics/phillips-perron.js";
import { dem2gbp, dow } from "../support/data.js";
import reference from "./reference-tests.json";
import {
  autoregress,
  clustered,
  cumulate,
  expectNear,
  expectNominalSize,
  expectPower,
  expectRefusal,
  expectResult,
} from "./support.js";

const tests = { jarqueBera, ljungBox, archLM, adf, kpss, phillipsPerron };
const prices = cumulate(dem2gbp);

describe(`figures from ${reference.source}`, () => {
  for (const c of reference.cases)
    test(`${c.test} ${c.data}${c.cumulate ? " cumulated" : ""} ${JSON.stringify(c.options)}`, () => {
      const returns = { dem2gbp, dow }[c.data];
      const result = tests[c.test](c.cumulate ? cumulate(returns) : returns, c.options);
      expectNear(result.statistic, c.statistic, 1e-8);
      if ("pValue" in c) expectNear(result.pValue, c.pValue, 1e-6);
    });
});

test("the default lags are those of R's tseries", () => {
  const linear = adf(prices, { trend: "linear" });
  expect(linear.lags).toBe(12);
  expectNear(linear.statistic, -1.748680642587);
  expectNear(kpss(prices).statistic, 14.76736988784);
  const alpha = phillipsPerron(prices, { trend: "linear", statistic: "alpha" });
  expectNear(alpha.statistic, -5.551673829885, 1e-6);
});

// arch 8.0.0 has its own simulated surface for alpha, which agrees with MacKinnon's to about 0.01.
test.each([
  ["constant", "tau", 0.4517305764509968, 1e-7],
  ["linear", "tau", 0.7493767167655976, 1e-7],
  ["constant", "alpha", 0.6388267284502461, 0.02],
  ["linear", "alpha", 0.7883374727853588, 0.02],
])("Phillips–Perron %s %s has arch's p-value", (trend, statistic, pValue, tolerance) => {
  expectNear(phillipsPerron(prices, { lags: 8, trend, statistic }).pValue, pValue, tolerance);
});

test("autocorrelations and fitted degrees of freedom match statsmodels", () => {
  const expected = [0.019726646067721475, -0.055867907700602876, -0.014744712272126152];
  const actual = autocorrelations(dow, 3);
  expected.forEach((value, i) => expectNear(actual[i], value));
  expectResult(ljungBox(dem2gbp, { fitted: 2 }), 6.9747016386017116, 0.5393646270420401);
  expectResult(ljungBoxOfSquares(dem2gbp, { fitted: 2 }), 396.22271106029825, 1.2036529921255061e-80);
});

test("the default lags leave degrees of freedom for a large model", () => {
  expect(ljungBox(dow, { fitted: 12 })).toMatchObject({ lags: 24, degreesOfFreedom: 12 });
});

test("verdicts follow each test's null", () => {
  expect(adf(dow).verdict).toContain("looks stationary");
  expect(adf(prices).verdict).toContain("cannot be ruled out");
  expect(kpss(dow).verdict).toContain("No evidence");
  expect(kpss(prices).verdict).toContain("not stationary");
  expect(ljungBoxOfSquares(dow).verdict).toContain("Volatility clusters");
});

describe("size and power", () => {
  const noise = (z) => z;
  const persistent = (z) => autoregress(z, 0.5);
  test.each([
    ["jarqueBera", {}, noise, (z) => z.map(Math.sinh)],
    ["ljungBox", {}, noise, persistent],
    ["ljungBoxOfSquares", {}, noise, clustered],
    ["archLM", {}, noise, clustered],
    ...["constant", "linear"].flatMap((trend) => [
      ["adf", { trend }, cumulate, persistent],
      ["phillipsPerron", { trend }, cumulate, persistent],
      ["phillipsPerron", { trend, statistic: "alpha" }, cumulate, persistent],
      ["kpss", { trend }, noise, cumulate],
    ]),
  ])("%s %j", (name, options, underNull, underAlternative) => {
    const run = { ...tests, ljungBoxOfSquares }[name];
    expectNominalSize((random) => run(underNull(random.normals(400)), options));
    expectPower((random) => run(underAlternative(random.normals(400)), options));
  });
});

describe.each(Object.entries(tests))("%s", (_, run) => {
  test("ignores units and origin, and leaves its input alone", () => {
    const input = Float64Array.from(dow);
    const { statistic } = run(input);
    expect(Array.from(input)).toEqual(dow);
    for (const unit of [1e-300, 1e300]) expectNear(run(dow.map((r) => r * unit)).statistic, statistic);
    expectNear(run(dow.map((r) => r + 1e7)).statistic, statistic, 1e-6);
  });

  test("refuses bad data", () => {
    expectRefusal(() => run(dow.with(7, NaN)), "invalid-data", "x[7] is NaN");
    expectRefusal(() => run(Array(50).fill(0.1)), "constant-series", "always 0.1");
    expectRefusal(() => run([1, 2]), "too-few-observations", "has 2");
    expectRefusal(() => run(null), "invalid-data", "array of numbers");
  });
});

test("a steep trend leaves the linear-trend tests unchanged", () => {
  const steep = prices.map((price, t) => price + 1e4 * t);
  for (const run of [adf, kpss, phillipsPerron])
    expectNear(run(steep, { trend: "linear" }).statistic, run(prices, { trend: "linear" }).statistic, 1e-6);
});

test("exact patterns and impossible options are refused", () => {
  const line = dow.map((_, t) => 0.1 * t);
  const zigzag = dow.map((_, t) => t % 2);
  for (const run of [adf, phillipsPerron])
    for (const x of [line, zigzag]) expectRefusal(() => run(x), "invalid-data", "exact pattern");
  expectRefusal(() => kpss(line, { trend: "linear" }), "constant-series", "straight line");
  expectRefusal(() => adf(dow.slice(0, 30), { lags: 13 }), "invalid-option", "from 0 to 12");
  expectRefusal(() => archLM(dow, { lag: 5 }), "invalid-option", 'Did you mean "lags"');
  expectRefusal(() => ljungBox(dow, { lags: 2, fitted: 2 }), "invalid-option", "must exceed");
});
