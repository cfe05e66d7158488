import { expect } from "vitest";
import { GarchError } from "../../src/input/error.js";

/** Seeded draws from a 64-bit congruential generator with Knuth's constants, independent of the package's. */
export function draws(seed) {
  let state = BigInt(seed);
  const uniform = () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return (Number(state >> 12n) + 0.5) / 2 ** 52;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return {
    uniforms: (length) => Float64Array.from({ length }, uniform),
    normals: (length) => Float64Array.from({ length }, normal),
  };
}

export function autoregress(shocks, coefficient) {
  let previous = 0;
  return shocks.map((shock) => (previous = coefficient * previous + shock));
}

export const cumulate = (shocks) => autoregress(shocks, 1);

/** ARCH(1) returns that react to the shocks of one or both signs. */
export function clustered(shocks, negative = 0.5, positive = negative) {
  let e = 0;
  return shocks.map((z) => (e = z * Math.sqrt(1 + (e < 0 ? negative : positive) * e * e)));
}

function rejectionRate(replications, run) {
  const random = draws(2024);
  let rejections = 0;
  for (let i = 0; i < replications; i++) if (run(random).pValue < 0.05) rejections++;
  return rejections / replications;
}

/** Over 1,000 replications the rate has a standard error of 0.007. */
export function expectNominalSize(run) {
  const rate = rejectionRate(1000, run);
  expect(rate).toBeGreaterThan(0.025);
  expect(rate).toBeLessThan(0.08);
}

export function expectPower(run) {
  expect(rejectionRate(100, run)).toBeGreaterThan(0.8);
}

export function expectNear(actual, expected, relative = 1e-9) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected),
  );
}

export function expectResult(result, statistic, pValue) {
  expectNear(result.statistic, statistic);
  expectNear(result.pValue, pValue, 1e-7);
}

export function expectUsable({ statistic, pValue, verdict }) {
  expect(Number.isFinite(statistic)).toBe(true);
  expect(pValue).toBeGreaterThanOrEqual(0);
  expect(pValue).toBeLessThanOrEqual(1);
  expect(verdict).toMatch(/^[A-Z].*\.$/);
}

export function expectRefusal(run, code, message) {
  expect(run).toThrow(GarchError);
  expect(run).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
}
