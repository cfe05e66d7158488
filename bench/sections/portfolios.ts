// Fits of many series, each in a process of its own, against one tseries::garch fit of a stock.
import { columnsOf, type Table } from "../../src/display/table.js";
import { duration, stocks } from "../measure.js";
import { runR } from "../peers/run.js";
import { run } from "./processes.js";

const STOCKS = `(await (await import("./dist/io.js")).readPanel(fs.readFileSync("test/fixtures/dow30.csv"))).returns`;

function simulated(count: number, length: number): string {
  return `(() => {
    const names = Array.from({ length: ${count} }, (_, i) => "s" + i);
    const margin = { params: { mu: 0.03, omega: 0.05, alpha1: 0.07, beta1: 0.88 } };
    const target = names.map((_, i) => names.map((_, j) => (i === j ? 1 : 0.3)));
    const margins = Object.fromEntries(names.map((name) => [name, margin]));
    return mv.simulateMultivariate({ params: { a: 0.02, b: 0.96 }, target, margins }, { length: ${length}, seed: 1 }).returns;
  })()`;
}

const WORKS = [
  { name: "30 stocks × 2,528, full likelihood", series: STOCKS, options: {}, rounds: 12 },
  {
    name: "1,000 simulated × 1,250, composite and shrunk",
    series: simulated(1000, 1250),
    options: { target: "shrinkage" },
    rounds: 1,
  },
];

export function portfolios(): Table {
  const peer = runR("tseries", stocks[0]);
  const rows = WORKS.map(({ name, series, options, rounds }) => {
    const { seconds, bytes } = JSON.parse(
      run(`import fs from "node:fs";
      import * as mv from "./dist/multivariate.js";
      const series = ${series};
      let seconds = Infinity;
      for (let round = 0; round < ${rounds}; round++) {
        const start = performance.now();
        mv.fitMultivariate(series, ${JSON.stringify(options)});
        seconds = Math.min(seconds, (performance.now() - start) / 1000);
      }
      console.log(JSON.stringify({ seconds, bytes: 1024 * process.resourceUsage().maxRSS }));`),
    ) as { seconds: number; bytes: number };
    const fits = "seconds" in peer ? Math.round(seconds / peer.seconds) : undefined;
    return [name, duration(seconds), String(fits ?? "needs r-cran-tseries"), `${Math.round(bytes / 1e6)} MB`];
  });
  return {
    title: `DCC with its margins and standard errors${"seconds" in peer ? `; tseries::garch takes ${duration(peer.seconds)} on one stock` : ""}`,
    columns: columnsOf(["Work", "Time", "In tseries fits", "Peak memory"]),
    rows,
  };
}
