import { expect, test } from "vitest";
import { distribution, fit, forecast, rollingForecast, simulate } from "../../src/index.js";
import { suggest } from "../../src/input/nearest.js";
import { dem2gbp } from "../support/data.js";

const result = fit(dem2gbp);
const places = {
  fit: (name) => fit(dem2gbp, { [name]: 1 }),
  mean: (name) => fit(dem2gbp, { mean: { [name]: 1 } }),
  orders: (name) => fit(dem2gbp, { variance: { [name]: 1 } }),
  variance: (name) => fit(dem2gbp, { variance: name }),
  distribution: (name) => distribution(name),
  fixed: (name) => fit(dem2gbp, { distribution: "skew-t", fixed: { [name]: 1 } }),
  forecast: (name) => forecast(result, { [name]: 1 }),
  simulate: (name) => simulate(result.model, { [name]: 1 }),
  rolling: (name) => rollingForecast(dem2gbp, { [name]: 1 }),
};

test.each([
  ["fit", { dist: "distribution", vol: "variance", armaOrder: "mean", garchOrder: "variance" }],
  ["fit", { "variance.targeting": "targeting", "fixed.pars": "fixed", starting_values: "start" }],
  ["mean", { armaOrder: "ar", lags: "ar", "include.mean": "constant" }],
  ["orders", { p: "arch", q: "garch", model: "type" }],
  ["variance", { gjrGARCH: "gjr", "GJR-GARCH": "gjr", sGARCH: "garch", eGARCH: "egarch", apARCH: "aparch" }],
  ["distribution", { norm: "normal", std: "t", StudentsT: "t", sstd: "skew-t", skewt: "skew-t" }],
  ["distribution", { snorm: "skew-normal", sged: "skew-ged" }],
  ["fixed", { nu: "shape", eta: "shape", lambda: "skew", "alpha[1]": "alpha1", Const: "mu" }],
  ["forecast", { nAhead: "horizon", "n.ahead": "horizon", N_AHEAD: "horizon", horizn: "horizon" }],
  ["simulate", { "n.sim": "length", "m.sim": "paths", rseed: "seed", "n.start": "burnIn" }],
  ["rolling", { "refit.every": "refitEvery", "n.start": "window", "refit.window": "scheme" }],
])("%s knows %j", (place, meanings) => {
  for (const [theirs, ours] of Object.entries(meanings))
    expect(() => places[place](theirs)).toThrow(`Did you mean "${ours}"?`);
});

test.each([
  ["fit", "nAhead"],
  ["fit", "solver"],
  ["fit", "constructor"],
  ["forecast", "x1"],
  ["distribution", "cauchy"],
  ["distribution", ""],
  ["distribution", null],
])("%s only lists the choices for %j", (place, name) => {
  expect(() => places[place](name)).toThrow(/unknown\. The choices are/);
});

test("another package's name is offered only where ours is valid, and is never taken for a slip", () => {
  expect(suggest("hold_back", ["ar", "holdBack"])).toContain('"holdBack"?');
  expect(suggest("csGARCH", ["tsgarch", "component"])).toContain('"component"?');
  expect(suggest("csGARCH", ["tsgarch", "garch"])).toBe("The choices are tsgarch, garch.");
});

test.each([
  ["adj_close", "Adj Close"],
  ["vol", "Volume"],
  ["цена", "Цена"],
  ["Clsoe", "Close"],
])("the column %s is %s", (typed, meant) => {
  expect(suggest(typed, ["Дата", "Close", "Adj Close", "Volume", "Цена"])).toContain(`"${meant}"?`);
});
