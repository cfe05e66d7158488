import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compare, describe as describeSeries, deserialize, fit, summary } from "../../src/index.js";
import { readSeries, withSource } from "../../src/io/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { DOW, rate, withRate, workspace } from "./support.js";

const { path, write, run, json } = workspace();

async function fitOfFile(options = {}) {
  return withSource(fit(dow, options), await readSeries(readFileSync(DOW)));
}

describe("garch fit", () => {
  test("prints the summary and the verdicts, and says on standard error what it read", async () => {
    const { status, stdout, stderr } = run("fit DOW");
    expect(status).toBe(0);
    expect(stdout).toContain(summary(await fitOfFile()));
    expect(stdout).toMatch(/ARCH-LM .* No evidence of ARCH effects\./);
    expect(stderr).toMatch(/^Read "Close": 2528 prices/);
  });

  test.each([
    [
      "--mean zero --ma 1 --variance gjr --distribution t --targeting",
      { mean: { ma: 1, constant: false }, variance: "gjr", distribution: "t", targeting: true },
    ],
    [
      "--arch 2 --garch 0 --method qgls --targeting 0.25",
      { variance: { arch: 2, garch: 0 }, method: "qgls", targeting: 0.25 },
    ],
    [
      "--ar 1 --covariance opg --presample first --no-stationary --start beta1=0.7 --fixed mu=0,ar1=-0.1",
      {
        mean: { ar: 1 },
        covariance: "opg",
        presample: "first",
        stationary: false,
        start: { beta1: 0.7 },
        fixed: { mu: 0, ar1: -0.1 },
      },
    ],
    [
      "--mean-regressors rate --variance-regressors rate",
      { meanRegressors: { rate }, varianceRegressors: { rate } },
    ],
  ])("%s gives the library's fit", (flags, options) => {
    const { model, standardErrors, logLikelihood, residuals } = fit(dem2gbp, options);
    const printed = json(`fit - --column return ${flags}`, withRate());
    expect(printed).toMatchObject({ model, standardErrors, logLikelihood });
    expect(printed.residuals).toEqual([...residuals]);
  });

  test("--side-by-side fits without and with targeting", async () => {
    expect(run("fit DOW --side-by-side").stdout).toContain(
      summary([await fitOfFile(), await fitOfFile({ targeting: true })]).replace(
        'method "robust"',
        "--method robust",
      ),
    );
  });

  test("reader flags override the guesses", () => {
    const text = ["a title", "x;y", ...dem2gbp.toReversed().map((value) => `1;${value}`.replace(".", ","))];
    const flags = "--skip-rows 1 --separator ; --decimal , --column 2 --kind returns --order newest-first";
    expect(json(`fit - ${flags}`, text.join("\n")).params).toEqual(fit(dem2gbp).params);
  });

  test("writes the saved fit, the report and the plots, and leaves nothing else", () => {
    expect(run("fit DOW --save fit.json --report fit.html --plots plots").status).toBe(0);
    expect(deserialize(readFileSync(path("fit.json"), "utf8")).params).toEqual(fit(dow).params);
    expect(readFileSync(path("fit.html"), "utf8")).toContain("<h1>dow.csv, Close: GARCH(1,1)");
    expect(readFileSync(path("plots/volatility.svg"), "utf8")).toContain("Annualised volatility (%)");
    expect(readdirSync(path(".")).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("--all-columns goes on past a bad column, and keeps names as text", () => {
    const day = (t) => new Date(Date.UTC(2000, 0, 1 + t)).toISOString();
    const rows = dem2gbp.map((value, t) => `${day(t)},${value},${t === 5 ? "oops" : value},${2 * value}`);
    const file = write("wide.csv", ["Date,=1+1,bad,a_b%", ...rows].join("\n"));
    const { columns } = json(`fit ${file} --all-columns`);
    expect(columns.map(({ error }) => error?.code)).toEqual([undefined, "unreadable-file", undefined]);
    expect(columns[2].fit.params.omega / columns[0].fit.params.omega).toBeCloseTo(4, 5);
    expect(run(`fit ${file} --all-columns --format csv`).stdout).toContain(`\n"'=1+1",1974,-0.006190,`);
  });

  test("--all-columns warns once of a fault of the file", () => {
    const day = (t) => new Date(Date.UTC(2000, 0, 1 + t)).toISOString();
    const rows = dem2gbp.map((value, t) => `${day(t)},${value},${2 * value}`);
    const file = write("total.csv", ["Date,a,b", ...rows, "Total,1.5,3.5"].join("\n"));
    expect(run(`fit ${file} --all-columns`).stderr.match(/taken for a footer/g)).toHaveLength(1);
  });
});

describe("garch compare", () => {
  test("fits every combination of the lists", () => {
    const grid = { arma: { ar: 1, ma: 1 }, distribution: "t", targeting: [false, true] };
    const expected = compare(dow, grid, { criterion: "bic" });
    const printed = json("compare DOW --ar 0,1 --ma 0,1 --distribution t --targeting --criterion bic");
    expect(printed.candidates.map(({ name }) => name)).toEqual(expected.candidates.map(({ name }) => name));
    expect(printed.tests).toHaveLength(expected.tests.length);
  });

  test("tries the usual models and errors unless a flag lists several values", () => {
    expect(json("compare DOW --ar 1").candidates).toHaveLength(12);
    expect(json("compare DOW --distribution t").candidates).toHaveLength(3);
  });

  test("lists a refused candidate and ranks the rest", () => {
    const { status, stdout, stderr } = run("compare DOW --variance garch,gjr,egarch --targeting yes");
    expect(status).toBe(0);
    expect(stdout).toMatch(/EGARCH\(1,1\), normal, targeted .* not fitted/);
    expect(stdout).toContain("Likelihood-ratio tests");
    expect(stderr).toContain("EGARCH cannot be targeted");
  });
});

test("garch describe gives the library's description", () => {
  expect(json("describe DOW")).toMatchObject(describeSeries(dow));
  expect(run("describe DOW --format markdown").stdout).toContain("| Observations | 2527 |");
});
