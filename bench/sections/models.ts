import { FITTED_DISTRIBUTIONS } from "../../src/distribution/registry.js";
import { fit, rollingForecast, type FitOptions } from "../../src/index.js";
import { VARIANCE_TYPES } from "../../src/model/variance/registry.js";
import { columnsOf, type Table } from "../../src/display/table.js";
import { dow, duration, ratio, time, timeInTurns } from "../measure.js";

const GJR: FitOptions = { variance: "gjr", distribution: "t" };

export function models(): Table {
  const seconds = VARIANCE_TYPES.map((variance) =>
    FITTED_DISTRIBUTIONS.map(
      (distribution) => timeInTurns([() => fit(dow, { variance, distribution })], 0.1, 2)[0],
    ),
  );
  const unit = Math.min(
    time(() => fit(dow, GJR), 1),
    seconds[VARIANCE_TYPES.indexOf("gjr")][FITTED_DISTRIBUTIONS.indexOf("t")],
  );
  return {
    title: `A fit of dow with standard errors, as a multiple of GJR with t errors (${duration(unit)}); the goal is at most 10×`,
    columns: columnsOf(["", ...FITTED_DISTRIBUTIONS]),
    rows: VARIANCE_TYPES.map((variance, i) => [variance, ...seconds[i].map((own) => ratio(own / unit))]),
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
    columns: columnsOf(["Warm", "Cold", "Share", "Goal", "Warm maximum lower", "Warm maximum higher"], 0),
    rows: [
      [
        duration(warm),
        duration(cold),
        `${Math.round((100 * warm) / cold)}%`,
        `60%${warm > 0.6 * cold ? ", missed" : ""}`,
        ...counts,
      ],
    ],
  };
}
