import { describe, expect, it } from "vitest";
import {
  backtest,
  deserialize,
  filter,
  fit,
  forecast,
  rollingForecast,
  serialize,
  simulate,
  update,
  valueAtRisk,
} from "../../src/index.js";
import { dow } from "../support/data.js";
import { codes, DYNAMICS, mean, path, thrown, typicalModel, worstError } from "../support/models.js";

const dummy = (length, isOn) => Array.from({ length }, (_, t) => Number(isOn(t)));

describe("a one-day dummy", () => {
  const event = dummy(1000, (t) => t === 600);

  it.each(["normal", "t", "ged"])(
    "in the mean has that day's volatility as its error, with %s errors",
    (distribution) => {
      const result = fit(dow.slice(0, 1000), { distribution, meanRegressors: { event } });
      expect(result.standardErrors["mean.event"] / Math.sqrt(result.conditionalVariance[600])).toBeCloseTo(
        1,
        2,
      );
      expect(codes(result)).toContain("high-leverage");
    },
  );

  it("in the scale has no error", () => {
    const result = fit(dow.slice(0, 1000), { scaleRegressors: { event } });
    expect(result.standardErrors["scale.event"]).toBeNull();
    expect(Object.keys(result.covarianceMatrix.mu)).not.toContain("scale.event");
  });

  it("in both the mean and the scale is a spike", () => {
    const result = fit(dow.slice(0, 1000), { meanRegressors: { event }, scaleRegressors: { event } });
    expect([result.status, codes(result).includes("degenerate")]).toEqual(["failed", true]);
  });
});

it("a backtest holds a dummy at zero until it has occurred", () => {
  const crisis = dummy(1400, (t) => t >= 1200);
  const options = { window: 1000, refitEvery: 100 };
  const run = rollingForecast(dow.slice(0, 1400), { ...options, fit: { varianceRegressors: { crisis } } });
  const plain = rollingForecast(dow.slice(0, 1400), options);
  expect(
    worstError(...[run, plain].map(({ rows }) => rows.slice(0, 300).map(({ variance }) => variance))),
  ).toBeLessThan(1e-5);
  expect(run.rows.at(-1).params["variance.crisis"]).not.toBe(0);
  expect(backtest(run).warnings).toEqual([
    { code: "idle-regressor", message: expect.stringContaining("For 300 of 400") },
  ]);
});

it("a variance that regressors would make negative is held at a tenth of the sample's least", () => {
  const model = { params: { mu: 0, omega: 0.3, alpha1: 0.2, beta1: 0.5, "variance.x": -0.5 } };
  const x = dummy(500, (t) => t % 5 === 0);
  const past = filter(
    dummy(500, () => 2),
    model,
    { varianceRegressors: { x } },
  );
  const later = update(past, [0, 0, 0, 0, 0], { varianceRegressors: { x: [1, 1, 1, 1, 1] } });
  expect(later.conditionalVariance.at(-1)).toBeCloseTo(Math.min(...past.conditionalVariance) / 10, 12);
  expect(codes(later)).toContain("variance-bound");
  expect(forecast(later, { varianceRegressors: { x: [1] } }).variance[0]).toBeCloseTo(
    later.conditionalVariance.at(-1),
    12,
  );
});

describe.each(["garch", "aparch", "egarch"])("scale regressors in %s", (variance) => {
  const x = Array.from({ length: 8005 }, (_, t) => 20 + (t % 5));
  const part = (from, to) => ({ scaleRegressors: { x: x.slice(from, to) } });
  const plain = { variance, mean: "zero", params: DYNAMICS[variance] };
  const scaled = { ...plain, params: { ...plain.params, "scale.x": 0.2 } };
  const core = path(plain, x.length);
  const returns = core.map((e, t) => e * Math.exp(0.1 * x[t]));

  it("are recovered, with omega in the units of x = 0", () => {
    const { params, standardErrors, model, logLikelihood, residuals } = fit(returns, {
      variance,
      mean: "zero",
      ...part(0),
    });
    for (const [name, truth] of Object.entries(scaled.params))
      expect(Math.abs(params[name] - truth) / standardErrors[name], name).toBeLessThan(3.5);
    expect(filter(returns, model, part(0)).logLikelihood).toBeCloseTo(logLikelihood, 6);
    expect(worstError(residuals, returns)).toBeLessThan(1e-12);
    // Under normal errors, the information on an effect on log h is T·var(x)/2; the news adds a little.
    expect(standardErrors["scale.x"] * Math.sqrt(x.length)).toBeCloseTo(0.95, 1);
  });

  it("multiply the variance of updates, forecasts, risk and simulations", () => {
    const ours = deserialize(
      serialize(
        update(
          filter(returns.slice(0, 7000), scaled, part(0, 7000)),
          returns.slice(7000, 8000),
          part(7000, 8000),
        ),
      ),
    );
    const bare = filter(core.slice(0, 8000), plain);
    const scale = (values) => values.map((h, step) => h * Math.exp(0.2 * x[8000 + step]));
    const ahead = { horizon: 5, paths: 500 };
    expect(
      worstError(forecast(ours, { ...ahead, ...part(8000) }).variance, scale(forecast(bare, ahead).variance)),
    ).toBeLessThan(1e-9);
    const draws = { length: 5, seed: 1 };
    expect(
      worstError(
        simulate(ours, { ...draws, ...part(8000) }).conditionalVariance,
        scale(simulate(bare, draws).conditionalVariance),
      ),
    ).toBeLessThan(1e-9);
    expect(valueAtRisk(ours, part(8000, 8001)).valueAtRisk / valueAtRisk(bare).valueAtRisk).toBeCloseTo(
      Math.exp(2),
      8,
    );
    expect(filter(returns, scaled, part(0)).unconditionalVariance / bare.unconditionalVariance).toBeCloseTo(
      mean(x.map((value) => Math.exp(0.2 * value))),
      8,
    );
  });
});

it.each([{ method: "qgls" }, { presample: "backcast" }, { targeting: 1.5 }])(
  "scale regressors refuse %o",
  (options) => {
    const scaleRegressors = { x: dummy(500, (t) => t % 2) };
    expect(thrown(() => fit(path(typicalModel("garch"), 500), { ...options, scaleRegressors })).code).toBe(
      "unsupported-combination",
    );
  },
);
