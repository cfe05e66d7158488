import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { MAX_FILE_BYTES } from "../../src/io/errors.js";
import { readSeries } from "../../src/io/index.js";
import { bars, expectRefusal, expectSample, lines } from "./support.js";

const csv = lines("Date,Clôture €", (b) => [b.iso, b.c]);
const keyed = (key, value) => Object.fromEntries(bars.map((b) => [key(b), value(b)]));
const all = (field) => bars.map((b) => b[field]);

describe("text", () => {
  it.each([
    ["UTF-8", Buffer.from(csv)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${csv}`)],
    ["UTF-16LE", Buffer.from(csv, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${csv}`, "utf16le").swap16()],
    ["windows-1252", Buffer.from(csv.replace("€", "\x80"), "latin1")],
    ["an ArrayBuffer", new TextEncoder().encode(csv).buffer],
    ["a Blob", new Blob([csv])],
    ["a zip archive", zipSync({ "prices.csv": strToU8(csv) })],
  ])("%s", async (_, source) => expect((await expectSample(source)).column).toBe("Clôture €"));

  it.each([
    ["windows-1250", "Data;Kurs otwarcia;Kurs zamkni\xeacia", " z\xb3", "Kurs zamknięcia"],
    ["windows-1251", "\xc4\xe0\xf2\xe0;\xce\xf2\xea\xf0.;\xd6\xe5\xed\xe0", "", "Цена"],
    ["windows-1252", "Date;Ouverture;Derni\xe8re cl\xf4ture", " \xa3", "Dernière clôture"],
  ])("tells %s by the names and amounts that it gives", async (page, head, currency, column) => {
    const text = lines(head, (b) => `${b.iso};${b.o}${currency};${b.c}${currency}`);
    expect(await expectSample(Buffer.from(text, "latin1"))).toMatchObject({
      column,
      description: expect.stringContaining(`decoded as ${page}`),
    });
  });

  it("takes a code page", async () => {
    const bytes = Buffer.from(csv.replace("Clôture €", "\xd6\xe5\xed\xe0"), "latin1");
    expect((await expectSample(bytes, { encoding: "cp1251" })).column).toBe("Цена");
    await expectRefusal(bytes, "unreadable-file", /--encoding/, { encoding: "utf-8" });
    await expectRefusal(bytes, "invalid-option", /--encoding/, { encoding: "klingon" });
  });

  it("finds a sparse column in a long file", async () => {
    const rows = Array.from({ length: 30_000 }, (_, t) => `${t + 1},${t % 3 === 1 ? 100 + (t % 7) : ""}`);
    expect(await readSeries(`Tick,X\n${rows.join("\n")}`)).toMatchObject({
      column: "X",
      skippedRows: 20_000,
    });
  });

  it("counts lines across chunks and quoted line ends", async () => {
    const rows = Array.from(
      { length: 120_000 },
      (_, t) => `"a b",${t === 119_000 ? "1x0" : 100 + (t % 7) / 8}`,
    );
    await expectRefusal(
      `"Long\nname",Close\n${rows.join("\n")}`,
      "unreadable-file",
      /^Line 119003 has "1x0"/,
    );
  });

  it.each([
    ["", /empty/],
    ["Date,Close\n", /no column of numbers/],
    ["<!DOCTYPE html><p>404", /web page/],
    [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0, 0]), /old xls/],
    [new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0, 1, 2, 3]), /not text/],
    [strToU8("PK\x03\x04 and nothing more"), /damaged/],
    ['{"close": [1, 2', /not valid JSON/],
    ['{"Note": "Call limit reached"}', /no list of numbers/],
  ])("names what is wrong with file %#", (source, message) =>
    expectRefusal(source, "unreadable-file", message),
  );

  it("refuses a file over the limit", () =>
    expectRefusal(new Uint8Array(MAX_FILE_BYTES + 1), "file-too-large", /256 MB/));
});

describe("JSON", () => {
  const records = bars.map((b) => ({ date: b.iso, open: b.o, close: b.c }));
  it.each(
    Object.entries({
      records,
      "pandas columns": {
        Open: keyed(
          (b) => b.ms,
          (b) => b.o,
        ),
        Close: keyed(
          (b) => b.ms,
          (b) => b.c,
        ),
      },
      "pandas columns with row numbers": {
        Date: keyed(
          (b) => b.i,
          (b) => b.ms,
        ),
        X: keyed(
          (b) => b.i,
          (b) => b.c,
        ),
      },
      "pandas index": keyed(
        (b) => `${b.iso}T00:00:00.000`,
        (b) => ({ Open: b.o, Close: b.c }),
      ),
      "pandas split": { columns: ["Open", "Close"], index: all("ms"), data: bars.map((b) => [b.o, b.c]) },
      "pandas series": keyed(
        (b) => b.ms,
        (b) => b.c,
      ),
      "pandas table": {
        schema: { fields: [{ name: "date" }, { name: "close" }], primaryKey: ["date"] },
        data: records,
      },
      "rows under a header": [["Date", "Open", "Close"], ...bars.map((b) => [b.iso, b.o, b.c])],
      "Alpha Vantage": {
        "Meta Data": { "2. Symbol": "XYZ" },
        "Time Series (Daily)": keyed(
          (b) => b.iso,
          (b) => ({ "4. close": `${b.h}`, "5. adjusted close": `${b.c}` }),
        ),
      },
      Yahoo: {
        chart: {
          result: [
            {
              meta: { regularMarketPrice: 5, validRanges: ["1d", "5d"] },
              timestamp: bars.map((b) => b.ms / 1000 + 52_200),
              indicators: {
                quote: [{ volume: all("v"), close: all("h") }],
                adjclose: [{ adjclose: all("c") }],
              },
            },
          ],
          error: null,
        },
      },
      CoinGecko: { prices: bars.map((b) => [b.ms, b.c]), market_caps: bars.map((b) => [b.ms, b.v]) },
      Binance: bars.map((b) => [b.ms, `${b.o}`, `${b.h}`, `${b.l}`, `${b.c}`, `${b.v}`, b.ms + 86_399_999]),
      Polygon: { results: bars.map(({ v, o, c, h, l, ms }) => ({ v, vw: o, o, c, h, l, t: ms })) },
      FRED: {
        observations: bars.map((b) => ({ realtime_start: "2022-01-03", date: b.iso, value: `${b.c}` })),
      },
    }),
  )("%s", (_, document) => expectSample(JSON.stringify(document)));

  it("reads JSON Lines", () => expectSample(lines("", (record) => JSON.stringify(record), records)));
  it("reads a list with Python's NaN", () => expectSample(`[NaN, ${all("c")}]`, {}, false));
  it("refuses lists that do not line up", () =>
    expectRefusal(
      JSON.stringify({ date: all("iso").slice(1), close: all("c") }),
      "ambiguous-file",
      /260 and 259/,
    ));
});
