// In-mean terms, the component model, FIGARCH, realized GARCH and EWMA, beyond what the tables of models check.
import { describe, expect, it } from "vitest";
import { compare, deserialize, filter, fit, forecast, moments, newsImpact } from "../../src/index.js";
import { rollingForecast, serialize, simulate, update, valueAtRisk } from "../../src/index.js";
import { runStudy } from "../../dist/study.js";
import { dow } from "../support/data.js";
import { codes, DYNAMICS, IN_MEAN, mean, thrown, typicalModel, worstError } from "../support/models.js";

const measured = simulate(typicalModel("realized"), { length: 1500, burnIn: 100, seed: 3 });
const { realized } = measured;

describe("a variance in the mean", () => {
  it.each(["volatility", "variance"])("of the %s gives the same fit in any units", (inMean) => {
    const [percent, fraction] = [1, 0.01].map((unit) =>
      fit(
        dow.map((y) => unit * y),
        { mean: { inMean } },
      ),
    );
    expect(fraction.params.lambda).toBeCloseTo(percent.params.lambda * (inMean === "variance" ? 100 : 1), 4);
    expect(fraction.logLikelihood + dow.length * Math.log(0.01)).toBeCloseTo(percent.logLikelihood, 6);
  });

  it.each(IN_MEAN)("of the %s is reported in the units of the returns", (inMean) => {
    const returns = dow.map((y) => 7 * y);
    const result = fit(returns, { mean: { inMean, constant: inMean === "variance" } });
    expect(filter(returns, result.model).logLikelihood).toBeCloseTo(result.logLikelihood, 6);
  });

  it("moves the next mean and the value at risk by λ·σ", () => {
    const result = fit(dow, { mean: { inMean: "volatility" } });
    const {
      mean: [centre],
      volatility: [sigma],
      method,
    } = forecast(result);
    expect(method).toBe("analytic");
    expect(centre).toBeCloseTo(result.params.mu + result.params.lambda * sigma, 12);
    expect(valueAtRisk(result).valueAtRisk).toBeCloseTo(2.3263478740408408 * sigma - centre, 9);
  });

  it("adds the premium's own variance, and its covariance with bad news, to a sum of returns", () => {
    // y₁ + y₂ is σ·z₁ + λ·h₂ + ε₂ and a constant, with h₂ = c + γ·h·z₁²·1[z₁ < 0].
    const params = { lambda: 0.5, omega: 0.5, alpha1: 0, gamma1: 0.6, beta1: 0 };
    const result = filter([1, 1, 1], {
      mean: { constant: false, inMean: "variance" },
      variance: "gjr",
      params,
    });
    const {
      variance: [h, next],
      cumulativeVariance,
    } = forecast(result, { horizon: 2, paths: 2e6 });
    const slope = params.lambda * params.gamma1 * h;
    const extra = 1.25 * slope ** 2 - 2 * slope * Math.sqrt(h) * Math.sqrt(2 / Math.PI);
    expect(cumulativeVariance[1] - h - next).toBeCloseTo(extra, 2);
  });

  it("is held within bounds when it feeds on itself", () => {
    const params = { mu: 0, lambda: 0.8, omega: 0.05, alpha1: 0.1, beta1: 0.6 };
    const calm = filter(
      dow.slice(0, 300).map((y) => y / 3),
      { mean: { inMean: "variance" }, params },
    );
    const later = update(calm, [-9, ...dow.slice(300, 400).map((y) => y / 3)]);
    expect(codes(later)).toContain("variance-bound");
    expect(Math.max(...later.conditionalVariance)).toBeLessThan(400);
  });
});

describe("the component model", () => {
  const { omega, alpha1, beta1, rho, phi } = DYNAMICS.component;

  it("has the moments of its paths", () => {
    const model = { variance: "component", params: { mu: 0, omega: 0.05, alpha1, beta1, rho: 0.95, phi } };
    const { returns } = simulate(model, { length: 2e6, seed: 1 });
    const [second, fourth] = [2, 4].map((power) => mean(returns.map((y) => y ** power)));
    expect(moments(model).unconditionalVariance).toBeCloseTo(1, 12);
    expect(second).toBeCloseTo(1, 1.7);
    expect(moments(model).kurtosis).toBeCloseTo(fourth / second ** 2, 1.3);
  });

  it("gives its target an error that matches the target's spread", () => {
    const model = { variance: "component", params: { mu: 0, omega: 0.04, alpha1, beta1, rho: 0.96, phi } };
    const fits = Array.from({ length: 150 }, (_, stream) =>
      fit(simulate(model, { length: 5000, seed: 2, stream }).returns, {
        variance: "component",
        targeting: true,
      }),
    );
    const spread = Math.sqrt(mean(fits.map(({ target }) => (target - 1) ** 2)));
    expect(mean(fits.map(({ standardErrors }) => standardErrors.target)) / spread).toBeCloseTo(1, 0.6);
  });

  it.each([{ beta1: 0.8 }, { phi: 0.1 }, { alpha1: 0.05, rho: 0.99 }])(
    "keeps to its restrictions with %o fixed",
    (fixed) => {
      const { params, status } = fit(dow, { variance: "component", fixed });
      expect(status).not.toBe("failed");
      expect(params).toMatchObject(fixed);
      expect(params.alpha1 + params.beta1).toBeLessThanOrEqual(params.rho + 1e-12);
      expect(params.phi).toBeLessThanOrEqual(params.beta1 + 1e-12);
    },
  );

  it("refuses parameters that could make the variance negative", () => {
    const run = (params) =>
      thrown(() =>
        filter(dow, { variance: "component", params: { mu: 0, omega, alpha1, beta1, rho, phi, ...params } }),
      ).message;
    expect(run({ rho: 0.6 })).toContain("at most rho");
    expect(run({ phi: 0.6 })).toContain("at most beta1");
  });
});

describe("FIGARCH", () => {
  it("is GARCH at d = 0, and IGARCH at d = 1", () => {
    for (const [own, plain] of [
      [
        { d: 0, phi: 0.9, beta1: 0.8 },
        { alpha1: 0.1, beta1: 0.8 },
      ],
      [
        { d: 1, phi: 0, beta1: 0.9 },
        { alpha1: 0.1, beta1: 0.9 },
      ],
    ]) {
      const [ours, garch] = [
        ["figarch", own],
        ["garch", plain],
      ].map(([variance, params]) => filter(dow, { variance, params: { mu: 0, omega: 0.1, ...params } }));
      expect(
        worstError(ours.conditionalVariance.slice(400), garch.conditionalVariance.slice(400)),
      ).toBeLessThan(1e-12);
      expect(ours.unconditionalVariance).toBeCloseTo(garch.unconditionalVariance, 10);
      expect(moments(ours).kurtosis).toBeCloseTo(moments(garch).kurtosis, 10);
    }
  });

  it.each(["sample", "first", "backcast"])(
    "remembers its %s start in a series shorter than its memory",
    (presample) => {
      // Without a mean, new returns of the sample's own size leave the pre-sample value as it is.
      const [early, params] = [dow.slice(0, 100), DYNAMICS.figarch];
      const model = { mean: "zero", variance: "figarch", presample, params };
      const whole = filter([...early, ...early], model);
      const saved = deserialize(serialize(filter(early, model)));
      expect(worstError(update(saved, early).conditionalVariance, whole.conditionalVariance)).toBeLessThan(
        1e-12,
      );
      expect(forecast(saved).variance[0]).toBeCloseTo(whole.conditionalVariance[100], 12);
    },
  );

  it.each([{ phi: 0 }, { beta1: 0.7 }, { d: 0.3 }])("keeps every weight positive with %o fixed", (fixed) => {
    const { params, status, model } = fit(dow, { variance: "figarch", fixed });
    expect(status).not.toBe("failed");
    expect(params).toMatchObject(fixed);
    expect(() => filter(dow, model)).not.toThrow();
  });

  it("has no long-run variance, and refuses a negative weight", () => {
    expect(moments(typicalModel("figarch"))).toMatchObject({
      persistence: 1,
      unconditionalVariance: Infinity,
    });
    const params = { ...typicalModel("figarch").params, beta1: 0.7 };
    expect(thrown(() => filter(dow, { variance: "figarch", params })).message).toContain("lag 1 is negative");
  });
});

describe("realized GARCH", () => {
  const result = fit(measured.returns, { variance: "realized", realized });

  it("takes a measure in any units, which move only omega and xi", () => {
    const other = fit(measured.returns, { variance: "realized", realized: realized.map((x) => 1e-4 * x) });
    expect(other.params.xi).toBeCloseTo(result.params.xi + Math.log(1e-4), 5);
    expect(other.params.omega).toBeCloseTo(result.params.omega - result.params.alpha1 * Math.log(1e-4), 5);
    expect(other.jointLogLikelihood).toBeCloseTo(result.jointLogLikelihood, 6);
  });

  it("reports its parameters in the user's units, with scale regressors and fixed values too", () => {
    const returns = measured.returns.map((y) => y / 50);
    const columns = { realized, scaleRegressors: { day: returns.map((_, t) => 3 + Number(t % 5 === 0)) } };
    const scaled = fit(returns, { variance: "realized", ...columns });
    expect(filter(returns, scaled.model, columns).jointLogLikelihood).toBeCloseTo(
      scaled.jointLogLikelihood,
      6,
    );
    const fixed = { xi: scaled.params.xi, omega: scaled.params.omega };
    const held = fit(returns, { variance: "realized", ...columns, fixed, start: scaled.params });
    expect(held.jointLogLikelihood).toBeCloseTo(scaled.jointLogLikelihood, 5);
  });

  it("has the long-run variance of its paths, and none where freak errors would decide it", () => {
    const model = typicalModel("realized");
    const { conditionalVariance } = simulate(model, { length: 2e6, seed: 1 });
    expect(moments(model).unconditionalVariance / mean(conditionalVariance)).toBeCloseTo(1, 1.5);
    const heavy = { ...model, distribution: "t", params: { ...model.params, tau2: 0.2, shape: 5 } };
    expect(moments(heavy).unconditionalVariance).toBe(Infinity);
  });

  it("draws a shorter path as the start of a longer one", () => {
    const short = simulate(typicalModel("realized"), { length: 70, burnIn: 100, seed: 3 });
    expect(short.realized).toEqual(realized.slice(0, 70));
  });

  it("is saved with its measure, compared by the returns' likelihood, and rolled without looking ahead", () => {
    expect(deserialize(serialize(result))).toEqual(result);
    const { candidates } = compare(measured.returns, { variance: ["garch", "realized"], realized });
    expect(candidates.map(({ name }) => name)).toEqual(["Realized GARCH(1,1), normal", "GARCH(1,1), normal"]);
    expect(result.aic).toBeCloseTo(2 * 4 - 2 * result.logLikelihood, 9);
    const rolled = (measure) =>
      rollingForecast(measured.returns, {
        window: 1490,
        refitEvery: 5,
        fit: { variance: "realized", realized: measure },
      }).rows.map(({ variance }) => variance);
    const [usual, moved] = [realized, realized.with(1496, 50)].map(rolled);
    expect(moved.slice(0, 7)).toEqual(usual.slice(0, 7));
    expect(moved[7]).toBeGreaterThan(2 * usual[7]);
  });

  it.each([
    [undefined, "needs a measure"],
    [realized.slice(1), "1499 values"],
    [realized.with(17, NaN), "realized[17] is NaN"],
    [realized.with(17, 0), "realized[17] is 0"],
    [realized.with(17, -1), "realized[17] is -1"],
    [realized.map(() => 2), "realized"],
  ])("names what is wrong with a measure (%#)", (measure, text) => {
    expect(
      thrown(() => fit(measured.returns, { variance: "realized", realized: measure })).message,
    ).toContain(text);
  });

  it("needs no measure for a day that is skipped", () => {
    const [returns, measure] = [measured.returns, realized].map((series) => series.with(17, 0).with(-1, 0));
    const skipping = fit(returns, { variance: "realized", realized: measure, zeros: "skip" });
    const without = fit(returns.filter(Boolean), { variance: "realized", realized: measure.filter(Boolean) });
    expect(skipping.params).toEqual(without.params);
    expect(forecast(skipping).variance[0]).toBeCloseTo(forecast(without).variance[0], 12);
  });

  it("runs in a study, beside estimators that have no measure", async () => {
    const estimators = { joint: { variance: "realized" }, plain: {} };
    const study = { seed: 1, replications: 40, length: 1000, model: typicalModel("realized"), estimators };
    const [
      {
        estimators: { joint, plain },
      },
    ] = (await runStudy(study, { workers: 1 })).cells;
    expect([joint.failed, plain.failed]).toEqual([0, 0]);
    expect(joint.quantities.alpha1.mean).toBeCloseTo(DYNAMICS.realized.alpha1, 1.5);
    await expect(runStudy({ ...study, model: typicalModel("garch") })).rejects.toThrow(
      "needs a realized measure",
    );
  });
});

describe("EWMA", () => {
  it("is RiskMetrics' filter, with nothing estimated", () => {
    const result = fit(dow, { variance: "ewma" });
    const next = dow.reduce((h, y) => 0.94 * h + 0.06 * y * y, mean(dow.map((y) => y * y)));
    expect(result).toMatchObject({ params: { beta1: 0.94 }, estimatedParameters: 0, status: "converged" });
    expect(worstError(forecast(result, { horizon: 3 }).variance, [next, next, next])).toBeLessThan(1e-12);
    expect(fit(dow, { variance: "ewma", fixed: { beta1: 0.97 } }).params).toEqual({ beta1: 0.97 });
    const h = mean(result.conditionalVariance);
    expect(newsImpact(result, { shocks: [2] }).variance[0]).toBeCloseTo(0.94 * h + 0.06 * 4, 12);
  });
});

it("tests each new model against the one nested in it", () => {
  const candidates = [
    {},
    { variance: "ewma" },
    { variance: "component" },
    { mean: { inMean: "variance" } },
    { distribution: "nig" },
    { variance: "figarch" },
  ];
  const pairs = compare(dow, candidates).tests.filter(({ adjacent }) => adjacent);
  expect(
    pairs
      .map(({ restricted, general, degreesOfFreedom, onEdge }) => [
        restricted,
        general,
        degreesOfFreedom,
        onEdge,
      ])
      .sort(),
  ).toEqual([
    ["EWMA, normal", "GARCH(1,1), normal", 4, true],
    ["GARCH(1,1), normal", "Component GARCH, normal", 2, true],
    ["GARCH(1,1), normal", "GARCH(1,1), nig", 2, true],
    ["GARCH(1,1), normal", "GARCH(1,1)-M (variance), normal", 1, false],
  ]);
});

it.each([
  [{ mean: { inMean: "variance" }, targeting: true }, "no target"],
  [{ mean: { inMean: "variance", ar: 1, holdBack: true } }, "held back"],
  [{ mean: { inMean: "variance" }, method: "ls" }, "before the variance"],
  [{ mean: { inMean: "variance" }, variance: { arch: 0, garch: 0 } }, "another constant"],
  [{ variance: { type: "component", arch: 2 } }, "no order (2, 1)"],
  [{ variance: { type: "figarch", garch: 0 } }, "fix phi or beta1"],
  [{ variance: { type: "gjr", truncation: 100 } }, "has none"],
  [{ variance: "figarch", targeting: true }, "no long-run variance"],
  [{ variance: "ewma", method: "qgls" }, "needs garch or gjr"],
  [{ realized: dow }, "no use for a realized measure"],
])("refuses combination %#, with the reason", (options, reason) => {
  expect(thrown(() => fit(dow, options))).toMatchObject({
    code: "unsupported-combination",
    message: expect.stringContaining(reason),
  });
});
