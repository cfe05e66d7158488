import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  backtest,
  compareForecasts,
  deserialize,
  fit,
  forecast,
  longRunValueAtRisk,
  rollingForecast,
  serialize,
  update,
  valueAtRisk,
} from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { rate, withRate, workspace } from "./support.js";

const { path, write, run, json } = workspace();

describe("garch forecast", () => {
  const result = fit(dow, { variance: "gjr" });
  const saved = write("fit.json", serialize(result));

  test.each(["DOW --variance gjr", saved])("from %s gives the library's figures", (source) => {
    const printed = json(`forecast ${source} --horizon 5 --levels 99% --paths 1000 --seed 4 --historical`);
    const options = { paths: 1000, seed: 4, method: "historical" };
    expect(printed.variance).toEqual([...forecast(result, { ...options, horizon: 5 }).variance]);
    expect(printed.risk).toMatchObject([1, 5].map((horizon) => valueAtRisk(result, { ...options, horizon })));
    expect(printed.longRun).toEqual([longRunValueAtRisk(result, { level: 0.01 })]);
  });

  test("carries a saved fit over typed returns", () => {
    const carried = update(result, [-1.2, 0.4]);
    expect(json(`forecast ${saved} --append -1.2,0.4 --save next.json`).variance[0]).toBe(
      forecast(carried).variance[0],
    );
    expect(deserialize(readFileSync(path("next.json"), "utf8"))).toEqual(carried);
  });

  test("carries regressors forward from a file, and asks for their future", () => {
    const early = fit(dem2gbp.slice(0, 1900), { meanRegressors: { rate: rate.slice(0, 1900) } });
    const carried = update(early, dem2gbp.slice(1900), { meanRegressors: { rate: rate.slice(1900) } });
    const line = `forecast ${write("early.json", serialize(early))} --update - --horizon 2`;
    expect(json(`${line} --future rate=1,2`, withRate(1900)).mean).toEqual([
      ...forecast(carried, { horizon: 2, meanRegressors: { rate: [1, 2] } }).mean,
    ]);
    expect(run(line, withRate(1900)).stderr).toContain('--future "rate=VALUES"');
    expect(run(`${line} --future rate=1,2,3`, withRate(1900)).stderr).toContain("3 values");
  });

  test("refuses model flags with a saved fit, and a damaged one", () => {
    expect(run(`forecast ${saved} --variance egarch`).stderr).toContain("--variance cannot be used here");
    expect(run("forecast -", serialize(result).slice(0, 500)).stderr).toContain("damaged");
  });

  test("gives no forecast from a failed fit", () => {
    expect(run("forecast -", serialize({ ...result, status: "failed" }))).toMatchObject({
      status: 3,
      stdout: "",
    });
  });
});

describe("garch backtest", () => {
  const flags = "--window 2000 --refit-every 200 --scheme expanding --levels 0.025";
  const [unrestricted, targeted] = [false, true].map((targeting) =>
    rollingForecast(dow, {
      window: 2000,
      refitEvery: 200,
      scheme: "expanding",
      levels: [0.025],
      fit: { targeting },
    }),
  );

  test("exports each forecast with both its dates", () => {
    const printed = json(`backtest DOW ${flags} --rows rows.csv`);
    const { levels, ...rest } = backtest(unrestricted);
    expect(printed).toMatchObject({
      ...rest,
      levels: levels.map(({ exceptions, ...tests }) => ({
        ...tests,
        exceptions: exceptions.map(({ loss }) => ({ loss })),
      })),
    });
    const [header, ...rows] = readFileSync(path("rows.csv"), "utf8").trim().split("\n");
    expect(header).toMatch(/^made_on,made_for,.*,var_0.025,es_0.025,breach_0.025,mu,/);
    expect(rows).toHaveLength(527);
    expect(rows.at(-1)).toMatch(/^1989-12-28,1989-12-29,/);
    expect(rows.at(-1)).toContain(`,${unrestricted.rows.at(-1).valueAtRisk[0]},`);
  });

  test("--side-by-side compares targeted with unrestricted forecasts", () => {
    expect(json(`backtest DOW ${flags} --side-by-side`).comparison).toEqual(
      compareForecasts(unrestricted, targeted),
    );
    expect(run(`backtest DOW ${flags} --side-by-side`).stdout).toMatch(/Unrestricted +Targeted +QLIKE/);
  });
});

test("makes weekday dummies from the dates, and carries them on through a saved fit", () => {
  const { run, json } = workspace();
  const { params } = json("fit DOW --weekday-dummies --save fit.json");
  expect(Object.keys(params).filter((name) => name.startsWith("scale."))).toHaveLength(4);
  // The file ends on Friday, 29 December 1989.
  const zeros = ["Tue", "Wed", "Thu", "Fri"].map((day) => `--future weekday:${day}=0`).join(" ");
  const [ahead, mondays] = ["", ` ${zeros}`].map(
    (flags) => json(`forecast fit.json --horizon 3${flags}`).variance,
  );
  const effects = [0, params["scale.weekday:Tue"], params["scale.weekday:Wed"]];
  effects.forEach((effect, step) => expect(Math.log(ahead[step] / mondays[step])).toBeCloseTo(effect, 10));
  const holiday = json(
    "forecast fit.json --horizon 2 --future weekday:Tue=1,0 --future weekday:Wed=0,1",
  ).variance;
  holiday.forEach((h, step) => expect(Math.log(h / mondays[step])).toBeCloseTo(effects[step + 1], 10));
  for (const impossible of ["weekday:Tue=50", "weekday:Tue=1 --future weekday:Wed=1"])
    expect(run(`forecast fit.json --future ${impossible}`).stderr).toContain("no single weekday");
  expect(run("fit DOW --hour-dummies")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("time of day"),
  });
});
