// Rolling forecasts of the same returns, judged alone and against the first.
import { GarchError } from "../../input/error.js";
import { backtest, compareForecasts, type Backtest, type LevelBacktest } from "../../risk/backtest.js";
import type { RollingForecast } from "../../risk/rolling.js";
import { decimals, percent, pValueText, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";
import { rowsToCsv } from "./formats.js";
import { sharedTestTable, type NamedTest } from "./tests.js";

export interface Judged {
  label: string;
  rolling: RollingForecast;
  tests: Backtest;
  /** Null for the first forecast. */
  againstFirst: ReturnType<typeof compareForecasts> | null;
}

function labelsOf(names: readonly string[]): string[] {
  const untargeted = names.map((name) => name.replace(/, (targeted|variance [^,]+)/, ""));
  if (names.length === 2 && names[0] === untargeted[1] && names[0] !== names[1])
    return ["Unrestricted", "Targeted"];
  return new Set(names).size === names.length ? [...names] : names.map((name, i) => `${name} (${i + 1})`);
}

export function judge(forecasts: readonly RollingForecast[]): Judged[] {
  const tests = forecasts.map((rolling) => backtest(rolling));
  const [first] = forecasts;
  if (
    forecasts.some(
      ({ levels, rows }) => `${levels}` !== `${first.levels}` || rows.length !== first.rows.length,
    )
  )
    throw new GarchError("invalid-data", "Forecasts in one backtest must have the same levels and window.");
  const labels = labelsOf(forecasts.map(({ name }) => name));
  return forecasts.map((rolling, i) => ({
    label: labels[i],
    rolling,
    tests: tests[i],
    againstFirst: i === 0 ? null : compareForecasts(first, rolling),
  }));
}

/** Such as "1528 forecasts, 1984-01-03 to 1989-12-29, from a rolling window of 1000, refitted every period". */
export function designText({ rows, scheme, window, refitEvery, errors, zeros }: RollingForecast): string {
  // Indices count from 0, and people from 1.
  const [from, to] = [rows[0], rows.at(-1)!].map(({ madeFor }) =>
    typeof madeFor === "number" ? `observation ${madeFor + 1}` : madeFor,
  );
  const sample = scheme === "rolling" ? `a rolling window of ${window}` : `a window expanding from ${window}`;
  const pace = refitEvery === 1 ? "period" : `${refitEvery} periods`;
  return `${rows.length} forecasts, ${from} to ${to}, from ${sample}, refitted every ${pace}${errors ? ", with historical quantiles" : ""}${zeros ? `, and tested on the ${rows.filter(({ realised }) => realised !== 0).length} days with a trade` : ""}`;
}

export function breachTable(judged: readonly Judged[]): Table {
  return {
    title: "Breaches of value at risk",
    columns: columnsOf(["Forecast", "Level", "Breaches", "Expected", "Rate"]),
    rows: judged.flatMap(({ label, tests: { levels, forecasts } }) =>
      levels.map(({ level, breaches, expectedBreaches }) => [
        label,
        percent(level),
        String(breaches),
        decimals(expectedBreaches, 1),
        `${decimals((100 * breaches) / forecasts, 2)}%`,
      ]),
    ),
  };
}

export function testsOf({ kupiec, christoffersen, dynamicQuantile, shortfall }: LevelBacktest): NamedTest[] {
  return [
    ["Kupiec", kupiec],
    ["Christoffersen, independence", christoffersen.independence],
    ["Christoffersen, joint", christoffersen.conditionalCoverage],
    ["Dynamic quantile", dynamicQuantile],
    ["Expected shortfall", shortfall],
  ];
}

export function levelTable(judged: readonly Judged[], index: number): Table {
  return sharedTestTable(
    `Tests at the ${percent(judged[0].rolling.levels[index])} level`,
    judged.map(({ tests }) => testsOf(tests.levels[index])),
    judged.map(({ label }) => label),
  );
}

/** The mean losses, and with several forecasts the Diebold–Mariano tests. */
export function accuracyTables(judged: readonly Judged[]): Table[] {
  const losses: Table = {
    title: "Variance losses and refits",
    columns: columnsOf(["Forecast", "QLIKE", "MSE", "Converged", "Boundary", "Failed"]),
    rows: judged.map(({ label, tests: { qlike, mse, fits } }) => [
      label,
      significant(qlike),
      significant(mse),
      ...[fits.converged, fits.boundary, fits.failed].map(String),
    ]),
  };
  const rows = judged.flatMap(({ label, againstFirst }) =>
    (againstFirst ? (["qlike", "mse"] as const) : []).map((loss) => {
      const { statistic, pValue, verdict } = againstFirst![loss];
      return [
        judged[0].label,
        label,
        loss.toUpperCase(),
        decimals(statistic, 3),
        pValueText(pValue),
        verdict,
      ];
    }),
  );
  const columns = [
    ...columnsOf(["First", "Second", "Loss", "Statistic", "p value"], 3),
    { heading: "Verdict at 5%", numeric: false },
  ];
  return rows.length === 0 ? [losses] : [losses, { title: "Diebold-Mariano tests", columns, rows }];
}

export function backtestWarnings(judged: readonly Judged[]): string[] {
  return judged.flatMap(({ label, tests: { fits, warnings } }) => {
    const total = fits.converged + fits.boundary + fits.failed;
    const failures = `${fits.failed} of ${total} fits failed. After a failed refit, the parameters before it stay in use, or else a simpler model.`;
    return [...(fits.failed > 0 ? [failures] : []), ...warnings.map(({ message }) => message)].map(
      (message) => `${label}: ${message}`,
    );
  });
}

/** Every forecast with both its dates, at full precision. */
export function forecastRowsCsv(judged: readonly Judged[]): string {
  const [{ levels, rows }] = judged.map(({ rolling }) => rolling);
  const names = [...new Set(rows.flatMap(({ params }) => Object.keys(params)))];
  const header = [
    ...["made_on", "made_for", "forecast", "refitted", "status", "realised", "mean", "variance"],
    ...levels.flatMap((level) => [`var_${level}`, `es_${level}`, `breach_${level}`]),
    ...names,
    "warnings",
  ];
  const body = judged.flatMap(({ label, rolling }) =>
    rolling.rows.map((row) => [
      ...[row.madeOn, row.madeFor, label, row.refitted, row.status, row.realised, row.mean, row.variance],
      ...row.valueAtRisk.flatMap((limit, i) => [
        limit,
        row.expectedShortfall[i],
        Number(-row.realised > limit),
      ]),
      ...names.map((name) => row.params[name] ?? ""),
      row.warnings.join(" "),
    ]),
  );
  return `${rowsToCsv([header, ...body])}\n`;
}
