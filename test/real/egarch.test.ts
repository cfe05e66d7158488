import { describe, expect, it } from "vitest";
import { backtest, filter, fit, forecast, rollingForecast, update, valueAtRisk } from "../../src/index.js";
import { stocks } from "../support/data.js";
import { codes, path, worstError } from "../support/models.js";

const options = { variance: "egarch" };
const years = Object.values(stocks).flatMap((returns) =>
  [300, 1100, 1900].map((from) => ({
    past: returns.slice(from, from + 250),
    next: returns.slice(from + 250, from + 500),
  })),
);
const fits = years.map(({ past }) => fit(past, options));

/** Σ log |∂ log h[t + 1]/∂ log h[t]|, which is negative for a filter that forgets its start. */
function logGrowth({ params: { alpha1, gamma1, beta1 }, residuals, conditionalVariance }) {
  const z = Array.from(residuals, (e, t) => e / Math.sqrt(conditionalVariance[t]));
  return z.reduce(
    (sum, value) => sum + Math.log(Math.abs(beta1 - (alpha1 * Math.abs(value) + gamma1 * value) / 2)),
    0,
  );
}

describe("on one-year windows of real stocks", () => {
  const onLimit = fits.flatMap((result, i) =>
    result.warnings.some(({ message }) => /invertible/.test(message)) ? i : [],
  );

  it("every fit succeeds and is invertible", () => {
    expect(fits.filter(({ status }) => status === "failed")).toEqual([]);
    expect(Math.max(...fits.map(logGrowth))).toBeLessThan(0);
    expect(onLimit.length).toBeGreaterThan(2);
  });

  it("no invertible point near a fit on the limit is better", () => {
    for (const i of onLimit) {
      const { model, params, logLikelihood, status } = fits[i];
      expect([status, codes(fits[i]).includes("unstable-filter")]).toEqual(["boundary", true]);
      expect(logGrowth(fits[i])).toBeGreaterThan(-0.02);
      for (const name of Object.keys(params))
        for (const step of [1e-3, -1e-3]) {
          const moved = filter(years[i].past, {
            ...model,
            params: { ...params, [name]: params[name] + step },
          });
          if (logGrowth(moved) < logGrowth(fits[i]) && Math.abs(moved.persistence) < 1)
            expect(moved.logLikelihood).toBeLessThan(logLikelihood + 0.01);
        }
    }
  });

  it("the next year's variances stay within the bounds, and say when they meet one", () => {
    let held = 0;
    years.forEach(({ next }, i) => {
      const later = update(fits[i], next);
      const floor = Math.min(...fits[i].conditionalVariance) / 10;
      const ceiling = 4 * Math.max(...fits[i].conditionalVariance, ...later.residuals.map((e) => e * e));
      const [least, most] = [Math.min(...later.conditionalVariance), Math.max(...later.conditionalVariance)];
      expect(least).toBeGreaterThan(floor * (1 - 1e-9));
      expect(most).toBeLessThan(ceiling * (1 + 1e-9));
      if (least > floor * (1 + 1e-9)) return;
      held++;
      expect(codes(valueAtRisk(later))).toContain("variance-bound");
      const inParts = update(update(fits[i], next.slice(0, 200)), next.slice(200));
      expect(inParts.varianceBounds).toEqual(later.varianceBounds);
    });
    expect(held).toBeGreaterThan(0);
  });
});

it("filter is exact unless the variance runs away", () => {
  const model = { ...options, params: { mu: 0, omega: 0.01, alpha1: -0.3, gamma1: -0.1, beta1: 0.99 } };
  const result = filter(stocks.IBM, model);
  expect(codes(result)).toContain("variance-bound");
  expect(Math.max(...result.conditionalVariance)).toBeCloseTo(
    4 * Math.max(...stocks.IBM.map((y) => y * y)),
    6,
  );
  const sound = fit(stocks.IBM, options);
  expect(
    worstError(filter(stocks.IBM, sound.model).conditionalVariance, sound.conditionalVariance),
  ).toBeLessThan(1e-10);
});

it("a rolling forecast refits a filter that has run away", () => {
  const runs = ["HD", "MO", "BA", "KO"].map((name) =>
    rollingForecast(stocks[name].slice(-1500), { window: 250, refitEvery: 250, fit: options }),
  );
  expect(
    runs.flatMap(({ rows }) => rows).filter(({ refitted, index }) => refitted && index % 250 > 0),
  ).not.toEqual([]);
  for (const run of runs) {
    expect(Math.min(...run.rows.map(({ variance }) => variance))).toBeGreaterThan(0.01);
    expect(backtest(run).qlike).toBeLessThan(6);
  }
});

it("warns of a variance that alternates, and finds one that really does", () => {
  const result = fit(
    path({ ...options, params: { mu: 0, omega: 0, alpha1: 0.6, gamma1: 0, beta1: -0.8 } }, 3000),
    options,
  );
  expect(result.params.beta1).toBeCloseTo(-0.8, 1);
  expect(codes(result)).toContain("alternating-variance");
});

describe("forecasts under heavy tails", () => {
  const model = {
    ...options,
    distribution: "t",
    params: { mu: 0, omega: 0.1, alpha1: 0.7, gamma1: 0, beta1: 0.97, shape: 2.5 },
  };
  const wild = filter(path({ ...model, params: { ...model.params, alpha1: 0.4 } }, 1500), model);
  const bySeed = [1, 2, 3].map((seed) => forecast(wild, { horizon: 22, seed }));

  it("warn that rare paths decide the mean, and give a median that is steady", () => {
    for (const ahead of bySeed) expect(codes(ahead)).toContain("unstable-forecast");
    const medians = bySeed.map(({ medianVolatility }) => medianVolatility[21]);
    expect(Math.max(...medians) / Math.min(...medians)).toBeLessThan(1.05);
  });

  it("give the exact median at the second step, where the variance rises with |z| alone", () => {
    const params = { mu: 0, omega: 0.01, alpha1: 0.2, gamma1: 0, beta1: 0.9 };
    const { variance, medianVolatility, warnings } = forecast(filter(stocks.IBM, { ...options, params }), {
      horizon: 2,
    });
    const news = 0.6744897501960817 - Math.sqrt(2 / Math.PI);
    expect(medianVolatility[1] / Math.exp((0.01 + 0.2 * news + 0.9 * Math.log(variance[0])) / 2)).toBeCloseTo(
      1,
      2,
    );
    expect(warnings).toEqual([]);
  });
});
