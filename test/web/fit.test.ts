import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { deserialize, fit, simulate, valueAtRisk } from "../../src/index.js";
import { deserializeMultivariate, fitMultivariate, portfolioRisk } from "../../src/multivariate/index.js";
import { someStocks } from "../multivariate/support.js";
import { dem2gbp, dow } from "../support/data.js";
import { settled } from "./chromium.mjs";
import { choose, download, rowOf, upload, workbenchOpener } from "./support.js";

const open = workbenchOpener();
const DEM2GBP = readFileSync(new URL("../../examples/dem2gbp.csv", import.meta.url));

/** The table shows Node's estimates, without and with targeting, to its six digits. */
async function expectEstimates(page, returns, options = {}) {
  const fits = [false, true].map((targeting) => fit(returns, { ...options, targeting }));
  for (const name of Object.keys(fits[0].params)) {
    const [, unrestricted, , targeted] = await rowOf(page, name);
    expect(unrestricted / fits[0].params[name], name).toBeCloseTo(1, 4);
    expect(targeted / fits[1].params[name], name).toBeCloseTo(1, 4);
  }
  return fits;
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
  test("opens from disk on the Dow Jones, with risk, plots and its source", async () => {
    const page = await open();
    const [result] = await expectEstimates(page, dow);
    const [, , , risk] = await rowOf(page, "1 period");
    expect(Number(risk)).toBeCloseTo(valueAtRisk(result, { level: 0.01 }).valueAtRisk, 2);
    expect(await page.locator("#fit-report figure svg").count()).toBe(9);
    expect(await page.textContent("#fit-report header")).toContain("economagic.com");
  });

  test("fits an uploaded file as Node does, and downloads the fits, report and tables", async () => {
    const page = await open();
    expect(await upload(page, "dem2gbp.csv", DEM2GBP)).toBe("done");
    expect(await page.textContent("#reading")).toContain("1974 returns");
    await choose(page, { ar: "1", variance: "gjr", distribution: "skew-t" });
    const options = { mean: { ar: 1 }, variance: "gjr", distribution: "skew-t" };
    const fits = await expectEstimates(page, dem2gbp, options);
    for (const [i, button] of ["#save-unrestricted", "#save-targeted"].entries()) {
      const { params } = deserialize(await download(page, button));
      for (const [name, value] of Object.entries(fits[i].params)) expect(params[name]).toBeCloseTo(value, 7);
    }
    expect(await download(page, "#save-report")).toMatch(/<title>dem2gbp\.csv.*AR\(1\)-GJR[^]*<svg/);
    expect(await download(page, "#save-tables")).toContain("Unrestricted,Std. error,Targeted");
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

    await page.click("text=Paste or type data");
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
    await choose(page, { "read-column": "north" });
    await expectEstimates(page, dem2gbp);
    await choose(page, { "read-column": "south" });
    expect(await page.textContent("#reading")).toContain("1974 prices");
    await choose(page, { "read-kind": "returns" });
    await expectEstimates(
      page,
      dem2gbp.map((_, t) => 100 + dow[t]),
    );
  });

  test("opens a wide file as a portfolio", async () => {
    const page = await open();
    expect(
      await upload(page, "stocks.csv", readFileSync(new URL("../../examples/stocks.csv", import.meta.url))),
    ).toBe("done");
    expect(await choose(page, { dynamics: "cdcc", variance: "gjr" })).toBe("done");
    const result = fitMultivariate(someStocks("AXP GE IBM KO MRK XOM"), {
      dynamics: "cdcc",
      margins: { variance: "gjr" },
    });
    expect(Number((await rowOf(page, "1 period"))[3])).toBeCloseTo(portfolioRisk(result).valueAtRisk, 2);
    expect(deserializeMultivariate(await download(page, "#save-portfolio")).params.a).toBeCloseTo(
      result.params.a,
      6,
    );
    await choose(page, { "read-column": "GE" });
    expect(await page.isHidden("#portfolio")).toBe(true);
  });

  test("explains bad files, shows no stale result, and recovers", async () => {
    const page = await open();
    for (const [contents, message] of [
      ["", /empty/],
      ["%PDF-1.7", /PDF document/],
      ["Date,Close\n2024-01-02,100\n2024-01-03,-5\n2024-01-04,101", /Line 3 .* “Kind: returns”/],
      ["return\n0.1\n-0.2\n0.3", /at least/],
    ]) {
      expect(await upload(page, "bad.csv", contents)).toBe("error");
      expect(await page.getByRole("alert").textContent()).toMatch(message);
      expect(await page.textContent("#fit-report")).toBe("");
      expect(await page.isDisabled("#save-report")).toBe(true);
    }
    await page.click("#example");
    expect(await settled(page, "fit")).toBe("done");
    expect(await page.isHidden("#fit-error")).toBe(true);
    await expectEstimates(page, dow);
  });

  test("shows names as text", async () => {
    const page = await open();
    const name = "<img src=x>&amp;</svg>";
    await upload(page, "<b>.csv", [name, ...dem2gbp].join("\n"));
    expect(await page.textContent("#fit-report h1")).toContain(`<b>.csv, ${name}`);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("offers only what can be estimated", async () => {
    const page = await open();
    expect(await choose(page, { variance: "egarch" })).toBe("done");
    expect(await page.textContent("#fit-report .warnings")).toContain("EGARCH cannot be targeted");
    expect(await page.isDisabled("#save-targeted")).toBe(true);
    expect(await page.locator("#method option:enabled").count()).toBe(2);
    await choose(page, { variance: "garch", distribution: "t", method: "qgls" });
    expect(await page.isDisabled("#distribution")).toBe(true);
    await expectEstimates(page, dow, { method: "qgls" });
  });

  test("stays usable during a long fit, which a new choice replaces", async () => {
    const page = await open();
    await choose(page, { ar: "2", ma: "2", variance: "aparch", distribution: "skew-ged" });
    const model = { params: { mu: 0, omega: 0.05, alpha1: 0.1, beta1: 0.85 } };
    const buffer = Buffer.from(simulate(model, { length: 500_000, seed: 1 }).returns.join("\n"));
    await page.setInputFiles("#file", { name: "long.txt", mimeType: "text/plain", buffer });
    await page.waitForSelector("#fit-status:text('Fitting')");
    await page.click("#example");
    await choose(page, { ar: "0", ma: "0", variance: "garch", distribution: "normal" });
    await expectEstimates(page, dow);
  });
});
