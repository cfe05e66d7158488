import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GarchError } from "../../src/input/error.js";
import { listColumns, readAllSeries, readSeries } from "../../src/io/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { bars, comma, expectedReturns, expectRefusal, expectSample, fixture, lines } from "./support.js";

const prices = (rows = bars) => lines("Date,Close", (b) => [b.iso, b.c], rows);
const withPrice = (row, c) => bars.with(row, { ...bars[row], c });
const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

describe("prices and returns", () => {
  it("reads the examples", async () => {
    expect(await readSeries(example("dow.csv"))).toMatchObject({
      returns: Float64Array.from(dow),
      warnings: [],
    });
    expect(await readSeries(example("dem2gbp.csv"))).toMatchObject({
      returns: Float64Array.from(dem2gbp),
      dates: null,
    });
  });

  it("says what it read", async () => {
    expect((await readSeries(fixture("yahoo.csv"))).description).toBe(
      'Read "Adj Close": 260 prices (259 returns), 2021-01-04 to 2021-12-31, 6 rows skipped.',
    );
  });

  it("trusts contents over names", async () => {
    await expectSample(lines("Date,Return", (b) => [b.iso, b.c]));
    const series = await readSeries(lines("Close", (value) => value, expectedReturns));
    expect(series).toMatchObject({ kind: "returns", returns: Float64Array.from(expectedReturns) });
  });

  it("does not take an index near 30,000 for spreadsheet dates", async () => {
    const series = await readSeries(lines("Date,Index", (b) => [b.iso, 32 * b.c]));
    expect([...series.returns]).toEqual(expectedReturns);
  });

  it("asks when a column is like neither", async () => {
    const sizes = lines("x", Math.abs, expectedReturns);
    await expectRefusal(sizes, "ambiguous-file", /--kind/);
    expect((await readSeries(sizes, { kind: "returns" })).returns).toHaveLength(259);
    await expectRefusal(
      lines("x", (value) => 1 + value / 100, expectedReturns),
      "ambiguous-file",
      /gross returns/,
    );
  });

  it("does not take four assets for the parts of a bar", () =>
    expectRefusal(
      lines("Date,W,X,Y,Z", (b) => [b.iso, b.o, 2 * b.h, b.l / 2, b.c]),
      "ambiguous-file",
      /--column/,
    ));

  it.each(["Gold price,Silver", "AAPL,LOW", "Close,Close", "Bid,Ask"])("asks which of %s", (names) =>
    expectRefusal(
      lines(`Date,${names}`, (b) => [b.iso, b.o, b.c]),
      "ambiguous-file",
      /--column/,
    ),
  );
});

describe("faults", () => {
  it.each([0, 1, 130, 259])("names the line of a fault in row %d", async (row) => {
    const line = new RegExp(`^Line ${row + 2} `);
    for (const value of ["1O12.40", "abc", "Inf", "1e999", 0, -5, "1,012.40", '"1012'])
      await expectRefusal(prices(withPrice(row, value)), "unreadable-file", line);
    await expectRefusal(
      lines("", (b) => b.c, withPrice(row, "1O12.40")),
      "unreadable-file",
      new RegExp(`^Line ${row + 1} `),
    );
  });

  it.each(["inf", "about 1.29"])("does not take a first value of %s for a header", (value) =>
    expectRefusal(`return\n${value}\n${expectedReturns.join("\n")}`, "unreadable-file", /^Line 2 /),
  );

  it("refuses decimal commas between commas", () =>
    expectRefusal(
      lines("When,Close", (b) => [b.iso, comma(b.c.toFixed(2))]),
      "unreadable-file",
      /Line 2 has 3 fields/,
    ));

  it("takes an unnamed last field only after price bars that it cannot have cut", async () => {
    const file = (separator) =>
      lines(["Date", "Open", "High", "Low", "Close"].join(separator), (b) =>
        [b.iso, b.o, b.h, b.l, b.c, b.v].join(separator),
      );
    expect((await expectSample(file(";"))).warnings).toMatchObject([{ code: "unnamed-column" }]);
    await expectRefusal(file(","), "unreadable-file", /Line 2 has 6 fields/);
    await expectRefusal(
      lines("Date;Close", (b) => `${b.iso};${b.o};${b.c}`),
      "unreadable-file",
      /Line 2 has 3 fields/,
    );
  });

  it("stops at a second table in aligned text", async () => {
    const section = (title) =>
      lines(`\n  ${title} -- Daily\n          Food   Beer`, (b) => `${b.y}${b.m}${b.d}  ${b.c}  ${b.o}`);
    const text = section("Value Weighted") + section("Equal Weighted");
    expect((await expectSample(text, { column: "Food" })).warnings).toMatchObject([{ code: "second-table" }]);
  });

  it("names a repeated date", () =>
    expectRefusal(
      prices([...bars, { ...bars[3], c: 1 }]),
      "ambiguous-file",
      /Line 262 repeats the date 2021-01-07 of line 5/,
    ));

  it("refuses a value without a date", () =>
    expectRefusal(
      prices(bars.with(8, { ...bars[8], iso: "" })),
      "unreadable-file",
      /Line 10 has a value but no date/,
    ));

  it("throws only GarchError, and gives only finite returns, whatever is damaged", async () => {
    const edit = fc.tuple(
      fc.nat(400),
      fc.nat(30),
      fc.string({ unit: fc.constantFrom(...'",;.\n\t -%01e#[{/:') }),
    );
    const texts = [
      prices(bars.slice(0, 20)),
      JSON.stringify(bars.slice(0, 9).map(({ iso, c }) => ({ iso, c }))),
    ];
    const property = fc.asyncProperty(
      fc.constantFrom(...texts),
      fc.array(edit, { maxLength: 4 }),
      async (text, edits) => {
        for (const [at, cut, added] of edits) text = text.slice(0, at) + added + text.slice(at + cut);
        const result = await readSeries(text).catch((error) => error);
        if (result instanceof Error) expect(result).toBeInstanceOf(GarchError);
        else expect(result.returns.every(Number.isFinite)).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("warnings", () => {
  it.each([
    ["frequency-change", bars.filter(({ i }) => i > 150 || i % 5 === 0), /7 days to 1 day around 2021-08-0/],
    ["long-gap", bars.toSpliced(100, 40), /between 2021-05-21 and 2021-07-19/],
    [
      "possible-split",
      bars.map((b) => ({ ...b, c: b.i < 100 ? 2 * b.c : b.c })),
      /falls.*line 102 \(2021-05-24\)/,
    ],
    ["unsorted-dates", [...bars.slice(100), ...bars.slice(0, 100)], /Line 162/],
  ])("%s", async (code, rows, message) => {
    expect((await readSeries(prices(rows))).warnings).toEqual([
      { code, message: expect.stringMatching(message) },
    ]);
  });

  it("sorts rows that are out of order", () => expectSample(prices(bars.toSorted((a, b) => a.v - b.v))));

  it("notices a last row that was cut short", async () => {
    const text = lines("Date,Close,Volume", (b) => [b.iso, b.c, b.v]).slice(0, -8);
    expect((await readSeries(text)).warnings).toMatchObject([{ code: "short-row" }]);
  });

  it("notices a rate written in percent", async () => {
    const { warnings } = await readSeries(lines("Yield", (b) => `${b.c / 200}%`));
    expect(warnings).toMatchObject([{ code: "returns-like-levels" }]);
  });
});

describe("options", () => {
  const wide = lines("Date,AAA,BBB,Note,CCC,DDD", (b) => [b.iso, b.i === 5 ? "x" : b.o, b.c, "ok", "", b.v]);

  it("chooses a column by name or position", async () => {
    await expectSample(wide, { column: "bbb" });
    await expectSample(wide, { column: "3" });
    await expectRefusal(wide, "invalid-option", /--column.*Did you mean "BBB"/, { column: "BB" });
    await expectRefusal(wide, "unreadable-file", /holds dates/, { column: "Date" });
  });

  it("overrides the separator, the title and the dates", async () => {
    const text = lines('"Odd title\nIssued~Traded~Close', (b) =>
      [`${1700 + b.i}-01-01`, b.iso, b.c].join("~"),
    );
    await expectSample(text, { separator: "~", skipRows: 1, dateColumn: "Traded" });
  });

  it("checks its arguments", async () => {
    await expectRefusal(wide, "invalid-option", /Did you mean "column"/, { colum: "AAA" });
    await expectRefusal(wide, "invalid-option", /skipRows/, { skipRows: -1 });
    await expectRefusal(42, "invalid-option", /source is 42/);
  });

  it("aligns regressors with the returns", async () => {
    const text = "Date,X,Vix\n2024-01-05,103,4\n2024-01-04,,3\n2024-01-03,101,-2\n2024-01-02,100,\n";
    expect((await readSeries(text, { regressors: ["vix"] })).regressors).toEqual({
      vix: Float64Array.of(-2, 4),
    });
    await expectRefusal(text.replace("-2", "NA"), "unreadable-file", /Line 4.*regressor/, {
      regressors: ["Vix"],
    });
  });

  it("reads every column despite a bad one", async () => {
    expect(await readAllSeries(wide)).toMatchObject([
      { column: "AAA", error: { message: expect.stringContaining("Line 7") } },
      { column: "BBB", series: { returns: Float64Array.from(expectedReturns) } },
      { column: "CCC", error: { code: "unreadable-file" } },
      { column: "DDD" },
    ]);
    expect((await readAllSeries(fixture("yfinance.csv"))).map(({ column }) => column)).toEqual(["Close"]);
  });

  it("lists the columns to choose from", async () =>
    expect(await listColumns(wide)).toEqual(["AAA", "BBB", "DDD"]));
});
