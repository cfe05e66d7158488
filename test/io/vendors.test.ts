import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { fit } from "../../src/index.js";
import { listColumns, readAllSeries, readSeries, updateFromFile, withSource } from "../../src/io/index.js";
import { bars, expectedReturns, expectRefusal, expectSample, lines, money } from "./support.js";

const vendor = (name) => readFileSync(new URL(`../fixtures/vendors/${name}`, import.meta.url));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

it.each(JSON.parse(vendor("index.json")))(
  "$file reads as its clean copy does",
  async ({ file, args = [], sameAs, error, lastDate }) => {
    vi.stubEnv("TZ", "Europe/Berlin");
    onTestFinished(() => vi.unstubAllEnvs());
    const options = args.length > 0 ? { [args[0].slice(2)]: args[1] } : {};
    if (error) return expect(readSeries(vendor(file), options)).rejects.toThrow(error);
    const [own, clean] = [await readSeries(vendor(file), options), await readSeries(vendor(sameAs))];
    expect([...own.returns]).toEqual([...clean.returns].map((y) => expect.closeTo(y, 9)));
    if (lastDate) expect(own.dates.at(-1)).toBe(lastDate);
  },
);

describe("a long table", () => {
  const other = (b) => (200 - b.i / 3 + (b.i % 2)).toFixed(2);
  const long = (head, [a, b]) =>
    lines(head, (bar) => `${bar.iso},${a},${bar.o},${bar.c}\n${bar.iso},${b},1,${other(bar)}`);
  const table = long("Date,Symbol,Low,Close", ["LOW", "BBB"]);

  it.each([
    ["Date,Symbol,Low,Close", ["LOW", "BBB"]],
    ["Date,Emittent,Open,Close", ["Alpha AG", "Beta AG"]],
    ["日期,股票代码,开盘,收盘", ["600519", "200011"]],
    ["date,firm_no,open,close", ["77", "78"]],
  ])("with the header %s is read one ticker at a time", async (head, tickers) => {
    const text = long(head, tickers);
    expect((await expectSample(text, { column: tickers[0] })).column).toBe(tickers[0]);
    expect(await listColumns(text)).toEqual(tickers);
    await expectRefusal(text, "ambiguous-file", new RegExp(`^"${head.split(",")[1]}" tells 2 series apart`));
  });

  it("gives every ticker, of any field", async () => {
    const all = await readAllSeries(table);
    expect(all.map(({ column }) => column)).toEqual(["LOW", "BBB"]);
    expect([...all[0].series.returns]).toEqual(expectedReturns);
    expect((await readSeries(table, { ticker: "low", column: "Low" })).lastPrice).toBe(bars.at(-1).o);
    await expectRefusal(table, "ambiguous-file", /--ticker\./, { column: "Close" });
    await expectRefusal(table, "invalid-option", /Did you mean "BBB"/, { column: "BBC" });
  });

  it("with a renamed symbol has ways through, and needs none if a lasting code shows it", async () => {
    const symbol = (b) => (b.i < 100 ? "FB" : "META");
    const renamed = lines("Date,Ticker,Close", (b) => `${b.iso},${symbol(b)},${b.c}`);
    await expectRefusal(renamed, "ambiguous-file", /renamed, pass --ticker-column none/);
    for (const options of [{ tickerColumn: "none" }, { column: "FB,META" }])
      await expectSample(renamed, options);
    for (const options of [{}, { column: "FB" }])
      await expectSample(
        lines("PERMNO,Date,Ticker,Close", (b) => `13407,${b.iso},${symbol(b)},${b.c}`),
        options,
      );
  });

  it("is not seen in a column of remarks or of sessions", async () => {
    await expectSample(lines("Date,Close,Code", (b) => `${b.iso},${b.c},${b.i % 3 ? "A" : "E"}`));
    const sessions = lines(
      "Date,Time,Session,Close",
      (b) => `${bars[b.i >> 1].iso},${b.i % 2 ? "15:00,PM" : "10:00,AM"},${b.c}`,
    );
    expect((await readSeries(sessions)).returns).toHaveLength(259);
  });

  it("updates a fit from the rows of its ticker", async () => {
    const series = await readSeries(table, { column: "LOW", to: bars[258].iso });
    const { result } = await updateFromFile(
      withSource(fit(series.returns), series),
      ["Date,Symbol,Low,Close", ...table.split("\n").slice(-3)].join("\n"),
    );
    expect([result.observations, result.source.lastPrice]).toEqual([259, bars.at(-1).c]);
  });
});

describe("adjusted prices and codes", () => {
  it.each([
    "日期,收盘价,前复权收盘价",
    "日付,終値,調整後終値",
    "날짜,종가,수정종가",
    "Tanggal,Penutupan,Penutupan disesuaikan",
  ])("%s has the adjusted price last", (head) =>
    expectSample(lines(head, (b) => `${b.iso},${b.i < 99 ? 2 * b.c : b.c},${b.c}`)),
  );

  it("a return is read in place of a price only if that has a split", async () => {
    const text = (factor) =>
      lines(
        "Date,Close,Return",
        (b) => `${b.iso},${b.i < 99 ? factor * b.c : b.c},${b.i ? b.c / b.o - 1 : ""}`,
      );
    expect((await expectSample(text(1))).column).toBe("Close");
    const split = await readSeries(text(3));
    expect([split.column, codesOf(split)]).toEqual(["Return", ["unadjusted-prices"]]);
  });

  it("CRSP's negative prices are prices, and its returns fractions", async () => {
    const signed = await expectSample(
      lines("PERMNO,date,PRC", (b) => `10001,${b.y}${b.m}${b.d},${b.i % 3 ? b.c : -b.c}`),
    );
    expect(codesOf(signed)).toEqual(["signed-price"]);
    expect((await readSeries(vendor("crsp-signed-prc.csv"))).unit).toBe("fraction");
  });

  it("-66 is a return among returns in percent", async () => {
    expect(
      (await readSeries(lines("Return", (b) => (b.i === 9 ? -66 : 3 * Math.sin(b.i ** 2))))).returns[9],
    ).toBe(-66);
  });
});

describe("commas at the end of a header", () => {
  it("do not hide a number that was cut", () =>
    expectRefusal(
      lines("Date,Close,,", (b) => `${b.iso},${money(b.c * 100, "en-US")},`),
      "unreadable-file",
      /^Line 2 has 3 fields, but the header has 2/,
    ));

  it("leave room for notes in the margin", () =>
    expectSample(lines("Date,Close,,", (b) => `${b.iso},${b.c},${b.i === 3 ? "mean,0.25" : ","}`)));
});

it("a column, the dates and a sheet may be given by a number", async () => {
  await expectSample(
    lines("Date,Open,2", (b) => `${b.iso},${b.c},${b.v}`),
    { column: 2, dateColumn: 1 },
  );
  await expectSample(
    lines("a;b", (b) => `${b.iso};${b.c}`),
    { column: 2 },
  );
  expect((await readSeries(vendor("chart-sheet.xlsx"), { sheet: 1 })).returns).toHaveLength(299);
});

it.each([
  ["euc-kr", [0xb3, 0xaf, 0xc2, 0xa5], [0xc1, 0xbe, 0xb0, 0xa1], "종가"],
  ["big5", [0xa4, 0xe9, 0xb4, 0xc1], [0xa6, 0xac, 0xbd, 0x4c, 0xbb, 0xf9], "收盤價"],
])("%s is recognised by its names", async (_, date, close, name) => {
  const bytes = Buffer.concat([
    Buffer.from([...date, 44, 86, 44, ...close, 10]),
    Buffer.from(lines("", (b) => `${b.iso},${b.o},${b.c}`)),
  ]);
  expect((await expectSample(bytes)).column).toBe(name);
});

describe("gzip", () => {
  const bytes = gzipSync(
    lines("Date,Close", (b) => `${b.iso},${b.c}`),
    { level: 0 },
  );
  const flipped = Buffer.from(bytes).fill(bytes[300] ^ 1, 300, 301);

  it.each(["Node", "a browser"])("is checked as it is read in %s, as a zip is", async (runtime) => {
    if (runtime !== "Node") vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    onTestFinished(() => vi.restoreAllMocks());
    vi.resetModules();
    const { readSeries: read } = await import("../../src/io/index.js");
    expect([...(await read(bytes)).returns]).toEqual(expectedReturns);
    expect((await read(vendor("chart-sheet.xlsx"))).returns).toHaveLength(299);
    for (const damaged of [flipped, bytes.subarray(0, 2000), vendor("damaged.zip")])
      await expect(read(damaged)).rejects.toThrow("damaged");
  });
});

describe("Parquet", () => {
  const columnsAt = (hours) => [
    { name: "close", data: bars.map((b) => b.c), type: "DOUBLE" },
    { name: "volume", data: bars.map((b) => BigInt(b.v)), type: "INT64" },
    { name: "__index_level_0__", data: bars.map((b) => new Date(b.ms + hours * 36e5)), type: "TIMESTAMP" },
  ];

  it.each([
    {},
    { codec: "UNCOMPRESSED", rowGroupSize: 100 },
    { codec: "GZIP", compressors: { GZIP: (bytes) => gzipSync(bytes) } },
  ])("is read with %o", (options) =>
    expectSample(parquetWriteBuffer({ columnData: columnsAt(0), ...options })),
  );

  it.each(["Asia/Tokyo", "+09:00"])("keeps the days of the zone %s that pandas noted", (timezone) => {
    const value = JSON.stringify({ columns: [{ field_name: "__index_level_0__", metadata: { timezone } }] });
    return expectSample(
      parquetWriteBuffer({ columnData: columnsAt(-9), kvMetadata: [{ key: "pandas", value }] }),
    );
  });

  it("is refused when it is cut short", () =>
    expectRefusal(
      parquetWriteBuffer({ columnData: columnsAt(0) }).slice(0, 900),
      "unreadable-file",
      /Parquet file is damaged/,
    ));
});

it.each([
  ["\x72\x02\x01\0", "Stata"],
  ["$FL2@(#)", "SPSS"],
  ["\x89HDF\r\n", "HDF5"],
  ["ARROW1\0\0", "Feather"],
  ["\x80\x04\x95", "pickle"],
])("a file that starts with %j is named as %s", (opening, name) =>
  expectRefusal(Buffer.from(opening, "latin1"), "unreadable-file", new RegExp(name)),
);

it("an R data file is named inside its gzip", () =>
  expectRefusal(gzipSync("RDX3\nX\n"), "unreadable-file", /an R data file/));
