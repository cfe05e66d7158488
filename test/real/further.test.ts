import { expect, it } from "vitest";
import { filter, fit, forecast, update } from "../../src/index.js";
import { stocks } from "../support/data.js";
import { codes, DYNAMICS, mean } from "../support/models.js";

const windows = Object.values(stocks)
  .slice(0, 8)
  .map((returns, i) => returns.slice(200 * i, 200 * i + 750));

it.each([
  [{ variance: "component", distribution: "t" }, { distribution: "t" }],
  [{ variance: "gjr", distribution: "nig" }, { variance: "gjr" }],
  [{ distribution: "johnson-su", targeting: true }, { targeting: true }],
  [{ variance: "nagarch", mean: { inMean: "volatility" } }, { variance: "nagarch" }],
  [
    { variance: "figarch", distribution: "skew-t" },
    { variance: "figarch", distribution: "t" },
  ],
])("%j on real stocks is above the model in it, and survives the next year", (options, nested) => {
  for (const all of windows) {
    const [returns, next] = [all.slice(0, 500), all.slice(500)];
    const result = fit(returns, options);
    expect(result.status).not.toBe("failed");
    expect(result.logLikelihood).toBeGreaterThan(fit(returns, nested).logLikelihood - 0.05);
    const square = mean(returns.map((y) => y * y));
    const variances = [
      ...update(result, next).conditionalVariance,
      ...forecast(result, { horizon: 22 }).variance,
    ];
    expect(Math.min(...variances) / square).toBeGreaterThan(0.01);
    expect(Math.max(...variances) / square).toBeLessThan(100);
  }
});

it("stops lambda before a flat variance turns into an autoregression", () => {
  const options = { mean: { inMean: "volatility" }, fixed: { alpha1: 1e-4, beta1: 0 } };
  // Each return is pushed by the last one's square, which a huge lambda could imitate.
  const pushed = windows[0].map((y, t) => y + 0.1 * (windows[0][t - 1] ?? 0) ** 2);
  const result = fit(pushed, options);
  expect(result).toMatchObject({ status: "boundary", params: { lambda: 3 } });
  expect(result.warnings.map(({ message }) => message).join()).toContain("no risk premium");
});

it("keeps NAGARCH's variance from collapsing under a large shift", () => {
  const params = { ...DYNAMICS.nagarch, mu: 0, omega: 1e-9, alpha1: 0.0025, gamma1: 19.9, beta1: 0 };
  const result = filter(windows[0].slice(0, 100), { variance: "nagarch", params });
  const later = update(result, new Array(60).fill(2));
  expect(codes(later)).toContain("variance-bound");
  expect(Math.min(...later.conditionalVariance)).toBeCloseTo(
    Math.min(...result.conditionalVariance) / 10,
    10,
  );
});
