import { spawnSync } from "node:child_process";
import { openSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { backtest, fit, forecast, rollingForecast, update } from "../../src/index.js";
import { codesOf, csvOf, file, rows } from "../desk/support.js";
import { dow } from "../support/data.js";
import { CLI, workspace } from "./support.js";

const { folder, path, write, run, json } = workspace();
const read = (name) => readFileSync(path(name), "utf8");

test(
  "twenty days, with a repeat and two holidays, end as one update over all of them does",
  { timeout: 60_000 },
  () => {
    const START = 1000;
    json(`fit ${write("history.csv", file(0, START))} --variance gjr --distribution t --save desk.json`);
    const days = Array.from({ length: 20 }, (_, day) => START + day).flatMap((row, day) =>
      day === 3 ? [row, row] : row,
    );
    const mornings = days.map((row) => {
      // Today's price alone, the last week, and the whole history take turns.
      const text = file([row, row - 5, 0][row % 3], row + 1);
      return json(`forecast desk.json --update ${write("today.csv", text)} --horizon 1 --save desk.json`);
    });
    expect(mornings.map(({ madeOn }) => madeOn)).toEqual(days.map((row) => rows[row][0]));
    expect(mornings.filter((own) => codesOf(own).includes("gap")).map(({ madeOn }) => madeOn)).toEqual([
      "1983-12-27",
      "1984-01-03",
    ]);
    const once = update(
      fit(dow.slice(0, START - 1), { variance: "gjr", distribution: "t" }),
      dow.slice(START - 1, START + 19),
    );
    expect(mornings.at(-1).variance[0]).toBeCloseTo(forecast(once).variance[0], 12);
  },
);

test("a refused update leaves the saved fit as it was, and names the row and the remedy", () => {
  json("fit DOW --to 1989-11 --save kept.json");
  write("late.csv", file(2521, 2522));
  const [before, files] = [read("kept.json"), readdirSync(folder)];
  for (const [flags, message] of [
    ["--update late.csv", /Line 2 \(1989-12-20\).*--accept/],
    ["--append 2747.65", /Value 1 of --append.*--kind prices/],
    ["--update DOW --levels 0.0001 --historical", /needs at least 10000/],
    ["--update DOW --report kept.json", /input file/],
  ]) {
    expect(run(`forecast kept.json ${flags} --save kept.json`)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect([read("kept.json"), readdirSync(folder)]).toEqual([before, files]);
  }
  expect(run(`forecast ${write("data.csv", file(0, 300))} --save data.csv`).stderr).toContain("input file");
});

test("figures have their units and dates, and levels are echoed", () => {
  const { stdout } = run(
    "forecast DOW --levels 99%,0.05 --position -250,000 --title Book --report m.html --series s.csv",
  );
  expect(stdout).toMatch(
    /short position of 250,000, as positive losses in %\n.*\n1 period +1990-01-01 +99% .*\n1 period +1990-01-01 +5% /,
  );
  expect(stdout).toMatch(/\n\nLong-run risk.*per square root/);
  expect(read("m.html")).toContain("<h1>Book</h1>");
  expect(read("s.csv").split("\n")[1]).toMatch(/^1980-01-03,-0.517972/);
  const again = json("simulate --params omega=1,alpha1=0,beta1=0 --errors s.csv").returns;
  expect(again[0]).toBe(Number(read("s.csv").split("\n")[1].split(",")[5]));
  expect(run("forecast DOW --title Book").stderr).toContain("needs --report");
});

test("backtest runs lists of models, with a confidence set", () => {
  const { models, confidenceSets } = json(
    "backtest DOW --variance garch,gjr,ewma --benchmark --refit-every 500 --levels 99%",
  );
  expect(models.map(({ name }) => name)).toEqual([
    "GARCH(1,1), normal",
    "GJR-GARCH(1,1), normal",
    "EWMA, normal",
  ]);
  expect(confidenceSets.map(({ loss }) => loss)).toEqual(["qlike", "quantile"]);
});

test("backtest takes the user's value at risk, on either row and of either sign", () => {
  const rolling = rollingForecast(dow, {
    window: 2000,
    refitEvery: 600,
    levels: [0.01],
    horizon: 3,
    paths: 1000,
  });
  const { exceptions, kupiec } = backtest(rolling).levels[0];
  const limitsOn = (shift, sign) => {
    const limits = new Map(
      rolling.rows.map(({ index, valueAtRisk }) => [index + shift, sign * valueAtRisk[0]]),
    );
    return write(
      "own.csv",
      csvOf(
        rows.map((row, t) => [...row, limits.get(t) ?? ""]),
        "Date,Close,VaR",
      ),
    );
  };
  for (const [shift, sign, flag] of [
    [3, 1, ""],
    [0, -1, " --made-on-row"],
  ]) {
    const [own] = json(
      `backtest ${limitsOn(shift, sign)} --value-at-risk VaR --levels 99% --horizon 3${flag}`,
    ).levels;
    expect(own.kupiec).toEqual(kupiec);
    expect(own.exceptions.map(({ date }) => date)).toEqual(exceptions.map(({ date }) => rows[date + 1][0]));
  }
  expect(run("backtest own.csv --value-at-risk VaR").stderr).toContain("Give --levels");
  expect(run("backtest own.csv --value-at-risk VaR --levels 99% --variance gjr").stderr).toContain(
    "no model is fitted",
  );
});

test.each(["/dev/stdout", "/dev/fd/3"])("output to %s keeps what the shell appends to", (target) => {
  const log = openSync(path(write("log.csv", "earlier\n")), "a");
  const args = [CLI, "simulate", "--variance", "ewma", "--length", "2", "--output", target];
  spawnSync(process.execPath, args, {
    stdio: target.endsWith("3") ? ["ignore", "ignore", "ignore", log] : ["ignore", log, "ignore"],
  });
  expect(read("log.csv")).toMatch(/^earlier\nstep/);
});

test("the weekday of a forecast follows the last date, also when its return was skipped", () => {
  const friday = rows.findIndex(([date]) => date === "1989-12-15");
  const data = write(
    "flat.csv",
    file(0, friday + 1, (price, t) => (t === friday ? +rows[t - 1][1] : price)),
  );
  const [own, monday] = ["", " --future weekday:Tue=0"].map((flag) =>
    json(`forecast ${data} --zeros skip --weekday-dummies --horizon 1${flag}`),
  );
  expect([own.madeFor, own.variance]).toEqual([["1989-12-18"], monday.variance]);
});
