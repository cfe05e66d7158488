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
