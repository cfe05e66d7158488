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

const [tickers, ...stockCloses] = readFileSync(new URL("../fixtures/dow30.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((row) => row.split(",").slice(1));

/** Daily percentage returns of 30 Dow stocks by ticker, 1991 to 2000, from R's fBasics. About 4% are zero. */
export const stocks = Object.fromEntries(
  tickers.map((ticker, j) => [
    ticker,
    stockCloses.slice(1).map((row, t) => 100 * Math.log(Number(row[j]) / Number(stockCloses[t][j]))),
  ]),
);
