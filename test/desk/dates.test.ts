import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/io/index.js";
import { periodsPerYearOf, Schedule } from "../../src/io/series/schedule.js";
import { dow } from "../support/data.js";
import { file, rows } from "./support.js";

const DAY = 864e5;
const every = (step, count, length = 10) =>
  Array.from({ length: count }, (_, t) =>
    new Date(Date.UTC(2021, 0, 4) + step * t).toISOString().slice(0, length),
  );
const isWeekday = (date) => new Date(date.slice(0, 10)).getUTCDay() % 6 !== 0;
const monthEnds = Array.from({ length: 37 }, (_, t) =>
  new Date(Date.UTC(2021, t + 1, 0)).toISOString().slice(0, 10),
);
const office = every(DAY / 24, 24 * 7 * 50, 19).filter((date) => isWeekday(date) && /T1[0-5]/.test(date));

it.each([
  ["stocks", rows.map(([date]) => date), 252, ["1990-01-01", "1990-01-02"]],
  ["weekdays", every(DAY, 700).filter(isWeekday), 260, ["2022-12-05", "2022-12-06"]],
  ["every day", every(DAY, 698), 365, ["2022-12-03", "2022-12-04"]],
  ["weeks", every(7 * DAY, 52), 52, ["2022-01-03", "2022-01-10"]],
  ["month ends", monthEnds, 12, ["2024-02-29", "2024-03-31"]],
  ["office hours", office, expect.closeTo(6 * 261, -2), ["2021-12-20T10:00:00", "2021-12-20T11:00:00"]],
])("knows the year and the next dates of %s", (_, dates, periods, next) => {
  expect(periodsPerYearOf(dates)).toEqual(periods);
  const schedule = Schedule.of(dates);
  expect(schedule.next(2)).toEqual(next);
  expect(next.map((date) => schedule.missingBetween(dates.at(-1), date))).toEqual([0, 1]);
});

it("says nothing of a few dates, or of labels that are none", () => {
  expect(periodsPerYearOf(every(DAY, 5))).toBeNull();
  expect(Schedule.of(rows.map((_, t) => `day ${"x".repeat(t % 7)}`))).toBeUndefined();
});

describe("from and to", () => {
  const whole = file(0, rows.length);

  it("keep the returns of those dates, the first one included", async () => {
    const { returns, dates, lastPrice, skippedRows } = await readSeries(whole, {
      from: "1987-10",
      to: "1987",
    });
    const first = rows.findIndex(([date]) => date === "1987-10-01");
    expect([dates[0], dates.at(-1), lastPrice, skippedRows]).toEqual([
      "1987-10-01",
      "1987-12-31",
      1938.83,
      0,
    ]);
    expect([...returns]).toEqual(dow.slice(first - 1, first - 1 + returns.length));
  });

  it("leave out a bad price beyond them", async () => {
    const text = file(0, 300, (price, t) => (t === 299 ? -37 : price));
    await expect(readSeries(text)).rejects.toThrow("--kind differences");
    expect((await readSeries(text, { to: rows[298][0] })).returns).toHaveLength(298);
  });

  it.each([
    [whole, { from: "1987-02-30" }, "a date such as"],
    [whole, { from: "1995" }, "runs from 1980-01-02 to 1989-12-29"],
    [dow.join("\n"), { to: "1987" }, "need dates"],
    [whole, { unit: "bp" }, "these are in %"],
  ])("refuse what has no meaning (%#)", async (text, options, message) => {
    await expect(readSeries(text, options)).rejects.toThrow(message);
  });
});
