import { expect, it } from "vitest";
import { filter } from "../../src/index.js";
import { checkCovered, dummyColumn, dummyNames, futureDummies } from "../../src/result/calendar.js";
import { thrown } from "../support/models.js";

/** Half-hourly bars from 09:00 to 11:30 on the weekdays of January 2024, without the holiday on the 15th. */
const bars = Array.from({ length: 26 }, (_, day) => new Date(Date.UTC(2024, 0, day + 1)))
  .filter((date) => date.getUTCDay() % 6 !== 0 && date.getUTCDate() !== 15)
  .flatMap((date) =>
    ["09:00", "09:30", "10:00", "10:30", "11:00", "11:30"].map(
      (time) => `${date.toISOString().slice(0, 10)}T${time}:00`,
    ),
  );
const names = [...dummyNames("weekday", bars), ...dummyNames("hour", bars)];

it("makes a dummy for each weekday and hour but the first", () => {
  expect(names).toEqual(["weekday:Tue", "weekday:Wed", "weekday:Thu", "weekday:Fri", "hour:10", "hour:11"]);
  expect([...dummyColumn("weekday:Tue", ["2024-01-01", "2024-01-02", "2024-01-09"])]).toEqual([0, 1, 1]);
  expect(thrown(() => dummyNames("hour", ["2024-01-01"])).message).toContain("time of day");
  expect(thrown(() => dummyNames("weekday", null)).message).toContain("need a date");
});

it("goes on from Friday at 11:00 to Monday", () => {
  const past = bars.slice(0, -1);
  const params = {
    mu: 0,
    omega: 1,
    alpha1: 0.1,
    beta1: 0.5,
    ...Object.fromEntries(names.map((name) => [`scale.${name}`, 0.1])),
  };
  const scaleRegressors = Object.fromEntries(names.map((name) => [name, dummyColumn(name, past)]));
  const future = futureDummies(
    filter(
      past.map((_, t) => Math.sin(t)),
      { params },
      { scaleRegressors },
    ),
    8,
  );
  const dates = ["2024-01-26T11:30", ...bars.slice(0, 7)];
  for (const name of names) expect(future[name], name).toEqual(dummyColumn(name, dates));
});

it("refuses new rows at an hour or on a weekday that has no dummy and is not the base", () => {
  expect(() => checkCovered(names, bars)).not.toThrow();
  expect(thrown(() => checkCovered(names, ["2024-01-29T16:00:00"])).message).toContain("hour:16");
  expect(thrown(() => checkCovered(names, ["2024-01-27T09:00:00"])).message).toContain("weekday:Sat");
});
