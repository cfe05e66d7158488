import { expect, it } from "vitest";
import { readPanel } from "../../src/io/index.js";
import { bars, expectedDates, expectedReturns, lines } from "./support.js";

const highs = bars.slice(1).map(({ h }, t) => 100 * Math.log(h / bars[t].h));

it.each([
  ["a wide table", lines("Date,AAA,BBB", (b) => `${b.iso},${b.c},${b.h}`)],
  ["a long table", lines("Date,Ticker,Close", (b) => `${b.iso},AAA,${b.c}\n${b.iso},BBB,${b.h}`)],
  [
    "fields above tickers",
    lines(
      "Price,Close,Close,Volume,Volume\nTicker,AAA,BBB,AAA,BBB\nDate,,,,",
      (b) => `${b.iso},${b.c},${b.h},${b.v},${b.v}`,
    ),
  ],
  [
    "two files",
    {
      AAA: lines("Date,Open,Close", (b) => `${b.iso},${b.o},${b.c}`),
      BBB: lines("Datum;Kurs", (b) => `${b.d}.${b.m}.${b.y};${b.h}`, bars.toReversed()),
    },
  ],
])("reads %s", async (_, source) => {
  expect(await readPanel(source)).toMatchObject({
    returns: { AAA: Float64Array.from(expectedReturns), BBB: Float64Array.from(highs) },
    dates: expectedDates,
    droppedDates: 0,
    unit: "%",
  });
});

it("takes returns from one common date to the next, of prices and of returns", async () => {
  const { returns, dates, description } = await readPanel({
    prices: lines("Date,Close", (b) => `${b.iso},${b.c}`),
    given: lines("Date,Return", (b) => `${b.iso},${expectedReturns[b.i - 1] ?? 0}%`),
    holiday: lines("Date,Close", (b) => `${b.iso},${b.h}`, bars.toSpliced(5, 1)),
  });
  expect(dates).toEqual(expectedDates.toSpliced(4, 1));
  for (const own of [returns.prices, returns.given])
    expect(own[4]).toBeCloseTo(100 * Math.log(bars[6].c / bars[4].c), 10);
  expect(description).toContain("1 date dropped");
});

it("names the series that cuts the others short, and one that is not there", async () => {
  const text = lines("Date,AAA,BBB,NEW", (b) => `${b.iso},${b.c},${b.h},${b.i < 200 ? "" : b.l}`);
  expect((await readPanel(text)).warnings).toEqual([
    { code: "dropped-dates", message: expect.stringContaining('"NEW" has 60') },
  ]);
  expect((await readPanel(text, { columns: ["bbb", "AAA"] })).returns.BBB).toHaveLength(259);
  await expect(readPanel(text, { columns: ["AAA", "BBC"] })).rejects.toThrow(/"BBC".*"BBB"/);
});

it("warns of returns in percent beside returns in fractions", async () => {
  const text = lines(
    "Date,AAA,BBB",
    (b) => `${b.iso},${expectedReturns[b.i - 1]},${highs[b.i - 1] / 100}`,
    bars.slice(1),
  );
  expect((await readPanel(text)).warnings).toMatchObject([{ code: "mixed-units" }]);
});
