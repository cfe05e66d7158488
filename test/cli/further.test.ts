import { expect, it } from "vitest";
import { filter, fit, simulate } from "../../src/index.js";
import { dow } from "../support/data.js";
import { typicalModel } from "../support/models.js";
import { workspace } from "./support.js";

const { write, run, json } = workspace();
const { returns, realized } = simulate(typicalModel("realized"), { length: 620, seed: 1 });
const rows = (from, to) =>
  ["return,rv", ...Array.from(returns, (y, t) => `${y},${realized[t]}`).slice(from, to)].join("\n");

it("takes the variance in the mean, and FIGARCH's truncation", () => {
  const { model } = json(
    "fit DOW --in-mean log-variance --variance figarch --truncation 20 --distribution nig",
  );
  const options = {
    mean: { inMean: "log-variance" },
    variance: { type: "figarch", truncation: 20 },
    distribution: "nig",
  };
  expect(model).toMatchObject(options);
  expect(filter(dow, model).logLikelihood).toBeCloseTo(fit(dow, options).logLikelihood, 6);
});

it("fits, saves and carries on a realized GARCH from a column", () => {
  const fitted = json(`fit ${write("old.csv", rows(0, 600))} --realized rv --save rv.json`);
  const expected = fit(returns.slice(0, 600), { variance: "realized", realized: realized.slice(0, 600) });
  expect(fitted.jointLogLikelihood).toBeCloseTo(expected.jointLogLikelihood, 8);
  expect(
    json(`forecast rv.json --update ${write("new.csv", rows(600, 620))} --realized rv`).observations,
  ).toBe(620);
  expect(json("forecast rv.json --update new.csv").observations).toBe(620);
  expect(run("forecast rv.json --append 1").stderr).toContain("needs a realized measure");
  expect(run("simulate rv.json --length 2 --seed 1").stdout).toMatch(/^step,return,variance,realized\n1,/);
  expect(run("fit old.csv --realized rv --variance gjr").stderr).toContain("Set --variance realized");
  expect(json("compare old.csv --realized rv").candidates[0].name).toContain("Realized GARCH");
});

it("adds RiskMetrics as a benchmark", () => {
  const { candidates } = json("compare DOW --variance garch,gjr --distribution t --benchmark");
  expect(candidates.at(-1)).toMatchObject({ name: "EWMA, normal", rank: 3 });
  const { name, benchmark } = json("backtest DOW --distribution t --refit-every 500 --benchmark");
  expect([name, benchmark.name]).toEqual(["GARCH(1,1), t", "EWMA, normal"]);
  const [first, second] = benchmark.rows;
  expect(second.variance).toBeCloseTo(0.94 * first.variance + 0.06 * first.realised ** 2, 12);
  expect(benchmark.comparison.qlike.pValue).toBeGreaterThan(0);
});
