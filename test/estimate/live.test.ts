import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { deserialize, filter, fit, forecast, serialize, update } from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import {
  IN_MEAN,
  measureFor,
  modelOfOrder,
  regressorColumns,
  thrown,
  VARIANCES,
  worstError,
} from "../support/models.js";

describe("update", () => {
  it.each(VARIANCES.flatMap((type, i) => [[type], [type, IN_MEAN[i % 3]]]))(
    "in portions equals one long filter for %s, once the start is forgotten (in the mean: %s)",
    (type, inMean) => {
      const model = modelOfOrder({
        type,
        distribution: "skew-t",
        arch: 2,
        garch: 3,
        ar: 2,
        ma: 1,
        constant: true,
        regressors: true,
        inMean,
      });
      const {
        meanRegressors: { a },
        varianceRegressors: { b },
      } = regressorColumns(dow.length);
      const columns = (from, to) => ({
        meanRegressors: { a: a.slice(from, to) },
        varianceRegressors: { b: b.slice(from, to) },
        realized: measureFor(type, dow.length).realized?.slice(from, to),
      });
      const start = filter(dow.slice(0, 2000), model, columns(0, 2000));
      const carried = [
        [2000, 2001],
        [2001, 2001],
        [2001, 2527],
      ].reduce((result, [from, to]) => update(result, dow.slice(from, to), columns(from, to)), start);
      const whole = filter(dow, model, columns(0, 2527));
      expect(
        worstError(carried.conditionalVariance.slice(2000), whole.conditionalVariance.slice(2000)),
      ).toBeLessThan(1e-10);
      expect(
        worstError(
          [...carried.residuals.slice(2000), ...carried.lastDeviations],
          [...whole.residuals.slice(2000), ...whole.lastDeviations],
          1,
        ),
      ).toBeLessThan(inMean ? 1e-10 : 1e-13);
      expect(carried.regressors).toEqual(whole.regressors);
      expect(start.observations).toBe(2000);
    },
  );

  it("adds the new returns' likelihood, and keeps the estimates", () => {
    const result = fit(dow);
    const [h, e] = [forecast(result).variance[0], 1.5 - result.params.mu];
    const updated = update(result, [1.5]);
    expect(updated.logLikelihood).toBeCloseTo(
      result.logLikelihood - (Math.log(2 * Math.PI * h) + (e * e) / h) / 2,
      9,
    );
    expect(updated).toMatchObject({
      params: result.params,
      standardErrors: result.standardErrors,
      observations: 2528,
    });
    expect(updated.aic).toBeCloseTo(8 - 2 * updated.logLikelihood, 9);
    expect(() => update(result, [1, NaN])).toThrow("newReturns[1] is NaN");
  });
});

describe("saved results", () => {
  it("keep every double, so a restored fit forecasts identically", () => {
    const results = [
      fit(dem2gbp, { variance: "igarch" }),
      fit(dow, { variance: "egarch", mean: { ar: 2 } }),
      filter([-0, 1, 2], { mean: "zero", params: { omega: 1, alpha1: 0.1, beta1: 0.1 } }),
    ];
    expect(results[0].unconditionalVariance).toBe(Infinity);
    for (const result of results) {
      const restored = deserialize(serialize(result));
      expect(restored).toStrictEqual(result);
      expect(forecast(restored, { horizon: 3, paths: 200 })).toEqual(
        forecast(result, { horizon: 3, paths: 200 }),
      );
    }
  });

  it("keep regressors of any name, and survive re-indenting", () => {
    const {
      meanRegressors: { a },
      varianceRegressors: { b },
    } = regressorColumns(dow.length);
    const result = fit(dow, { meanRegressors: { constructor: a, 2: b } });
    expect(deserialize(JSON.stringify(JSON.parse(serialize(result)), null, 2))).toEqual(result);
  });

  const stored = readFileSync(new URL("../fixtures/saved-fit-v1.json", import.meta.url), "utf8");

  it("of format version 1 open whole", () => {
    const result = deserialize(stored);
    expect(JSON.parse(serialize(result)).result).toEqual(JSON.parse(stored).result);
    const columns = {
      meanRegressors: result.regressors.mean,
      varianceRegressors: result.regressors.variance,
    };
    expect(filter(dow.slice(0, 120), result.model, columns).logLikelihood).toBeCloseTo(
      result.logLikelihood,
      7,
    );
  });

  it("of format version 2 open whole", () => {
    const text = readFileSync(new URL("../fixtures/saved-fit-v2.json", import.meta.url), "utf8");
    const result = deserialize(text);
    expect(JSON.parse(serialize(result)).result).toEqual(JSON.parse(text).result);
    expect(Object.keys(result)).toEqual(expect.arrayContaining(["skipped", "heldBack", "varianceBounds"]));
  });

  it("of format version 1 get an infinite long run at the limit of the persistence", () => {
    const text = readFileSync(new URL("../fixtures/saved-filter-v1.json", import.meta.url), "utf8");
    expect(deserialize(text)).toMatchObject({
      unconditionalVariance: Infinity,
      warnings: [],
      observations: 40,
    });
  });

  it.each([
    [stored.slice(0, 2000), "cut short"],
    [stored.replace('"version":1', '"version":3'), "Upgrade"],
    [stored.replace('"observations":120', '"observations":121'), "checksum"],
    ['{"params":{}}', "not a saved fit"],
    [42, "not 42"],
  ])("that are damaged or newer are refused (%#)", (text, cause) => {
    expect(thrown(() => deserialize(text))).toMatchObject({
      code: "invalid-saved-fit",
      message: expect.stringContaining(cause),
    });
  });
});
