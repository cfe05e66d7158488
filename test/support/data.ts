import { readFileSync } from "node:fs";

function lastColumn(file) {
  const text = readFileSync(new URL(`../../examples/${file}`, import.meta.url), "utf8");
  const rows = text.trim().split("\n").slice(1);
  return rows.map((row) => Number(row.split(",").at(-1)));
}

const closes = lastColumn("dow.csv");

/** Daily percentage returns: DEM/GBP 1984 to 1991, and the Dow Jones 1980 to 1989. */
export const dem2gbp = lastColumn("dem2gbp.csv");
export const dow = closes.slice(1).map((close, t) => 100 * Math.log(close / closes[t]));
