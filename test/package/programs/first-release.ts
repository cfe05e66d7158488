// Compiles against the declarations of the first release, and so must against every later one. It is never run.
import {
  backtest,
  compare,
  compareForecasts,
  distribution,
  filter,
  fit,
  forecast,
  GarchError,
  longRunValueAtRisk,
  newsImpact,
  rollingForecast,
  simulate,
  update,
  type Filtered,
  type Fit,
  type FitOptions,
  type Model,
  type Params,
  type Warning,
} from "garch-wasm";
import { readAllSeries, readSeries, type ReadOptions } from "garch-wasm/io";
import { fitReport, type ReportOptions } from "garch-wasm/report";
import { runStudy, type Study } from "garch-wasm/study";

export * from "garch-wasm";
export * from "garch-wasm/io";
export * from "garch-wasm/queue";
export * from "garch-wasm/report";
export * from "garch-wasm/study";

declare const returns: number[];
declare const name: string;
declare const record: Record<string, number>;
declare const indexed: { readonly [name: string]: number };
declare const errors: Record<string, number | null>;

const result = fit(returns, { fixed: record, start: indexed });

/** `number`, or with `undefined` too under noUncheckedIndexedAccess. */
type Read = typeof record.omega;

export function readsParameters(options: FitOptions) {
  const known: Read = result.params.omega;
  const unknown: Read[] = [result.params.alpha7, result.params["mean.rate"], result.params[name]];
  const { omega, beta1 = 0, ...others } = result.params;
  const sum: number = omega! + beta1 + others.alpha1! + (options.fixed?.shape ?? 0);
  const error: Read | null = result.standardErrors.omega;
  const covariance: Read = result.covarianceMatrix.omega!.alpha1;
  let variable = result.params.omega;
  variable = variable ? record[name] : 0;
  return [known, unknown, sum, error, covariance, variable, distribution("t", record).params.shape];
}

export function assignsBothWays(): Record<string, number>[] {
  result.params = record;
  result.params = {};
  result.params.omega = 1;
  result.params[name] = 2;
  result.standardErrors = errors;
  result.standardErrors = record;
  result.covarianceMatrix = { omega: record };
  const back: Record<string, number | null>[] = [result.standardErrors];
  const options: FitOptions = { fixed: { shape: 5, "variance.rate": back.length }, start: result.params };
  const model: Model = { params: Object.fromEntries([[name, 1]]) };
  return [result.params, result.model.params, model.params, options.fixed!, options.start ?? {}];
}

export function copiesAndEdits(params: Params) {
  const copy = { ...result.params };
  delete copy[name];
  delete params.shape;
  delete result.params[name];
  const { shape, ...withoutShape } = result.params;
  const withDefault = { omega: 0.1, ...result.params };
  const changed: Params = { ...result.params, omega: 0.1 };
  const assigned: Params = Object.assign({}, result.params, { omega: 0.1 });
  return [
    [copy, shape, withoutShape],
    withDefault,
    changed,
    assigned,
    "shape" in result.params ? result.params.shape : record.shape,
  ];
}

declare function mapped<T>(values: Record<string, T>): T[];

export function loops(): [string[], number[], [string, number | null][]] {
  for (const key in result.params) result.params[key] = 0;
  const keys: (keyof Params & keyof Fit["params"])[] = [name];
  return [
    keys,
    [...mapped(result.params), ...Object.values(result.params)],
    Object.entries(result.standardErrors),
  ];
}

export interface Garch extends Params {
  omega: number;
}
export class Values implements Params {
  [name: string]: number;
}
export interface GarchModel extends Model {
  params: Garch;
}
export interface NamedFit extends Fit {
  params: { omega: number; alpha1: number };
  standardErrors: { omega: number | null };
}
export const narrowed = [result.params as Garch, result.params as { omega: number }];
export const labels: Record<keyof Fit["params"], string> = { omega: "ω" };
export const derived: [Partial<Params>, Readonly<Fit["params"]>, Required<Fit["params"]>] = [{}, {}, {}];
export const exported = [result.params, result.standardErrors, result.warnings.map(({ code }) => code)];

export const advice: Record<Warning["code"], string> = { boundary: "Fix the parameter." };

export interface OwnWarning extends Warning {
  code: "stale-feed" | "outlier";
}

export function warns(own: OwnWarning, error: GarchError): Warning[] {
  const built: Warning[] = [own, error, { code: "my-own", message: "" }, { code: name, message: "" }];
  result.warnings.push(...built);
  const counts: Record<string, number> = {};
  const codes = new Set(result.warnings.map(({ code }) => code));
  codes.add(name);
  for (const warning of result.warnings) {
    if (warning.code === "not-in-any-release" || warning.code === name) warning.code = name.toUpperCase();
    counts[warning.code] = warning.code.length;
    switch (warning.code) {
      case "boundary":
      case "my-own":
        break;
    }
  }
  const [candidate] = compare(returns, { distribution: ["t", "ged"] }, { criterion: "bic" }).candidates;
  candidate!.error = own;
  return candidate!.error ? [candidate!.error] : built;
}

export function rolls(): Record<string, unknown>[] {
  const rolling = rollingForecast(returns, { window: 500, fit: { fixed: result.params } });
  rolling.rows[0]!.params = record;
  return [compareForecasts(rolling, rolling), rolling.rows[0]!.params, { ...backtest(rolling) }];
}

export async function usesTheRest(reading: ReadOptions, about: ReportOptions) {
  const filtered: Filtered = update(filter(returns, { params: record }), [1]);
  const study: Study = { replications: 1, length: 100, model: { params: record }, estimators: { qml: {} } };
  const { warnings } = await readSeries("", reading);
  return [
    forecast(filtered, { horizon: 2 }).variance,
    simulate(result.model, { length: 10 }).returns,
    newsImpact(result, { shocks: [0] }).variance,
    longRunValueAtRisk(result, { level: 0.01 }).valueAtRisk,
    fitReport(result, { ...about, warnings: [...warnings, { code: "my-own", message: "" }] }),
    (await readAllSeries("")).map((entry) => ("error" in entry ? entry.error.code : entry.series.column)),
    (await runStudy(study)).cells[0]?.model.params.omega,
    new GarchError("invalid-data", "") instanceof Error,
  ];
}
