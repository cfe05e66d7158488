// Files that resemble a long table, a vendor's file or a split, and those that are one without looking it.
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { listColumns, readSeries } from "../../src/io/index.js";
import { bars, expectedReturns, expectRefusal, expectSample, fixture, lines, money } from "./support.js";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const simple = ({ i, c }) => (i === 0 ? "" : c / bars[i - 1].c - 1);
const isLate = ({ i }) => i >= 130;

describe("a column of returns beside a price that jumps", () => {
  const table = (factor, other) =>
    lines("Date,Close,Return", (b) => `${b.iso},${isLate(b) ? b.c / factor : b.c},${other(b)}`);

  it("is left alone if it is another asset's", async () => {
    const series = await readSeries(table(1.5, ({ i }) => Math.sin(i * i) / 100));
    expect([series.column, codesOf(series)]).toEqual(["Close", ["possible-split"]]);
  });

  it("is left alone if it has the fall too", async () => {
    const series = await readSeries(table(1.5, (b) => (b.i === 130 ? (1 + simple(b)) / 1.5 - 1 : simple(b))));
    expect(series.column).toBe("Close");
  });

  it("is read after a split of five for four", async () => {
    expect((await readSeries(table(1.25, simple))).column).toBe("Return");
  });
});

describe("PRC beside RET", () => {
  it("is read where RET is in percent", () =>
    expectSample(lines("Date,PRC,RET", (b) => `${b.iso},${b.c},${100 * simple(b)}`)));

  it("is read where prices are asked for", () =>
    expectSample(
      lines("Date,PRC,RET", (b) => `${b.iso},${b.c},${simple(b)}`),
      { kind: "prices" },
    ));

  it("may have a row for each distribution of a day", () =>
    expectSample(
      lines("date,DISTCD,PRC", (b) => `${b.iso},1232,${b.c}` + (b.i === 9 ? `\n${b.iso},5523,${b.c}` : "")),
    ));
});

it("warns of a price that jumps with its factor of adjustment", async () => {
  const text = lines(
    "datadate,ajexdi,prccd",
    (b) => `${b.iso},${isLate(b) ? `1,${b.c}` : `1.25,${1.25 * b.c}`}`,
  );
  expect((await readSeries(text)).warnings).toMatchObject([
    { message: expect.stringMatching(/ajexdi.*line 132/) },
  ]);
});

describe("one series", () => {
  it("whose currency changes is read, with a warning", async () => {
    const text = lines("Date,Currency,Close", (b) => `${b.iso},${isLate(b) ? "EUR" : "DEM"},${b.c}`);
    expect(codesOf(await expectSample(text))).toEqual(["joined-rows"]);
    expect((await readSeries(text, { column: "EUR" })).returns).toHaveLength(129);
  });

  it("keeps its ticker through a change of ISIN", () =>
    expectSample(lines("Date,Ticker,ISIN,Close", (b) => `${b.iso},ABC,US0${Number(isLate(b))}X,${b.c}`)));

  it("may name its months", async () => {
    const month = ({ i }) => "JanFebMarAprMayJunJulAugSepOctNovDec".substr(3 * (i % 12), 3);
    const text = lines("Year,Month,Close", (b) => `${1990 + Math.floor(b.i / 12)},${month(b)},${b.c}`);
    expect([...(await readSeries(text)).returns]).toEqual(expectedReturns);
  });
});

describe("a long table", () => {
  it("may count its days", () =>
    expectSample(
      lines("day,name,value", (b) => `${b.i + 1},AAA,${b.c}\n${b.i + 1},BBB,${b.h}`),
      { column: "AAA" },
      false,
    ));

  it("may have a name for every row", () =>
    expectSample(
      lines(
        "RowId,Date,SecuritiesCode,Close",
        (b) => `r${b.i}a,${b.iso},1301,${b.c}\nr${b.i}b,${b.iso},1332,${b.h}`,
      ),
      { column: "1301" },
    ));

  it("does not give rows without a ticker to the one above", async () => {
    const rows = lines("date,TICKER,PRC", (b) => `${b.iso},${isLate(b) ? "" : "AAA"},${b.c}`);
    expect(await listColumns(rows + lines("", (b) => `${b.iso},BBB,${b.h}`))).toEqual([
      "AAA",
      "(blank)",
      "BBB",
    ]);
  });

  it("does not join two securities that had one ticker", () =>
    expectRefusal(
      lines("PERMNO,date,TICKER,PRC", (b) => `${10001 + isLate(b)},${b.iso},C,${b.c}`) +
        lines("", (b) => `10003,${b.iso},IBM,${b.h}`),
      "ambiguous-file",
      /several values of "PERMNO"/,
      { column: "C" },
    ));
});

it("refuses a cut number that fills the place of a missing field", () =>
  expectRefusal(
    lines("Date,Close,Volume", (b) => `${b.iso},${money(9000.5 + b.i, "en-US")}`),
    "unreadable-file",
    /Line 2 .* cut at its thousands/,
  ));

it("names an OpenDocument file whatever the order of its parts", () =>
  expectRefusal(
    zipSync({ "META-INF/manifest.xml": new Uint8Array(1), "content.xml": new Uint8Array(1) }),
    "unreadable-file",
    /OpenDocument/,
  ));

describe("Parquet dates", () => {
  const close = { name: "Close", data: bars.map(({ c }) => c), type: "DOUBLE" };

  it("may be pandas' periods", () => {
    const days = { name: "Date", data: bars.map(({ ms }) => BigInt(ms / 86_400_000)), type: "INT64" };
    const value = JSON.stringify({ columns: [{ field_name: "Date", numpy_type: "period[D]" }] });
    return expectSample(
      parquetWriteBuffer({ columnData: [days, close], kvMetadata: [{ key: "pandas", value }] }),
    );
  });

  it("are on the clock of the zone that Polars notes", async () => {
    const { dates, returns } = await readSeries(fixture("../vendors/polars-tokyo-zstd.parquet"));
    expect(dates).toEqual(["2024-01-05", "2024-01-06", "2024-01-07"]);
    expect([...returns]).toEqual([102 / 100, 101 / 102, 104 / 101].map((ratio) => 100 * Math.log(ratio)));
  });
});
