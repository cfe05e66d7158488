import { columnsOf, type Table } from "../../src/display/table.js";
import { fit, simulate, type FitOptions } from "../../src/index.js";
import { dem2gbp, dow, duration, ratio, stocks, timeInTurns } from "../measure.js";
import { bootstrapMemory } from "./processes.js";

const HEAVY = {
  distribution: "t",
  params: { mu: 0.05, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: 5 },
} as const;
const SERIES: Record<string, Float64Array[]> = {
  dem2gbp: [dem2gbp],
  dow: [dow],
  "5 stocks": stocks.slice(0, 5),
  "5 simulated, t(5)": [1, 2, 3, 4, 5].map((seed) => simulate(HEAVY, { length: 2000, seed }).returns),
};
const WORKS: [name: string, options: FitOptions][] = [
  ["Robust estimator", { method: "robust" }],
  ["Profile intervals", { intervals: "profile" }],
  ["999 bootstrap refits", { intervals: "bootstrap" }],
];

export function* inference(): Generator<Table> {
  yield {
    title: "GARCH(1,1) with standard errors, as a multiple of a QML fit of the same series",
    columns: columnsOf(["Series", "QML", ...WORKS.map(([name]) => name)]),
    rows: Object.entries(SERIES).map(([name, all]) => {
      const works = [{}, ...WORKS.map(([, options]) => options)];
      const [unit, ...others] = timeInTurns(
        works.map((options) => () => all.map((y) => fit(y, options))),
        0.4,
        3,
      );
      return [name, duration(unit / all.length), ...others.map((own) => ratio(own / unit))];
    }),
  };
  yield bootstrapMemory();
}
