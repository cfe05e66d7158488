import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { deserialize, fit, simulate, valueAtRisk } from "../../src/index.js";
import { deserializeMultivariate, fitMultivariate, portfolioRisk } from "../../src/multivariate/index.js";
import { someStocks } from "../multivariate/support.js";
import { dem2gbp, dow } from "../support/data.js";
import { settled } from "./chromium.mjs";
import { choose, download, example, rowOf, set, upload, visit, workbenchOpener } from "./support.js";

const open = workbenchOpener();
const DEM2GBP = example("dem2gbp.csv");

/** The table shows Node's estimates to its six digits. The page opens with t errors. */
async function expectEstimates(page, returns, options = {}, column = 1) {
  const result = fit(returns, { distribution: "t", ...options });
  for (const [name, value] of Object.entries(result.params))
    expect((await rowOf(page, name))[column] / value, name).toBeCloseTo(1, 4);
  return result;
}

function workbookOf(values) {
  const rows = values.map((value, i) => `<row r="${i + 1}"><c r="A${i + 1}"><v>${value}</v></c></row>`);
  const schemas = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  return zipSync({
    "xl/workbook.xml": strToU8(
      `<workbook xmlns:r="${schemas}"><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    ),
    "xl/_rels/workbook.xml.rels": strToU8(
      `<Relationships><Relationship Id="rId1" Type="${schemas}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    ),
    "xl/worksheets/sheet1.xml": strToU8(`<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`),
  });
}

describe("the fit view", () => {
  test("opens from disk on one model of the Dow Jones, with its tests, risk, plots and source", async () => {
    const page = await open();
    const result = await expectEstimates(page, dow);
    expect(Number((await rowOf(page, "alpha1"))[3])).toBeCloseTo(result.tValues.alpha1, 1);
    const [, , , risk] = await rowOf(page, "1 period");
    expect(Number(risk)).toBeCloseTo(valueAtRisk(result, { level: 0.01 }).valueAtRisk, 2);
    expect(await page.locator("#fit-report figure :is(svg, canvas)").count()).toBe(9);
    expect(await page.locator("#fit-report .warnings").count()).toBe(0);
    expect(await page.textContent("#fit-report header")).toContain("economagic.com");
  });

  test("shows the estimates before the rest is worked out", async () => {
    const page = await open();
    const moments = await page.evaluate(() => {
      const report = document.getElementById("fit-report");
      const seen = [];
      Object.assign(document.getElementById("variance"), { value: "gjr" }).dispatchEvent(new Event("change"));
      return new Promise((resolve) =>
        new MutationObserver(() => {
          const busy = report.querySelectorAll("[aria-busy=true]").length;
          seen.push({ hasEstimates: report.children[1].textContent.includes("gamma1"), busy });
          if (busy === 0) resolve(seen);
        }).observe(report, { subtree: true, childList: true, attributes: true }),
      );
    });
    expect(moments.find(({ hasEstimates }) => hasEstimates).busy).toBe(4);
  });

  test("fits an uploaded file as Node does, side by side on request, and downloads the results", async () => {
    const page = await open();
    expect(await upload(page, "dem2gbp.csv", DEM2GBP)).toBe("done");
    expect(await page.textContent("#reading")).toContain("1974 returns");
    expect((await download(page, "#fit-save-series")).trim().split("\n")).toHaveLength(1975);
    await choose(page, { ar: "1", variance: "gjr", distribution: "skew-t", sideBySide: true });
    const options = { mean: { ar: 1 }, variance: "gjr", distribution: "skew-t" };
    for (const [i, side] of ["unrestricted", "targeted"].entries()) {
      const result = await expectEstimates(page, dem2gbp, { ...options, targeting: i > 0 }, 1 + 2 * i);
      const { params } = deserialize(await download(page, `#fit-save-${side}`));
      for (const [name, value] of Object.entries(result.params)) expect(params[name]).toBeCloseTo(value, 7);
    }
    expect(await download(page, "#fit-save-report")).toMatch(
      /<title>dem2gbp\.csv.*AR\(1\)-GJR[^]*<svg[^]*10 periods/,
    );
    expect(await download(page, "#fit-save-tables")).toContain("Unrestricted,Std. error,Targeted");
  });

  test("remembers the model but not the file, until it is reset", async () => {
    const page = await open();
    await upload(page, "dem2gbp.csv", DEM2GBP);
    await choose(page, { variance: "gjr", fixed: "shape=6", kind: "returns" });
    await page.reload();
    await settled(page, "fit");
    await expectEstimates(page, dow, { variance: "gjr", fixed: { shape: 6 } });
    expect(await page.textContent("#estimation summary")).toContain("1 set");
    await page.click("#reset");
    await settled(page, "fit");
    await expectEstimates(page, dow);

    const stored = { variance: ["no such model"], distribution: 7, ar: ["1"], unknown: [] };
    await page.evaluate(
      (text) => localStorage.setItem("garch-wasm/workbench/1/controls", text),
      JSON.stringify(stored),
    );
    await page.reload();
    expect(await settled(page, "fit")).toBe("done");
    await expectEstimates(page, dow, { mean: { ar: 1 } });
  });

  test("takes dropped files, pasted and typed text, and workbooks", async () => {
    const page = await open();
    const part = (length) => dem2gbp.slice(0, length);
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped.txt"));
      return transfer;
    }, part(500).join("\n"));
    await page.dispatchEvent("main", "drop", { dataTransfer });
    await settled(page, "fit");
    await expectEstimates(page, part(500));

    await page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, part(600).join("\n"));
    await settled(page, "fit");
    await expectEstimates(page, part(600));

    await page.click("text=More reading options");
    await page.fill("#pasted", part(700).join(" \n"));
    await page.click("#read-pasted");
    await settled(page, "fit");
    await expectEstimates(page, part(700));

    const long = Array(10).fill(dem2gbp).flat();
    expect(await upload(page, "book.xlsx", workbookOf(long))).toBe("done");
    await expectEstimates(page, long);
  });

  test("asks for a column in terms of its own controls, and lets the kind be corrected", async () => {
    const page = await open();
    const rows = dem2gbp.map((value, t) => `${value},${100 + dow[t]}`);
    expect(await upload(page, "wide.csv", ["north,south", ...rows].join("\n"))).toBe("done");
    expect(await page.textContent("#reading")).toContain("Read 2 series");
    await choose(page, { column: "north" });
    await expectEstimates(page, dem2gbp);
    await choose(page, { column: "south" });
    expect(await page.textContent("#reading")).toContain("1974 prices");
    await choose(page, { kind: "returns" });
    await expectEstimates(
      page,
      dem2gbp.map((_, t) => 100 + dow[t]),
    );
  });

  test("opens a wide file as a portfolio", async () => {
    const page = await open();
    expect(await upload(page, "stocks.csv", example("stocks.csv"))).toBe("done");
    expect(await choose(page, { dynamics: "cdcc", variance: "gjr" })).toBe("done");
    const result = fitMultivariate(someStocks("AXP GE IBM KO MRK XOM"), {
      dynamics: "cdcc",
      margins: { variance: "gjr" },
    });
    expect(Number((await rowOf(page, "1 period"))[3])).toBeCloseTo(portfolioRisk(result).valueAtRisk, 2);
    expect(deserializeMultivariate(await download(page, "#fit-save-portfolio")).params.a).toBeCloseTo(
      result.params.a,
      6,
    );
    await choose(page, { column: "GE" });
    expect(await page.isHidden("#portfolio")).toBe(true);
  });

  test("explains a bad file or option beside the last good result, which can still be saved", async () => {
    const page = await open();
    const good = await page.textContent("#fit-report");
    const expectRefusal = async (state, message) => {
      expect(state).toBe("error");
      expect(await page.getByRole("alert").textContent()).toMatch(message);
      expect(await page.textContent("#fit-status")).toContain("last good result");
      expect(await page.textContent("#fit-report")).toBe(good);
      expect(await page.locator("#fit-report [aria-busy=true]").count()).toBe(0);
      expect(deserialize(await download(page, "#fit-save-fit")).observations).toBe(dow.length);
    };
    for (const [values, message] of [
      [{ fixed: "shape=five" }, /“Fixed parameters”: "five" is not a number/],
      [{ fixed: "shape=1" }, /“Fixed parameters” shape is 1/],
      [{ fixed: "gamma1=0" }, /gamma1/],
      [{ from: "yesterday" }, /“From” .*a date/],
    ])
      await expectRefusal(await choose(page, values), message);
    await choose(page, { fixed: "" });
    for (const [contents, message] of [
      ["", /empty/],
      ["%PDF-1.7", /PDF document/],
      ["Date,Close\n2024-01-02,100\n2024-01-03,-5\n2024-01-04,101", /Line 3 .* “Kind: Returns”/],
      ["return\n0.1\n-0.2\n0.3", /at least/],
      ['{"format":"garch-wasm/result","version":2,"res', /saved/],
    ])
      await expectRefusal(await upload(page, "bad.csv", contents), message);
    expect(await upload(page, "dem2gbp.csv", DEM2GBP)).toBe("done");
    expect(await page.isHidden("#fit-error")).toBe(true);
    await expectEstimates(page, dem2gbp);
  });

  test("shows names as text", async () => {
    const page = await open();
    const name = "<img src=x>&amp;</svg>";
    await upload(page, "<b>.csv", [name, ...dem2gbp].join("\n"));
    expect(await page.textContent("#fit-report h1")).toContain(`<b>.csv, ${name}`);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("offers only what can be estimated, and keeps a choice for when it can", async () => {
    const page = await open();
    expect(await choose(page, { targeting: true, variance: "egarch" })).toBe("done");
    expect(await page.textContent("#model .hint")).toContain("EGARCH cannot be targeted");
    expect([await page.isDisabled("#targeting"), await page.isChecked("#targeting")]).toEqual([true, false]);
    expect(await page.locator("#method option:enabled").count()).toBe(2);
    await choose(page, { variance: "garch" });
    await expectEstimates(page, dow, { targeting: true });
    await choose(page, { targeting: false, method: "qgls" });
    expect(await page.isDisabled("#distribution")).toBe(true);
    await expectEstimates(page, dow, { method: "qgls", distribution: "normal" });
  });

  test("stays usable during a long fit, which a new choice replaces", async () => {
    const page = await open();
    await choose(page, { ar: "2", ma: "2", variance: "aparch", distribution: "skew-ged" });
    const model = { params: { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.85 } };
    const buffer = Buffer.from(simulate(model, { length: 500_000, seed: 1 }).returns.join("\n"));
    await page.setInputFiles("#file", { name: "long.txt", mimeType: "text/plain", buffer });
    await page.waitForSelector("#fit-status:text('Fitting')");
    await page.click("#example");
    await choose(page, { ar: "0", ma: "0", variance: "garch", distribution: "t" });
    await expectEstimates(page, dow);
  });

  test("a long backtest shows its progress, holds up no other view, and can be cancelled", async () => {
    const page = await open({ view: "backtest" });
    const forecasts = await download(page, "#backtest-save-forecasts");
    for (const [id, value] of Object.entries({
      refitEvery: "1",
      noWarmStart: true,
      variance: "figarch",
      distribution: "skew-ged",
    }))
      await set(page, id, value);
    await page.waitForSelector("#backtest-status:text('%')");
    expect(await visit(page, "fit")).toBe("done");
    await page.click("nav a[href='#backtest']");
    await page.click("#backtest-cancel");
    expect(await settled(page, "backtest")).toBe("cancelled");
    expect(await download(page, "#backtest-save-forecasts")).toBe(forecasts);
  });
});
