import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { stocks } from "../support/data.js";
import { path, typicalModel } from "../support/models.js";

/** A fit with fewer free parameters is a point of the same likelihood, so it cannot be higher. */
function expectNotBelow(returns, options, restrictions) {
  const { logLikelihood, passes, status } = fit(returns, options);
  expect(status).not.toBe("failed");
  expect(passes).toBeLessThan(2000);
  for (const restriction of restrictions)
    expect(logLikelihood).toBeGreaterThan(fit(returns, { ...options, ...restriction }).logLikelihood - 0.01);
}

const withOutlier = (seed) =>
  Array.from(path(typicalModel("gjr", "t"), 1500, seed)).with(700, seed % 2 ? 35 : -35);

it.each([1, 2, 3, 4, 5, 6])("a skewed law with an outlier is not below its symmetric case (%i)", (seed) => {
  for (const variance of ["garch", "tgarch", "egarch"])
    expectNotBelow(withOutlier(seed), { variance, distribution: "skew-normal" }, [
      { distribution: "normal" },
    ]);
});

it.each([1, 2, 3, 4])("a targeted power model takes the higher of the peaks in mu (%i)", (seed) => {
  const means = [-0.4, -0.25, -0.1, 0.2, 0.35, 0.5].map((mu) => ({ fixed: { mu } }));
  expectNotBelow(withOutlier(seed), { variance: "tgarch", targeting: true }, means);
});

it.each(["GE", "BA", "XOM", "C"])("%s follows the better of its slow and its fast component", (name) => {
  const memories = [0.55, 0.7, 0.985].map((beta1) => ({ fixed: { beta1 } }));
  for (const from of [0, 500, 1000, 1500])
    for (const options of [{ variance: "tsgarch" }, { distribution: "t" }])
      expectNotBelow(stocks[name].slice(from, from + 1000), options, memories);
});

it.each(["ged", "generalized-t", "skew-ged"])(
  "a maximum on the zeros is reached exactly and soon with %s errors",
  (distribution) => {
    const ticked = stocks.MO.slice(0, 1000).map((y) => (Math.abs(y) < 0.15 ? 0 : y));
    expectNotBelow(ticked, { distribution }, [{ fixed: { mu: 0 } }, { distribution: "ged" }]);
  },
);

const WINDOWS = Object.values(stocks).map((all, i) => all.slice(61 * i, 61 * i + 500));

it.each([{}, { targeting: true }, { variance: "gjr", distribution: "t" }])(
  "two years of a stock end above every fixed beta, in few passes, with %j",
  (options) => {
    const betas = [0, 0.2, 0.5, 0.7, 0.85, 0.93, 0.97, 0.99, 0.998].map((beta1) => ({ fixed: { beta1 } }));
    for (const returns of WINDOWS) expectNotBelow(returns, options, betas);
    // A full set of restarts takes over 50.
    const passes = WINDOWS.map((returns) => fit(returns, options).passes).sort((a, b) => a - b);
    expect(passes[WINDOWS.length / 2]).toBeLessThan(25);
  },
);

it("an ARMA(1,1) of a stock ends above every fixed MA root", () => {
  const roots = [-0.995, -0.97, -0.85, -0.6, 0, 0.6, 0.85, 0.97].map((ma1) => ({
    fixed: { ma1 },
    start: { ar1: -ma1 },
  }));
  for (const all of Object.values(stocks).slice(0, 12))
    expectNotBelow(all, { mean: { ar: 1, ma: 1 }, distribution: "t" }, roots);
});
