import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseNumber } from "../../src/io/cell/number.js";
import { readSeries } from "../../src/io/index.js";
import { bars, expectRefusal, expectSample, lines } from "./support.js";

const returnsOf = async (text, options?) => [...(await readSeries(text, options)).returns];
const datesOf = async (dates, options?) =>
  (
    await readSeries(
      lines("Date;Return", (date, t) => `${date};${t % 2 ? 0.5 : -0.5}`, dates),
      options,
    )
  ).dates;

describe("numbers", () => {
  it.each([
    ["−1.5", -1.5],
    ["(1,234.50)", -1234.5],
    ["$(2.50)", -2.5],
    ["-$2.50", -2.5],
    ["2.5-", -2.5],
    ["1.25 %", 1.25],
    ["12,34,567.8", 1234567.8],
    ["1.5D-2", 0.015],
    ['="1.5"', 1.5],
    ["1O12.40", NaN],
    ["1,23.4", NaN],
    ["1.2.3", NaN],
    ["--1", NaN],
    ["0x10", NaN],
    ["$", NaN],
  ])("%s is %d", (cell, value) => expect(parseNumber(cell, ".")).toBe(value));

  it("reads what Intl writes in any locale", () => {
    const locale = fc.constantFrom(
      "en-US",
      "en-IN",
      "de-DE",
      "de-CH",
      "fr-FR",
      "es-ES",
      "nl-NL",
      "sv-SE",
      "pt-BR",
    );
    const style = fc.constantFrom("decimal", "currency");
    const property = fc.property(
      fc.integer({ min: -1e9, max: 1e9 }),
      locale,
      style,
      (cents, locale, style) => {
        const format = new Intl.NumberFormat(locale, { style, currency: "EUR", minimumFractionDigits: 2 });
        const mark = format.formatToParts(1).find(({ type }) => type === "decimal").value;
        expect(parseNumber(format.format(cents / 100), mark)).toBe(cents / 100);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("takes the decimal mark from anywhere in the column", async () => {
    expect(await returnsOf("return\n1,234\n-2,345\n0,5\n")).toEqual([1.234, -2.345, 0.5]);
    expect(await returnsOf("Kurs;\n998;\n1.002;\n")).toEqual([100 * Math.log(1002 / 998)]);
  });

  it("asks for the decimal mark only where it changes the returns", async () => {
    await expectRefusal("return\n1,234\n-2,345\n", "ambiguous-file", /Line 2.*--decimal/);
    expect(await returnsOf("return\n1,234\n-2,345\n", { decimal: "." })).toEqual([1234, -2345]);
    expect((await returnsOf("Close\n1,234\n1,250\n"))[0]).toBeCloseTo(100 * Math.log(1250 / 1234), 12);
  });

  it("reads full-width digits", async () =>
    expect(await returnsOf("return\n１．５\n－２\n")).toEqual([1.5, -2]));

  it("refuses mixed conventions", async () => {
    await expectRefusal("Close;\n10,5;\n10,6;\n10.7;\n", "unreadable-file", /Line 4.*--decimal/);
    await expectRefusal("return\n1.5%\n0.012\n", "ambiguous-file", /Line 3.*percent/);
  });

  it.each([
    "",
    "NA",
    "n/a",
    "NaN",
    "null",
    ".",
    "-",
    "—",
    "#N/A",
    "#NV",
    "#DIV/0!",
    "ND",
    "k.A.",
    "Bank holiday",
  ])("spans %j", async (mark) => {
    const series = await readSeries(`Date;Close\n2024-01-02;100\n2024-01-03;${mark}\n2024-01-04;102\n`);
    expect(series).toMatchObject({
      returns: Float64Array.of(100 * Math.log(1.02)),
      dates: ["2024-01-04"],
      skippedRows: 1,
    });
  });
});

describe("dates", () => {
  const spellings = {
    "ISO with a zone": (b) => `${b.iso}T00:00:00+09:00`,
    "two-digit year last": (b) => `${b.m}/${b.d}/${b.yy}`,
    "two-digit year first": (b) => `${b.yy}-${b.m}-${b.d}`,
    "twelve-hour clock": (b) => `${+b.m}/${+b.d}/${b.y} 4:00:00 PM`,
    "a time with dots": (b) => `${b.d}/${b.m}/${b.y} 17.30.00`,
    Finnish: (b) => `${+b.d}.${+b.m}.${b.y} klo 9.30.00`,
    "a named zone": (b) => `${b.y}${b.m}${b.d}  16:00:00 US/Eastern`,
    SAS: (b) => `${b.d}${b.mon.toUpperCase()}${b.y}`,
    compact: (b) => `${b.y}${b.m}${b.d}`,
    "compact with a time": (b) => `${b.y}${b.m}${b.d}1600`,
    "compact day first": (b) => `${b.d}${b.m}${b.y}`,
    "compact with a short year": (b) => `${b.yy}${b.m}${b.d}`,
    "epoch seconds": (b) => b.ms / 1000,
    "epoch nanoseconds": (b) => `${b.ms}000000`,
    "spreadsheet days": (b) => b.ms / 864e5 + 25569,
    HTTP: (b) => new Date(b.ms).toUTCString(),
    JavaScript: (b) => `Mon ${b.mon} ${b.d} ${b.y} 00:00:00 GMT+0100 (Central European Standard Time)`,
    ctime: (b) => `Mon ${b.mon} ${b.d} 16:00:00 EST ${b.y}`,
  };
  it.each(Object.entries(spellings))("%s", (_, spell) =>
    expectSample(lines("Date;Close", (b) => `${spell(b)};${b.c}`)),
  );

  it.each(["en-US", "en-GB", "de", "fr", "es", "it", "nl", "pt", "sv"])(
    "every style of %s",
    async (locale) => {
      for (const dateStyle of ["short", "medium", "long", "full"])
        await expectSample(lines("", (b) => `${b.local(locale, { dateStyle })}\t${b.c}`));
    },
  );

  it("reads months and quarters", async () => {
    for (const dates of [
      ["2021-01", "2021-04"],
      ["2021M01", "2021M04"],
      ["Jan-21", "Apr-21"],
      ["2021Q1", "2021Q2"],
      ["01/2021", "04/2021"],
    ])
      expect(await datesOf(dates)).toEqual(["2021-01-01", "2021-04-01"]);
  });

  it("asks for the order when both fit", async () => {
    const dates = ["01/02/2024", "01/03/2024", "01/04/2024"];
    await expect(datesOf(dates)).rejects.toMatchObject({
      code: "ambiguous-file",
      message: expect.stringContaining("--date-order"),
    });
    expect((await datesOf(dates, { dateOrder: "day-first" }))[0]).toBe("2024-02-01");
    expect((await datesOf(dates, { dateOrder: "month-first" }))[0]).toBe("2024-01-02");
  });

  it("tells the order from a steady pace", async () => {
    const months = ["01/10/2023", "01/11/2023", "01/12/2023", "01/01/2024"];
    expect(await datesOf(months)).toEqual(["2023-10-01", "2023-11-01", "2023-12-01", "2024-01-01"]);
  });

  it("keeps two-digit years in sequence", async () => {
    expect(await datesOf(["31-Dec-49", "02-Jan-50"])).toEqual(["1949-12-31", "1950-01-02"]);
    expect(await datesOf(["31-Dec-99", "03-Jan-00"])).toEqual(["1999-12-31", "2000-01-03"]);
  });

  it("orders the hour that a change of clocks repeats", async () => {
    const times = ["2021-10-31 02:30+02:00", "2021-10-31 02:00+01:00", "2021-10-31 02:30+01:00"];
    expect(await datesOf(times)).toEqual(["00:30", "01:00", "01:30"].map((time) => `2021-10-31T${time}:00Z`));
  });

  it("joins a column of times to the dates", async () => {
    const { dates } = await readSeries(
      "Date,Time,Close\n20240102,93000,10\n20240102,100000,11\n20240102,103000,12\n",
    );
    expect(dates).toEqual(["2024-01-02T10:00:00", "2024-01-02T10:30:00"]);
  });

  it.each([0, 100, 259])("refuses an impossible date in row %d", (row) => {
    const text = lines("Date,Close", (b) => [b.i === row ? "2021-02-30" : b.iso, b.c]);
    return expectRefusal(text, "unreadable-file", new RegExp(`^Line ${row + 2} has "2021-02-30"`));
  });

  it("does not assume the order of dates that it cannot read", async () => {
    const text = lines("Date,Close", (b) => [`2021-D${b.i}`, b.c], bars.toReversed());
    await expectRefusal(text, "unreadable-file", /--order/);
    await expectSample(text, { order: "newest-first" }, false);
  });
});
