import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/io/index.js";
import { bars, comma, expectSample, fixture, lines, money } from "./support.js";

const newestFirst = bars.toReversed();

describe("sample downloads", () => {
  it.each(JSON.parse(String(fixture("index.json"))))("$file", async ({ file, sameAs, args, error }) => {
    const reading = readSeries(fixture(file), { column: args?.[1] });
    if (error) return expect(reading).rejects.toThrow(error);
    const [series, clean] = [await reading, await readSeries(fixture(sameAs))];
    expect(series.returns).toEqual(clean.returns);
    expect(series.warnings).toEqual([]);
  });
});

const dated = {
  Stooq: lines("Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen", (b) => [
    b.iso,
    b.o,
    b.h,
    b.l,
    b.c,
    b.v,
  ]),
  "Stooq bulk": lines(
    "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>",
    (b) => `XYZ.US,D,${b.y}${b.m}${b.d},000000,${[b.o, b.h, b.l, b.c, b.v]},0`,
  ),
  Bloomberg: lines(
    "Security,SPX Index,\nStart Date,1/4/2021 0:00,\nEnd Date,12/31/2021 0:00,\nPeriod,D,\n,,\nDate,PX_LAST,PX_VOLUME",
    (b) => `${+b.m}/${+b.d}/${b.y},${b.c},${b.i % 9 ? b.v : "#N/A N/A"}`,
    newestFirst,
  ),
  Refinitiv: lines(
    'XYZ Price History\n\nVAP: Total,12345\nPrice,Volume,%Volume\n"1,000 - 1,100",555,12.5%\n\nExchange Date,Close,Net,%Chg,Open,Low,High,Volume',
    (b) =>
      `${b.d}-${b.mon}-${b.y},"${money(b.c, "en")}",${(b.c - b.o).toFixed(2)},+0.1${b.i}%,${[b.o, b.l, b.h, b.v]}`,
    newestFirst,
  ),
  Datastream: lines(
    "Name,S&P 500 COMPOSITE - PRICE INDEX\nCode,S&PCOMP(PI)\nCURRENCY,U$",
    (b) => `${b.d}/${b.m}/${b.y},${b.c}`,
  ),
  Bundesbank:
    lines(
      '"";BBEX3.D.USD.EUR.BB.AC.000;BBEX3.D.USD.EUR.BB.AC.000_FLAGS\n"";Euro-Referenzkurs / 1 EUR = ... USD;\nDezimalstellen;4;\nEinheit;USD;\nStand vom;03.01.2022 15:58:09 Uhr;\n2021-01-03;.;Kein Wert vorhanden',
      (b) => `${b.iso};${comma(b.c)};`,
    ) + '"";"Bemerkung: seit 1999,\nzweite Zeile";\n',
  "Bank of England": lines(
    '"Date","Spot exchange rate, US $ into Sterling [a] XUDLUSS"',
    (b) => `"${b.d} ${b.mon} ${b.yy}","${b.c}"`,
    newestFirst,
  ),
  Euronext: lines(
    '"Historical Data"\n"From 2021-01-04 to 2021-12-31"\nFR0003500008\nDate;Open;High;Low;Last;Close;"Number of Shares";Turnover;vwap',
    (b) => `${b.d}/${b.m}/${b.y};${[b.o, b.h, b.l, b.c, b.c, b.v, b.v * 9, b.o].join(";")};`,
    newestFirst,
  ),
  "Federal Reserve": lines(
    '"Series Description","Euro"\n"Unit:","Currency"\n"Multiplier:","1"\n"Time Period","RXI_N.B.EU"',
    (b) => [b.iso, b.c],
  ),
  "MetaTrader 5": lines("<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>", (b) =>
    [`${b.y}.${b.m}.${b.d}`, "00:00:00", b.o, b.h, b.l, b.c, b.v, 0, b.i % 4].join("\t"),
  ),
  Binance: lines("open_time,open,high,low,close,volume,close_time,count", (b) => [
    b.ms * 1000,
    b.o,
    b.h,
    b.l,
    b.c,
    b.v,
    b.ms * 1000 + 86399999999,
    b.v,
  ]),
  "Coinbase, without a header": lines("", (b) => [b.ms / 1000, b.l, b.h, b.o, b.c, b.v], newestFirst),
  HistData: lines("", (b) => [`${b.y}${b.m}${b.d} 170000`, b.o, b.h, b.l, b.c, 0].join(";")),
  Dukascopy: lines("Gmt time,Open,High,Low,Close,Volume", (b) => [
    `${b.d}.${b.m}.${b.y} 00:00:00.000`,
    b.o,
    b.h,
    b.l,
    b.c,
    b.v,
  ]),
  CoinGecko: lines("snapped_at,price,market_cap,total_volume", (b) => [
    `${b.iso} 00:00:00 UTC`,
    b.c,
    b.c * 1e6,
    b.v,
  ]),
  CoinMarketCap: lines(
    "timeOpen;timeClose;name;open;high;low;close;volume;marketCap;timestamp",
    (b) =>
      `"${b.iso}T00:00:00.000Z";"${b.iso}T23:59:59.999Z";"2781";${[b.o, b.h, b.l, b.c, b.v, b.c * 1e6].join(";")};"${b.iso}T23:59:59.999Z"`,
    newestFirst,
  ),
  Tiingo: lines("date,close,high,adjClose,adjHigh,adjVolume,divCash,splitFactor", (b) => [
    b.iso,
    b.c + 9,
    b.h,
    b.c,
    b.h,
    b.v,
    0,
    1,
  ]),
  quantmod: lines('"Index" "X.Open" "X.Close" "X.Adjusted"', (b) => `${b.iso} ${b.o} ${b.c + 9} ${b.c}`),
  "pandas with a zone": lines(
    "Date,Close,Dividends,Stock Splits",
    (b) => `${b.iso} 00:00:00+0${b.m > 3 ? 2 : 1}:00,${b.c},0.0,0.0`,
  ),
  "pandas with its index": lines(",Date,XYZ", (b) => [b.i, b.iso, b.c]),
  "pandas with an unnamed series": lines(",0", (b) => [b.iso, b.c]),
  "R write.csv": lines('"","when","x"', (b) => `"${2 * b.i + 1}",${b.iso},${b.c}`),
  "R write.table": lines('"Date" "Open" "Close"', (b) => `"${b.i + 1}" ${b.iso} ${b.o} ${b.c}`),
  "R with dates as row names": lines('"Open","Close"', (b) => `"${b.iso}",${b.o},${b.c}`),
  "French Excel": lines(
    "Date;Ouverture;Clôture",
    (b) => `${b.d}/${b.m}/${b.y};${money(b.o, "fr")} €;${money(b.c, "fr")} €`,
  ),
  "Spanish Investing": lines(
    '"Fecha","Último","Apertura","Máximo","Vol.","% var."',
    (b) => `"${b.d}.${b.m}.${b.y}","${money(b.c, "de")}","${comma(b.o)}","${b.h}","8,1K","0,${b.i}%"`,
  ),
  "Italian Excel": lines(
    "Data;Apertura;Chiusura;Chiusura aggiustata",
    (b) => `${b.d}/${b.m}/${b.yy};${comma(b.o)};${comma(b.c + 9)};${comma(b.c)}`,
  ),
  "Dutch Excel": lines(
    "sep=;\nDatum;Openingskoers;Slotkoers",
    (b) => `${+b.d}-${+b.m}-${b.y};€ ${money(b.o, "nl")};€ ${money(b.c, "nl")}`,
  ),
  "Swiss Excel": lines("Datum;Kurs", (b) => `${b.d}.${b.m}.${b.yy};CHF ${money(b.c, "de-CH")}`),
  "unknown language": lines("Päev;Avamine;Kõrgeim;Madalaim;Sulgemine", (b) =>
    [b.iso, b.o, b.h, b.l, b.c].join(";"),
  ),
  "aligned text": lines(
    "Date        Close   Adj Close\n----------  -----  -----",
    (b) => `${b.d} ${b.mon} ${b.y}   ${b.o}   ${b.c}`,
  ),
  "Markdown table": lines("| Date | Close |\n|---|---:|", (b) => `| ${b.iso} | ${b.c} |`),
  "blanks before quotes": lines('"Date", "Close"', (b) => `"${b.mon} ${b.d}, ${b.y}", "${money(b.c, "en")}"`),
  "year, month and day": lines("Year,Month,Day,XYZ", (b) => [b.y, +b.m, +b.d, b.c]),
  "dates across the top": `Name,${bars.map((b) => b.iso)}\nXYZ,${bars.map((b) => b.c)}\n`,
  "two downloads joined": lines("Date,Close", (b) => `${b.i === 99 ? "\nDate,Close\n" : ""}${b.iso},${b.c}`),
  "whole lines in quotes": lines('"Date,""Close"""', (b) => `"${b.iso},""${money(b.c, "en")}"""`),
  "a title with a quoted word": lines('"XYZ" daily prices\nDate,Close', (b) => [b.iso, b.c]),
  "a title that looks like data": lines("2022-01-03,260\n\nDate,Close", (b) => [b.iso, b.c]),
  "a printed data frame":
    lines("       Close\nDate", (b) => `${b.iso}  ${b.c}`) + "\n[260 rows x 1 columns]\n",
  "footnotes in the header": lines(
    "Date,Close Close price adjusted for splits.,Adj Close Adjusted for splits and dividends.",
    (b) => [b.iso, b.o, b.c],
  ),
  "empty adjusted close": lines("Date,Close,Adj Close", (b) => `${b.iso},${b.c},`),
  "names in the wrong order": lines("Close,Date", (b) => [b.iso, b.c]),
  "carriage returns": lines("2022-01-03\nDate,Close", (b) => [b.iso, b.c]).replaceAll("\n", "\r"),
};

const undated = {
  "a list": lines("", (b) => b.c),
  "a list with decimal commas": lines("", (b) => comma(b.c.toFixed(2))),
  "a list with thousands": lines("Close", (b) => money(b.c, "en")),
  "a list with spaced thousands": lines("Cours, en euros", (b) => money(b.c, "fr")),
  "a list with comments": lines("# 260 prices, 2021", (b) => b.c) + "Source: exchange, 2022\n",
  "a list under a name with a number": lines("S&P 500", (b) => b.c),
  "a list under a year": lines("2021\nClose", (b) => b.c),
  "one line": bars.map((b) => b.c).join(", "),
  "numbered rows": lines("", (b) => `${b.i + 1} ${b.c}`),
  "pandas without names": lines(",0", (b) => [b.i, b.c]),
  "pandas without names or index": lines("0", (b) => b.c),
  "R write.csv": lines('"","x"', (b) => `"${b.i + 1}",${b.c}`),
  "R write.table": lines('"x"', (b) => `"${b.i + 1}" ${b.c}`),
};

describe("layouts", () => {
  it.each(Object.entries(dated))("%s", async (_, text) => {
    expect((await expectSample(text)).warnings).toEqual([]);
  });

  it.each(Object.entries(undated))("undated: %s", (_, text) => expectSample(text, {}, false));

  it("reads the first of Kenneth French's tables and says so", async () => {
    const values = Array.from({ length: 36 }, (_, t) => (t === 5 ? -99.99 : ((t * 7) % 11) - 5.5));
    const months = lines(
      ",Mkt-RF,RF",
      (x, t) => `${1927 + Math.floor(t / 12)}${String(101 + (t % 12)).slice(1)}, ${x}, 0.2`,
      values,
    );
    const text = `Made from the 202112 database.\n\n${months}\n Annual Factors: January-December\n,Mkt-RF,RF\n 1927, 29.4, 3.1\n 1928, 35.3, 3.5\n`;
    const series = await readSeries(text, { column: "mkt-rf" });
    expect([...series.returns]).toEqual(values.toSpliced(5, 1));
    expect(series.dates.at(-1)).toBe("1929-12-01");
    expect(series.warnings.map(({ code }) => code)).toEqual(["second-table", "missing-value-code"]);
  });

  it("gives series pasted side by side their own dates", async () => {
    const text = lines("AAA,,,BBB,\nDate,PX_LAST,,Date,PX_LAST", (b) => {
      const left = b.i < 200 ? `${2000 + b.i}-01-01,${b.o}` : ",";
      return `${left},,${b.iso},${b.c}`;
    });
    await expectSample(text, { column: "BBB" });
  });

  it("chooses among tickers under several header rows", async () => {
    const text = lines("Price,Close,Close,Open,Open\nTicker,AAA,BBB,AAA,BBB\nDate,,,,", (b) => [
      b.iso,
      b.h,
      b.c,
      b.l,
      b.o,
    ]);
    await expect(readSeries(text)).rejects.toThrow('"Close AAA", "Close BBB". Choose one with --column');
    expect((await expectSample(text, { column: "BBB" })).column).toBe("Close BBB");
  });

  it("warns of a total below the data", async () => {
    const { warnings } = await expectSample(lines("Date,Close", (b) => [b.iso, b.c]) + "Average,1100.5\n");
    expect(warnings).toMatchObject([{ code: "numbers-in-footer" }]);
  });
});

describe("the choice between two prices", () => {
  it.each([
    ["Schluss", "Berichtigter Kurs"],
    ["Stängning", "Justerad stängning"],
    ["Slot", "Gecorrigeerd slot"],
    ["close", "closeadj"],
    ["Unadjusted Close", "Close"],
    ["Schlusskurs (nicht bereinigt)", "Schlusskurs (bereinigt)"],
    ["Cierre anterior", "Último"],
    ["Clôture précédente", "Dernier"],
    ["Chiusura precedente", "Ultimo"],
    ["Vorig slot", "Laatste"],
    ["Vorheriger Schluss", "Letzter"],
    ["pre_close", "close"],
  ])("passes over %s for %s", (worse, better) =>
    expectSample(lines(`Date;${worse};${better}`, (b) => `${b.iso};${b.o};${b.c}`)),
  );

  it("tells an adjustment factor from an adjusted price", () =>
    expectSample(lines("Date,Close,Adj", (b) => [b.iso, b.c, b.i < 100 ? 0.98 : 1])));
});
