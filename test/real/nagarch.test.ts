import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { stocks } from "../support/data.js";
import { codes } from "../support/models.js";

const windows = Object.values(stocks)
  .slice(0, 6)
  .map((returns) => returns.slice(-1000));

it.each([
  [1, 1],
  [1, 0],
  [2, 1],
])("NAGARCH(%i,%i) on real stocks is not beaten with its gamma held", (arch, garch) => {
  const options = { variance: { type: "nagarch", arch, garch }, distribution: "t", covariance: "none" };
  for (const returns of windows) {
    const free = fit(returns, options);
    expect(free.status).not.toBe("failed");
    for (const gamma1 of [0, 3, 20]) {
      const held = fit(returns, { ...options, fixed: { gamma1 } });
      expect(free.logLikelihood).toBeGreaterThan(held.logLikelihood - 0.01);
      if (gamma1 === 20) expect(codes(held)).toContain("large-shift");
    }
  }
});
