// The pass in single precision, against the exact one, which the plain twin and numerical derivatives check.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { maximise } from "../../src/estimate/optimiser/newton.js";
import { planFit } from "../../src/estimate/options.js";
import { Objective } from "../../src/estimate/problem/objective.js";
import { plainMean, startAt } from "../../src/estimate/search/starts.js";
import { fit } from "../../src/index.js";
import { loadSample } from "../../src/model/sample.js";
import { USUAL } from "../../src/model/variance/family.js";
import { path, typicalModel } from "../support/models.js";

function setUp(options, returns, dynamics = USUAL) {
  const plan = planFit(options);
  const objective = new Objective(plan, loadSample(plan.spec, returns, {}, "estimate"));
  return { objective, x: startAt(objective, plainMean(objective), dynamics) };
}

const returnsOf = (length, seed = 1) => path(typicalModel("gjr", "t"), length, seed);

const models = fc.record({
  variance: fc.constantFrom("garch", "gjr"),
  mean: fc.constantFrom("zero", "constant"),
  presample: fc.constantFrom("sample", "backcast"),
  targeting: fc.boolean(),
});

describe("a pass in single precision", () => {
  // At the last memory, a segment's start still matters three segments on.
  it.each([
    { news: 0.3, memory: 0 },
    { news: 0.1, memory: 0.85 },
    { news: 0.005, memory: 0.99 },
  ])("agrees with the exact one at %j", (dynamics) => {
    fc.assert(
      fc.property(models, fc.integer({ min: 200, max: 700 }), (options, length) => {
        const { objective, x } = setUp(options, returnsOf(length, length), dynamics);
        // Away from the sample mean, the pre-sample values and the target move with mu.
        if (options.mean === "constant") x[0] += 0.3;
        for (const need of ["near", "distant"]) {
          const [single, exact] = [true, false].map((rough) => objective.evaluate(x, need, rough));
          const size = (i) => Math.sqrt(Math.abs(exact.curvature[i * x.length + i]) + length);
          expect([single.approximate, exact.approximate]).toEqual([true, false]);
          expect(Math.abs(single.value - exact.value)).toBeLessThan(2e-6 * length);
          for (const i of x.keys()) {
            expect(Math.abs(single.gradient[i] - exact.gradient[i]) / size(i)).toBeLessThan(2e-3);
            for (const j of x.keys()) {
              const miss = single.curvature[i * x.length + j] - exact.curvature[i * x.length + j];
              expect(Math.abs(miss) / (size(i) * size(j))).toBeLessThan(2e-3);
            }
          }
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it("leaves no series to be read", () => {
    const { objective, x } = setUp({}, returnsOf(400));
    const { pass } = objective.at(x, { derivatives: "hessian", approximate: true });
    expect(() => pass.filtered()).toThrow("single precision");
    expect(objective.at(x).pass.approximate).toBe(false);
  });

  it.each([{ distribution: "t" }, { variance: "egarch" }, { mean: { ar: 1 } }])(
    "is not used for %j",
    (options) => {
      const { objective, x } = setUp(options, returnsOf(400));
      expect(objective.evaluate(x, "near", true).approximate).toBe(false);
    },
  );

  it("gives way to doubles where it overflows", () => {
    // 1.1¹⁰⁰⁰ is beyond a single.
    const options = { stationary: false, fixed: { beta1: 1.1 } };
    const { objective, x } = setUp(options, returnsOf(1000));
    expect(objective.evaluate(x, "near", true)).toEqual(objective.evaluate([...x], "near"));
    expect(fit(returnsOf(1000), options).logLikelihood).toBeGreaterThan(-Infinity);
  });
});

it("a run with approximate steps ends on the exact maximum", () => {
  fc.assert(
    fc.property(models, fc.integer({ min: 1000, max: 3000 }), (options, length) => {
      const { objective, x } = setUp(options, returnsOf(length, length));
      const [quick, exact] = [true, false].map((approximate) => maximise(objective, x, { approximate }));
      expect(quick.optimal).toBe(true);
      expect(quick.point.approximate).toBeFalsy();
      expect(quick.point.value).toBeCloseTo(exact.point.value, 8);
    }),
    { seed: 1, numRuns: 60 },
  );
});

describe("approximate steps cost few passes", () => {
  it.each([1e4, 1e6, 1e8])("under a mean of %s, which moves only mu", (shift) => {
    for (let seed = 1; seed <= 10; seed++) {
      const returns = returnsOf(1000, seed);
      const [plain, moved] = [returns, returns.map((y) => y + shift)].map((series) => fit(series));
      expect(moved.status).toBe(plain.status);
      expect(moved.logLikelihood).toBeCloseTo(plain.logLikelihood, 4);
      expect(moved.passes).toBeLessThanOrEqual(2 * plain.passes);
    }
  });

  it.each([-5, 5])("when their values are off by %s", (bias) => {
    const { objective, x } = setUp({}, returnsOf(2000));
    const exact = maximise(objective, x);
    const before = objective.passes;
    const biased = Object.assign(Object.create(objective), {
      evaluate(...given) {
        const point = objective.evaluate(...given);
        return point.approximate ? { ...point, value: point.value + bias } : point;
      },
    });
    const { point, optimal } = maximise(biased, x, { approximate: true });
    expect(optimal).toBe(true);
    expect(point.value).toBeCloseTo(exact.point.value, 8);
    expect(objective.passes - before).toBeLessThanOrEqual(before + 6);
  });
});
