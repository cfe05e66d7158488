import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import {
  backtest,
  compare,
  diagnose,
  fit,
  longRunValueAtRisk,
  rollingForecast,
  simulate,
  valueAtRisk,
} from "../../src/index.js";
import {
  backtestReport,
  comparisonReport,
  fitReport,
  forecastReport,
  reportPlots,
  reportTables,
  studyReport,
} from "../../src/report/index.js";
import { postFitTests } from "../../src/report/tables/tests.js";
import { runStudy } from "../../dist/study.js";
import { dem2gbp, dow } from "../support/data.js";

const result = fit(dow, { distribution: "t" });
const dates = dow.map((_, t) => new Date(Date.UTC(2000, 0, 1 + t)).toISOString().slice(0, 10));
const noise = (length) =>
  simulate({ mean: "zero", params: { omega: 1, alpha1: 0, beta1: 0 } }, { length, seed: 1 }).returns;

/** Parses a page, after the checks that hold for every report. */
function pageOf(html) {
  expect(html).not.toMatch(/NaN|undefined|Infinity|https?:|url\(|@import/);
  const { document } = parseHTML(html);
  expect(document.querySelectorAll("script, link, img, [src], [href]")).toHaveLength(0);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  return { document, texts };
}

describe("fitReport", () => {
  test("has every plot, with dates and units, and the library's risk", () => {
    const { texts } = pageOf(fitReport(result, { name: "Dow", unit: "%", dates }));
    expect(texts("figcaption b")).toEqual([
      "Returns with volatility bands",
      "Conditional volatility",
      "Forecast fan: volatility",
      "Forecast fan: cumulative return",
      "QQ plot",
      "Density of the residuals",
      "News impact curve",
      "Autocorrelation",
      "Autocorrelation of squares",
    ]);
    expect(texts("svg text")).toEqual(expect.arrayContaining(["2003", "Return (%)", "−20"]));
    expect(texts("dd")).toContain(`${valueAtRisk(result).valueAtRisk.toPrecision(3)}%`);
  });

  test("sets an unrestricted and a targeted fit side by side", () => {
    const { texts } = pageOf(fitReport([result, fit(dow, { distribution: "t", targeting: true })]));
    for (const selector of ["th", "svg text"])
      expect(texts(selector)).toEqual(expect.arrayContaining(["Unrestricted", "Targeted"]));
  });

  test.each([
    ["IGARCH", () => fit(dow, { variance: "igarch" })],
    ["white noise", () => fit(noise(500))],
    ["a constant variance", () => fit(noise(30), { variance: { arch: 0, garch: 0 } })],
    ["an explosive model", () => fit(dem2gbp, { stationary: false, fixed: { alpha1: 0.4, beta1: 0.8 } })],
    [
      "tiny units",
      () =>
        fit(
          dem2gbp.map((value) => value * 1e-6),
          { variance: "egarch" },
        ),
    ],
  ])("shows %s, with its warnings", (_, make) => {
    const own = make();
    const { texts } = pageOf(fitReport(own));
    const shown = [...own.warnings, ...longRunValueAtRisk(own).warnings].map(({ message }) => message);
    expect(texts("li")).toEqual([...new Set(shown)]);
    expect(texts("svg text")).toContain("Observation");
  });

  test("marks a failed fit, and gives no risk figures for it", () => {
    const { texts } = pageOf(fitReport({ ...result, status: "failed" }));
    expect(texts(".failure")[0]).toContain("The fit failed");
    expect(texts("dd")).toEqual([]);
    expect(texts("th")).not.toContain("Value at risk");
  });

  test("keeps names as text in the page and in the plots", () => {
    const name = "</title><script>&amp;\u0001";
    const own = fit(dem2gbp, { meanRegressors: { [name]: noise(dem2gbp.length) } });
    const { texts } = pageOf(fitReport(own, { name, unit: name, description: name }));
    expect(texts("td")).toContain("mean.</title><script>&amp; ");
    expect(reportPlots(own, { unit: name }).returns).toContain(
      "Return (&lt;/title&gt;&lt;script&gt;&amp;amp; )",
    );
  });

  test("refuses what is not a fit, and dates of another length", () => {
    for (const wrong of [null, [], dow, compare(dow, [{}])])
      expect(() => fitReport(wrong)).toThrow("needs a result of fit");
    expect(() => fitReport(result, { dates: dates.slice(1) })).toThrow("2526 entries");
    expect(() => fitReport([result, fit(dem2gbp)])).toThrow("same returns");
    expect(() => reportTables(result, "tex")).toThrow("Did you mean");
  });
});

test("a long series gives a small standalone plot that keeps its extremes", () => {
  const long = noise(200_000);
  [long[123_457], long[123_458]] = [-80, 60];
  const { returns } = reportPlots(fit(long));
  expect(returns).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(returns).not.toContain("var(");
  expect(returns.length).toBeLessThan(60_000);
  const { document } = parseHTML(returns);
  const tickHeight = (label) => {
    const tick = [...document.querySelectorAll("text")].find(({ textContent }) => textContent === label);
    return Number(/,(.*)\)/.exec(tick.getAttribute("transform"))[1]);
  };
  const line = document.querySelector('[aria-label="line"] path').getAttribute("d");
  const heights = [...line.matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
  expect(Math.max(...heights)).toBeCloseTo(tickHeight("−80"), 0);
  expect(Math.min(...heights)).toBeCloseTo(tickHeight("60"), 0);
});

test("comparisonReport ranks the candidates and explains a refused one", () => {
  const comparison = compare(dow, { variance: ["garch", "gjr", "egarch"], targeting: true });
  const { texts } = pageOf(comparisonReport(comparison));
  expect(texts("tbody")[0]).toContain(`1${comparison.candidates[0].name}`);
  expect(texts("li").join()).toContain("EGARCH cannot be targeted");
  expect(
    pageOf(comparisonReport(compare(dow, [{ variance: "egarch", targeting: true }]))).texts(".failure"),
  ).toHaveLength(1);
});

test("backtestReport marks every breach", () => {
  const forecasts = [false, true].map((targeting) =>
    rollingForecast(dow, { window: 1500, refitEvery: 500, levels: [0.05], dates, fit: { targeting } }),
  );
  const { document, texts } = pageOf(backtestReport(forecasts));
  const dots = document.querySelector("svg:not(.phone)").querySelectorAll('[aria-label="dot"]');
  expect([...dots].map(({ children }) => children.length)).toEqual(
    forecasts.map((own) => backtest(own).levels[0].breaches),
  );
  expect(texts("h3")).toContain("Diebold-Mariano tests");
  expect(texts("svg text")).toContain("2006");
});

describe("studyReport", async () => {
  const study = await runStudy(
    {
      ...{ seed: 1, replications: 40, length: 300 },
      model: { mean: "zero", params: { omega: 0.1, alpha1: 0.1, beta1: 0.8 } },
      estimators: { "<script>": { mean: "zero" }, targeted: { mean: "zero", targeting: true } },
      vary: { length: [300, 600] },
    },
    { workers: 1 },
  );

  test("overlays the estimators in densities and box plots", () => {
    const { texts } = pageOf(studyReport(study));
    expect(texts("figcaption b").filter((title) => title.endsWith("omega"))).toEqual([
      "Quantiles: omega",
      "Density: omega",
      "Density: omega",
    ]);
    expect(texts("svg text")).toEqual(expect.arrayContaining(["<script>", "targeted", "(historical)"]));
    expect(
      Object.keys(reportTables(study, "csv")).filter((name) => name.endsWith("length-600")),
    ).toHaveLength(2);
  });

  test("opens with which estimator is the most accurate, and leaves the seed to the end", () => {
    const known = structuredClone(study);
    for (const [i, { estimators }] of known.cells.entries())
      for (const [name, { quantities }] of Object.entries(estimators)) {
        const isTargeted = name === "targeted";
        for (const own of Object.values(quantities)) {
          Object.assign(own, { count: 40, mse: isTargeted ? 1 : 4 });
          own.biasDistribution.quantiles.p50 = isTargeted ? -3 - i : 2;
        }
        // A single infinite estimate costs an estimator its lead.
        if (isTargeted) quantities.omega.count = 39;
      }
    const { texts } = pageOf(studyReport(known));
    expect(texts(".verdict")[0]).toMatch(
      /^The least mean squared error is most often that of targeted for alpha1, beta1, .*; and of <script> for omega\. The least median bias is most often that of <script> for every quantity\. The largest median bias of a parameter is -4\.0%, in omega by targeted \(length = 600\)\./,
    );
    expect(texts("dd").slice(0, 2)).toEqual(["<script>", "targeted"]);
    expect(reportTables(known, "csv").findings).toContain("alpha1,<script>,0 of 2,2.00,2.0%,2.0%");
    expect(texts("section").at(-1)).toContain("Seed: 1");
  });

  test("a huge or infinite quantile does not flatten the other boxes", () => {
    const wild = structuredClone(study);
    const { quantiles } = wild.cells[0].estimators.targeted.quantities.beta1.biasDistribution;
    Object.assign(quantiles, { p75: 1e9, p95: null });
    const { document } = parseHTML(reportPlots(wild)["quantiles-beta1"]);
    const ticks = [...document.querySelectorAll('[aria-label="x-axis tick label"] text')];
    expect(Number(ticks.at(-1).textContent)).toBeLessThan(1000);
    expect(document.querySelectorAll('[aria-label="dot"]')).toHaveLength(1);
  });
});

describe("a report leads with its finding", () => {
  test("of a fit, with the tests that reject marked", () => {
    const { texts } = pageOf(fitReport(result, { title: "<b>Book</b>", unit: "%", periodsPerYear: 252 }));
    const pValues = postFitTests(diagnose(result)).map(([, { pValue }]) => pValue);
    const rejecting = pValues.filter((p) => p < 0.05).length;
    expect(texts("h1")).toEqual(["<b>Book</b>"]);
    expect(texts(".verdict.caution")).toEqual([
      expect.stringMatching(`% a year.* ${rejecting} of the 9 tests`),
    ]);
    expect(texts("td.number.marked")).toHaveLength(rejecting);
  });

  test("of a comparison, with the models' names in the legends", () => {
    const comparison = compare(dow, { distribution: ["normal", "t"] });
    const { texts } = pageOf(comparisonReport(comparison));
    expect(texts(".verdict")[0]).toContain("The best by AIC is GARCH(1,1), t, with a decisive lead");
    expect(texts("[aria-label=legend] text")).toEqual(
      expect.arrayContaining(comparison.candidates.map(({ name }) => name)),
    );
  });

  test("of the user's own value at risk, with each breach by its date", () => {
    const own = { realised: dow, valueAtRisk: dow.map(() => 1), level: 0.99 };
    const { texts } = pageOf(backtestReport(own, { dates }));
    expect(texts(".verdict.failure")[0]).toMatch(/does not pass. At 99% .* red zone/);
    expect(texts("details td:first-child")).toEqual(dates.filter((_, t) => dow[t] < -1));
    expect(Object.keys(reportTables(own, "csv"))).toContain("tests-at-the-1-level");
  });

  test("of the morning, in money", () => {
    const { texts } = pageOf(forecastReport(result, { levels: [0.99], position: 1e6, unit: "%", dates }));
    const loss = Math.round(-1e6 * Math.expm1(-valueAtRisk(result).valueAtRisk / 100)).toLocaleString(
      "en-US",
    );
    expect(texts(".verdict")[0]).toContain(
      `For 2006-12-02, the 99% value at risk of a long position of 1,000,000 is ${loss}`,
    );
    expect(texts("figure")).toHaveLength(2);
    expect(() => forecastReport({ ...result, status: "failed" })).toThrow("The fit failed");
  });
});
