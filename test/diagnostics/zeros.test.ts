import { expect, test } from "vitest";
import { goodnessOfFitWithoutZeros } from "../../src/diagnostics/goodness-of-fit.js";
import { ERROR_FAMILIES, FITTED_DISTRIBUTIONS } from "../../src/distribution/registry.js";
import { diagnose, fit, simulate } from "../../src/index.js";
import { leastSumOfSquares } from "../../src/numeric/least-squares.js";
import { draws, expectNominalSize, expectPower, expectUsable } from "./support.js";

const rounded = (returns) => returns.map((value) => Math.round(4 * value) / 4);

/** A price that is not updated passes its return on to the next one that is. */
function stale(returns, random, share = 0.1) {
  const chances = random.uniforms(returns.length);
  let held = 0;
  return returns.map((value, t) => {
    const due = held + value;
    held = chances[t] < share ? due : 0;
    return due - held;
  });
}

const againstNormal = (returns) =>
  goodnessOfFitWithoutZeros(
    { returns, residuals: returns, variances: returns.map(() => 1) },
    { errors: ERROR_FAMILIES.normal, held: {} },
  );

test.each([
  ["rounded", rounded],
  ["stale", stale],
])("goodness of fit has its size and power on %s prices", (_, distort) => {
  expectNominalSize((random) => againstNormal(distort(random.normals(400), random)));
  const heavy = (z) => z * Math.exp(0.1 * z * z);
  expectPower((random) => againstNormal(distort(random.normals(1500).map(heavy), random)));
});

const model = { distribution: "t", params: { mu: 0.05, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: 6 } };
const { returns } = simulate(model, { length: 3000, seed: 1 });

test.each([1, 1e-6])("the verdict counts the zeros, behind an ARMA mean and in units of %d", (unit) => {
  const y = rounded(returns).map((value) => value * unit);
  const zeros = y.filter((value) => value === 0).length;
  const verdict = (distribution) =>
    diagnose(fit(y, { mean: { ar: 1, ma: 1 }, distribution })).goodnessOfFit.verdict;
  expect(verdict("t")).toBe(
    `No evidence against the error distribution, with ${zeros} zero returns set aside.`,
  );
  expect(verdict("normal")).toMatch(/does not fit.*even with \d+ zero returns/);
});

test("a fixed shape is tested as it is, and a stray zero changes nothing", () => {
  const held = diagnose(fit(rounded(returns), { distribution: "t", fixed: { shape: 100 } })).goodnessOfFit;
  expect(held.degreesOfFreedom).toBe(17);
  expect(held.pValue).toBeLessThan(0.01);
  expect(diagnose(fit(returns.with(9, 0))).goodnessOfFit.verdict).not.toContain("zero");
});

test.each(FITTED_DISTRIBUTIONS)(
  "%s errors give a usable answer however many zeros there are",
  (distribution) => {
    for (const length of [40, 500])
      for (const share of [0.2, 0.9]) {
        const y = stale(returns.subarray(0, length), draws(3), share);
        const result = diagnose(fit(y, { distribution })).goodnessOfFit;
        expectUsable(result);
        expect(result.verdict).toContain("zero returns");
      }
  },
);

test("least squares finds Rosenbrock's minimum, and the one on a bound", () => {
  const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];
  const free = { start: -1, lower: -5, upper: 5 };
  expect(leastSumOfSquares(rosenbrock, [free, free])).toBeCloseTo(0, 3);
  expect(leastSumOfSquares(rosenbrock, [{ ...free, upper: 0.5 }, free])).toBeCloseTo(0.25, 3);
});
