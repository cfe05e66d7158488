import { FITTED_DISTRIBUTIONS } from "../../src/distribution/registry.js";
import {
  distribution,
  filter,
  fit,
  rollingForecast,
  simulate,
  update,
  type FitOptions,
} from "../../src/index.js";
import { meanOf } from "../../src/numeric/matrix.js";
import { VARIANCE_TYPES } from "../../src/model/variance/registry.js";
import { columnsOf, type Table } from "../../src/display/table.js";
import { dow, duration, ratio, time, timeInTurns } from "../measure.js";

const GJR: FitOptions = { variance: "gjr", distribution: "t" };

/** A stand-in for intraday data: the squares of a week around each day, with seeded noise. */
const noise = distribution("normal").sample(dow.length, { seed: 1 });
const realized = dow.map(
  (_, t) => (0.05 + meanOf(dow.slice(Math.max(t - 2, 0), t + 3).map((y) => y * y))) * Math.exp(noise[t] / 3),
);

/** Each fit is timed in turns with the unit, so that both meet the same noise. */
function multipleOf(options: FitOptions): string {
  const own = options.variance === "realized" ? { ...options, realized } : options;
  const [seconds, unit] = timeInTurns([() => fit(dow, own), () => fit(dow, GJR)], 0.08, 2);
  return ratio(seconds / unit);
}

export function* models(): Generator<Table> {
  yield {
    title: `A fit of dow with standard errors, as a multiple of GJR with t errors (${duration(time(() => fit(dow, GJR), 1))})`,
    columns: columnsOf(["", ...FITTED_DISTRIBUTIONS, "t, volatility in the mean"]),
    rows: VARIANCE_TYPES.map((variance) => [
      variance,
      ...FITTED_DISTRIBUTIONS.map((distribution) => multipleOf({ variance, distribution })),
      multipleOf({ variance, distribution: "t", mean: { inMean: "volatility" } }),
    ]),
  };
}

export function rolling(): Table {
  const works = [true, false].map(
    (warmStart) => () => rollingForecast(dow, { window: 1000, warmStart, fit: GJR }).rows,
  );
  const [warmRows, coldRows] = works.map((work) => work());
  const gaps = coldRows.map(({ logLikelihood }, t) => logLikelihood - warmRows[t].logLikelihood);
  const [warm, cold] = timeInTurns(works, 0.1, 1);
  const counts = [gaps.filter((gap) => gap > 1e-4), gaps.filter((gap) => gap < -1e-4)].map(({ length }) =>
    String(length),
  );
  return {
    title: `${gaps.length} daily refits over dow: window 1,000, GJR with t errors`,
    columns: columnsOf(
      ["Warm start", "Cold start", "Warm / cold", "Warm maximum lower", "Warm maximum higher"],
      0,
    ),
    rows: [[duration(warm), duration(cold), `${Math.round((100 * warm) / cold)}%`, ...counts]],
  };
}

/** An update copies the series, but filters only the new return. */
export function daily(): Table {
  const model = { ...GJR, params: fit(dow, GJR).params };
  return {
    title: "One more return under GJR with t errors, against filtering the history again",
    columns: columnsOf(["History", "Update", "Filter", "Update / filter"], 0),
    rows: [2500, 250_000].map((length) => {
      const { returns } = simulate(model, { length, seed: 1 });
      const result = filter(returns, model);
      const [own, again] = timeInTurns([() => update(result, [0.5]), () => filter(returns, model)], 0.2, 3);
      return [
        length.toLocaleString("en-US"),
        duration(own),
        duration(again),
        `${Math.round((100 * own) / again)}%`,
      ];
    }),
  };
}
