import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fitMultivariate, portfolioRisk } from "../../src/multivariate/index.js";
import { someStocks } from "../multivariate/support.js";
import { workspace } from "./support.js";

const { path, write, run, json } = workspace();
const text = readFileSync(new URL("../../examples/stocks.csv", import.meta.url), "utf8");
const [header, ...rows] = text.trim().split("\n");
const part = (name, from, to?) => write(name, [header, ...rows.slice(from, to)].join("\n"));
write("stocks.csv", text);

test("gives the library's figures, and writes the report", () => {
  const own = json(
    "portfolio stocks.csv --columns GE,XOM,KO --weights GE=1,KO=-0.5 --variance gjr --distribution t --report out.html",
  );
  const result = fitMultivariate(someStocks("GE XOM KO"), {
    margins: { variance: "gjr" },
    distribution: "t",
  });
  expect(own.params).toEqual(result.params);
  expect(own.risk[0]).toMatchObject(portfolioRisk(result, { weights: { GE: 1, KO: -0.5 } }));
  expect(readFileSync(path("out.html"), "utf8")).toContain("Contributions to the 1% value at risk");
});

test("updates a saved fit once, and refuses a gap or a revision", () => {
  json(`portfolio ${part("early.csv", 0, 1001)} --save fit.json`);
  expect(run(`portfolio fit.json --update ${part("gap.csv", 1002, 1010)}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a day could be missing/),
  });
  write(
    "revised.csv",
    [header, ...rows.slice(990, 1000), rows[1000].replace(/,\d+/, ",3"), rows[1001]].join("\n"),
  );
  expect(run("portfolio fit.json --update revised.csv").stderr).toMatch(/"AXP" on .* differs/);
  const whole = json(`portfolio fit.json --update ${part("all.csv", 0, 1010)}`);
  for (let turn = 0; turn < 2; turn++)
    expect(json(`portfolio fit.json --update ${part("new.csv", 1000, 1010)} --save fit.json`)).toEqual(whole);
  expect(whole.observations).toBe(1009);
});

test("backtests the portfolio", () => {
  const { backtest } = json(
    "portfolio stocks.csv --dynamics bekk --window 2000 --refit-every 300 --levels 95%",
  );
  expect(backtest).toMatchObject({ forecasts: 528, levels: [{ level: 0.05 }] });
});

test("takes weights in percent, and questions those that look like it", () => {
  const command = "portfolio stocks.csv --columns GE,XOM --dynamics constant --weights";
  expect(json(`${command} GE=60%,XOM=40%`).risk[0].weights).toEqual({ GE: 0.6, XOM: 0.4 });
  expect(run(`${command} GE=60,XOM=40`).stderr).toContain("sum to 100");
  expect(run(`${command} GE=0.6,GE=0.4`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("twice"),
  });
});
