import fc from "fast-check";
import { expect, test } from "vitest";
import { describe } from "../../src/diagnostics/describe.js";
import { tailIndex } from "../../src/diagnostics/tail-index.js";
import { dow } from "../support/data.js";
import { draws, expectNear, expectRefusal, expectResult, expectUsable } from "./support.js";

test("the Dow's description matches NumPy, SciPy and statsmodels", () => {
  const description = describe(dow);
  const expected = {
    observations: 2527,
    mean: 0.04771100562679041,
    median: 0.05416023825342009,
    standardDeviation: 1.1556258025998754,
    minimum: -25.631956369206765,
    maximum: 9.666178442967155,
    skewness: -4.3541099892464095,
    kurtosis: 103.69506382322948,
  };
  for (const [name, value] of Object.entries(expected)) expectNear(description[name], value);
  expectResult(description.tests.ljungBoxSquares, 116.14352293881477, 3.0607378844039714e-20);
  expectNear(description.tests.phillipsPerronTau.statistic, -49.27475219725589);
  expectNear(description.tests.phillipsPerronAlpha.statistic, -2346.5922711970024);
});

function expectDescribed(x) {
  const { tests, tailIndex: tail, ...statistics } = describe(x);
  for (const value of [...Object.values(statistics), tail?.estimate ?? 0]) expect(value).not.toBeNaN();
  Object.values(tests).forEach(expectUsable);
}

test.each([
  ["a line", (t) => 0.1 * t],
  ["a zigzag", (t) => 5 + 0.1 * (-1) ** t],
  ["a first spike", (t) => +(t === 0)],
  ["a last spike", (t) => +(t === 29)],
  ["a step", (t) => +(t > 14)],
  ["exponential growth", (t) => 2 ** t],
  ["a sine wave", Math.sin],
  ["a change in the last bit", (t) => 1 + Number.EPSILON * +(t === 9)],
])("%s can be described", (_, value) => {
  expectDescribed(Array.from({ length: 30 }, (_, t) => value(t)));
});

test("any varying series of 30 or more can be described", () => {
  const values = [fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(0, 0, 0, 0, 0, 1, -1)];
  const series = fc.oneof(...values.map((value) => fc.array(value, { minLength: 30, maxLength: 60 })));
  const varying = series.filter((x) => x.some((value) => value !== x[0]));
  fc.assert(fc.property(varying, expectDescribed), { seed: 1, numRuns: 500 });
});

test("what cannot be computed says so", () => {
  const { tests, tailIndex: tail } = describe(Array.from({ length: 100 }, (_, t) => t % 2));
  expect(tail).toBeNull();
  for (const name of ["adf", "archLM", "ljungBoxSquares"])
    expect(tests[name].verdict).toMatch(/^Not testable/);
  expectRefusal(() => describe(dow.slice(0, 29)), "too-few-observations", "at least 30");
});

test("Hill's estimate is the reciprocal of the mean log excess", () => {
  const x = [-27, -9, -3, -1, 0, 0, 0, 1, 2, 4, 8];
  const estimate = (tail) => tailIndex(x, { tail, orderStatistics: 2 }).estimate;
  expectNear(estimate("right"), 2 / Math.log(4 * 2));
  expectNear(estimate("left"), 2 / Math.log(9 * 3));
  expectNear(estimate("both"), 2 / Math.log((27 / 8) * (9 / 8)));
  expect(tailIndex(x, { tail: "left", orderStatistics: 9 }).orderStatistics).toBe(3);
  expectRefusal(() => tailIndex(x.map(Math.sign)), "invalid-data", "too few distinct");
});

test.each([
  [2.5, "is implausible"],
  [7, "is plausible"],
])("a Pareto tail of index %d is recovered", (index, verdict) => {
  // Alternating signs and a few zeros put the median at zero.
  const uniforms = draws(3).uniforms(40_000);
  const result = tailIndex(uniforms.map((u, t) => (t < 10 ? 0 : (-1) ** t * u ** (-1 / index))));
  expect(result.orderStatistics).toBe(200);
  expect(Math.abs(result.estimate - index)).toBeLessThan(3 * result.standardError);
  expectNear(result.standardError, index / Math.sqrt(200), 0.2);
  expect(result.verdict).toContain(verdict);
});
