import { readFileSync } from "node:fs";
import { fit } from "../../src/index.js";
import { readSeries, withSource } from "../../src/io/index.js";

/** The Dow's rows as [date, close]. Row t + 1 ends return t. */
export const rows = readFileSync(new URL("../../examples/dow.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((row) => row.split(","));

export const csvOf = (own, header = "Date,Close") => [header, ...own.map((row) => row.join(","))].join("\n");

/** Rows `from` to `to`, with their prices changed by `revise`. */
export const file = (from, to, revise: (price, row) => number = (price) => price) =>
  csvOf(rows.slice(from, to).map(([date, price], i) => [date, revise(Number(price), from + i)]));

export async function fitOf(text, options = {}, reading = {}) {
  const series = await readSeries(text, reading);
  return withSource(fit(series.returns, options), series);
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
