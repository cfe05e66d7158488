import { expect, it } from "vitest";
import { embed } from "../../src/model/nesting.js";
import { planFit } from "../../src/estimate/options.js";
import { compare, filter, fit } from "../../src/index.js";
import { dow } from "../support/data.js";
import { path, typicalModel } from "../support/models.js";

it("ranks the true model first by BIC, and tests only nested pairs", () => {
  const returns = path(typicalModel("gjr", "t"), 8000);
  const { candidates, tests } = compare(
    returns,
    { variance: ["garch", "gjr"], distribution: ["normal", "t", "ged"] },
    { criterion: "bic" },
  );
  expect(candidates.map(({ rank }) => rank)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(candidates[0]).toMatchObject({ name: "GJR-GARCH(1,1), t", difference: 0 });
  expect(candidates[1].difference).toBeCloseTo(candidates[1].fit.bic - candidates[0].fit.bic, 9);
  // Five pairs of distributions within garch ⊂ gjr, and two within each variance model.
  expect(tests).toHaveLength(9);
  expect(tests.filter(({ adjacent }) => adjacent)).toHaveLength(7);
  const leverage = tests.find(
    ({ restricted, general }) => restricted === "GARCH(1,1), t" && general === "GJR-GARCH(1,1), t",
  );
  const heights = ["garch", "gjr"].map(
    (variance) => fit(returns, { variance, distribution: "t" }).logLikelihood,
  );
  expect(leverage).toMatchObject({ degreesOfFreedom: 1, onEdge: false });
  expect(leverage.statistic).toBeCloseTo(2 * (heights[1] - heights[0]), 6);
});

it("chooses the ARMA order", () => {
  const returns = path(
    { mean: { ar: 2 }, params: { ...typicalModel("garch").params, ar1: 0.2, ar2: -0.3 } },
    3000,
  );
  const { candidates } = compare(returns, { arma: { ar: 2, ma: 1 } }, { criterion: "bic" });
  expect(candidates).toHaveLength(6);
  expect(candidates[0].fit.model.mean).toEqual({ ar: 2, ma: 0, constant: true });
});

it("lists a candidate that cannot be fitted, but stops at a mistyped one", () => {
  const { candidates, tests } = compare(dow, [
    { variance: "egarch", targeting: true },
    { targeting: true },
    {},
    { method: "qgls" },
  ]);
  expect(candidates.map(({ rank }) => rank)).toEqual([1, 2, 3, null]);
  expect(candidates[3]).toMatchObject({
    name: "EGARCH(1,1), normal, targeted",
    fit: null,
    error: { code: "unsupported-combination" },
  });
  expect(tests).toEqual([]);
  expect(() => compare(dow, [{}, { variance: "grj" }])).toThrow("candidates[1].variance");
});

it.each([
  [
    { variance: "gjr", distribution: "t" },
    { variance: "aparch", distribution: "generalized-t", mean: { ar: 1 } },
  ],
  [{ variance: "igarch" }, { variance: { type: "gjr", arch: 2, garch: 2 }, distribution: "skew-ged" }],
  [
    { variance: "tsgarch", distribution: "t", mean: "zero" },
    { variance: "aparch", distribution: "skew-t" },
  ],
])("a nested model's estimates have the same likelihood in the larger model (%#)", (small, large) => {
  const result = fit(dow, small);
  const params = embed(planFit(small).spec, result.params, planFit(large).spec);
  expect(filter(dow, { ...large, params }).logLikelihood).toBeCloseTo(result.logLikelihood, 7);
});
