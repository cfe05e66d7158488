// Each view shows a command and a program. Both are run here, and must give the figures on the page.
import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { CLI } from "../cli/support.js";
import { settled } from "./chromium.mjs";
import { choose, download, example, rowOf, upload, visit, workbenchOpener } from "./support.js";

const open = workbenchOpener();

const project = mkdtempSync(join(tmpdir(), "garch-code-"));
mkdirSync(join(project, "node_modules"));
symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), join(project, "node_modules/garch-wasm"));
afterAll(() => rmSync(project, { recursive: true }));

const shell = (line) => execSync(line, { cwd: project, encoding: "utf8", stdio: "pipe", maxBuffer: 1e8 });
const linesOf = (name) => String(example(name)).trim().split("\n");

/** Puts a file on the page, and where the code will look for it. */
async function give(page, name, contents, input) {
  writeFileSync(join(project, name), contents);
  return upload(page, name, contents, input);
}

/** What the command prints as JSON, and what the program prints. */
async function runCode(page, view) {
  expect(await page.textContent(`#${view}-error:not([hidden]), #${view}-status`)).toMatch(
    /^(Worked out|Done)/,
  );
  const command = await page.textContent(`#${view}-command`);
  writeFileSync(join(project, "program.mjs"), await page.textContent(`#${view}-script`));
  const json = JSON.parse(shell(`${command.replace("npx garch", `"${process.execPath}" "${CLI}"`)} --json`));
  return { command, json, printed: shell(`"${process.execPath}" program.mjs`) };
}

const numbersAfter = (label, text) =>
  [...text.matchAll(new RegExp(`${label}: ([-\\d.e]+)`, "g"))].map((own) => Number(own[1]));

writeFileSync(join(project, "dow.csv"), example("dow.csv"));
/** The Dow with a regressor whose name needs quoting in a shell. */
const WITH_REGRESSOR = linesOf("dow.csv")
  .map((line, t) => `${line},${t === 0 ? "it's $x" : (t * 7) % 5}`)
  .join("\n");

describe("the code beside a result gives that result", () => {
  test("a fit with fixed parameters, regressors, weekday effects and intervals", async () => {
    const page = await open();
    expect((await runCode(page, "fit")).command).toBe("npx garch fit dow.csv --distribution t");
    await give(page, "-my data.csv", WITH_REGRESSOR);
    await choose(page, {
      from: "1984",
      ar: "1",
      fixed: "shape=6",
      meanRegressors: ["it's $x"],
      weekdayDummies: true,
      noStationary: true,
      intervals: "wald",
      intervalLevel: "90%",
    });
    const { json, printed } = await runCode(page, "fit");
    expect(Object.keys(json.params)).toEqual(
      expect.arrayContaining(["mean.it's $x", "scale.weekday:Fri", "ar1"]),
    );
    for (const [name, value] of Object.entries(json.params)) {
      const [, shown] = await rowOf(page, name);
      expect(shown / value, name).toBeCloseTo(1, 4);
      expect(printed, name).toContain(shown);
    }
    expect(printed).toContain("90%");
  });

  test("a forecast at a horizon and levels, for a position, with a regressor at its mean or as given", async () => {
    const page = await open({ view: "forecast" });
    await give(page, "regressor.csv", WITH_REGRESSOR);
    await choose(page, {
      horizon: "3",
      levels: "99%,97.5%",
      position: "-2,000,000",
      paths: "2000",
      varianceRegressors: ["it's $x"],
    });
    for (const future of ["", "it's $x=4,0,1"]) {
      await choose(page, { future });
      const { json, printed } = await runCode(page, "forecast");
      const last = json.risk.filter(({ horizon }) => horizon === 3);
      const [, , level, risk, , money] = await rowOf(page, "3 periods");
      expect([level, last[0].side]).toEqual(["99%", "short"]);
      expect(risk / last[0].valueAtRisk).toBeCloseTo(1, 3);
      expect(Number(money.replaceAll(",", ""))).toBeCloseTo(last[0].money.valueAtRisk, -1);
      expect(numbersAfter("valueAtRisk", printed)).toEqual(last.map(({ valueAtRisk }) => valueAtRisk));
    }
    expect((await download(page, "#forecast-save-paths")).trim().split("\n")).toHaveLength(3001);
  });

  test("a comparison, whose best model opens in the fit view", async () => {
    const page = await open({ view: "compare" });
    for (const compareBenchmark of [false, true]) {
      await choose(page, {
        variances: ["garch", "gjr"],
        distributions: ["normal", "t"],
        arList: "0, 1",
        criterion: "bic",
        compareBenchmark,
      });
      const { json, printed } = await runCode(page, "compare");
      expect(json.candidates).toHaveLength(compareBenchmark ? 9 : 8);
      for (const { rank, name } of json.candidates) {
        expect((await rowOf(page, String(rank)))[1]).toBe(name);
        expect(printed.replace(/ +│ +/g, "|")).toContain(`'${name}'|${rank}|`);
      }
    }
    expect(await choose(page, { variances: [] })).toBe("error");
    expect(await page.textContent("#compare-error")).toContain("“Variance models” cannot be empty");
    expect(await choose(page, { variances: ["gjr"], archList: "0", compareBenchmark: false })).toBe("error");
    expect(await page.textContent("#compare-error")).toContain("“ARCH lags” is 0");
    await choose(page, { archList: "", variances: ["egarch"], distributions: ["normal", "ged"] });
    const [, , , likelihood] = await rowOf(page, "1");
    await page.click("#compare-best");
    await page.waitForSelector("#fit-view");
    await settled(page, "fit");
    expect(await page.textContent("#fit-report h1")).toContain("EGARCH(1,1) with ged");
    expect(Number((await rowOf(page, "Log-likelihood"))[1])).toBeCloseTo(Number(likelihood), 1);
  });

  test("a backtest of several models", async () => {
    const page = await open({ view: "backtest" });
    await choose(page, {
      window: "2000",
      refitEvery: "100",
      backtestLevels: "95%",
      alsoVariances: ["gjr"],
      benchmark: true,
    });
    const { json, printed, command } = await runCode(page, "backtest");
    expect(command).toContain("--variance garch,gjr");
    expect(json.models).toHaveLength(3);
    const breaches = json.models.map(({ levels }) => levels[0].breaches);
    for (const [i, { name }] of json.models.entries())
      expect(Number((await rowOf(page, name))[2])).toBe(breaches[i]);
    expect([...printed.matchAll(/0\.05 +│ +(\d+)/g)].map((own) => Number(own[1]))).toEqual(breaches);
  });

  test("a backtest of the user's own forecasts", async () => {
    const page = await open({ view: "backtest" });
    const rows = Array.from(
      { length: 400 },
      (_, t) => `${t % 50 === 0 ? -3 : Math.sin(t)},${2 + (t % 7) / 10}`,
    );
    await give(page, "book.csv", ["PnL,VaR", ...rows].join("\n"));
    await choose(page, { valueAtRisk: "VaR", backtestLevels: "99%" });
    const { json, printed } = await runCode(page, "backtest");
    expect([json.levels[0].breaches, Number((await rowOf(page, "VaR"))[2])]).toEqual([8, 8]);
    expect(printed).toMatch(/0\.01 +│ +8 /);
  });

  test("a saved fit, alone and with later rows", async () => {
    const page = await open();
    await give(page, "early.csv", linesOf("dow.csv").slice(0, -20).join("\n"));
    const estimates = await rowOf(page, "alpha1");
    expect(await give(page, "saved.json", await download(page, "#fit-save-fit"))).toBe("done");
    expect(await rowOf(page, "alpha1")).toEqual(estimates);
    expect(await page.isHidden("#model")).toBe(true);
    expect(await visit(page, "compare")).toBe("error");
    expect(await page.textContent("#compare-error")).toContain("not estimated again");
    await visit(page, "forecast");
    const [header, ...rows] = linesOf("dow.csv");
    await give(page, "first.csv", [header, ...rows.slice(-20, -5)].join("\n"), "#later-file");
    await give(page, "second.csv", [header, ...rows.slice(-5)].join("\n"), "#later-file");
    expect(await page.textContent("#reading")).toMatch(/saved fit of 2522 returns.*added 5 returns/);
    await page.click("#forecast-show-code");
    writeFileSync(join(project, "saved-carried.json"), await download(page, "#forecast-code .link"));
    const { json, printed } = await runCode(page, "forecast");
    expect(json.madeOn).toBe("1989-12-29");
    expect((await rowOf(page, "10 periods"))[3] / json.risk[2].valueAtRisk).toBeCloseTo(1, 3);
    expect(numbersAfter("valueAtRisk", printed)[0]).toBe(json.risk[2].valueAtRisk);
  });

  test("a portfolio: with weights, saved and carried forward, backtested, and each series on its own", async () => {
    const page = await open();
    const expectRisk = async () => {
      const { json, printed } = await runCode(page, "fit");
      expect((await rowOf(page, "1 period"))[3] / json.risk[0].valueAtRisk).toBeCloseTo(1, 3);
      expect(numbersAfter("valueAtRisk", printed)[0]).toBeCloseTo(json.risk[0].valueAtRisk, 10);
      return json;
    };
    const stocks = linesOf("stocks.csv");
    await give(page, "early.csv", stocks.slice(0, 700).join("\n"));
    await choose(page, { columns: ["GE", "KO", "XOM"], weights: "GE=60%,XOM=0.4", marginDistribution: "t" });
    expect((await expectRisk()).risk[0].weights).toEqual({ GE: 0.6, KO: 0, XOM: 0.4 });
    await give(page, "joint.json", await download(page, "#fit-save-portfolio"));
    await give(page, "stocks.csv", stocks.slice(0, 720).join("\n"), "#later-file");
    expect((await expectRisk()).lastDate).toBe(stocks[719].slice(0, 10));

    await give(page, "early.csv", stocks.slice(0, 700).join("\n"));
    await choose(page, { column: " each" });
    const each = await runCode(page, "fit");
    expect(Number((await rowOf(page, "KO"))[4])).toBeCloseTo(each.json.columns[3].fit.params.alpha1, 3);
    expect(numbersAfter("alpha1", each.printed)[3]).toBe(each.json.columns[3].fit.params.alpha1);

    await choose(page, { column: "", dynamics: "bekk" });
    await visit(page, "backtest");
    const { json, printed } = await runCode(page, "backtest");
    const [{ breaches }] = json.backtest.levels;
    expect(Number((await rowOf(page, "Portfolio value at risk"))[2])).toBe(breaches);
    expect(printed).toMatch(new RegExp(`0\\.01 +│ +${breaches} `));
  });

  test("several files as one portfolio", async () => {
    const page = await open();
    const paths = [1, 2].map((column) => {
      const rows = linesOf("stocks.csv").map((line) => line.split(","));
      const path = join(project, `${rows[0][column]}.csv`);
      writeFileSync(path, rows.map((row) => `${row[0]},${row[column]}`).join("\n"));
      return path;
    });
    await page.setInputFiles("#file", paths);
    await settled(page, "fit");
    const { json, printed } = await runCode(page, "fit");
    expect(json.names).toEqual(["AXP", "GE"]);
    expect(numbersAfter("valueAtRisk", printed)[0]).toBeCloseTo(
      Number((await rowOf(page, "1 period"))[3]),
      2,
    );
  });

  test("a study, and the code can be copied", async () => {
    const page = await open({ view: "study", permissions: ["clipboard-read", "clipboard-write"] });
    await page.fill("#replications", "5");
    await page.click("#study-run");
    await settled(page, "study");
    await page.click("#study-show-code");
    writeFileSync(join(project, "study-design.json"), await download(page, "#study-code .link"));
    const { json, printed, command } = await runCode(page, "study");
    const alpha = ({ cells }) => cells[3].estimators.vte.quantities.alpha1.mean;
    expect(alpha(JSON.parse(await download(page, "#study-save-result")))).toBeCloseTo(alpha(json), 7);
    expect(printed).toContain(alpha(json).toPrecision(4));
    await page.locator("#study-code button:text('Copy')").first().click();
    await page.waitForSelector("button:text('Copied')");
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(command);
  });
});
