import { expect, test } from "vitest";
import { shortfallTest } from "../../src/risk/shortfall-test.js";
import { expectNear, expectNominalSize, expectPower, expectRefusal } from "../diagnostics/support.js";

test("the statistic standardises the mean cumulative violation", () => {
  // The violations are 1, 0.5, 0 and 0.
  const expected = (Math.sqrt(4) * (0.375 - 0.05)) / Math.sqrt(0.1 * (1 / 3 - 0.025));
  const result = shortfallTest([0, 0.05, 0.1, 1], 0.1);
  expectNear(result.statistic, expected);
  expect(result.verdict).toContain("understates");
  expect(shortfallTest(Array(1000).fill(0.5), 0.025).verdict).toContain("overstates");
});

test("it has its nominal size, and finds breaches that are too deep though rightly frequent", () => {
  expectNominalSize((random) => shortfallTest(random.uniforms(1000), 0.025));
  const deepened = (u) => (u < 0.05 ? u / 10 : u);
  expectPower((random) => shortfallTest(random.uniforms(1000).map(deepened), 0.05));
});

test("bad input is refused", () => {
  expectRefusal(() => shortfallTest([0.5, -0.1], 0.025), "invalid-data", "uniforms[1] is -0.1");
  expectRefusal(() => shortfallTest([0.5], 0), "invalid-option", "level is 0");
});
