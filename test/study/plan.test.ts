import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { planStudy } from "../../src/study/plan.js";
import { presetNames, presetStudy } from "../../src/study/presets/index.js";
import { moments } from "../../src/index.js";
import { ROOT, study } from "./support.js";

const params = (changes) => ({ model: { ...study.model, params: { ...study.model.params, ...changes } } });

describe("cells", () => {
  it("crosses the varied values, the last fastest, and leaves the input as it was", () => {
    const given = JSON.parse(readFileSync(`${ROOT}examples/study.json`, "utf8"));
    const copy = structuredClone(given);
    const { cells } = planStudy(given);
    expect(cells.map(({ settings }) => [settings.model.params.shape, settings.length])).toEqual(
      [30, 10, 5, 4, 3].flatMap((shape) => [500, 2000].map((length) => [shape, length])),
    );
    expect(cells[1].label).toBe("shape = 30, length = 2000");
    expect(given).toEqual(copy);
  });

  it("lets a design override the study's grid, and sets a whole model before its parts", () => {
    const model = { mean: "zero", params: { omega: 1, alpha1: 0, beta1: 0.5 } };
    const designs = [{ name: "a" }, { name: "b", set: { "model.params.omega": 2, model, length: 99 } }];
    const { cells } = planStudy({ ...study, vary: { length: [100, 200] }, designs });
    expect(cells.map(({ label }) => label)).toEqual(["a: length = 100", "a: length = 200", "b"]);
    expect(cells[2].settings).toMatchObject({ length: 99, model: { params: { omega: 2, beta1: 0.5 } } });
  });

  it("puts an overriding count of replications in every cell", () => {
    const { cells } = planStudy("pauly-kosater", { replications: 5 });
    expect(new Set(cells.map(({ settings }) => settings.replications))).toEqual(new Set([5]));
  });

  it("reads a file of version 1", () => {
    const saved = JSON.parse(readFileSync(`${ROOT}test/fixtures/study/study-v1.json`, "utf8"));
    const plan = planStudy(saved);
    expect(plan.study).toEqual(saved);
    expect(plan.cells.map(({ label }) => label)).toEqual([
      "normal: length = 1000",
      "heavy: shape = 8, length = 1000",
    ]);
  });
});

describe("a wrong study", () => {
  it.each([
    [{ version: 2, novelty: 1 }, /study\.version is 2.*Upgrade/],
    [{ replicatons: 5 }, /study\.replicatons is unknown. Did you mean "replications"/],
    [{ replications: 0 }, /study\.replications is 0/],
    [{ replications: 1e7, estimators: { a: {}, b: {}, c: {} } }, /study\.replications .* has room for/],
    [{ length: 10 }, /study\.length is 10/],
    [{ seed: -1 }, /study\.seed is -1/],
    [{ model: undefined }, /study\.model is undefined/],
    [params({ omega: NaN }), /study\.model\.params\.omega is NaN/],
    [params({ beta1: 3 }), /In study\.model: .*explosive/],
    [params({ "mean.x": 1 }), /study\.model\.params\.mean\.x .* no regressors/],
    [{ estimators: {} }, /study\.estimators is empty/],
    [{ estimators: { a: 1 } }, /study\.estimators\.a is 1/],
    [{ estimators: { a: { variance: "gjrr" } } }, /study\.estimators\.a\.variance is "gjrr"/],
    [{ estimators: { a: { variance: "egarch", targeting: true } } }, /In study\.estimators\.a: EGARCH/],
    [{ estimators: { a: { covariance: ["opg", "x"] } } }, /study\.estimators\.a\.covariance\[1\]/],
    [
      { estimators: { a: { method: "ls", covariance: ["sandwich", "opg"] } } },
      /study\.estimators\.a: .*"opg"/,
    ],
    [{ estimators: { a: { fixed: { alpha1: 0.6, beta1: 0.6 } } } }, /study\.estimators\.a\.fixed/],
    [{ estimators: { a: { meanRegressors: {} } } }, /study\.estimators\.a\.meanRegressors/],
    [
      { length: 30, estimators: { a: { mean: { ar: 8, ma: 8 } } } },
      /study\.length is 30, but study\.estimators\.a/,
    ],
    [{ vary: { length: 5 } }, /study\.vary\["length"\] is 5/],
    [{ vary: { length: [] } }, /study\.vary\["length"\] is empty/],
    [{ vary: { lenght: [100] } }, /study\.vary\["lenght"\].*Did you mean "length"/],
    [{ vary: { "model.parms.shape": [5] } }, /study\.model\.parms.*Did you mean "params"/],
    [{ vary: { "model.mean.ar": [1] } }, /study\.model\.mean, which is "zero"/],
    [{ vary: { "model.__proto__.x": [1] } }, /study\.model\.__proto__/],
    [
      { vary: { "model.params.shape": [5, 1] } },
      /params\.shape is 1.*study\.vary\["model\.params\.shape"\]\[1\]/,
    ],
    [{ vary: { length: Array(200).fill(50), burnIn: Array(200).fill(0) } }, /study\.vary .* 10000 cells/],
    [{ designs: [{ name: "a" }, { name: "a" }] }, /study\.designs\[1\]\.name/],
    [{ designs: [{ name: "a", set: { length: 1 } }] }, /study\.designs\[0\]\.set\["length"\]/],
  ])("is refused with the field's path: %#", (changes, message) => {
    expect(() => planStudy({ ...study, burnIn: 1000, ...changes })).toThrow(
      expect.objectContaining({ code: "invalid-study", message: expect.stringMatching(message) }),
    );
  });

  it.each([null, [], 5])("is refused when it is %j", (given) => {
    expect(() => planStudy(given)).toThrow(/^study is .* must be an object/);
  });
});

describe("presets", () => {
  it.each(presetNames)("%s is a valid study of its own", (name) => {
    expect(planStudy(name).study).toEqual(presetStudy(name));
  });

  it("keeps Anatolyev and Khrapov's persistence of 0.99 and variance of 1 in every cell", () => {
    for (const { settings } of planStudy("anatolyev-khrapov").cells) {
      expect(moments(settings.model).persistence).toBeCloseTo(0.99, 12);
      expect(moments(settings.model).unconditionalVariance).toBeCloseTo(1, 10);
    }
  });

  it("suggests the nearest name", () => {
    expect(() => presetStudy("pauly")).toThrow('Did you mean "pauly-kosater"');
  });
});
