import { expect, it } from "vitest";
import { readSeries } from "../../src/io/index.js";

const ROWS = [
  "2024-01-02,100,102,99,101,50.5,1.5",
  "2024-01-03,101,105,100,104,52,2.5",
  "2024-01-04,103,104,101,102,51,0.5",
];
const file = (header, rows = ROWS) => [header, ...rows].join("\n");
const YAHOO = "Date,Open,High,Low,Close,Adj Close,RV";
const log = (ratio) => 100 * Math.log(ratio);

it.each([
  YAHOO,
  "Datum,Eröffnung,Hoch,Tief,Schluss,Adj Close,RV",
  "Date,SPY.Open,SPY.High,SPY.Low,SPY.Close,SPY.Adjusted,RV",
  "Date,Open Price,High Price,Low Price,Close Price,Adj Close,RV",
])("makes both range measures from the unadjusted bar under %s", async (header) => {
  const [parkinson, garmanKlass] = await Promise.all(
    ["parkinson", "Garman-Klass"].map((realized) => readSeries(file(header), { realized })),
  );
  expect(parkinson.returns[0]).toBeCloseTo(log(52 / 50.5), 12);
  expect(parkinson.realized).toHaveLength(2);
  expect(parkinson.realized[0]).toBeCloseTo(log(1.05) ** 2 / Math.log(16), 12);
  expect(garmanKlass.realized[1]).toBeCloseTo(
    log(104 / 101) ** 2 / 2 - 0.3862943611198906 * log(102 / 103) ** 2,
    12,
  );
});

it("takes the bar of the chosen asset in a wide file", async () => {
  const text = file("Date,A High,A Low,A Close,B High,B Low,B Close", [
    "2024-01-02,11,9,10,22,19,20",
    "2024-01-03,12,10,11,24,20,21",
  ]);
  const { realized } = await readSeries(text, { column: "B Close", realized: "parkinson" });
  expect(realized[0]).toBeCloseTo(log(1.2) ** 2 / Math.log(16), 12);
});

it("reads a column of measures, which is then no candidate for the series", async () => {
  const series = await readSeries("r,rv\n0.5,1.5\n-1,2.5\n0.2,0.5", { realized: "rv" });
  expect([series.column, ...series.realized]).toEqual(["r", 1.5, 2.5, 0.5]);
});

it("takes the range of a price that moved in one jump from the last close, and says so", async () => {
  const series = await readSeries(file(YAHOO, ROWS.with(1, "2024-01-03,104,104,104,104,52,1")), {
    realized: "garman-klass",
  });
  expect(series.realized[0]).toBeCloseTo(log(52 / 50.5) ** 2 / Math.log(16), 12);
  expect(series.warnings.map(({ code }) => code)).toContain("empty-range");
});

it.each([
  ["RV", "2024-01-03,101,105,100,104,52,", "Line 3 has no value for the realized measure"],
  ["RV", "2024-01-03,101,105,100,104,52,0", "Line 3 has 0"],
  ["RV", "2024-01-03,101,105,100,104,52,-2", "Line 3 has -2"],
  ["parkinson", "2024-01-03,101,100,105,104,52,1", "Line 3 is no price bar"],
  ["garman-klass", "2024-01-03,90,105,100,104,52,1", "Line 3 is no price bar"],
])("names the line of a bad value for %s (%#)", async (realized, row, message) => {
  await expect(readSeries(file(YAHOO, ROWS.with(1, row)), { realized })).rejects.toThrow(message);
});

it("says which columns a range needs", async () => {
  await expect(
    readSeries("Date,Close\n2024-01-02,100\n2024-01-03,101", { realized: "parkinson" }),
  ).rejects.toThrow('named "high", "low"');
});
