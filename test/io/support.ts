import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readSeries } from "../../src/io/index.js";

export const fixture = (name) => readFileSync(new URL(`../fixtures/io/${name}`, import.meta.url));

const pad = (value) => String(value).padStart(2, "0");

/** A year of daily bars, with the parts that vendors' layouts are built from. */
export const bars = String(fixture("prices.csv"))
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.trim().split(","))
  .map(([iso, text], i, all) => {
    const [y, m, d] = iso.split("-");
    const [c, o] = [Number(text), Number(all[Math.max(0, i - 1)][1])];
    const [h, l] = [Math.ceil(Math.max(o, c) + 2), Math.floor(Math.min(o, c) - 2)];
    const ms = Date.parse(iso);
    const local = (locale, options) =>
      new Date(ms).toLocaleDateString(locale, { timeZone: "UTC", ...options });
    const mon = "JanFebMarAprMayJunJulAugSepOctNovDec".slice(3 * m - 3, 3 * m);
    return { i, iso, y, m, d, yy: pad(y % 100), mon, ms, local, o, h, l, c, v: 5000 + ((i * 7919) % 3001) };
  });

export const expectedReturns = bars.slice(1).map(({ c }, t) => 100 * Math.log(c / bars[t].c));
export const expectedDates = bars.slice(1).map(({ iso }) => iso);

export const lines = (head, row, rows = bars) => [...(head ? [head] : []), ...rows.map(row), ""].join("\n");
export const comma = (value) => String(value).replace(".", ",");
export const money = (value, locale) => value.toLocaleString(locale, { minimumFractionDigits: 2 });

/** Expects the sample's returns exactly, and its dates unless `dated` is false. */
export async function expectSample(source, options = {}, dated = true) {
  const series = await readSeries(source, options);
  expect([...series.returns]).toEqual(expectedReturns);
  expect(series.dates).toEqual(dated ? expectedDates : null);
  return series;
}

export async function expectRefusal(source, code, message, options = {}) {
  await expect(readSeries(source, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
}
