import { describe, expect, it } from "vitest";
import { plainFilter } from "../../bench/twin/plain.js";
import {
  backtest,
  compare,
  deserialize,
  diagnose,
  distribution,
  filter,
  fit,
  forecast,
  rollingForecast,
  serialize,
  summary,
  update,
  valueAtRisk,
} from "../../src/index.js";
import { returnsOf } from "../../src/result/filtered.js";
import { stocks } from "../support/data.js";
import { codes, path, thrown, typicalModel, worstError } from "../support/models.js";

const model = { distribution: "ged", params: { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: 1.4 } };
const trades = Array.from(path(model, 2000));

/** The same trades, with days without one put between them. */
function withIdleDays(share) {
  const cut = distribution("normal").quantile(share);
  const draws = distribution("normal").sample(20 * trades.length, { seed: 2 });
  let next = 0;
  return Array.from(draws).flatMap((z) => (next === trades.length ? [] : z < cut ? 0 : trades[next++]));
}

describe("a spike on exact zeros", () => {
  const returns = withIdleDays(0.11);

  it.each(["ged", "generalized-t", "skew-ged"])(
    "is passed over for the regular maximum with %s errors",
    (name) => {
      const result = fit(returns, { distribution: name });
      expect(result.status).not.toBe("failed");
      // The spike is higher, so a search for the highest point would have taken it.
      const spike = fit(returns, { distribution: "ged", fixed: { mu: 0, shape: 0.2 } });
      expect(spike.logLikelihood).toBeGreaterThan(result.logLikelihood);
      const truth = valueAtRisk(filter(trades, model)).valueAtRisk;
      expect(valueAtRisk(result).valueAtRisk / truth).toBeGreaterThan(0.9);
      expect(valueAtRisk(result).valueAtRisk / truth).toBeLessThan(1.3);
    },
  );

  it.each([
    ["ged", 0.35],
    ["t", 0.8],
  ])("fails a %s fit that has no other maximum, and names the remedy", (name, share) => {
    const result = fit(withIdleDays(share), { distribution: name });
    expect(result.status).toBe("failed");
    expect(result.warnings.find(({ code }) => code === "degenerate").message).toContain('"skip"');
    for (const figure of [valueAtRisk(result), forecast(result), update(result, [0.1])])
      expect(codes(figure)).toContain("not-converged");
  });

  it("is never ranked", () => {
    const { candidates } = compare(withIdleDays(0.35), { distribution: ["normal", "t", "ged"] });
    expect(candidates.at(-1)).toMatchObject({ name: "GARCH(1,1), ged", rank: null });
  });

  it("leaves a rolling forecast with normal errors and a reason", () => {
    const returns = withIdleDays(0.35).slice(0, 560);
    const run = rollingForecast(returns, { window: 500, refitEvery: 30, fit: { distribution: "ged" } });
    expect(run.rows[0].variance).toBeCloseTo(forecast(fit(returns.slice(0, 500))).variance[0], 10);
    expect(run.rows[0]).toMatchObject({ status: "failed", warnings: ["degenerate"] });
    expect(codes(backtest(run))).toEqual(["degenerate"]);
  });
});

it("keeps δ where the mean has no spikes", () => {
  const returns = path(
    { variance: "aparch", params: { mu: 0, omega: 0.05, alpha1: 0.1, gamma1: 0.3, beta1: 0.85, delta: 0.2 } },
    4000,
  );
  expect(fit(returns, { variance: "aparch" })).toMatchObject({ status: "boundary", params: { delta: 0.5 } });
  expect(fit(returns, { variance: "aparch", mean: "zero" }).params.delta).toBeLessThan(0.5);
});

it("warns when the fitted errors are far from the residuals in the tail", () => {
  const pegged = trades.slice(0, 1000).map((y, t) => (t % 150 === 9 ? 30 * y : y / 30));
  expect(codes(fit(pegged, { variance: { arch: 0, garch: 0 } }))).toContain("poor-tail");
});

it("warns when the tails leave the volatility without meaning", () => {
  const normal = distribution("normal").sample(4000, { seed: 5 });
  const cauchy = Array.from({ length: 2000 }, (_, t) => normal[2 * t] / normal[2 * t + 1]).filter(
    (y) => Math.abs(y) < 30,
  );
  expect(codes(fit(cauchy, { variance: { arch: 0, garch: 0 }, distribution: "t" }))).toContain(
    "inflated-volatility",
  );
});

describe('zeros: "skip"', () => {
  const returns = [0, ...withIdleDays(0.3), 0, 0];
  const traded = (series) => Array.from(series).filter((_, t) => returns[t] !== 0);

  it.each(["garch", "egarch"])("is the %s fit of the trades alone, at full length", (variance) => {
    const options = { mean: { ar: 1, ma: 1 }, variance, distribution: "ged" };
    const [skipping, alone] = [fit(returns, { ...options, zeros: "skip" }), fit(trades, options)];
    expect(skipping).toMatchObject({ params: alone.params, bic: alone.bic, observations: returns.length });
    expect(skipping.skipped).toHaveLength(returns.length - trades.length);
    expect(plainFilter(trades, skipping.model).logLikelihood).toBeCloseTo(skipping.logLikelihood, 4);
    expect(traded(skipping.conditionalVariance)).toEqual(Array.from(alone.conditionalVariance));
    expect(worstError(returnsOf(skipping), returns, 1)).toBeLessThan(1e-12);
    expect(forecast(skipping, { horizon: 3, paths: 200 })).toEqual(
      forecast(alone, { horizon: 3, paths: 200 }),
    );
    expect(diagnose(skipping)).toEqual(diagnose(alone));
    // An idle day shows the variance of the next trade.
    expect(skipping.conditionalVariance[0]).toBe(skipping.conditionalVariance[1]);
    expect(skipping.conditionalVariance.at(-2)).toBeCloseTo(forecast(alone).variance[0], 10);
    expect(summary(skipping)).toContain(`(${skipping.skipped.length} zeros skipped)`);
  });

  it("goes on through updates, one day at a time or all at once, and through saving", () => {
    const start = filter(returns.slice(0, -40), {
      ...typicalModel("gjr"),
      presample: "backcast",
      mean: "zero",
      zeros: "skip",
      params: { omega: 0.05, alpha1: 0.05, gamma1: 0.1, beta1: 0.8 },
    });
    const whole = filter(returns, start.model);
    const daily = returns
      .slice(-40)
      .reduce((result, y) => deserialize(serialize(update(result, [y]))), start);
    for (const result of [daily, update(start, returns.slice(-40))]) {
      expect(result.skipped).toEqual(whole.skipped);
      expect(result.logLikelihood).toBeCloseTo(whole.logLikelihood, 8);
      expect(worstError(result.conditionalVariance, whole.conditionalVariance)).toBeLessThan(1e-12);
    }
  });

  it("is backtested on the days with a trade", () => {
    const run = rollingForecast(returns, { window: 2000, refitEvery: 500, fit: { zeros: "skip" } });
    expect(run.rows).toHaveLength(returns.length - 2000);
    expect(backtest(run).forecasts).toBe(returns.slice(2000).filter((y) => y !== 0).length);
  });

  it("refuses too few trades, and a comparison with fits that keep the zeros", () => {
    const sparse = stocks.IBM.slice(0, 100).map((y, t) => (t % 5 ? 0 : y));
    expect(thrown(() => fit(sparse, { zeros: "skip" })).message).toMatch(
      /^Only \d+ of the 100 returns count/,
    );
    expect(thrown(() => compare(returns, [{}, { zeros: "skip" }])).code).toBe("unsupported-combination");
  });
});
