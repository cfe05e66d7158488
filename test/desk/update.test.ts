import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { deserialize, fit, forecast, serialize, update } from "../../src/index.js";
import { readSeries, updateFromFile, withSource } from "../../src/io/index.js";
import { appendValues } from "../../src/io/saved/append.js";
import { dow } from "../support/data.js";
import { codesOf, csvOf, file, fitOf, rows } from "./support.js";

// Row 1009 is Wednesday, 28 December 1983. Rows 1012 to 1040 have no holiday between them.
const END = 1015;
const saved = await fitOf(file(0, END), { mean: { ar: 1 }, variance: "gjr" });
const expectUpTo = (result, end, from = saved) => {
  expect(result.observations).toBe(end - 1);
  expect(forecast(result).variance[0]).toBeCloseTo(
    forecast(update(from, dow.slice(END - 1, end - 1))).variance[0],
    9,
  );
};

describe("a dated update", () => {
  it.each([
    ["the whole file", file(0, END + 2), END + 2],
    ["an overlap", file(END - 5, END + 3), END + 3],
    ["one price", file(END, END + 1), END + 1],
    ["no header", rows[END].join(), END + 1],
    ["one JSON record", JSON.stringify({ Date: rows[END][0], Close: +rows[END][1] }), END + 1],
    ["newest first", csvOf(rows.slice(END - 1, END + 3).reverse()), END + 3],
    ["old rows only", file(500, 600), END],
  ])("takes only the later rows of %s, once", async (_, text, end) => {
    const { result, series } = await updateFromFile(saved, text);
    expectUpTo(result, end);
    expect(series.warnings).toEqual([]);
    expect(result.source).toMatchObject({
      lastPrice: +rows[end - 1][1],
      dates: rows.slice(1, end).map(([date]) => date),
    });
    expect(serialize((await updateFromFile(result, text)).result)).toBe(serialize(result));
  });

  it.each([
    ["long-gap", file(END + 8, END + 9), /^Line 2 \(.*leaves out 8 periods. Give a file that holds them/],
    [
      "revised-data",
      file(0, END + 1, (price, t) => (t === 700 ? 1.01 * price : price)),
      /^Line 702 \(.*Fit again/,
    ],
    ["revised-data", file(END - 1, END + 1, (price) => price / 2), /^Line 2 .*has the price/],
    [
      "revised-data",
      csvOf([["1983-12-26", rows[1006][1]], rows[END - 1], rows[END]]),
      /^Line 2 .*a row that the fit lacks/,
    ],
    [
      "large-return",
      file(END - 2, END + 1, (price, t) => (t === END ? price / 2 : price)),
      /^Line 4 .*After a split/,
    ],
  ])("refuses a %s, unless it is accepted", async (code, text, message) => {
    await expect(updateFromFile(saved, text)).rejects.toMatchObject({
      code: "invalid-update",
      message: expect.stringMatching(message),
    });
    const { result, series } = await updateFromFile(saved, text, { accept: true });
    expect([codesOf(series), result.observations]).toEqual([[code], END]);
  });

  it.each([
    ["gap", file(END + 1, END + 2)],
    ["long-gap", csvOf([rows[END - 1], rows[END + 8]])],
    ["revised-data", file(END - 3, END + 1, (price, t) => (t === END - 2 ? price + 0.2 : price))],
    ["large-return", file(END, END + 1, (price) => 0.85 * price)],
    ["revised-data", csvOf([rows[END - 9], ...rows.slice(END - 2, END + 1)])],
    ["other-column", csvOf([rows[END]], "Date,Last")],
  ])("warns of a %s, and keeps that out of the fit", async (code, text) => {
    const { result, series } = await updateFromFile(saved, text);
    expect([codesOf(series), result.observations]).toEqual([[code], END]);
    expect(codesOf(result)).not.toContain(code);
  });

  it("follows adjusted prices whose returns agree", async () => {
    const { result, series } = await updateFromFile(
      saved,
      file(END - 3, END + 2, (price) => price / 2),
    );
    expectUpTo(result, END + 2);
    expect([codesOf(series), result.source.lastPrice]).toEqual([["rescaled-prices"], rows[END + 1][1] / 2]);
  });

  it("reads one row as the first file was read", async () => {
    const german = ([date, price]) =>
      `${date.slice(8)}/${date.slice(5, 7)}/${date.slice(0, 4)};${price.replace(".", ",")}`;
    const own = await fitOf(["Datum;Kurs", ...rows.slice(0, END).map(german)].join("\n"));
    const { result } = await updateFromFile(own, "Datum;Kurs\n06/01/1984;1.287");
    expect([result.source.dates.at(-1), result.source.lastPrice]).toEqual(["1984-01-06", 1287]);
  });

  it("keeps the time of one intraday row, and refuses rows of another frequency", async () => {
    const hourly = rows
      .slice(0, 900)
      .map(([, price], t) => [new Date(36e5 * t).toISOString().slice(0, 19), price]);
    const own = await fitOf(csvOf(hourly.slice(0, -1)));
    expect((await updateFromFile(own, csvOf(hourly.slice(-1)))).result.source.dates.at(-1)).toBe(
      hourly.at(-1)[0],
    );
    await expect(updateFromFile(saved, csvOf(hourly))).rejects.toThrow("has no time of day");
    const weekly = await fitOf(
      csvOf(
        rows.slice(0, 500).map(([, price], t) => [new Date(6048e5 * t).toISOString().slice(0, 10), price]),
      ),
    );
    await expect(
      updateFromFile(
        weekly,
        csvOf([[new Date(6048e5 * 499 + 864e5).toISOString().slice(0, 10), rows[500][1]]]),
      ),
    ).rejects.toThrow("7 days apart");
  });

  it("refuses part of a week, a time of another kind, and a --from beyond the fit's end", async () => {
    const weeks = rows
      .slice(0, 502)
      .map(([, price], t) => [new Date(6048e5 * t).toISOString().slice(0, 10), price]);
    const weekly = await fitOf(csvOf(weeks.slice(0, 500)));
    const after = (days) =>
      csvOf([[new Date(6048e5 * 499 + 864e5 * days).toISOString().slice(0, 10), rows[500][1]]]);
    await expect(updateFromFile(weekly, after(3))).rejects.toThrow("whole periods");
    const { result } = await updateFromFile(weekly, after(6));
    await expect(updateFromFile(result, csvOf(weeks))).rejects.toThrow("which the fit has");
    await expect(updateFromFile(saved, file(0, END + 3), { from: rows[END + 1][0] })).rejects.toThrow(
      "--from leaves out",
    );

    const zoned = await fitOf(
      csvOf(rows.slice(0, 600).map(([, price], t) => [new Date(36e5 * t).toISOString(), price])),
    );
    const typed = (date) => appendValues(zoned, { values: [0.1], dates: [date] }).result.source.dates.at(-1);
    expect(typed("1970-01-25T19:00-05:00")).toBe("1970-01-26T00:00:00Z");
    expect(() => typed("1970-01-26T00:00")).toThrow("without a zone");
  });

  it("lets the rounding of a low adjusted price pass", async () => {
    const cents = (factor, end) => file(0, end, (price) => +((factor * price) / 300).toFixed(2));
    const { series } = await updateFromFile(await fitOf(cents(1, END)), cents(0.98, END + 1));
    expect(codesOf(series)).toEqual(["revised-data", "rescaled-prices"]);
  });

  it("takes differences of prices below zero", async () => {
    const shifted = (from, to) => file(from, to, (price) => price - 1300);
    const own = await fitOf(shifted(0, END), {}, { kind: "differences" });
    const { series } = await updateFromFile(own, shifted(END, END + 1));
    expect([series.unit, series.returns[0]]).toEqual([
      "points",
      expect.closeTo(rows[END][1] - rows[END - 1][1], 9),
    ]);
  });
});

describe("without dates", () => {
  const prices = (from, to) =>
    csvOf(
      rows.slice(from, to).map(([, price]) => [price]),
      "Close",
    );
  const returns = (from, to) =>
    csvOf(
      dow.slice(from - 1, to - 1).map((y) => [y]),
      "return",
    );

  it.each([
    ["prices", prices, [0, END - 1, END]],
    ["returns", returns, [1, END - 1, END]],
  ])("%s are matched by their values", async (_, textOf, starts) => {
    const own = await fitOf(textOf(starts[0], END));
    for (const start of starts) {
      const { result, series } = await updateFromFile(own, textOf(start, END + 3));
      expectUpTo(result, END + 3, own);
      expect(codesOf(series)).toEqual(["unchecked-update"]);
      expectUpTo((await updateFromFile(result, textOf(start, END + 3))).result, END + 3, own);
    }
    await expect(updateFromFile(own, textOf(300, 400))).rejects.toThrow("repeats the fit's return");
  });

  it("a version 1 fit warns once, and then knows its data", async () => {
    const old = deserialize(readFileSync(new URL("../fixtures/saved-fit-v1.json", import.meta.url), "utf8"));
    expect(old.source).toBeUndefined();
    const plain = fit(dow.slice(0, END - 1));
    const first = await updateFromFile(plain, file(900, END + 1));
    expect(codesOf(first.series)).toEqual(["unchecked-update"]);
    const second = await updateFromFile(first.result, file(END + 1, END + 2));
    expect(second.series.warnings).toEqual([]);
    expectUpTo(second.result, END + 2, plain);
    await expect(updateFromFile(plain, file(END, END + 1))).rejects.toThrow("holds none");
  });

  it("a typed return takes its date from a later file, or fills the day before one", async () => {
    const { result: typed } = appendValues(saved, { values: [dow[END - 1]] });
    expect(typed.source.dates.at(-1)).toBeNull();
    for (const start of [END - 2, END, END + 1]) {
      const { result, series } = await updateFromFile(typed, file(start, END + 2));
      expectUpTo(result, END + 2);
      expect(codesOf(series)).toEqual(start > END ? ["unchecked-update"] : []);
    }
    await expect(
      updateFromFile(appendValues(saved, { values: [3] }).result, file(END - 1, END + 2)),
    ).rejects.toThrow("the fit has 3.000");
  });

  it.each(["prices", "returns"])(
    "%s typed after a holiday do not count again with their date",
    async (kind) => {
      const tuesday = rows.findIndex(([date]) => date === "1983-12-27");
      const values = [kind === "prices" ? +rows[tuesday][1] : +dow[tuesday - 1].toFixed(2)];
      const { result: typed } = appendValues(await fitOf(file(0, tuesday)), { values, kind });
      const { result } = await updateFromFile(typed, file(tuesday, tuesday + 2));
      expect([result.observations, result.source.dates.at(-2)]).toEqual([tuesday + 1, "1983-12-27"]);
    },
  );

  it("returns in other units are named or refused", () => {
    const plain = fit(dow);
    expect(codesOf(appendValues(plain, { values: [0.004, -0.012, 0.007] }).series)).toContain(
      "small-returns",
    );
    expect(() => appendValues(plain, { values: [2709.26] })).toThrow("that it is no price");
  });

  it("typed values are checked too", () => {
    const price = +rows[END][1];
    expect(() => appendValues(saved, { values: [price] })).toThrow("Pass --kind prices");
    const dated = { values: [price], kind: "prices", dates: [rows[END][0]] };
    expectUpTo(appendValues(appendValues(saved, dated).result, dated).result, END + 1);
    const twice = appendValues(appendValues(saved, { values: [0.5] }).result, { values: [0.5] });
    expect(codesOf(twice.series)).toEqual(["repeated-values"]);
    expect(() => appendValues(saved, { values: [1, 2], dates: ["1984-01-06"] })).toThrow(
      "the day of each value",
    );
  });
});

it("a source is saved, as in the fixture, and must be the fit's", async () => {
  expect(deserialize(serialize(saved))).toEqual(saved);
  const stored = deserialize(
    readFileSync(new URL("../fixtures/saved-source-v2.json", import.meta.url), "utf8"),
  );
  expect(stored.source).toMatchObject({
    column: "Close",
    kind: "prices",
    unit: "%",
    lastPrice: +rows[62][1],
  });
  expect((await updateFromFile(stored, file(0, 64))).series.dates).toEqual([rows[63][0]]);
  await expect(readSeries(file(0, 99)).then((other) => withSource(saved, other))).rejects.toThrow(
    "1014 returns",
  );
});
